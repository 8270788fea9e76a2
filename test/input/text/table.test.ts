import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from '../../../src/input/text/csv-line.js';
import { decodeText } from '../../../src/input/text/decode.js';
import { findHeader } from '../../../src/input/text/header.js';
import { parseNumber } from '../../../src/input/text/number.js';
import { parseTable } from '../../../src/input/text/table.js';
import { splitLines } from '../../../src/input/text/typing.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

test.each([
  ['commas', 'angle,gain\n0.5,-3.25\n10,7\n'],
  ['commas and spaces', 'angle, gain\n0.5, -3.25\n10, 7\n'],
  ['semicolons with decimal commas', 'angle;gain\n0,5;-3,25\n10;7\n'],
  ['quoted decimal commas', 'angle,gain\n"0,5","-3,25"\n10,7\n'],
  ['tabs', 'angle\tgain\n0,5\t-3,25\n10\t7\n'],
  ['bars', 'angle|gain\n0.5|-3.25\n10|7\n'],
  ['aligned columns', 'angle   gain\n  0.5  -3.25\n 10     7\n'],
  ['aligned columns with decimal commas', 'angle   gain\n  0,5  -3,25\n 10     7\n'],
  ['a sep line', 'sep=;\nangle;gain\n0,5;-3,25\n10;7\n'],
  ['titles and blank rows', 'Cut 1, as measured;\n;\n ANGLE ;Gain\n\n0,5;-3,25;;\n10;7\n'],
  ['two files joined', 'angle,gain\n0.5,-3.25\nangle,gain\n10,7'],
])('a table with %s gives the same numbers', (_, text) => {
  const { rows, decimalMark } = parseTable(text);
  const { body } = findHeader(rows, (keys) => keys.includes('angle'));
  expect(body.map(({ cells }) => cells.map((cell) => parseNumber(cell, decimalMark)))).toEqual([
    [0.5, -3.25],
    [10, 7],
  ]);
});

test('rows know their lines, past blank rows and cells of several lines', () => {
  const { rows } = parseTable(`a,b\n\n"x\ny", "p, q" \n37°56'24",2\n`);
  expect(rows).toEqual([
    { line: 1, cells: ['a', 'b'] },
    { line: 3, cells: ['x\ny', 'p, q'] },
    { line: 5, cells: [`37°56'24"`, '2'] },
  ]);
});

test('a quotation mark left open is refused at its line', () => {
  expect(() => parseTable('a,b\n1,2\n"x,3\n4,5\n')).toThrow(/line 3: .*quotation mark/);
});

test('too many lines or columns are refused', () => {
  expect(() => parseTable('1\n'.repeat(2_000_001))).toThrow('more than 2,000,000 lines');
  expect(() => splitLines('1\n'.repeat(2_000_001))).toThrow('more than 2,000,000 lines');
  expect(() => parseTable(`a,b\n${'1,'.repeat(20_000)}`)).toThrow('line 2: has more than 16,384 columns');
  expect(() => parseTable(`"a",b\n${'1,'.repeat(20_000)}`)).toThrow('line 2: has more than 16,384 columns');
});

test('written text never starts a formula, whatever delimiter the spreadsheet expects', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@ \t\r\n",;a1') });
  fc.assert(
    fc.property(text, (cell) => {
      const line = csvLine(['x', cell, -1.5]);
      const [[, read, number]] = parse(line, { record_delimiter: '\n' });
      expect([read.replaceAll("'", ''), number]).toEqual([cell, '-1.5']);
      for (const part of read.split(/[;\t\r\n]/)) expect(part).not.toMatch(/^[ "]*[-+=@]/);
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test('any bytes give a table or an input error', () =>
  assertValueOrInputError(
    damagedBytes(
      ['sep=;\na;"b ""c"""\n1,5;2\n', 'a\tb\n"1"\t2\n', '0 1\n2 3\n'],
      [';', '\t', ' ', 'sep="\n'],
    ),
    (bytes) => parseTable(decodeText(bytes)),
  ));
