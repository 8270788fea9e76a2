import { expect, test } from 'vitest';
import { solveScenario } from '../../src/index.js';
import { protectionSchema, resolveProtection } from '../../src/input/scenario/protection.js';
import { validate } from '../../src/input/validate.js';
import { findBaselines } from '../../src/zone/baselines.js';
import { referenceScenario } from '../support/samples.js';

const resolve = (spec, frequencyMhz = 1700, bandwidthMhz = 1) =>
  resolveProtection(validate(protectionSchema, spec), { receiver: { frequencyMhz, bandwidthMhz } });

test.each([
  ['metsat-long-term', 1700, -125.26, 0.2, /SA\.1027/],
  ['metsat-short-term', 1700, -112.26, 0.000094, /SA\.1027/],
  ['c-band', 3700, -129, 0.5, /47 CFR 96\.17/],
  [{ iOverNDb: 0, noiseTemperatureK: 100 }, 1700, -118.6, undefined, /100 K/],
  [{ iOverNDb: -6, noiseTemperatureK: 120 }, 1700, -123.81, undefined, /I\/N of -6 dB/],
])('%j at %d MHz is %d dBm/MHz', (limit, frequencyMhz, dbmPerMhz, mayExceedFraction, source) => {
  const { protection, limits, warnings } = resolve({ mean: limit, single: limit }, frequencyMhz);
  expect(protection.meanDbmPerMhz).toBeCloseTo(dbmPerMhz, 2);
  expect(protection.singleDbmPerMhz).toBe(protection.meanDbmPerMhz);
  expect(limits.mean.mayExceedFraction).toBe(mayExceedFraction);
  expect(limits.mean.source).toMatch(source);
  expect(warnings).toEqual([]);
});

test.each([
  [1413.5, 27, -205],
  [1665, 10, -207],
  [1420, 0.02, -220],
])('RA.769 at %d MHz in %d MHz is the tabulated %d dBW', (frequencyMhz, bandwidthMhz, dbw) => {
  const { meanDbmPerMhz } = resolve({ mean: 'ra769' }, frequencyMhz, bandwidthMhz).protection;
  expect(Math.round(meanDbmPerMhz - 30 + 10 * Math.log10(bandwidthMhz))).toBe(dbw);
});

test('a named limit outside its band is warned of, and one given twice or not at all is refused', () => {
  expect(resolve({ mean: 'c-band', single: 'c-band' }).warnings).toEqual([
    expect.stringMatching(/3600 to 4200 MHz, and the receiver is at 1700/),
  ]);
  expect(() => resolve({ mean: 'c-band', eliminatedFraction: 0.5 })).toThrow(/sets the same limit as mean/);
  expect(() => resolve({})).toThrow(/has no limit/);
});

test.each([
  [-40, 1.37],
  [-13, 30.7],
])(
  'one drone at %d dBm/MHz against -125.26 dBm/MHz and 14.53 dBi must keep %d km away',
  async (dbmPerMhz, km) => {
    const scenario = referenceScenario('paper');
    const { zones, geofence } = await solveScenario(
      {
        ...scenario,
        antenna: { ...scenario.antenna, pattern: { type: 'file', path: 'flat.csv' } },
        files: { 'flat.csv': 'angle,dBi\n0,14.53\n90,14.53\n180,14.53\n' },
        drones: { emission: { type: 'flat', dbmPerMhz }, density: { type: 'uniform', perKm3: 1 } },
        propagation: { type: 'free-space' },
        airspace: { rangeM: 40_000 },
        protection: { singleDbmPerMhz: -125.26 },
      },
      { layers: 1 },
    );
    expect(Number((findBaselines(zones[0].solution).dome.radiusM / 1000).toPrecision(3))).toBe(km);
    expect(geofence.reachM / (1000 * km)).toBeGreaterThan(0.998);
    expect(geofence.reachM / (1000 * km)).toBeLessThan(1.02);
  },
);
