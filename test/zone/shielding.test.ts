import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { seededRandom } from '../../src/base/random.js';
import { cellAt } from '../../src/geo/terrain.js';
import { FenceIndex, solveScenario } from '../../src/index.js';
import { resolveModel } from '../../src/input/scenario/model.js';
import { parseScenario } from '../../src/input/scenario/schema.js';
import { diskResources } from '../../src/node/disk.js';
import { Fields } from '../../src/zone/field.js';
import { closedByZone } from '../../src/zone/monte-carlo/closures.js';
import { linker } from '../../src/zone/monte-carlo/link.js';
import { Simulation } from '../../src/zone/monte-carlo/simulate.js';
import { sampleSky, sourcesAt } from '../../src/zone/sky.js';
import { towards } from '../support/link-budget.js';
import { sharedPath, testWith } from '../support/needs.js';
import { isotropic, zoneOf } from '../support/zones.js';

const RAD = Math.PI / 180;
const RUNS = Number(process.env.BEAMFENCE_RUNS ?? 6);
const read = (path) => parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
const plain = read('../fixtures/limits/plain.json');
const jura = read('../fixtures/limits/valley.json');
const madeUp = read('../../samples/terrain/valley.yaml');
const withAirspace = (scenario, changes) => ({ ...scenario, airspace: { ...scenario.airspace, ...changes } });
const modelOf = async (scenario) =>
  (await resolveModel(parseScenario(scenario), diskResources('samples/terrain'))).model;

/** What a drone delivers by the whole of P.452, at the share of time of the limit on one drone, in dBm/MHz. */
function judge(model) {
  const linkTo = linker(model);
  const aim = towards(model.pointing.direction);
  return (drone) => {
    const { arrival, pathGainAt } = linkTo(drone);
    const cos = towards(arrival).reduce((sum, part, axis) => sum + part * aim[axis], 0);
    const gainDbi = model.pattern.gainDbi(Math.acos(Math.min(1, cos)) / RAD);
    return (
      model.emissionDbmPerMhz +
      gainDbi +
      10 * Math.log10(pathGainAt(model.protection.singlePercentOfTime ?? 0.01))
    );
  };
}

/** Drones in the airspace, as many at each scale of distance, and half of them under the beam. */
function scatter({ airspace, pointing }, count, random, nearestM = 200) {
  const { frame, terrain, rangeM, ceilingAglM } = airspace;
  return Array.from({ length: count }, () => {
    const azimuthRad =
      RAD * (random() < 0.5 ? 360 * random() : pointing.direction.azimuthDeg + 10 * (random() - random()));
    const distanceM = nearestM * ((0.95 * rangeM) / nearestM) ** random();
    const [lonDeg, latDeg] = frame.fromPlane([
      distanceM * Math.sin(azimuthRad),
      distanceM * Math.cos(azimuthRad),
    ]);
    const cell = terrain && cellAt(terrain, lonDeg, latDeg);
    const groundM = terrain
      ? (terrain.lowEllipsoidM[cell] + terrain.highEllipsoidM[cell]) / 2
      : airspace.groundEllipsoidM;
    const heightAglM = ceilingAglM * Math.sqrt(random());
    const position = { lonDeg, latDeg, heightEllipsoidM: groundM + heightAglM };
    return { ...position, ...frame.sphericalFromGeodetic(position), heightAglM };
  });
}

test('over hills and over a smooth Earth, the field of one drone is never under the whole of P.452', async () => {
  const random = seededRandom(Number(process.env.BEAMFENCE_SEED ?? 1));
  const sites = [
    await modelOf(madeUp),
    await modelOf(withAirspace(plain, { rangeM: 300_000, ceilingAglM: 1000 })),
  ];
  const spareDb = [];
  for (let run = 0; run < RUNS; run++) {
    const site = sites[run % 3 === 2 ? 1 : 0];
    const model = {
      ...site,
      pointing: { type: 'fixed', direction: { azimuthDeg: 360 * random(), elevationDeg: 15 * random() } },
      propagation: {
        ...site.propagation,
        p452: { ...site.propagation.p452, seaFraction: run % 2 ? random() : 0 },
      },
      protection: { singleDbmPerMhz: -120, singlePercentOfTime: 50 * 1e-4 ** random() },
    };
    const [deliveredDbm, field] = [judge(model), new Fields(model).single];
    for (const drone of scatter(model, 1000, random)) {
      const [azimuthRad, elevationRad] = [drone.azimuthDeg * RAD, drone.elevationDeg * RAD];
      const level = 10 ** (deliveredDbm(drone) / 10);
      const reachM = field.between(azimuthRad, azimuthRad).reachM(elevationRad, elevationRad, level);
      expect(reachM, JSON.stringify({ run, drone })).toBeGreaterThanOrEqual(drone.rangeM);
      spareDb.push(20 * Math.log10(reachM / drone.rangeM));
    }
  }
  expect(Math.min(...spareDb.slice(0, 10_000))).toBeLessThan(0.5);
});

/** No drone that the index calls clear passes the limit on one drone, and the totals hold outside the zone. */
function expectLimitsHeld({ geofence, model, zones }) {
  const index = new FenceIndex([geofence]);
  const deliveredDbm = judge(model);
  const over = scatter(model, 8000, seededRandom(2), 50).filter(
    (drone) => deliveredDbm(drone) > model.protection.singleDbmPerMhz,
  );
  expect(over.length).toBeGreaterThan(500);
  expect(
    over.filter((drone) => index.locate({ ...drone, heightM: drone.heightEllipsoidM }).status === 'clear'),
  ).toEqual([]);
  const simulation = new Simulation(model, closedByZone(zones[0]), 1);
  for (const criterion of model.protection.criteria.slice(0, 2))
    expect(100 * simulation.criterion(criterion, []).chance.value).toBeLessThan(criterion.percentOfTime);
}

test('on a smooth Earth the fence is under 2.3 km³, where the least zone is 1.7', async () => {
  const built = await solveScenario(plain);
  expect(built.geofence.volumeM3).toBeGreaterThan(1.55e9);
  expect(built.geofence.fenceVolumeM3).toBeLessThan(2.3e9);
  expectLimitsHeld(built);
});

testWith('shared')(
  'in a real valley the fence is under 0.15 km³, where the least zone is 0.047',
  async () => {
    const built = await solveScenario(jura, { folder: sharedPath('data/terrain') });
    expect(built.geofence.volumeM3).toBeGreaterThan(0.042e9);
    expect(built.geofence.fenceVolumeM3).toBeLessThan(0.15e9);
    expect(built.geofence.decidedBy).toBe('single');
    expectLimitsHeld(built);
  },
);

describe('behind the side of a valley', async () => {
  const model = await modelOf(madeUp);
  /** How far a drone 1° up passes a limit, across the valley and away from the beam. */
  const reachM = (changes = {}, p452 = {}) => {
    const changed = {
      ...model,
      airspace: { ...model.airspace, ...changes },
      propagation: { ...model.propagation, p452: { ...model.propagation.p452, ...p452 } },
    };
    return new Fields(changed).single.between(315 * RAD, 315 * RAD).reachM(RAD, RAD, 10 ** -13.3);
  };
  // 109 dB of free space at 1686.6 MHz, for −20 dBm/MHz and −4 dBi against −133.
  const freeM = 1000 * 10 ** ((113 - 4.03 - 32.448 - 20 * Math.log10(1686.6)) / 20);

  test('a drone is shielded', () => expect(reachM()).toBeLessThan(freeM / 4));

  test('unless the hill is a gap in the terrain, or may be lower by the relief, or shielding is capped', () => {
    const { terrain } = model.airspace;
    const isGap = new Uint8Array(terrain.lowEllipsoidM.length).fill(1);
    expect(reachM({ terrain: { ...terrain, isGap } })).toBeGreaterThan(freeM);
    expect(reachM({ reliefM: 250 })).toBeGreaterThan(freeM);
    expect(reachM({}, { maxShieldingDb: 6 }) / freeM).toBeCloseTo(0.5, 1);
  });

  test('nor do gaps shield a total', () => {
    const { terrain } = model.airspace;
    const leastGain = (changed) => {
      const sky = sampleSky({ ...model, airspace: { ...model.airspace, terrain: changed } }, 12);
      return sourcesAt(sky, 20).reduce((least, source, at) => Math.min(least, source / sky.emitted[at]), 1);
    };
    expect(leastGain(terrain)).toBeLessThan(1e-3);
    expect(
      leastGain({ ...terrain, isGap: new Uint8Array(terrain.lowEllipsoidM.length).fill(1) }),
    ).toBeGreaterThan(0.99);
  });
});

describe('rangeM: auto', () => {
  async function expectSettled(scenario, folder?) {
    const zone = await zoneOf(withAirspace(scenario, { rangeM: 'auto' }), folder);
    const twice = await zoneOf(withAirspace(scenario, { rangeM: 2 * zone.airspace.rangeM }), folder);
    expect(Math.abs(twice.volumeM3 / zone.volumeM3 - 1)).toBeLessThan(0.1);
    expect(zone.warnings).toEqual([]);
  }

  test('settles on a smooth Earth', () => expectSettled(plain));
  testWith('shared')('settles in a real valley', () => expectSettled(jura, sharedPath('data/terrain')));

  test('leaves 0.05 dB of a mean beyond it, and the geofence records it', async () => {
    // With exponent 4, the drones beyond R deliver 2πλ/R, less what the 500 km of the trial leave out.
    const limit = (2 * Math.PI * 1e-9) / 100;
    const { geofence, scenario } = await solveScenario(
      isotropic({
        propagation: { type: 'power-law', exponent: 4 },
        airspace: { rangeM: 'auto' },
        protection: { meanDbmPerMhz: 10 * Math.log10(limit) },
      }),
      { layers: 1 },
    );
    expect(scenario.airspace.rangeM).toBe('auto');
    expect(geofence.airspace.rangeM / (100 / (10 ** 0.005 - 1))).toBeCloseTo(1, 1);
  });

  test.each([
    [
      { protection: { meanDbmPerMhz: -125 } },
      /rangeM: cannot be auto for a mean in free space, which never settles/,
    ],
    [
      { protection: { criteria: 'metsat' } },
      /rangeM: cannot be auto, since drones still matter beyond 250 km.*itu-p452/,
    ],
  ])('is refused in free space for %j', async (changes, message) => {
    const scenario = withAirspace(
      { ...plain, propagation: { type: 'free-space' }, ...changes },
      { rangeM: 'auto' },
    );
    await expect(zoneOf(scenario)).rejects.toThrow(message);
  });

  test('says how much terrain it lacks', async () => {
    const scenario = {
      ...madeUp,
      propagation: { type: 'power-law', exponent: 2 },
      protection: { singleDbmPerMhz: -110 },
    };
    await expect(zoneOf(withAirspace(scenario, { rangeM: 'auto' }), 'samples/terrain')).rejects.toThrow(
      /the terrain ends at 9\.\d+ km\. Add terrain out to at least/,
    );
  });
});
