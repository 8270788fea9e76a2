import { CsvError, parse } from 'csv-parse/browser/esm/sync';
import { InputError } from '../../base/errors.js';
import { BLANKS, findDelimiter } from './delimiter.js';
import { LIMITS, tooMany } from './limits.js';
import { type DecimalMark, findDecimalMark } from './number.js';
import { checkLineCount, lineAt } from './typing.js';

export interface Row {
  /** Where the row starts in its file, counted from 1. */
  line: number;
  /** Trimmed, and without empty cells at the end. */
  cells: string[];
}

export interface Table {
  /** Every row that is not blank, titles and comments included. */
  rows: Row[];
  decimalMark: DecimalMark;
}

const MAX_CELLS = LIMITS.columns + 1;

/** Splits CSV, TSV or columns set apart by spaces. */
export function parseTable(source: string): Table {
  const text = source.replace(/\r\n?/g, '\n');
  checkLineCount(text);
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(text)?.[1];
  const delimiter = declared ?? findDelimiter(text);
  const body = declared ? text.slice(text.indexOf('\n')) : text;
  const rows: Row[] = [];
  let line = 1;
  const add = (cells: string[]): void => {
    const row = toRow(line++, cells);
    if (row) rows.push(row);
  };
  if (delimiter === BLANKS || !body.includes('"')) {
    for (const content of body.split('\n')) {
      add(
        delimiter === BLANKS ? content.trim().split(/\s+/, MAX_CELLS) : content.split(delimiter, MAX_CELLS),
      );
    }
  } else {
    try {
      parse(body, {
        delimiter,
        record_delimiter: '\n',
        trim: delimiter !== '\t',
        relax_column_count: true,
        // The seconds mark of 37°56'24" is a quote inside a cell.
        relax_quotes: true,
        ignore_last_delimiters: MAX_CELLS,
        on_record: (cells: string[]) => {
          add(cells);
          for (const cell of cells) line += lineAt(cell, cell.length) - 1;
          return null;
        },
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      throw new InputError({
        place: `line ${line}`,
        reason: 'has a quotation mark that is not closed at the end of its cell',
      });
    }
  }
  const decimalMark = findDecimalMark(cellsOf(rows));
  return { rows, decimalMark: decimalMark === 'unknown' && delimiter === ',' ? 'point' : decimalMark };
}

/** Tidies the cells of any kind of table. A blank row gives `undefined`. */
export function toRow(line: number, untrimmed: string[]): Row | undefined {
  if (untrimmed.length > LIMITS.columns) throw tooMany('columns', LIMITS.columns, line);
  const cells = untrimmed.map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells.length > 0 ? { line, cells } : undefined;
}

export function* cellsOf(rows: Row[]): Generator<string> {
  for (const row of rows) yield* row.cells;
}
