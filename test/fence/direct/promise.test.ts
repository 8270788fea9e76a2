import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { DEFAULT_BUDGET } from '../../../src/fence/budget.js';
import { closedBands } from '../../../src/fence/direct/closed-bands.js';
import { fenceZone } from '../../../src/fence/fence-zone.js';
import { StationFrame } from '../../../src/geo/frame.js';
import { buildGeofence, FenceIndex, solveScenario } from '../../../src/index.js';
import { findBaselines } from '../../../src/zone/baselines.js';
import { appendix8Dbi, placer, towards } from '../../support/link-budget.js';
import { referenceScenario, samplePath } from '../../support/samples.js';
import { meanMw, openCells } from './open-air.js';

const DIRECT = { method: 'direct' };
const METSAT = [
  { dbmPerMhz: -125.26, percentOfTime: 20 },
  { dbmPerMhz: -112.26, percentOfTime: 0.0094 },
];

test.each([
  ['paper', 1, undefined],
  ['hrpt-tracking', 1, undefined],
  ['hrpt-tracking', 'auto', { criteria: METSAT }],
])('%s in %s layers is no larger than the best cylinder or the cover', async (id, layers, protection) => {
  const scenario = { ...referenceScenario(id), ...(protection && { protection }) };
  const { geofence, zones, budget } = await solveScenario(scenario, { ...DIRECT, layers });
  // The baseline is a true circle, and is given no allowance for the error of its sums.
  expect(geofence.fenceVolumeM3).toBeLessThan(1.015 * findBaselines(zones[0].solution).cylinder.volumeM3);
  expect(geofence.fenceVolumeM3).toBeLessThan(
    (await buildGeofence(scenario, { layers, maxVertices: budget.maxVertices })).fenceVolumeM3,
  );
});

test('where one drone decides, direct is the cover', async () => {
  const [direct, cover] = await Promise.all(
    [DIRECT, {}].map((options) => buildGeofence(referenceScenario('wallops'), options)),
  );
  expect(direct.prisms).toEqual(cover.prisms);
});

test.each([1, Number.NaN])(
  'when every check gives an excess of %d, only the cover is published',
  async (excess) => {
    const [zone] = (await solveScenario(referenceScenario('hrpt-tracking'))).zones;
    const failing = { ...zone, demands: { ...zone.demands, excess: () => excess } };
    expect(fenceZone(failing, { ...DEFAULT_BUDGET, ...DIRECT })).toEqual(fenceZone(zone, DEFAULT_BUDGET));
  },
);

test('only air that is a margin inside the prisms counts as closed, sideways, up and down', () => {
  const origin = { lonDeg: 10, latDeg: 0, heightEllipsoidM: 0 };
  const square = (halfM) =>
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ]
      .map(([east, north]) => placer(origin)([east * halfM, north * halfM, 0]))
      .map(({ lonDeg, latDeg }) => [lonDeg, latDeg]);
  const prisms = [
    { layer: 0, rings: [square(500), square(100).reverse()], lowerEllipsoidM: -10, upperEllipsoidM: 100 },
    { layer: 1, rings: [square(300)], lowerEllipsoidM: 100, upperEllipsoidM: 200 },
    { layer: 2, rings: [square(300)], lowerEllipsoidM: 201, upperEllipsoidM: 300 },
  ];
  const bands = closedBands(new StationFrame(origin), prisms, 10)(0);
  expect(bands.map(({ lowM, highM, distancesM }) => [lowM, highM, ...distancesM.map(Math.round)])).toEqual([
    [0, 90, 110, 490],
    [90, 110, 110, 290],
    [110, 190, 0, 290],
    [211, 290, 0, 290],
  ]);
});

test('a long edge closes only what both of its readings do', () => {
  const frame = new StationFrame({ lonDeg: 0, latDeg: 70, heightEllipsoidM: 0 });
  const ring = [
    [-1, 69.9],
    [1, 69.9],
    [1, 70.1],
    [-1, 70.1],
    [-1, 69.9],
  ];
  const [{ distancesM }] = closedBands(
    frame,
    [{ layer: 0, rings: [ring], lowerEllipsoidM: 0, upperEllipsoidM: 9 }],
    0,
  )(0);
  // As a geodesic the northern edge passes 311 m beyond the parallel, which is 11,156 m away.
  expect(distancesM[1]).toBeLessThan(11_157);
  expect(distancesM[1]).toBeGreaterThan(11_100);
});

test('in each slice of a pass, the mean is met at every instant', async () => {
  const path = samplePath('fairbanks-passes');
  const sample = parse(readFileSync(path, 'utf8'));
  const scenario = {
    ...sample,
    drones: { emission: { type: 'flat', dbmPerMhz: -40 }, density: { type: 'uniform', perKm3: 0.2 } },
    propagation: { type: 'free-space' },
    airspace: { rangeM: 30_000, ceilingAglM: 500 },
    protection: { meanDbmPerMhz: -125.26 },
  };
  const options = {
    folder: dirname(path),
    from: '2026-02-25T00:00:00Z',
    to: '2026-02-25T06:00:00Z',
    layers: 4,
    marginM: 5,
  };
  const [first] = (await buildGeofence(sample, { ...options, layers: 1, maxVertices: 10 })).slices;
  const pass = { ...options, from: first.validFrom, to: first.validTo };
  const [direct, cover] = [
    await buildGeofence(scenario, { ...pass, ...DIRECT }),
    await buildGeofence(scenario, { ...pass, method: 'cover' }),
  ];
  expect(direct.fenceVolumeM3).toBeLessThan(cover.fenceVolumeM3);
  const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = direct.station;
  const station = {
    origin: { lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM },
    ...{
      rangeM: 30_000,
      ceilingAglM: 505,
      groundM: () => groundEllipsoidM,
      marginM: 5,
      perM3At: () => 2e-10,
    },
    ...{ gainDbi: appendix8Dbi(1.8, 1701.3), beamDeg: 7, frequencyMhz: 1701.3, dbmPerMhz: -40 },
  };
  const [{ validFrom, tracks }] = direct.slices;
  const prisms = direct.prisms.filter((prism) => prism.validFrom === validFrom);
  const { points } = tracks[0];
  expect(meanMw(openCells(station, [], { aim: points[0] }))).toBeGreaterThan(10 ** -12.526);
  for (const aim of [points[0], points[points.length >> 1], points.at(-1)])
    expect(meanMw(openCells(station, prisms, { aim }))).toBeLessThan(10 ** -12.526);
});

test('past the range, a zone that was cut off stays unassessed though its direct fence ends short', async () => {
  const scenario = referenceScenario('svalbard-low-beam');
  scenario.airspace = { rangeM: 14_000, ceilingAglM: 3000 };
  scenario.protection = { meanDbmPerMhz: -123 };
  const { geofence } = await solveScenario(scenario, { ...DIRECT, layers: 1 });
  expect(geofence.warnings.join()).toContain('reaches airspace.rangeM');
  expect(geofence.reachM).toBeLessThan(0.95 * 14_000);
  const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = geofence.station;
  const past = placer({ lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM })(
    towards(geofence.boresight, 14_200),
  );
  const { status, unassessed } = new FenceIndex([geofence]).locate({
    ...past,
    heightM: past.heightEllipsoidM,
  });
  expect([status, unassessed[0]?.cause]).toEqual(['unassessed', 'beyond-range']);
});
