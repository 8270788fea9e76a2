import { expect, test } from 'vitest';
import { emissionSchema, resolveEmission } from '../../../src/input/scenario/emission.js';

const resolve = (spec, bandwidthMhz) =>
  resolveEmission(emissionSchema.parse({ type: 'mask', ...spec }), {
    receiver: { frequencyMhz: 1700, bandwidthMhz },
    protection: {},
  });
const powerDbm = (spec, bandwidthMhz) =>
  resolve(spec, bandwidthMhz).dbmPerMhz + 10 * Math.log10(bandwidthMhz);

test.each([
  ['lte-5mhz', [1.88, -3.11, -4.09, -5.36, -7.17, -10.33, -13.6, -13.82]],
  ['lte-10mhz', [0.84, -1.63, -2.3, -3.1, -4.08, -5.36, -6.16, -7.14]],
  ['lte-20mhz', [1.59, 0.71, 0.33, -0.09, -0.55, -1.06, -1.35, -1.65]],
])('%s leaks the tabulated power into 35 MHz behind guard bands of 0 to 7 MHz', (mask, powersDbm) => {
  expect(powersDbm.map((_, guardBandMhz) => powerDbm({ mask, guardBandMhz }, 35))).toEqual(
    powersDbm.map((dbm) => expect.closeTo(dbm, 2)),
  );
});

test('lte-15mhz has the levels of its column in the standard', () => {
  const levels = [0, 1, 4, 5, 14, 15, 19, 20].map((guardBandMhz) =>
    powerDbm({ mask: 'lte-15mhz', guardBandMhz }, 1),
  );
  expect(levels).toEqual([-4.77, -10, -10, -13, -13, -25, -25, -30].map((dbm) => expect.closeTo(dbm, 2)));
});

test('averages over blocks, each one width farther from the receiver', () => {
  // 1.88 dBm from the nearest block and -10.33 dBm from the next, 5 MHz farther.
  const meanDbm = 10 * Math.log10((10 ** 0.188 + 10 ** -1.033) / 2);
  expect(powerDbm({ mask: 'lte-5mhz', blocks: 2 }, 35)).toBeCloseTo(meanDbm, 1);
});

test("takes the user's own table, with levels in any measuring bandwidth", () => {
  const mask = [
    { fromMhz: 0, dbm: -10, measuredInKhz: 100 },
    { fromMhz: 2, dbmPerMhz: -10 },
  ];
  // 1.5 MHz at 1 mW/MHz and 2.5 MHz at 0.1 mW/MHz.
  expect(10 ** (powerDbm({ mask, guardBandMhz: 0.5 }, 4) / 10)).toBeCloseTo(1.75, 9);
});

test('warns when the blocks are not the channel of the named mask', () => {
  expect(resolve({ mask: 'lte-5mhz', blockMhz: 10 }, 1).warnings[0]).toMatch(/channels of 5 MHz/);
});

test.each([
  [{ mask: 'lte-7mhz' }, /one of lte-5mhz/],
  [{ mask: [{ fromMhz: 1, dbmPerMhz: 0 }] }, /start at 0 and ascend/],
  [{ mask: [{ fromMhz: 0, dbm: 0 }] }, /dbm with measuredInKhz/],
  [{ mask: [{ fromMhz: 0, dbmPerMhz: 0 }], blocks: 3 }, /needs their width/],
])('refuses %j', (spec, reason) => {
  expect(() => resolve(spec, 1)).toThrow(reason);
});
