import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { patternFromCuts } from '../../../src/radio/patterns/cuts.js';
import { dishPattern } from '../../../src/radio/patterns/envelope.js';
import { DISH_PATTERNS } from '../../../src/radio/patterns/table.js';
import { uniformLinearArray } from '../../../src/radio/patterns/ula.js';

const between = (low, high) =>
  fc.integer({ min: 0, max: 1e6 }).map((share) => low + ((high - low) * share) / 1e6);
const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

/**
 * Scans from each break to the next. If the gain there never falls after it has risen, no range has its
 * greatest gain anywhere but at an end or beside a break.
 */
function expectBreaksToHoldEveryPeak(pattern) {
  const stops = [0, ...pattern.breaksDeg, 180];
  let greatestDbi = -Infinity;
  for (let index = 1; index < stops.length; index++) {
    const [fromDeg, widthDeg] = [stops[index - 1], stops[index] - stops[index - 1]];
    if (!(widthDeg > 0)) expect.fail(`breaks do not ascend at ${fromDeg}°`);
    let [lastDbi, hasRisen] = [Infinity, false];
    for (let step = 0; step <= 200; step++) {
      const deg = fromDeg + widthDeg * (1e-9 + ((1 - 2e-9) * step) / 200);
      const gainDbi = pattern.gainDbi(deg);
      if (Number.isNaN(gainDbi) || (hasRisen && gainDbi < lastDbi - 1e-9))
        expect.fail(`a peak near ${deg}° is not a break`);
      hasRisen ||= gainDbi > lastDbi + 1e-9;
      lastDbi = gainDbi;
      greatestDbi = Math.max(greatestDbi, gainDbi);
    }
  }
  expect(greatestDbi).toBeCloseTo(pattern.peakGainDbi, 4);
  expect(pattern.beamwidthDeg).toBeGreaterThan(0);
}

const check = (patterns) =>
  fc.assert(fc.property(patterns, expectBreaksToHoldEveryPeak), { seed: 3, numRuns: 150 });

test.each(Object.keys(DISH_PATTERNS))('the breaks of %s hold every step and peak, for any dish', (type) => {
  const dishes = fc
    .tuple(logBetween(0.7, 5000), logBetween(150, 40_000), between(-12, 8))
    .map(([wavelengths, mhz, extraDb]) => {
      const size = {
        diameterM: (wavelengths * 299.792458) / mhz,
        peakGainDbi: 20 * Math.log10(wavelengths) + 7.7 + extraDb,
      };
      try {
        return dishPattern(DISH_PATTERNS[type], size, mhz);
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    });
  check(dishes.filter(Boolean));
});

test('the breaks of an array hold every side lobe and grating lobe', () => {
  const spacings = fc.oneof(between(0.01, 4), fc.constantFrom(0.25, 0.5, 1, 1.5, 2));
  check(
    fc
      .tuple(fc.integer({ min: 1, max: 24 }), spacings)
      .map(([elements, spacing]) => uniformLinearArray(elements, spacing)),
  );
});

const samples = fc.record({ angleDeg: between(-360, 360), gainDbi: fc.integer({ min: -8, max: 8 }) });
const cutLists = fc.array(fc.array(samples, { minLength: 3, maxLength: 30 }), { minLength: 1, maxLength: 3 });

test('the breaks of any cuts hold every peak', () => check(cutLists.map(patternFromCuts)));

test('the envelope of any cuts lies on or above each of their samples', () => {
  const holdsSamples = (cuts) => {
    const { gainDbi } = patternFromCuts(cuts);
    const offAxisDeg = (deg) => (Math.acos(Math.cos((deg * Math.PI) / 180)) * 180) / Math.PI;
    return cuts.flat().every((sample) => gainDbi(offAxisDeg(sample.angleDeg)) >= sample.gainDbi - 0.01);
  };
  fc.assert(fc.property(cutLists, holdsSamples), { seed: 3 });
});
