import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAngleDeg } from '../../../src/input/text/angle.js';
import { findDecimalMark, parseNumber, readNumber } from '../../../src/input/text/number.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

test.each([
  ['−12.5', -12.5],
  ['–12,5', -12.5],
  ['\u00a0+3 ', 3],
  ['1,5E-3', 0.0015],
  ['0,125', 0.125],
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['1\u202f234,5', 1234.5],
  ["1'234'567", 1234567],
  ['１２．５', 12.5],
])('%s is %d whatever the file', (text, value) => {
  for (const mark of ['point', 'comma', 'both', 'unknown'] as const)
    expect(parseNumber(text, mark)).toBe(value);
});

test.each(['', ' ', '0x10', 'Infinity', 'NaN', '1e999', '1,2,3', '12 5', '--1', '1.2.3', '5 m'])(
  '"%s" is no number',
  (text) => {
    expect(parseNumber(text)).toBeUndefined();
  },
);

test("the file's other numbers settle 4,200, or else it is refused", () => {
  expect(parseNumber('4,200', findDecimalMark(['4,200', '51.9', 'Smith, J.']))).toBe(4200);
  expect(parseNumber('4,200', findDecimalMark(['4,200', '51,9', '21.12.2026']))).toBe(4.2);
  expect(() => readNumber('4,200', 'line 3', findDecimalMark(['4,200', '7']))).toThrow(
    'line 3: "4,200" could be 4.200 or 4200',
  );
  expect(() => readNumber('4.200', 'line 3', 'comma')).toThrow('could be 4.200 or 4200');
});

test('numbers as five locales print them are read back', () => {
  const locale = fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE');
  fc.assert(
    fc.property(fc.integer({ min: -1e9, max: 1e9 }), locale, (hundredths, name) => {
      const text = (hundredths / 100).toLocaleString(name, { minimumFractionDigits: 2 });
      expect(parseNumber(text)).toBe(hundredths / 100);
    }),
    { seed: 1, numRuns: 300 },
  );
});

// 75° 28′ 12″ = 75 + 28/60 + 12/3600 = 75.47.
test.each([
  '-75.47',
  '−75,47°',
  '75.47 W',
  'w 75.47',
  '-75.47W',
  '75.47 deg West',
  `75°28'12"W`,
  '75° 28′ 12″ W',
  "75º28’12'' W",
  `75Â°28'12.0" W`,
  'W75°28.2′',
  '75 28 12 W',
  '-75:28:12',
  '75-28-12W',
  '75d28m12sW',
  '0752812W',
])('%s is a longitude of -75.47', (text) => {
  expect(readAngleDeg(text, 'here', { axis: 'longitude' })).toBeCloseTo(-75.47, 12);
});

test('the sign applies to the minutes of an angle under one degree', () => {
  expect(readAngleDeg('-0 30 0', 'here')).toBe(-0.5);
});

test('a capital S is south, and a small one after m is seconds', () => {
  expect(readAngleDeg('33d30m36S', 'here')).toBeCloseTo(-33.51, 12);
  expect(readAngleDeg('33d30m36s', 'here')).toBeCloseTo(33.51, 12);
});

test.each([
  ['110.8', /swapped/],
  ['75.47 W', /swapped/],
  ['-37.9 N', /contradicts/],
  ['37 61 00', /60 or more/],
  ['37.5 30', /decimals before/],
  ['375624', /beyond/],
  ['', /found nothing/],
  ['N 37.9 S', /not a latitude/],
])('the latitude "%s" is refused', (text, message) => {
  expect(() => readAngleDeg(text, 'here', { axis: 'latitude' })).toThrow(message);
});

test('any text gives a finite number or angle, or an input error', () =>
  assertValueOrInputError(
    damagedBytes(['1,234.5e3', `75°28'12.5"W`, '0752812W'], ['°', '.', ' ', 'N', '9']).map((bytes) =>
      Buffer.from(bytes).toString(),
    ),
    (text) => {
      expect(Number.isFinite(parseNumber(text) ?? 0)).toBe(true);
      expect(Number.isFinite(readAngleDeg(text, 'here'))).toBe(true);
    },
    2000,
  ));
