import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { StationFrame } from '../../src/geo/frame.js';
import { solveScenario } from '../../src/index.js';
import { freeSpace } from '../../src/radio/propagation.js';
import { linker } from '../../src/zone/monte-carlo/link.js';
import { Simulation } from '../../src/zone/monte-carlo/simulate.js';
import { referenceScenario } from '../support/samples.js';

const db = (ratio) => 10 * Math.log10(ratio);

/** An isotropic antenna, to which each drone delivers 1/r² mW/MHz. */
async function isotropicModel(perKm3) {
  const scenario = referenceScenario('paper');
  const { model } = await solveScenario(
    {
      ...scenario,
      antenna: { ...scenario.antenna, pattern: { type: 'ula', elements: 1, spacingWavelengths: 0.5 } },
      drones: { emission: { type: 'flat', dbmPerMhz: 0 }, density: { type: 'uniform', perKm3 } },
      propagation: { type: 'power-law', exponent: 2 },
      protection: { meanDbmPerMhz: 0 },
    },
    { layers: 1 },
  );
  return model;
}

// The drones fly in a half shell between 100 m and 1 km.
describe.each([1, 20])('%d drones in a km³ round an isotropic antenna', async (perKm3) => {
  const model = await isotropicModel(perKm3);
  const meanDrones = perKm3 * (2 / 3) * Math.PI * (1 - 0.1 ** 3);

  /** Every drone drawn, without importance sampling or a normal crowd. */
  function plainTotals(blockRatios) {
    const random = seededRandom(7);
    const gap = () => -Math.log(1 - random());
    return Float64Array.from({ length: 50_000 }, () => {
      let total = 0;
      for (let at = gap(); at < meanDrones; at += gap())
        total +=
          blockRatios[Math.floor(random() * blockRatios.length)] /
          (1e6 + (at / meanDrones) * 999e6) ** (2 / 3);
      return total;
    }).sort();
  }

  test.each([[[1]], [[1.9, 0.1]]])(
    "have Campbell's mean and a plain simulation's tail, in blocks of %j",
    (blocks) => {
      const simulation = new Simulation({ ...model, blockRatios: blocks }, ({ rangeM }) => rangeM < 100, 1);
      const campbell = 2 * Math.PI * perKm3 * 1e-9 * 900;
      expect(simulation.mean.low).toBeLessThan(campbell);
      expect(simulation.mean.high).toBeGreaterThan(campbell);
      expect(simulation.meanDrones / meanDrones).toBeCloseTo(1, 2);
      expect(simulation.strongest().mwPerMhz / 1e-4 / Math.max(...blocks)).toBeCloseTo(1, 2);
      const totals = plainTotals(blocks);
      for (const fraction of [0.5, 0.2, 0.01]) {
        const level = totals[(1 - fraction) * totals.length];
        const tail = simulation.tail(level);
        expect(Math.abs(db(tail.exceededFor(fraction) / level))).toBeLessThan(0.3);
        // Four standard errors of the two simulations together.
        const error = Math.sqrt(fraction * (1 - fraction) * (1 / 50_000 + 1 / 60_000));
        expect(Math.abs(tail.chance.value - fraction)).toBeLessThan(4 * error);
      }
      expect(simulation.tail(1).chance).toEqual({ value: 0, low: 0, high: expect.closeTo(0, 12) });
    },
  );
});

describe('a share of time near one in ten thousand', async () => {
  /** Panjer's recursion for drones of 1/r² mW/MHz in a half shell from `nearM` to 1 km, each at its nearest bin. */
  function exactShare(perKm3, nearM, level) {
    const bins = 4000;
    const step = level / bins;
    const within = (mw) =>
      (perKm3 * 2e-9 * Math.PI * (Math.min(1e3, Math.max(nearM, mw ** -0.5)) ** 3 - nearM ** 3)) / 3;
    const counts = Array.from(
      { length: bins + 1 },
      (_, bin) => within((bin - 0.5) * step) - within((bin + 0.5) * step),
    );
    const chances = [Math.exp(-within(0.5 * step))];
    for (let total = 1; total <= bins; total++) {
      let sum = 0;
      for (let bin = 1; bin <= total; bin++) sum += bin * counts[bin] * chances[total - bin];
      chances.push(sum / total);
    }
    return 1 - chances.reduce((sum, chance) => sum + chance) + chances[bins] / 2;
  }

  test.each([
    ['a crowd', 60, 400, 3.2e-4],
    ['a few strong drones', 1, 100, 1.06e-4],
    ['one drone far above the level', 0.2, 1, 2.7e-4],
  ])('is found to within 15 per cent of itself when it comes from %s', async (_, perKm3, nearM, level) => {
    const exact = exactShare(perKm3, nearM, level);
    const simulation = new Simulation(await isotropicModel(perKm3), ({ rangeM }) => rangeM < nearM, 1);
    const { low, high } = simulation.criterion({ dbmPerMhz: db(level), percentOfTime: 0.01 }).chance;
    expect(Math.abs(Math.log10(exact) + 4)).toBeLessThan(0.5);
    expect(low).toBeLessThan(exact);
    expect(high).toBeGreaterThan(exact);
    expect(high / low).toBeLessThan(1.15 / 0.85);
  });
});

describe('a path over a ridge, by ITU-R P.452', () => {
  // 100 m high and 2 km north of an antenna 10 m up, at 50° N and 1.7 GHz. The losses are from another program.
  const frame = new StationFrame({ lonDeg: 0, latDeg: 50, heightEllipsoidM: 110 });
  const [rows, mPerDeg] = [2400, 111_238];
  const heightsM = Float32Array.from({ length: rows }, (_, row) => {
    const northM = 10 * row - 12_000;
    return 100 + Math.max(0, 100 * (1 - Math.abs(northM - 2000) / 500));
  });
  const terrain = {
    westDeg: -1,
    eastDeg: 1,
    southDeg: 50 - 12_005 / mPerDeg,
    northDeg: 50 + 11_995 / mPerDeg,
    columns: 1,
    rows,
    lowEllipsoidM: heightsM,
    highEllipsoidM: heightsM,
  };
  const linkAt = (heightAglM, { settings = {}, ground = {}, reliefM = 0 } = {}) => {
    const p452 = {
      frequencyGhz: 1.7,
      deltaN: 45,
      n0: 325,
      seaFraction: 0,
      maxShieldingDb: Infinity,
      ...settings,
    };
    const airspace = { frame, terrain: { ...terrain, ...ground }, groundEllipsoidM: 100, reliefM };
    const position = { lonDeg: 0, latDeg: 50 + 10_000 / mPerDeg, heightEllipsoidM: 100 + heightAglM };
    const drone = { ...position, ...frame.sphericalFromGeodetic(position), heightAglM };
    return linker({ airspace, propagation: { ...freeSpace(1700), p452 } })(drone);
  };
  const lossDb = (link, percentOfTime) => -db(link.pathGainAt(percentOfTime));

  test.each([
    [30, 50, 157.269],
    [120, 20, 154.532],
    [120, 0.0094, 149.034],
    [1000, 0.0094, 110.928],
  ])(
    'loses what the method says for a drone %d m up, at %d per cent',
    (heightAglM, percentOfTime, expectedDb) => {
      expect(Math.abs(lossDb(linkAt(heightAglM), percentOfTime) - expectedDb)).toBeLessThan(0.15);
    },
  );

  test('arrives from the skyline when the drone is hidden', () => {
    expect(linkAt(120).arrival.elevationDeg).toBeCloseTo((0.044858 * 180) / Math.PI, 1);
  });

  test('is not shielded by a gap in the terrain, beyond a cap, or by as much with relief', () => {
    const isGap = new Uint8Array(rows).fill(1, 1340, 1460);
    expect(lossDb(linkAt(120, { ground: { isGap } }), 50)).toBeCloseTo(117.01, 1);
    expect(lossDb(linkAt(120, { settings: { maxShieldingDb: 20 } }), 50)).toBeCloseTo(137.06, 1);
    expect(lossDb(linkAt(120, { reliefM: 30 }), 20)).toBeLessThan(154.532 - 3);
  });
});
