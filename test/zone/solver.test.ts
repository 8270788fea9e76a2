import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FenceIndex, solveScenario } from '../../src/index.js';
import { findBaselines } from '../../src/zone/baselines.js';
import { MeanInterference } from '../../src/zone/mean.js';
import { sampleSky } from '../../src/zone/sky.js';
import { solveZone } from '../../src/zone/solver.js';
import { pointsOutside } from '../support/inside.js';
import { forbiddenPoints } from '../support/link-budget.js';
import { referenceIds, referenceResults, referenceScenario } from '../support/samples.js';
import { isotropic, zoneOf } from '../support/zones.js';

const within = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

describe.each(referenceIds)('%s against the brute-force reference', async (id) => {
  const expected = referenceResults[id];
  const { geofence, zones } = await solveScenario(referenceScenario(id));
  const { solution } = zones[0];

  test('the zone has its volume, μ and interference', () => {
    within(geofence.volumeM3, expected.volumeM3, 0.005);
    expect(solution.unprotectedDbmPerMhz).toBeCloseTo(expected.unprotectedDbmPerMhz, 1);
    expect(solution.residualDbmPerMhz).toBeCloseTo(expected.residualDbmPerMhz, 1);
    if (expected.muMwPerMhzM3 === null) expect(solution.muMwPerMhzM3).toBeNull();
    else within(solution.muMwPerMhzM3, expected.muMwPerMhzM3, 0.005);
  });

  test('the fence holds the zone, at the reference μ, in at most 1.10 times the best eight layers', () => {
    const points = forbiddenPoints(
      { ...zones[0], solution: { ...solution, muMwPerMhzM3: expected.muMwPerMhzM3 } },
      4000,
    );
    expect(points).toHaveLength(4000);
    expect(pointsOutside(geofence.prisms, points)).toEqual([]);
    expect(geofence.fenceVolumeM3).toBeLessThanOrEqual(1.1 * expected.bestStackVolumeM3[8]);
  });

  test('the dome has its radius', () => {
    const { dome, cylinder } = findBaselines(solution);
    within(dome.radiusM, expected.domeRadiusM, 0.005);
    expect(Math.min(dome.volumeM3, cylinder.volumeM3)).toBeGreaterThan(0.999 * geofence.volumeM3);
  });
});

test("the paper's zone is 0.409 of its dome and 0.490 of its cylinder, from 30 % to 90 % eliminated", async () => {
  for (const eliminatedFraction of [0.3, 0.5, 0.9]) {
    const { zones } = await solveScenario(
      { ...referenceScenario('paper'), protection: { eliminatedFraction } },
      { layers: 1 },
    );
    const { dome, cylinder } = findBaselines(zones[0].solution);
    within(zones[0].volumeM3 / dome.volumeM3, 0.409, 0.01);
    within(zones[0].volumeM3 / cylinder.volumeM3, 0.49, 0.01);
  }
});

test('with an isotropic antenna and exponent 2, each metre of radius removes the same interference', async () => {
  const { geofence } = await solveScenario(isotropic({ protection: { eliminatedFraction: 0.4 } }));
  within(geofence.volumeM3, (2 / 3) * Math.PI * 400 ** 3, 0.005);
  expect(geofence.decidedBy).toBe('mean');
});

test('a single-drone limit 40 dB under the emission closes 100 m', async () => {
  const { geofence } = await solveScenario(isotropic({ protection: { singleDbmPerMhz: -40 } }));
  within(geofence.volumeM3, (2 / 3) * Math.PI * 100 ** 3, 0.001);
  expect(geofence.decidedBy).toBe('single');
});

test('a limit that is already met needs no zone', async () => {
  const { geofence } = await solveScenario(isotropic({ protection: { meanDbmPerMhz: 0 } }));
  expect(geofence).toMatchObject({ prisms: [], volumeM3: 0, fenceVolumeM3: 0, decidedBy: 'none' });
});

test('relief widens the airspace both ways', async () => {
  const airspace = { rangeM: 1000, ceilingAglM: 20, reliefM: 10 };
  const { geofence } = await solveScenario(isotropic({ airspace, protection: { singleDbmPerMhz: -40 } }));
  // A slice of the ball, from 10 m under its centre to 30 m above.
  within(geofence.volumeM3, Math.PI * (100 ** 2 * 40 - (30 ** 3 + 10 ** 3) / 3), 0.002);
});

test('traffic in a layer aloft closes only that layer', async () => {
  const density = { type: 'layers', layers: [{ heightAglM: [100, 150], perKm3: 1 }], otherwisePerKm3: 0 };
  const { geofence } = await solveScenario(
    isotropic({
      drones: { emission: { type: 'flat', dbmPerMhz: 0 }, density },
      protection: { eliminatedFraction: 0.5 },
    }),
  );
  // At height h, the ring out to range R delivers 2π·ln(R/h). Half of it is gone at R = √(1000·h̄), h̄ the geometric mean.
  const meanLogHeight = (150 * Math.log(150) - 100 * Math.log(100)) / 50 - 1;
  const radiusSquared = 1000 * Math.exp(meanLogHeight);
  within(geofence.volumeM3, Math.PI * (radiusSquared * 50 - (150 ** 3 - 100 ** 3) / 3), 0.005);
  expect(Math.min(...geofence.prisms.map((prism) => prism.lowerEllipsoidM))).toBeCloseTo(700, 1);
  expect(geofence.prisms.some((prism) => prism.fromSurface)).toBe(false);
});

test('a corridor far from the dish is closed alone, as a brute-force sum over its cells says', async () => {
  const { latDeg, lonDeg } = referenceScenario('paper').station;
  // Metres in a degree at this latitude, 600 m up.
  const [east, north] = [88_742.7 * (1 + 600 / 6.386e6), 110_981.9 * (1 + 600 / 6.359e6)];
  const corners = [
    [200, -600],
    [300, -600],
    [300, 600],
    [200, 600],
    [200, -600],
  ];
  const geometry = {
    type: 'Polygon',
    coordinates: [corners.map(([x, y]) => [lonDeg + x / east, latDeg + y / north])],
  };
  const density = {
    type: 'areas',
    areas: [{ geometry, heightAglM: [50, 100], perKm3: 10 }],
    otherwisePerKm3: 0,
  };
  const { geofence, zones } = await solveScenario(
    isotropic({
      drones: { emission: { type: 'flat', dbmPerMhz: 0 }, density },
      protection: { eliminatedFraction: 0.6 },
    }),
  );

  const powers = [];
  for (let x = 202.5; x < 300; x += 5)
    for (let y = -599; y < 600; y += 2)
      for (let z = 52.5; z < 100; z += 5) powers.push(1 / (x * x + y * y + z * z));
  powers.sort((a, b) => b - a);
  let left = 0.6 * powers.reduce((sum, power) => sum + power);
  let closed = 0;
  while (left > 0) left -= powers[closed++];
  within(geofence.volumeM3, 50 * closed, 0.005);
  expect(geofence.fenceVolumeM3).toBeLessThan(1.06 * geofence.volumeM3);
  const points = forbiddenPoints(zones[0], 1000);
  expect(points.length).toBeGreaterThan(300);
  expect(pointsOutside(geofence.prisms, points)).toEqual([]);
});

test.each([
  ['fairbanks', /reaches airspace.rangeM/],
  ['hrpt-tracking', /assumed level/],
  ['hrpt-tracking', /protection.criteria takes one pointing at a time/],
])('%s is warned about', async (id, warning) => {
  const { geofence } = await solveScenario(referenceScenario(id), { layers: 1 });
  expect(geofence.warnings).toContainEqual(expect.stringMatching(warning));
});

test.each(referenceIds)(
  'for %s, the error of the quadrature is under half its allowance of 0.2 %',
  async (id) => {
    const { model } = await solveScenario(referenceScenario(id), { layers: 1, maxVertices: 8 });
    const { muMwPerMhzM3, residualDbmPerMhz } = solveZone(model).solution;
    const fine = sampleSky(model, 0.5);
    const { exponent, nearM, nearGain } = model.propagation;
    const reachesM = fine.emitted.map((emitted, index) => {
      const source = nearGain * emitted;
      const allowed = Math.min(
        10 ** ((model.protection.singleDbmPerMhz ?? Infinity) / 10),
        (muMwPerMhzM3 ?? Infinity) / fine.perM3[index],
      );
      return nearM * (source / allowed) ** (1 / exponent);
    });
    within(
      new MeanInterference(fine, model.propagation).residual(reachesM),
      10 ** (residualDbmPerMhz / 10),
      0.001,
    );
  },
);

test('one drone is judged in its worst block', async () => {
  const folder = new URL('../fixtures/ground/', import.meta.url);
  const { geofence } = await solveScenario(JSON.parse(readFileSync(new URL('mask.json', folder), 'utf8')));
  // Behind the dish, 900 m out: 7.0 dB over the limit in the nearest block, and under it on average.
  const position = { lonDeg: 8, latDeg: 47.008096, heightM: 460 };
  expect(new FenceIndex([geofence]).locate(position, { reference: 'AMSL' }).status).toBe('inside');
});

test('one drone meets the single-entry form of a pattern, and a total the other', async () => {
  const scenario = referenceScenario('wallops');
  const antenna = {
    pattern: { type: 'itu-sa509', diameterM: 35 },
    pointing: { type: 'fixed', azimuthDeg: 0, elevationDeg: 90 },
  };
  const { shape, solution } = await zoneOf({ ...scenario, antenna, protection: { singleDbmPerMhz: -130 } });
  // 60° off the boresight it has −10 dBi, and a drone at −30 dBm/MHz must lose 90 dB.
  const reachM = 1000 * 10 ** ((90 - 32.448 - 20 * Math.log10(1686.6)) / 20);
  within(shape.regions(0, 0)[0].reachM(Math.PI / 6, Math.PI / 6), reachM, 1e-3);
  expect(solution.model.pattern.gainDbi(60)).toBe(-13);
});

test('a margin does not ease a fraction, which is one of the stated airspace', async () => {
  const scenario = { ...referenceScenario('fairbanks'), protection: { eliminatedFraction: 0.9 } };
  const [bare, wide] = [await zoneOf(scenario), await zoneOf(scenario, '.', { marginM: 50 })];
  expect(wide.solution.unprotectedDbmPerMhz).toBeGreaterThan(bare.solution.unprotectedDbmPerMhz + 1);
  expect(wide.solution.residualDbmPerMhz).toBeCloseTo(bare.solution.unprotectedDbmPerMhz - 10, 3);
});
