import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { solveScenario } from '../../src/index.js';
import { buildScenarioFile } from '../../src/node/load.js';
import { estimateResidual, simulate } from '../../src/zone/monte-carlo/simulate.js';
import { referenceScenario, samplePaths } from '../support/samples.js';

const db = (ratio) => 10 * Math.log10(ratio);
const paths = [...samplePaths, 'samples/radio/measured-dish.yaml', 'samples/radio/own-mask.yaml'];

test.each(paths.map((path) => [path.split('/').at(-1), path]))(
  "drones outside the zone of %s deliver the solver's residual, within the confidence interval",
  async (name, path) => {
    const period = name.includes('passes') && { from: '2026-02-25T03:00:00Z', to: '2026-02-25T03:30:00Z' };
    const { zones } = await buildScenarioFile(path, { layers: 1, maxVertices: 20, ...period });
    const { low, high } = estimateResidual(zones[0].solution, 1);
    expect(zones[0].solution.residualDbmPerMhz).toBeGreaterThanOrEqual(db(low));
    expect(zones[0].solution.residualDbmPerMhz).toBeLessThanOrEqual(db(high));
    // An interval that holds anything would show nothing.
    expect(db(high / low)).toBeLessThan(1);
  },
);

// Each drone delivers 1/r² mW/MHz, from a half shell between 100 m and 1 km.
describe.each([1, 20])('%d drones in a km³ round an isotropic antenna', async (perKm3) => {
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
      const simulation = simulate(model, ({ mwPerMhz }) => mwPerMhz > 1e-4, 1, blocks);
      const campbell = 2 * Math.PI * perKm3 * 1e-9 * 900;
      expect(simulation.mean.low).toBeLessThan(campbell);
      expect(simulation.mean.high).toBeGreaterThan(campbell);
      expect(simulation.meanDrones / meanDrones).toBeCloseTo(1, 2);
      expect(simulation.strongest / 1e-4).toBeCloseTo(1, 2);
      const totals = plainTotals(blocks);
      for (const fraction of [0.5, 0.2, 0.01]) {
        const level = totals[(1 - fraction) * totals.length];
        expect(Math.abs(db(simulation.exceededFor(fraction) / level))).toBeLessThan(0.3);
        // Four standard errors of the two simulations together.
        const error = Math.sqrt(fraction * (1 - fraction) * (1 / 50_000 + 1 / 100_000));
        expect(Math.abs(simulation.chanceAbove(level).value - fraction)).toBeLessThan(4 * error);
      }
      // Wilson's upper limit for none in n is z²/(n + z²).
      expect(simulation.chanceAbove(1)).toEqual({
        value: 0,
        low: 0,
        high: expect.closeTo(6.635 / 100_006.635, 8),
      });
    },
  );
});
