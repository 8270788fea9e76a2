import { InputError } from '../../base/errors.js';
import { MS_PER_DAY, MS_PER_HOUR } from '../../base/units.js';
import { decodeText } from '../text/decode.js';
import { headingKey } from '../text/header.js';
import { LIMITS, tooMany } from '../text/limits.js';
import { findDecimalMark } from '../text/number.js';
import { cellsOf, toRow } from '../text/table.js';
import { quote } from '../text/typing.js';
import { childNamed, childrenNamed, descendantsNamed, parseXml, type XmlElement } from '../text/xml.js';
import { type Archive, openZip } from '../text/zip.js';
import { findRegisterHeader } from './header.js';
import { numberCell, type Sheet, type SheetRow } from './sheet.js';

const MAX_SHEETS = 20;
/** Empty cells count, since a cell far to the right of each row would otherwise fill the memory. */
const MAX_CELLS = 20_000_000;

interface Workbook {
  archive: Archive;
  strings: string[];
  /** By style: whether it shows a number as a time or a date. */
  showsTime: boolean[];
}

/** The named sheet of an xlsx workbook (ECMA-376), or else the first visible one that has positions. */
export function readWorkbook(bytes: Uint8Array, sheetName?: string): Sheet {
  const archive = openZip(bytes);
  if (!archive.names.includes('xl/workbook.xml')) {
    throw new InputError({ reason: 'is a zip archive, but not an xlsx workbook; save it as xlsx or CSV' });
  }
  const relations = readPart(archive, 'xl/_rels/workbook.xml.rels').children.map(
    ({ attributes }) => attributes,
  );
  const pathOf = (target = ''): string => (target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  const partOfType = (type: string): string =>
    pathOf(relations.find(({ Type }) => Type?.endsWith(type))?.Target);
  const workbook = {
    archive,
    strings: readStrings(archive, partOfType('/sharedStrings')),
    showsTime: readStyles(archive, partOfType('/styles')),
  };

  const all = descendantsNamed(readPart(archive, 'xl/workbook.xml'), 'sheet').map(
    ({ attributes }) => attributes,
  );
  const names = all.map(({ name }) => quote(name ?? ''));
  const candidates = all.filter(({ name, state }) =>
    sheetName === undefined ? !/hidden/i.test(state ?? '') : headingKey(name ?? '') === headingKey(sheetName),
  );
  let chosen: { name: string; rows: SheetRow[] } | undefined;
  for (const { name = '', id } of candidates.slice(0, MAX_SHEETS)) {
    const rows = readRows(workbook, pathOf(relations.find(({ Id }) => Id === id)?.Target));
    const hasPositions = findRegisterHeader(rows, {}) !== undefined;
    if (hasPositions || !chosen) chosen = { name, rows };
    if (hasPositions) break;
  }
  if (!chosen)
    throw new InputError({ reason: `has no such sheet; it has ${names.slice(0, MAX_SHEETS).join(', ')}` });
  const others = all.length > 1 && sheetName === undefined;
  return {
    rows: chosen.rows,
    decimalMark: findDecimalMark(cellsOf(chosen.rows)),
    notes: others
      ? [`Only the sheet ${quote(chosen.name)} was read, of ${names.slice(0, MAX_SHEETS).join(', ')}.`]
      : [],
  };
}

function readPart(archive: Archive, path: string, take?: (element: XmlElement) => boolean): XmlElement {
  const bytes = archive.read(path);
  try {
    return parseXml(decodeText(bytes), take);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({ place: quote(path), reason: error.problems[0].reason });
  }
}

/** Text is one run or several formatted ones. Phonetic guides, which lie beside them, are left out. */
const textOf = (item: XmlElement | undefined): string =>
  [item, ...childrenNamed(item, 'r')]
    .map((run) => childNamed(run, 't')?.text ?? '')
    .join('')
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

function readStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  if (archive.names.includes(path)) {
    readPart(archive, path, (element) => element.name === 'si' && strings.push(textOf(element)) > 0);
  }
  return strings;
}

function readStyles(archive: Archive, path: string): boolean[] {
  if (!archive.names.includes(path)) return [];
  const styles = readPart(archive, path);
  const codes = new Map(
    childrenNamed(childNamed(styles, 'numFmts'), 'numFmt').map(({ attributes }) => [
      attributes.numFmtId,
      attributes.formatCode,
    ]),
  );
  return childrenNamed(childNamed(styles, 'cellXfs'), 'xf').map(({ attributes: { numFmtId } }) => {
    const code = codes.get(numFmtId)?.slice(0, 255);
    // The built-in formats 14 to 22 and 45 to 47 are dates and times.
    if (code === undefined) return /^(1[4-9]|2[0-2]|4[5-7])$/.test(numFmtId ?? '');
    return /[hmsdy]/i.test(code.replace(/"[^"]*"|\\.|\[[^h\]][^\]]*\]/gi, ''));
  });
}

function readRows(workbook: Workbook, path: string): SheetRow[] {
  const rows: SheetRow[] = [];
  let line = 0;
  let cellCount = 0;
  readPart(workbook.archive, path, (element) => {
    if (element.name !== 'row') return false;
    line = Number(element.attributes.r) || line + 1;
    const cells: string[] = [];
    for (const cell of childrenNamed(element, 'c')) {
      const column = columnOf(cell.attributes.r) ?? cells.length;
      if (column >= LIMITS.columns) throw tooMany('columns', LIMITS.columns);
      cells[column] = readCell(workbook, cell);
    }
    cellCount += cells.length;
    if (cellCount > MAX_CELLS) throw tooMany('cells', MAX_CELLS);
    const row = toRow(
      line,
      Array.from(cells, (cell) => cell ?? ''),
    );
    if (row && rows.push({ ...row, place: `row ${line}` }) > LIMITS.rows) throw tooMany('rows', LIMITS.rows);
    return true;
  });
  return rows;
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters
    ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

function readCell({ strings, showsTime }: Workbook, cell: XmlElement): string {
  const { t: type = 'n', s: style } = cell.attributes;
  if (type === 'inlineStr') return textOf(childNamed(cell, 'is'));
  const value = childNamed(cell, 'v')?.text ?? '';
  if (value === '') return childNamed(cell, 'f') && type === 'n' ? '#NOT CALCULATED' : '';
  if (type === 's') return strings[Number(value)] ?? '#REF!';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n') return value;
  // Spreadsheets show 15 digits; the rest is the noise of binary fractions.
  const number = Number(Number(value).toPrecision(15));
  return showsTime[Number(style)] ? asTime(number) : numberCell(number);
}

/** A spreadsheet stores the typed angle 37:56:24 as a time of 1.58 days. A date gives hours that no angle has. */
function asTime(days: number): string {
  const milliseconds = Math.round(Math.abs(days) * MS_PER_DAY);
  const parts = [
    Math.floor(milliseconds / MS_PER_HOUR),
    Math.floor(milliseconds / 60_000) % 60,
    (milliseconds % 60_000) / 1000,
  ];
  return `${days < 0 ? '-' : ''}${parts.join(':')}`;
}
