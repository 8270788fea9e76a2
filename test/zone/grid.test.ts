import { expect, test } from 'vitest';
import { solveScenario, writeFormat } from '../../src/index.js';
import { buildScenarioFile } from '../../src/node/load.js';
import { pointsOutside } from '../support/inside.js';
import { forbiddenPoints, placer, towards } from '../support/link-budget.js';
import { referenceScenario } from '../support/samples.js';

const gridOf = async ({ geofence, zones }) =>
  (await writeFormat('spherical-csv', [geofence], {}, async () => zones)).content;

const fromGrid = ({ version, id, name, station, airspace }, text) =>
  solveScenario({
    ...{ version, id, name, station, airspace },
    zone: { type: 'grid', path: 'zone.csv' },
    files: { 'zone.csv': text },
    fence: { layers: 4, maxVertices: 300 },
  });

test.each(['paper', 'svalbard-low-beam'])(
  'the zone of %s, written as a grid and read back, lies in the fence of the grid',
  async (id) => {
    const scenario = referenceScenario(id);
    const solved = await solveScenario(scenario, { layers: 1 });
    const { geofence } = await fromGrid(scenario, await gridOf(solved));
    const points = forbiddenPoints(solved.zones[0], 1000);
    expect(points).toHaveLength(1000);
    expect(pointsOutside(geofence.prisms, points)).toEqual([]);
    expect(geofence.decidedBy).toBe('grid');
    expect(geofence.volumeM3 / solved.geofence.volumeM3).toBeGreaterThan(1);
    expect(geofence.volumeM3 / solved.geofence.volumeM3).toBeLessThan(1.05);
  },
);

test('a grid of one range is a dome, cut off at the range of the airspace', async () => {
  const rows = [0, 120, 240].flatMap((azimuth) => [`${azimuth},0,2`, `${azimuth},90,2`]);
  const { geofence } = await fromGrid(referenceScenario('paper'), ['az_deg,el_deg,r_km', ...rows].join('\n'));
  expect(geofence.volumeM3 / ((2 / 3) * Math.PI * 1000 ** 3)).toBeCloseTo(1, 2);
  expect(geofence.warnings).toContainEqual(expect.stringMatching(/reaches 2 km, and is cut off/));
});

test("the sample's lobe, at φ = 270° counterclockwise from east, is fenced to the south and not the north", async () => {
  const { geofence, zones } = await buildScenarioFile('samples/radio/from-grid.yaml');
  const [south, north] = [180, 0].map((azimuthDeg) =>
    placer(zones[0].airspace.frame.origin)(towards({ azimuthDeg, elevationDeg: 30 }, 2900)),
  );
  expect(pointsOutside(geofence.prisms, [south, north])).toEqual([north]);
});

test('a zone that is not star-shaped, or is known only by its prisms, is not written', async () => {
  const scenario = referenceScenario('paper');
  const density = { type: 'layers', layers: [{ heightAglM: [100, 150], perKm3: 1 }], otherwisePerKm3: 0 };
  const aloft = await solveScenario({ ...scenario, drones: { ...scenario.drones, density } }, { layers: 1 });
  await expect(gridOf(aloft)).rejects.toThrow(/not star-shaped.*open from 0 m and closed from/);
  await expect(gridOf({ geofence: aloft.geofence, zones: undefined })).rejects.toThrow(
    /needs the scenario of paper/,
  );
});
