import { expect, test } from 'vitest';
import { protectionSchema, resolveProtection } from '../../../src/input/scenario/protection.js';

const resolve = (spec, frequencyMhz = 1700, bandwidthMhz = 4.5) =>
  resolveProtection(protectionSchema.parse(spec), { receiver: { frequencyMhz, bandwidthMhz } });

test.each([
  ['metsat-long-term', 1700, -125.26, /SA\.1027/, 0.2],
  ['metsat-short-term', 1700, -112.26, /SA\.1027/, 0.000094],
  ['c-band', 3900, -129, /96\.17/, 0.5],
  [{ iOverNDb: -6, noiseTemperatureK: 120 }, 1700, -123.81, /I\/N of -6 dB/, undefined],
  [{ iOverNDb: 0, noiseTemperatureK: 100 }, 1700, -118.6, /100 K/, undefined],
])(
  '%j resolves to its level and source, as either limit',
  (limit, frequencyMhz, dbmPerMhz, source, mayExceedFraction) => {
    const { protection, limits, warnings } = resolve({ mean: limit, single: limit }, frequencyMhz);
    expect(protection.meanDbmPerMhz).toBeCloseTo(dbmPerMhz, 2);
    expect(protection.singleDbmPerMhz).toBeCloseTo(dbmPerMhz, 2);
    expect(limits.mean.source).toMatch(source);
    expect(limits.mean.mayExceedFraction).toBe(mayExceedFraction);
    expect(warnings).toEqual([]);
  },
);

test.each([
  [1413.5, 27, -205],
  [1665, 10, -207],
  [1420, 0.02, -220],
])('ra769 at %d MHz in %d MHz is the tabulated %d dBW', (frequencyMhz, bandwidthMhz, dbw) => {
  const { meanDbmPerMhz } = resolve({ mean: 'ra769' }, frequencyMhz, bandwidthMhz).protection;
  expect(Math.round(meanDbmPerMhz + 10 * Math.log10(bandwidthMhz) - 30)).toBe(dbw);
});

test('warns of a limit that is meant for another band', () => {
  expect(resolve({ mean: 'c-band', single: 'c-band' }).warnings).toEqual([
    expect.stringMatching(/meant for 3600 to 4200 MHz/),
  ]);
});

test.each([
  [{}, /has no limit/],
  [{ mean: 'metsat-long-term', eliminatedFraction: 0.5 }, /sets the same limit as mean/],
  [{ singleDbmPerMhz: -120, single: 'ra769' }, /sets the same limit as singleDbmPerMhz/],
  [{ mean: 'metsat' }, /one of metsat-long-term/],
])('refuses %j', (spec, reason) => {
  expect(() => resolve(spec)).toThrow(reason);
});
