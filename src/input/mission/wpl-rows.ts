import { InputError } from '../../base/errors.js';
import { type DecimalMark, findDecimalMark, readNumber } from '../text/number.js';
import { cellsOf, type Row } from '../text/table.js';
import { plainTyping, quote, splitLines } from '../text/typing.js';

const FIELDS = [
  'index',
  'current',
  'frame',
  'command',
  'param1',
  'param2',
  'param3',
  'param4',
  'latitude',
  'longitude',
  'altitude',
  'autocontinue',
];

export interface WplRow {
  line: number;
  /** All twelve, as written. */
  fields: string[];
  index: number;
  frame: number;
  command: number;
  /** MAVLink's seven parameters; the last three are latitude, longitude and altitude. NaN means unset. */
  params: number[];
  autoContinue: boolean;
}

const HEADER = /^[ \t"]*QGC[ \t,;]+WPL[ \t,;]+(\d+)/im;

export const isWpl = (text: string): boolean => HEADER.test(plainTyping(text.slice(0, 4096)));

/** The rows of a `QGC WPL` file, be it a mission or a fence. In version 110, a mission's row 0 is home. */
export function parseWpl(text: string): { version: number; rows: WplRow[] } {
  const lines = splitLines(text).filter((entry) => !/^\s*#|^[\s,;]*$/.test(entry.text));
  const start = lines.findIndex((entry) => HEADER.test(entry.text));
  if (start < 0) throw new InputError({ reason: 'lacks the first line "QGC WPL 110"' });
  const version = Number(HEADER.exec(lines[start].text)?.[1]);
  if (version !== 110 && version !== 120) {
    throw new InputError({
      place: `line ${lines[start].line}`,
      reason: `expected version 110 or 120, and found ${quote(lines[start].text)}`,
    });
  }
  const rows = lines.slice(start + 1).map(({ line, text: row }) => ({ line, cells: splitRow(line, row) }));
  const decimalMark = findDecimalMark(cellsOf(rows));
  return { version, rows: rows.map((row) => readRow(row, decimalMark)) };
}

function splitRow(line: number, text: string): string[] {
  let found: number | undefined;
  // A comma sets fields apart only where nothing else does; otherwise it is a decimal mark.
  for (const delimiter of ['\t', ';', /\s+/, ',']) {
    const fields = splitFields(text, delimiter);
    if (fields.length === FIELDS.length && !fields[0].endsWith(',')) return fields;
    if (fields.length > 1) found ??= fields.length;
  }
  throw new InputError({ place: `line ${line}`, reason: `expected 12 fields, and found ${found ?? 1}` });
}

function readRow({ line, cells: fields }: Row, decimalMark: DecimalMark): WplRow {
  const values = fields.map((field, column) => {
    const place = `line ${line}: ${FIELDS[column]}`;
    const isParam = column >= 4 && column <= 10;
    if (isParam && /^[-+]?nan$/i.test(field)) return Number.NaN;
    const value = readNumber(field, place, decimalMark);
    if (isParam || (Number.isInteger(value) && value >= 0)) return value;
    throw new InputError({ place, reason: `expected a whole number, and found ${quote(field)}` });
  });
  const [index, , frame, command] = values;
  return { line, fields, index, frame, command, params: values.slice(4, 11), autoContinue: values[11] !== 0 };
}

function splitFields(text: string, delimiter: string | RegExp): string[] {
  const fields = text
    .trim()
    .split(delimiter)
    .map((field) => (field.includes('"') ? field.trim().replace(/^"(.*)"$/, '$1') : field.trim()));
  while (fields.at(-1) === '') fields.pop();
  return fields;
}
