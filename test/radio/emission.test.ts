import { expect, test } from 'vitest';
import { emissionSchema, resolveEmission } from '../../src/input/scenario/emission.js';
import { validate } from '../../src/input/validate.js';

const resolve = (spec, bandwidthMhz) =>
  resolveEmission(validate(emissionSchema, { type: 'mask', ...spec }), {
    receiver: { frequencyMhz: 1700, bandwidthMhz },
  });

// biome-ignore format: a table
test.each([
  ['lte-5mhz', [1.88, -3.11, -4.09, -5.36, -7.17, -10.33, -13.6, -13.82]],
  ['lte-10mhz', [0.84, -1.63, -2.3, -3.1, -4.08, -5.36, -6.16, -7.14]],
  ['lte-20mhz', [1.59, 0.71, 0.33, -0.09, -0.55, -1.06, -1.35, -1.65]],
])('%s leaks the tabulated power into 35 MHz behind guard bands of 0 to 7 MHz', (mask, expectedDbm) => {
  const dbm = expectedDbm.map((_, guardBandMhz) => resolve({ mask, guardBandMhz }, 35).dbmPerMhz + 10 * Math.log10(35));
  expect(dbm).toEqual(expectedDbm.map((value) => expect.closeTo(value, 2)));
});

test.each([
  ['lte-5mhz', [0.23, -10, -13, -25, -30, -30, -30, -30]],
  ['lte-10mhz', [-2.77, -10, -13, -13, -25, -30, -30, -30]],
  ['lte-15mhz', [-4.77, -10, -13, -13, -13, -25, -30, -30]],
  ['lte-20mhz', [-5.77, -10, -13, -13, -13, -13, -25, -30]],
])('%s has the rows of TS 36.101', (mask, levels) => {
  const found = [0, 1, 5, 6, 10, 15, 20, 25].map(
    (guardBandMhz) => resolve({ mask, guardBandMhz }, 1).dbmPerMhz,
  );
  expect(found).toEqual(levels.map((level) => expect.closeTo(level, 2)));
});

const twoBlocks = {
  mask: [
    { fromMhz: 0, dbm: -10, measuredInKhz: 100 },
    { fromMhz: 2, dbmPerMhz: -10 },
    { fromMhz: 6, dbmPerMhz: -20 },
  ],
  blocks: 2,
  blockMhz: 4,
  guardBandMhz: 1,
};

test("a table is averaged over the blocks and the receiver's band", () => {
  // The near block leaks from 1 to 3 MHz, and the far one from 5 to 7 MHz.
  const [nearMw, farMw] = [1 + 0.1, 0.1 + 0.01];
  expect(resolve(twoBlocks, 2)).toEqual({
    dbmPerMhz: expect.closeTo(10 * Math.log10((nearMw + farMw) / 2 / 2), 9),
    blockRatios: [nearMw, farMw].map((mw) => expect.closeTo((2 * mw) / (nearMw + farMw), 9)),
    warnings: [],
  });
});

test('a named mask warns of blocks of another width', () => {
  expect(resolve({ mask: 'lte-5mhz', blockMhz: 10 }, 2).warnings).toEqual([
    expect.stringMatching(/channels of 5 MHz, and the blocks are 10 MHz/),
  ]);
});

test.each([
  [{ mask: 'lte-3mhz' }, /mask: expected one of lte-5mhz/],
  [{ mask: [{ fromMhz: 1, dbmPerMhz: 0 }] }, /offsets must start at 0 and ascend/],
  [{ mask: [{ fromMhz: 0, dbm: 0 }] }, /dbm with measuredInKhz/],
  [{ ...twoBlocks, blockMhz: undefined }, /blockMhz: is missing/],
])('refuses %j', (spec, message) => expect(() => resolve(spec, 1)).toThrow(message));
