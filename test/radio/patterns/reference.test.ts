import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { dishPattern } from '../../../src/radio/patterns/envelope.js';
import { DISH_PATTERNS } from '../../../src/radio/patterns/table.js';
import { uniformLinearArray } from '../../../src/radio/patterns/ula.js';

const mhzAt = (wavelengthM) => 299.792458 / wavelengthM;
const dish = (type, size, frequencyMhz) => dishPattern(DISH_PATTERNS[type], size, frequencyMhz);

function expectGains(pattern, gains, toleranceDb) {
  for (const [offAxisDeg, gainDbi] of gains) {
    expect(Math.abs(pattern.gainDbi(offAxisDeg) - gainDbi), `at ${offAxisDeg}°`).toBeLessThanOrEqual(
      toleranceDb,
    );
  }
}

describe('Appendix 8', () => {
  const anglesDeg = [0.5, 1, 2, 5, 10, 20, 47, 90];
  // biome-ignore format: a table
  test.each([
    [1.8, 1701.3, 29.8, 6.967, 9.79, [29.73, 29.54, 28.76, 23.28, 16.91, 9.38, 0.11, -0.09]],
    [4.5, 1686.6, 35.77, 2.817, 3.95, [35.37, 34.17, 29.36, 20.49, 12.97, 5.44, -3.84, -4.03]],
    [13, 1700, 45.05, 1.052, 1.357, [41.65, 31.47, 25.8, 15.85, 8.32, 0.8, -8.48, -8.68]],
    [16.4, 1686.6, 47, 0.854, 1.084, [41.68, 31.48, 24.82, 14.88, 7.35, -0.18, -9.45, -9.65]],
    [35, 8450, 67.58, 0.092, 0.253, [39.53, 32, 24.47, 14.53, 7, -0.53, -9.8, -10]],
  ])('a %d m dish at %d MHz has the tabulated gains', (diameterM, mhz, peakDbi, lobeDeg, plateauDeg, gains) => {
    const pattern = dish('itu-ap8', { diameterM, peakGainDbi: diameterM === 1.8 ? 29.8 : undefined }, mhz);
    expect(pattern.peakGainDbi).toBeCloseTo(peakDbi, 2);
    expect(pattern.breaksDeg).toEqual([expect.closeTo(lobeDeg, 3), expect.closeTo(plateauDeg, 3), 48]);
    expectGains(pattern, anglesDeg.map((deg, index) => [deg, gains[index]]), 0.0051);
    expect(pattern.warnings).toEqual([]);
  });

  test('finds the diameter from the peak gain, and the beamwidth and far field from the diameter', () => {
    const pattern = dish('itu-ap8', { peakGainDbi: 47 }, 1686.6);
    expect(pattern.description).toContain('16.4 m dish');
    expect(pattern.beamwidthDeg).toBeCloseTo(0.75, 2);
    expect(pattern.farFieldM / 1000).toBeCloseTo(3.0, 1);
  });

  test('refuses a peak gain below the side lobes, and doubts one above a perfect dish', () => {
    expect(() => dish('itu-ap8', { diameterM: 16.4, peakGainDbi: 30 }, 1686.6)).toThrow(InputError);
    expect(() => dish('itu-ap8', { peakGainDbi: 9.1 }, 1700)).toThrow(/above its peak gain of 9.1 dBi/);
    expect(dish('itu-ap8', { peakGainDbi: 9.3 }, 1700).warnings).toEqual([]);
    expect(dish('itu-ap8', { diameterM: 1.8, peakGainDbi: 40 }, 1700).warnings[0]).toMatch(/perfect dish/);
  });
});

// The values below are those that pycraf, SHARC, link-budget and the WInnForum reference model test against.
// biome-ignore format: a table
test.each([
  ['itu-f699', { diameterM: 1, peakGainDbi: 20 }, mhzAt(0.21), 1e-6, [[1, 19.94331066]]],
  ['itu-f699', { diameterM: 10, peakGainDbi: 40 }, mhzAt(0.21), 1e-6, [[1, 34.33106576], [10 ** (10 / 9), 7.44441517]]],
  ['itu-f699', { diameterM: 10 }, mhzAt(1), 1e-6, [[10 ** 1.6, 2], [100, -7]]],
  ['itu-s465', { diameterM: 0.6, efficiency: 0.65 }, 11_700, 0.06, [[0, 35.5], [1, 34.1], [2, 30], [3, 20.1], [5, 14.5], [10, 7], [20, -0.5], [30, -4.9], [80, -10]]],
  ['itu-s465', { diameterM: 1.2, efficiency: 0.65 }, 11_700, 0.06, [[0, 41.5], [1, 36], [2, 24.5]]],
  ['itu-s580', { diameterM: 9 }, 4000, 0.005, [[10, 4], [25, -3.5], [30, -4.93], [60, -10]]],
  ['itu-ra1631', { diameterM: 10 }, mhzAt(0.21), 1e-6, [[1, 37.82967732]]],
  ['itu-ra1631', { diameterM: 10, efficiency: 0.2 }, mhzAt(0.21), 1e-6, [[1, 30.83997728]]],
  ['itu-ra1631', { diameterM: 100 }, mhzAt(0.21), 1e-6, [[1, 29], [10 ** 0.5, 16.5], [10, 4], [10 ** 1.5, -11], [60, -12], [100, -7], [150, -12]]],
  ['itu-sa509', { diameterM: 10 }, mhzAt(0.01), 0.01, [[0, 69.943], [0.03464, 66.943], [0.05, 63.693], [0.1, 49.943], [10, 4], [25, -5.949], [50, -13], [100, -8], [150, -13]]],
  ['fcc-25.209', { peakGainDbi: 30 }, 3700, 0.001, [[2.9, 30], [3, 30], [3.1, 19.716], [49, -10]]],
  ['fcc-25.209', { peakGainDbi: 45 }, 11_900, 0.001, [[10, 7], [19.2, 0], [49, 0]]],
  ['fcc-25.209', { peakGainDbi: 50 }, 29_000, 0.001, [[3.5, 50], [5, 14.526], [8, 10.9], [10, 10], [19.2, 3], [180, 3]]],
  ['fcc-25.209', { peakGainDbi: 50 }, 19_700, 0.001, [[90, 3]]],
  ['fcc-25.209-along-arc', { peakGainDbi: 50 }, 25_000, 0.001, [[2, 50], [5, 11.526], [8, 8], [10, 7], [19.2, 0], [180, 0]]],
  ['fcc-25.209-along-arc', { peakGainDbi: 30 }, 3700, 0.001, [[1.4, 30], [2, 21.474], [7.1, 8], [9.1, 8], [10, 7], [49, -10]]],
])('%s %j has the published gains', (type, size, frequencyMhz, toleranceDb, gains) => {
  expectGains(dish(type, size, frequencyMhz), gains, toleranceDb);
});

test.each([
  [100, 50, 29, 0.91651513899, 1.000067391],
  [40, 30, 19.0514997832, 1.65442589867, 2.5],
])(
  'Appendix 7 has the published plateau at %d wavelengths',
  (diameterM, peakGainDbi, plateauDbi, fromDeg, toDeg) => {
    const pattern = dish('itu-ap7', { diameterM: diameterM + 1e-9, peakGainDbi }, mhzAt(1));
    expect(pattern.breaksDeg).toEqual([expect.closeTo(fromDeg, 7), expect.closeTo(toDeg, 7), 36]);
    expect(pattern.gainDbi((fromDeg + toDeg) / 2)).toBeCloseTo(plateauDbi, 7);
  },
);

test.each([
  ['itu-s465', 9, 1700, /meant for 2000 to 31000 MHz/],
  ['itu-s465', 1.2, 4000, /cuts this dish's main lobe off at 2.5°/],
  ['fcc-25.209', 0.6, 4000, /cuts this dish's main lobe off at 3°/],
  ['itu-s580', 1.8, 4000, /at least 50 wavelengths across, and this one is 24/],
  ['itu-ap7', 4.5, 1700, /at least 35 wavelengths/],
  ['itu-ra1631', 12, 1420, /at least 100 wavelengths/],
  ['itu-sa509', 35, 32_000, /meant for 1000 to 30000 MHz/],
])('%s warns of a %d m dish at %d MHz', (type, diameterM, frequencyMhz, warning) => {
  expect(dish(type, { diameterM }, frequencyMhz).warnings.join()).toMatch(warning);
});

test.each([
  [8, 0.25],
  [5, 1],
  [1, 0.5],
])(
  'an array of %d elements %d wavelengths apart has the magnitude of the sum of its phasors',
  (elements, spacing) => {
    const pattern = uniformLinearArray(elements, spacing);
    for (let deg = 0; deg <= 180; deg += 2.5) {
      const phases = Array.from(
        { length: elements },
        (_, k) => 2 * Math.PI * k * spacing * Math.sin((deg * Math.PI) / 180),
      );
      const [real, imaginary] = [Math.cos, Math.sin].map((part) =>
        phases.reduce((sum, phase) => sum + part(phase), 0),
      );
      expect(10 ** (pattern.gainDbi(deg) / 10)).toBeCloseTo(Math.hypot(real, imaginary), 9);
    }
  },
);

test('the single-entry form of SA.509 is 3 dB higher outside the main lobe', () => {
  // biome-ignore format: a table
  const gains = [[0, 69.943], [0.05, 63.693], [0.1, 52.943], [10, 7], [50, -10], [100, -5], [150, -10]];
  expectGains(dish('itu-sa509', { diameterM: 10 }, mhzAt(0.01)).singleEntry, gains, 0.01);
});

test('one drone meets the whole main lobe, where an envelope cuts it off', () => {
  const { peakGainDbi, gainDbi, singleEntry } = dish('itu-s465', { diameterM: 1.2 }, mhzAt(0.075));
  expect(gainDbi(3)).toBeCloseTo(20.07, 2);
  expect(singleEntry.gainDbi(3)).toBeCloseTo(peakGainDbi - 0.0025 * (16 * 3) ** 2, 6);
  expect(singleEntry.gainDbi(10)).toBeCloseTo(7, 6);
});
