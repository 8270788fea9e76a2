import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bbox, booleanPointInPolygon } from '@turf/turf';
import { afterEach, expect, test, vi } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { FenceIndex } from '../../src/fence/index/fence-index.js';
import { layout } from '../../src/formats/ceilings.js';
import { writeFormat } from '../../src/formats/table.js';
import { buildScenarioFile } from '../../src/node/load.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { boxFence, geodesic, randomFence, wrapLon } from '../support/made-up-fences.js';
import { testWith } from '../support/needs.js';
import { buildSample, sampleIds, samplePath } from '../support/samples.js';
import { startServer } from '../support/server.js';
import { asReleased, groundCase, groundFence } from '../verdict/ground-cases.js';
import { readTerrainOf } from '../verdict/true-ground.js';

const POINTS = 120 * Number(process.env.BEAMFENCE_RUNS ?? 1);
const made = new Map();
afterEach(() => void vi.useRealTimers());

async function mapOf(name, geofences, options = {}) {
  const map = JSON.parse((await writeFormat('ceilings', geofences, options)).content);
  made.set(name, map);
  return map;
}

/** The heights of the polygons over a point, as any GIS would find them. */
function readerOf({ features }) {
  for (const feature of features) feature.bbox = bbox(feature);
  return (point) =>
    features
      .filter((each) => booleanPointInPolygon(point, each))
      .map((each) => each.properties.maxHeightAglM);
}

/** Half are at the fence's own corners, where a map is most easily wrong. The rest go out to three times the range. */
function pointsRound({ station, prisms, airspace, boresight }, random) {
  const corners = prisms.flatMap(({ rings }) => rings.flat());
  return Array.from({ length: POINTS }, (_, i) => {
    const corner = i % 2 === 0 ? corners[Math.floor(random() * corners.length)] : undefined;
    const [lonDeg, latDeg] = corner ?? [station.lonDeg, station.latDeg];
    const azimuthDeg =
      boresight && i % 4 === 1 ? boresight.azimuthDeg + 6 * (random() - 0.5) : 360 * random();
    const distanceM = corner ? (i % 4) * 50 * random() ** 3 : 3 * airspace.rangeM * random() ** 2;
    const { lon2, lat2 } = geodesic.Direct(latDeg, lonDeg, azimuthDeg, distanceM);
    return distanceM === 0 ? [lonDeg, latDeg] : [wrapLon(lon2), lat2];
  });
}

function expectRight(map, geofences, { stepM = 30, groundM = undefined } = {}) {
  const [read, index, random] = [readerOf(map), new FenceIndex(geofences), seededRandom(3)];
  const limitAt = ([lonDeg, latDeg]) => index.column({ lonDeg, latDeg }).clearUpToAglM ?? Infinity;
  const steppedM = Math.max(1000, ...geofences.map(({ airspace }) => airspace.ceilingAglM ?? 0));
  for (const point of geofences.flatMap((geofence) => pointsRound(geofence, random))) {
    const found = read(point);
    expect(found.length, `polygons at ${point}`).toBeLessThan(2);
    const [allowedM = Infinity] = found;
    if (found.length > 0) expect(allowedM % stepM).toBe(0);

    for (const { station, prisms, airspace } of geofences) {
      const trueM = groundM ? groundM(...point) : station.groundEllipsoidM;
      for (const { rings, lowerEllipsoidM, upperEllipsoidM, fromSurface } of prisms) {
        if (allowedM === 0 || upperEllipsoidM < trueM - airspace.reliefM) continue;
        if (!booleanPointInPolygon(point, { type: 'Polygon', coordinates: rings })) continue;
        expect(fromSurface, `${point} is over a prism from the surface`).toBe(false);
        expect(trueM + airspace.reliefM + allowedM, `at ${point}`).toBeLessThan(lowerEllipsoidM);
      }
    }

    expect(allowedM, `the column at ${point}`).toBeLessThanOrEqual(limitAt(point));
    const isClose = (limitM) =>
      allowedM >= limitM - stepM - 1e-6 || (allowedM >= steppedM && allowedM >= limitM / 2.1);
    if (isClose(limitAt(point))) continue;
    // An edge of the map may lie a little outside the wall that it stands for: 20 cm, or 1 % beyond the range.
    const { station, airspace } = geofences[0];
    const { s12 } = geodesic.Inverse(station.latDeg, station.lonDeg, point[1], point[0]);
    const slackM = s12 < 0.95 * airspace.rangeM && geofences.length === 1 ? 0.3 : s12 / 100;
    const beside = [0.3, slackM].flatMap((outM) =>
      Array.from({ length: 72 }, (_, i) => geodesic.Direct(point[1], point[0], 5 * i, outM)),
    );
    expect(
      beside.some(({ lon2, lat2 }) => isClose(limitAt([lon2, lat2]))),
      `${allowedM} m at ${point}, where the column has ${limitAt(point)} m`,
    ).toBe(true);
  }
}

test.each(sampleIds.filter((id) => !id.endsWith('-passes')))(
  '%s: the map allows nothing in the fence, and agrees with the column within a step',
  async (id) => {
    const { geofence } = await buildSample(id);
    expectRight(await mapOf(id, [geofence]), [geofence]);
  },
);

test.each(['ridge-15km.json', 'ridge-10km.json', 'valley.json'])(
  '%s: so it does over terrain',
  async (name) => {
    const geofence = await groundFence(name, name === 'valley.json' ? { marginM: 15 } : {});
    const groundM = await readTerrainOf(groundCase(name.replace(/(-.*)?\.json/, '.tif')));
    expectRight(await mapOf(name, [geofence], { stepM: 10 }), [geofence], { stepM: 10, groundM });
  },
);

test('a beam that the range cut off limits the heights beyond it, in a geofence of the last release too', async () => {
  const geofence = await groundFence('reaches.json');
  for (const each of [
    geofence,
    asReleased(geofence),
    asReleased(await groundFence('margin-ceiling120.json')),
  ])
    expectRight(await mapOf(`beyond-${made.size}`, [each]), [each]);
  // The beam's axis is 445 m above the ground 5,060 m south of the dish.
  const [allowedM] = readerOf(await mapOf('reaches', [geofence]))([8, 46.954485]);
  expect(allowedM).toBeGreaterThan(0);
  expect(allowedM).toBeLessThan(445);
});

test('every pass counts, until the period ends; then the whole range is closed', async () => {
  const period = { from: '2026-02-25T06:00:00Z', to: '2026-02-25T09:00:00Z' };
  const { geofence } = await buildScenarioFile(samplePath('fairbanks-passes'), period);
  expect(geofence.slices.length).toBeGreaterThan(1);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(period.from) });
  const map = await mapOf('passes', [geofence]);
  expectRight(map, [geofence]);
  expect(new Set(map.features.map(({ properties }) => properties.validTo))).toEqual(
    new Set(['2026-02-25T09:00:00.000Z']),
  );

  vi.setSystemTime(Date.parse(period.to) + 1);
  const { content, warnings } = await writeFormat('ceilings', [geofence]);
  expect(JSON.parse(content).features.map(({ properties }) => properties)).toEqual([
    { maxHeightAglM: 0, limitedBy: 'outside-period', stationId: geofence.id },
  ]);
  expect(warnings.join()).toMatch(/closes its whole range/);
});

function neighboursAt([lonDeg, latDeg], seed) {
  const random = seededRandom(seed);
  const places = [
    [lonDeg, latDeg],
    [wrapLon(lonDeg + 0.03), latDeg + 0.01],
    [lonDeg - 0.025, latDeg - 0.005],
  ];
  return places.map((place, i) =>
    randomFence(random, 'bca'[i], place, {
      airspace: { rangeM: 4000, ceilingAglM: 300 - 90 * i, reliefM: 5 * i },
    }),
  );
}

test.each([[[8, 47]], [[180, -16]]])(
  'neighbours at %j share one map, with the lowest limit',
  async (place) => {
    const geofences = neighboursAt(place, 5);
    const map = await mapOf(`neighbours-${place[0]}`, geofences);
    expectRight(map, geofences);
    expect(
      map.features
        .flatMap(({ geometry }) => geometry.coordinates.flat())
        .every(([lon]) => Math.abs(lon) <= 180),
    ).toBe(true);
  },
);

test('batches give the same map, and a neighbour that is left out leaves no hole', async () => {
  const geofences = neighboursAt([8, 47], 6);
  const batchOf = (one, leftOutIds = []) =>
    JSON.parse(
      `[${layout.batch([one], {}, { neighbours: geofences.filter((other) => other !== one), leftOutIds }).lists[0]}]`,
    );
  const whole = await mapOf('whole', geofences);
  expect(geofences.flatMap((one) => batchOf(one))).toEqual(whole.features);
  const [alone, all] = [readerOf({ features: batchOf(geofences[1], ['a', 'b']) }), readerOf(whole)];
  for (const [lonDeg, latDeg] of geofences[1].prisms[0].rings[0])
    expect(alone([lonDeg + 1e-5, latDeg])).toEqual(all([lonDeg + 1e-5, latDeg]));
});

test.each([[undefined], [['zones', 'export']]])(
  'a server with the parts %j streams the same map',
  async (features) => {
    // The first station's low beam passes over the second, whose range is 45 km from its own.
    const exposure = {
      axis: { azimuthDeg: 90, elevationDeg: 0 },
      cones: [{ halfAngleDeg: 0.5, rangeM: 80_000 }],
    };
    const period = { validTo: '2100-01-01T00:00:00Z' };
    const geofences = [
      boxFence('a', 10, { airspace: { ceilingAglM: 120, exposure }, station: { country: 'GAB' } }),
      boxFence('b', 10.5, { airspace: { ceilingAglM: 900 }, station: { country: 'COG' }, period }),
    ];
    const server = await startServer({ features });
    for (const geofence of geofences) await server.store(geofence);
    const get = (query = '') => server.get(`/api/export?format=ceilings&stepM=50${query}`);
    const whole = await get();
    expect(whole.body).toEqual(await mapOf('served', geofences, { stepM: 50 }));
    // 58 km out the Earth has fallen 264 m, and the beam's lowest ray 506 m. So it is closed from the ground.
    for (const query of ['', '&country=COG', '&bbox=10.51,-0.01,10.53,0.01']) {
      const read = readerOf((await get(query)).body);
      expect([read([10.52, 0]), read([10.52, 0.02])]).toEqual([[0], [900]]);
    }
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(period.validTo) + 1 });
    const later = await server.request('HEAD', '/api/export?format=ceilings&stepM=50');
    expect(later.headers.get('etag')).not.toBe(whole.headers.get('etag'));
  },
);

test('a floor on a step is not allowed, and a ceiling on a step is', async () => {
  const read = readerOf(
    await mapOf('box', [boxFence('box', 10, { airspace: { ceilingAglM: 250 } })], { stepM: 50 }),
  );
  expect([read([10, 0]), read([10.02, 0]), read([10.1, 0])]).toEqual([[50], [250], []]);
});

test('the command takes --step, and refuses one of 0', async () => {
  const args = ['build', groundCase('margin-ceiling120.json'), '--format', 'ceilings', '--step'];
  const { stdout } = await beamfence([...args, '40', '-o', '-']);
  const heightsM = new Set(JSON.parse(stdout).features.map(({ properties }) => properties.maxHeightAglM));
  expect([...heightsM].filter((heightM) => heightM <= 120)).toEqual([0, 40, 80, 120]);
  expect(await beamfence([...args, '0'])).toMatchObject({ code: 2, stderr: expect.stringMatching(/--step/) });
});

testWith('gdal')('GDAL finds every polygon of those maps valid, and no two that overlap', () => {
  const folder = scratchFolder();
  expect(made.size).toBeGreaterThan(0);
  const features = [...made].flatMap(([map, { features: some }]) =>
    some.map(({ geometry }) => ({ type: 'Feature', properties: { map }, geometry })),
  );
  writeFileSync(join(folder, 'maps.geojson'), JSON.stringify({ type: 'FeatureCollection', features }));
  execFileSync('ogr2ogr', ['-f', 'GPKG', '-nln', 'maps', 'maps.gpkg', 'maps.geojson'], { cwd: folder });
  const select = (sql) =>
    String(execFileSync('ogr2ogr', ['-f', 'CSV', '/vsistdout/', 'maps.gpkg', '-sql', sql], { cwd: folder }));
  expect(
    select('select count(*) n, sum(ST_IsValid(geom)) valid from maps').match(/\d+/g).map(Number),
  ).toEqual([features.length, features.length]);
  const overlapping = `select a.map, count(*) n from maps a join maps b on a.map = b.map and a.fid < b.fid
    where MbrIntersects(a.geom, b.geom) and ST_Relate(a.geom, b.geom, 'T********') = 1 group by a.map`;
  expect(select(overlapping).trim().split('\n').slice(1)).toEqual([]);
});
