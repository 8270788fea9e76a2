import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { FenceIndex, solveScenario } from '../../src/index.js';
import { findBaselines } from '../../src/zone/baselines.js';
import { Crowd } from '../../src/zone/criteria/distribution.js';
import { closedByZone } from '../../src/zone/monte-carlo/closures.js';
import { Simulation } from '../../src/zone/monte-carlo/simulate.js';
import { referenceScenario } from '../support/samples.js';
import { isotropic, zoneOf } from '../support/zones.js';

const within = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);
const LADDER = [10, 15, 20, 26, 32].map((elevationDeg) => ({ azimuthDeg: 0, elevationDeg }));
const HALF_BALL = (2 / 3) * Math.PI;

/** The chance that a Poisson count is above `count`. */
function poissonAbove(mean, count) {
  let [logTerm, sum] = [-mean, 0];
  for (let k = 1; k < count + 50 * Math.sqrt(mean) + 50; k++) {
    logTerm += Math.log(mean / k);
    if (k > count) sum += Math.exp(logTerm);
  }
  return sum;
}

test.each([
  [0.05, 2.5],
  [3, 4.5],
  [8, 20.5],
  [9900, 10_000.5],
  [9630, 10_000.5],
])(
  '%d equal drones, of which %d would reach the level, pass it as often as a Poisson count does',
  (mean, enough) => {
    const crowd = new Crowd();
    crowd.add(mean, 1 / enough);
    const ratio = crowd.total().exceeded / poissonAbove(mean, Math.floor(enough));
    expect(ratio).toBeGreaterThan(0.99);
    // Drones far weaker than a step are given a longer tail than they have, by up to 0.5 % of the level.
    expect(ratio).toBeLessThan(mean < 100 ? 1.05 : 6);
  },
);

describe.each([
  ['wallops', 1.305e8],
  ['fairbanks', 1.404e11],
  ['svalbard-low-beam', 5.64e10],
  ['hrpt-tracking', undefined],
])('%s under the two MetSat criteria', async (id, leastM3) => {
  const built = await solveScenario({ ...referenceScenario(id), protection: { criteria: 'metsat' } });
  const { geofence } = built;

  test('has the zone of an independent program', () => {
    expect(geofence.decidedBy).toBe('criteria');
    if (leastM3) return within(geofence.volumeM3, leastM3, 0.01);
    expect(geofence.volumeM3).toBeLessThan(1.6e9);
    expect(geofence.fenceVolumeM3).toBeLessThan(2.5e9);
  });

  test('meets both outside its fence in a simulation, at several pointings if it moves', () => {
    const index = new FenceIndex([geofence]);
    const isFenced = (drone) =>
      index.locate({ ...drone, heightM: drone.heightEllipsoidM }).status === 'inside';
    const simulation = new Simulation(built.model, isFenced, 1);
    for (const criterion of built.model.protection.criteria) {
      const { chance, pointingsTried } = simulation.criterion(criterion, leastM3 ? [] : LADDER);
      expect(100 * chance.value).toBeLessThan(criterion.percentOfTime);
      expect(pointingsTried).toBeGreaterThanOrEqual(leastM3 ? 1 : 6);
    }
  });
});

test('the baselines of a dish that moves are judged at each pointing too', async () => {
  const { solution, volumeM3 } = await zoneOf({
    ...referenceScenario('hrpt-tracking'),
    protection: { criteria: 'metsat' },
  });
  const { dome, cylinder } = findBaselines(solution);
  // Another program found that a cylinder of 1 km, which is 1.6 km³, meets both criteria.
  expect(cylinder.volumeM3).toBeLessThan(1.6e9);
  // For such a dish the zone is not proved least, and here the best cylinder is a little smaller.
  expect(Math.min(dome.volumeM3, cylinder.volumeM3)).toBeGreaterThan(0.85 * volumeM3);
  const inCylinder = ({ rangeM, elevationDeg, heightAglM }) =>
    rangeM * Math.cos((elevationDeg * Math.PI) / 180) < cylinder.radiusM && heightAglM < cylinder.heightM;
  const { chance } = new Simulation(solution.model, inCylinder, 1).criterion(solution.criteria[1], LADDER);
  within(100 * chance.value, 0.0094, 0.12);
});

// One drone within 100 m passes this level. All the others together deliver under a ten-thousandth of it.
const rare = { criteria: [{ dbmPerMhz: -40, percentOfTime: 0.001 }] };
const sparse = (density) => ({
  drones: { emission: { type: 'flat', dbmPerMhz: 0 }, density },
  protection: rare,
});

test('a rare criterion leaves open as many loud drones as its share of time, and so does the dome', async () => {
  const zone = await zoneOf(isotropic(sparse({ type: 'uniform', perKm3: 0.01 })));
  const closedM3 = HALF_BALL * 100 ** 3 - 1e-5 / 1e-11;
  within(zone.volumeM3, closedM3, 0.015);
  within(findBaselines(zone.solution).dome.volumeM3, closedM3, 0.015);
  expect(zone.solution.criteria).toMatchObject([{ binds: true, exceededPercent: expect.closeTo(0.001, 4) }]);
});

test('with two densities a rare criterion closes the busy air first, however loud the quiet air is', async () => {
  const sectors = [{ azimuthDeg: [0, 180], perKm3: 0.02 }];
  const zone = await zoneOf(isotropic(sparse({ type: 'sectors', sectors, otherwisePerKm3: 0.008 })));
  // The quiet half stays open, and takes its share. Closing by λ·s would take 20 % more air.
  const halfM3 = (HALF_BALL * 100 ** 3) / 2;
  within(zone.volumeM3, halfM3 - (1e-5 - 0.8e-11 * halfM3) / 2e-11, 0.02);
});

test('blocks count as drones choose them', async () => {
  const mask = [
    { fromMhz: 0, dbmPerMhz: 0 },
    { fromMhz: 1, dbmPerMhz: -60 },
  ];
  const emission = { type: 'mask', mask, blocks: 4, blockMhz: 1 };
  const scenario = isotropic({
    drones: { emission, density: { type: 'uniform', perKm3: 0.04 } },
    protection: rare,
  });
  // A quarter of the drones are in the loud block, and the rest hardly count.
  within((await zoneOf(scenario)).volumeM3, HALF_BALL * 100 ** 3 - 1e-5 / 1e-11, 0.015);
});

test.each([1.5, 2.5, 3, 4])(
  'with exponent %d, drones drawn one by one pass the level for its share of time',
  async (exponent) => {
    const dbmPerMhz = -10 * exponent * Math.log10(300) + 6;
    const protection = { criteria: [{ dbmPerMhz, percentOfTime: 5 }] };
    const perKm3 = exponent < 3 ? 5 : 10;
    const drones = { emission: { type: 'flat', dbmPerMhz: 0 }, density: { type: 'uniform', perKm3 } };
    const zone = await zoneOf(
      isotropic({ propagation: { type: 'power-law', exponent }, protection, drones }),
    );
    const closed = zone.volumeM3 / (HALF_BALL * 1e9);
    const random = seededRandom(3);
    const gap = () => -Math.log(1 - random());
    let passed = 0;
    for (let instant = 0; instant < 100_000; instant++) {
      let total = 0;
      for (let at = gap(); at < perKm3 * HALF_BALL * (1 - closed); at += gap())
        total += (1e9 * (closed + (1 - closed) * random())) ** (-exponent / 3);
      if (total > 10 ** (dbmPerMhz / 10)) passed++;
    }
    expect(closed).toBeGreaterThan(0);
    within(passed / 100_000, 0.05, 0.06);
  },
);

test('a named mean is solved for its share of time as well', async () => {
  const scenario = referenceScenario('svalbard-low-beam');
  const zone = await zoneOf({ ...scenario, protection: { mean: 'metsat-long-term' } });
  within(zone.volumeM3, 5.64e10, 0.01);
});

test('a thin beam is tried along a corridor that it could only just find', async () => {
  const scenario = referenceScenario('hrpt-tracking');
  const sectors = [{ azimuthDeg: [101, 103], elevationDeg: [31, 33], perKm3: 20 }];
  const zone = await zoneOf({
    ...scenario,
    antenna: { ...scenario.antenna, pattern: { type: 'itu-ap8', diameterM: 9 } },
    drones: { ...scenario.drones, density: { type: 'sectors', sectors, otherwisePerKm3: 0.001 } },
    protection: { criteria: [{ dbmPerMhz: -110, percentOfTime: 0.1 }] },
  });
  const [{ worstPointing, ...criterion }] = zone.solution.criteria;
  expect(Math.hypot(worstPointing.azimuthDeg - 102, worstPointing.elevationDeg - 32)).toBeLessThan(1);
  const pointing = { type: 'fixed', direction: { azimuthDeg: 102, elevationDeg: 32 } };
  const { chance } = new Simulation({ ...zone.solution.model, pointing }, closedByZone(zone), 1).criterion(
    criterion,
    [],
  );
  expect(chance.low).toBeLessThan(0.001);
  expect(chance.high).toBeGreaterThan(0.0008);
});
