import { decodeFile } from '../text/decode.js';
import { checkSize, LIMITS } from '../text/limits.js';
import { parseTable } from '../text/table.js';
import { isZip } from '../text/zip.js';
import { readJsonSheet } from './json.js';
import type { Sheet, SheetRow } from './sheet.js';
import { readWorkbook } from './xlsx.js';

/** Tells the kind of file from its content, since spreadsheets save under any extension. */
export function readSheet(bytes: Uint8Array, sheetName?: string): Sheet {
  checkSize(bytes.length, LIMITS.registerBytes);
  if (isZip(bytes)) return readWorkbook(bytes, sheetName);
  const { text, guessed } = decodeFile(bytes);
  const sheet = /^\s*(\{|\[\s*[{[\]])|"type"\s*:\s*"FeatureCollection"/.test(text)
    ? readJsonSheet(text)
    : readDelimited(text);
  if (guessed) {
    sheet.notes.push(
      'The file is not Unicode and was read as Windows-1252. If names look wrong, save it as UTF-8.',
    );
  }
  return sheet;
}

function readDelimited(text: string): Sheet {
  const { rows, decimalMark } = parseTable(text);
  return { rows: rows.map(markSwallowedRows), decimalMark, notes: [] };
}

/** Two stray quotation marks make one cell of all the stations between them. */
function markSwallowedRows(row: SheetRow): SheetRow {
  const swallows = row.cells.some(
    (cell) => cell.includes('\n') && /\d[.,]\d+ ?[,;\t|] ?-?\d{1,7}[.,]\d/.test(cell),
  );
  return swallows
    ? { ...row, fault: 'a quotation mark is not closed, so other rows were read as part of this one' }
    : row;
}
