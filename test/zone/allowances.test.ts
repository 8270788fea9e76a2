// Each case here breaks its limit if the allowance that it names is 0.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { CrowdCounter } from '../../src/zone/criteria/crowd.js';
import { ownView, viewer } from '../../src/zone/criteria/view.js';
import { MeanInterference } from '../../src/zone/mean.js';
import { sampleSky } from '../../src/zone/sky.js';
import { solveZone } from '../../src/zone/solver.js';
import { ALLOWANCES } from '../../src/zone/totals.js';
import { referenceScenario } from '../support/samples.js';
import { isotropic, zoneOf } from '../support/zones.js';

const fairbanks = referenceScenario('fairbanks');
const valley = parse(readFileSync('samples/terrain/valley.yaml', 'utf8'));
const fixed = (azimuthDeg, elevationDeg) => ({ type: 'fixed', azimuthDeg, elevationDeg });

/** A shape's reach on each ray of a sky, where the density is uniform. */
function reachesM(shape, sky) {
  const reaches = new Float64Array(sky.fromM.length);
  for (const { azimuthRad, first, end } of sky.sections) {
    const [{ reachM }] = shape.regions(azimuthRad, azimuthRad);
    for (let at = first; at < end; at++) reaches[at] = reachM(sky.elevationRad[at], sky.elevationRad[at]);
  }
  return reaches;
}

test.each([
  [
    'level',
    0.6,
    {
      ...fairbanks,
      antenna: { pattern: { type: 'ula', elements: 4, spacingWavelengths: 0.5 }, pointing: fixed(10, 6) },
    },
    0.9,
  ],
  [
    'terrain',
    0.8,
    {
      ...valley,
      antenna: { ...valley.antenna, pointing: fixed(300, 8) },
      airspace: { ...valley.airspace, rangeM: 1500 },
    },
    0.7,
  ],
  ['mu', 0.5, fairbanks, 0.999999],
])(
  'with the allowance "%s", a much finer sum finds the mean within its limit',
  async (_, stepFactor, scenario, eliminatedFraction) => {
    const { shape, solution } = await zoneOf(
      { ...scenario, protection: { eliminatedFraction } },
      'samples/terrain',
    );
    const fine = sampleSky(solution.model, stepFactor);
    const mean = new MeanInterference(fine, solution.model.propagation);
    expect(mean.residual(reachesM(shape, fine))).toBeLessThan((1 - eliminatedFraction) * mean.unprotected);
  },
);

test('the allowance "moving" covers what a shared sky misses, against one sampled for each pointing', async () => {
  const scenario = referenceScenario('hrpt-tracking');
  const criterion = { dbmPerMhz: -112, percentOfTime: 0.005 };
  const antenna = { ...scenario.antenna, pattern: { type: 'itu-ap8', diameterM: 4 } };
  const { model } = (await zoneOf({ ...scenario, antenna, protection: { criteria: [criterion] } })).solution;
  const chance = (sky, view) =>
    new CrowdCounter(model, sky, criterion).total(view, new Float64Array(sky.fromM.length), {
      densityFactor: 1,
    }).exceeded;
  const shared = sampleSky(model);
  const viewFrom = viewer(model, shared);
  const missed = [5, 6, 8, 11, 15, 22, 30, 45, 70].map((elevationDeg) => {
    const direction = { azimuthDeg: (7 * elevationDeg) % 360, elevationDeg };
    const own = sampleSky({ ...model, pointing: { type: 'fixed', direction } });
    return chance(own, ownView(own, direction)) / chance(shared, viewFrom(direction, 'full')) - 1;
  });
  expect(Math.max(...missed)).toBeGreaterThan(ALLOWANCES.level);
  expect(Math.max(...missed)).toBeLessThan(ALLOWANCES.level + ALLOWANCES.moving);
});

test('a slice holds the zone of each instant, though its own greater gain leaves less of the mean', async () => {
  const pattern = { type: 'ula', elements: 2, spacingWavelengths: 0.4 };
  const instant = await zoneOf(
    isotropic({ antenna: { pattern, pointing: fixed(0, 20) }, protection: { eliminatedFraction: 0.9 } }),
  );
  const { model, meanLimitDbmPerMhz } = instant.solution;
  const track = [20, 90].map((elevationDeg) => ({ azimuthDeg: 0, elevationDeg }));
  const slice = solveZone({
    ...model,
    pointing: { type: 'tracks', tracks: [track] },
    protection: { meanDbmPerMhz: meanLimitDbmPerMhz },
  });
  const sky = sampleSky(model, 3);
  const [instantM, sliceM] = [reachesM(instant.shape, sky), reachesM(slice.shape, sky)];
  expect(instantM.filter((reachM, at) => Math.min(reachM, sky.toM[at]) > sliceM[at]).length).toBe(0);
});
