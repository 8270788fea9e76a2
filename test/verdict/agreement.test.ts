// The same positions and routes, put to the library, the command and the server.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import {
  checkMission,
  FenceIndex,
  fromGeoJson,
  geoidHeightM,
  readMission,
  toGeoJson,
} from '../../src/index.js';
import { beamfence } from '../support/cli.js';
import { boxFence, geodesic } from '../support/made-up-fences.js';
import { startServer } from '../support/server.js';
import { groundFence } from './ground-cases.js';

const RUNS = Number(process.env.BEAMFENCE_RUNS ?? 1);
const SEED = Number(process.env.BEAMFENCE_SEED ?? 1);
const REFERENCES = ['WGS84', 'AMSL', 'AGL'];

const folder = mkdtempSync(join(tmpdir(), 'beamfence-'));
const zonesPath = join(folder, 'zones.geojson');
let [geofences, index, server] = [];

/** Terrain with a margin, a range that cuts its zone off, an unknown ground, and passes whose period has ended. */
beforeAll(async () => {
  const withPasses = readFileSync(
    new URL('../fixtures/geojson/with-digest.geojson', import.meta.url),
    'utf8',
  );
  const small = { maxVertices: 150, layers: 5 };
  geofences = [
    await groundFence('valley.json', { ...small, marginM: 10 }),
    await groundFence('reaches.json', small),
    boxFence('unknown', 10, { station: { groundKnown: false }, airspace: { ceilingAglM: 300 } }),
    fromGeoJson(JSON.parse(withPasses))[1],
  ].sort((a, b) => a.id.localeCompare(b.id));
  writeFileSync(zonesPath, JSON.stringify(toGeoJson(geofences)));
  index = new FenceIndex(geofences);
  server = await startServer({ keep: true });
  for (const geofence of geofences) await server.store(geofence);
}, 120_000);

afterAll(async () => {
  await server?.close();
  rmSync(folder, { recursive: true });
});

/** Near a station and often along its beam, from under the ground to above the ceiling. */
function drawPosition(random, { station, airspace, boresight }, reference) {
  const azimuthDeg =
    boresight && random() < 0.5 ? boresight.azimuthDeg + 10 * (random() - 0.5) : 360 * random();
  const { lon2, lat2 } = geodesic.Direct(
    station.latDeg,
    station.lonDeg,
    azimuthDeg,
    1.5 * airspace.rangeM * random() ** 2,
  );
  const aglM = 1000 * random() ** 3 - (reference === 'AGL' ? 0 : 60);
  const datumM = {
    AGL: 0,
    WGS84: station.groundEllipsoidM,
    AMSL: station.groundEllipsoidM - geoidHeightM(lon2, lat2),
  };
  return {
    lonDeg: +lon2.toFixed(7),
    latDeg: +lat2.toFixed(7),
    heightM: +(aglM + datumM[reference]).toFixed(2),
  };
}

const pick = (random, items) => items[Math.floor(random() * items.length)];
const causesOf = ({ unassessed }) =>
  [...new Set(unassessed.map(({ zoneId, cause }) => `${zoneId} ${cause}`))].sort();

/** A line in a format that has this height reference. */
function lineFile(positions, reference) {
  const coordinates = positions.map(({ lonDeg, latDeg, heightM }) => [lonDeg, latDeg, heightM]);
  if (reference === 'WGS84') return ['line.geojson', JSON.stringify({ type: 'LineString', coordinates })];
  const mode = reference === 'AGL' ? 'relativeToGround' : 'absolute';
  const line = `<altitudeMode>${mode}</altitudeMode><coordinates>${coordinates.join(' ')}</coordinates>`;
  return [
    'line.kml',
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><LineString>${line}</LineString></Placemark></kml>`,
  ];
}

test.each(REFERENCES)('%s positions get one verdict', async (reference) => {
  const random = seededRandom(SEED);
  const seen = new Set();
  for (let run = 0; run < RUNS; run++) {
    const positions = Array.from({ length: 500 }, () => ({
      ...drawPosition(random, pick(random, geofences), reference),
      ...(random() < 0.5 && {
        time: new Date(Date.parse('2026-02-25T05:50Z') + 3e6 * random()).toISOString(),
      }),
    }));
    const { body } = await server.request('POST', '/api/check', {
      body: { heightReference: reference, positions },
    });
    for (const [i, { time, ...where }] of positions.entries()) {
      const position = { ...where, timeMs: time && Date.parse(time) };
      const check = index.locate(position, { reference });
      expect(body.positions[i], JSON.stringify(position)).toMatchObject(check);
      const many = index.containsMany(Float64Array.of(...Object.values(where)), {
        reference,
        timeMs: position.timeMs,
      });
      expect(['clear', 'inside', 'unassessed'][many[0]]).toBe(check.status);
      const route = index.checkRoute([position], { reference });
      expect([route.status, causesOf(route)], JSON.stringify(position)).toEqual([
        check.status,
        causesOf(check),
      ]);
      seen.add(check.status);

      // The column's heights above sea level are cautious where the ground is uncertain.
      if (reference === 'WGS84' || i % 4 > 0) continue;
      const [from, to] = reference === 'AGL' ? ['fromAglM', 'toAglM'] : ['fromAmslM', 'toAmslM'];
      const band = index
        .column(position)
        .bands.find(
          (each) =>
            each[from] !== null && where.heightM > each[from] && where.heightM < (each[to] ?? Infinity),
        );
      if (reference === 'AGL' && band) expect(band).toMatchObject(check);
      else if (band?.status === 'clear') expect(check.status, JSON.stringify(position)).toBe('clear');
    }
  }
  expect(seen.size).toBe(3);
});

test.each(REFERENCES)(
  '%s routes get one verdict',
  async (reference) => {
    const random = seededRandom(SEED);
    const routes = Array.from({ length: 40 * RUNS }, () => {
      const geofence = pick(random, geofences);
      return [0, 1].map(() => drawPosition(random, geofence, reference));
    });
    const { body } = await server.request('POST', '/api/check', {
      body: { heightReference: reference, routes: routes.map((positions) => ({ positions })) },
    });
    const seen = new Set();
    for (const [i, positions] of routes.entries()) {
      const check = index.checkRoute(positions, { reference });
      const expected = [check.status.replace('inside', 'enters'), causesOf(check)];
      const about = JSON.stringify(positions);
      expect([body.routes[i].status, causesOf(body.routes[i])], about).toEqual([
        check.status,
        causesOf(check),
      ]);

      const [name, text] = lineFile(positions, reference);
      const mission = await readMission(new TextEncoder().encode(text), name, { airframe: 'multirotor' });
      const flown = checkMission(mission, geofences);
      expect([flown.verdict, causesOf(flown)], about).toEqual(expected);

      // Starting the command takes longer than all the rest, so it gets the first route with each verdict.
      if (seen.has(check.status)) continue;
      seen.add(check.status);
      writeFileSync(join(folder, name), text);
      const { code, stdout } = await beamfence([
        'check',
        join(folder, name),
        '--airframe',
        'multirotor',
        '--json',
        '--zones',
        zonesPath,
      ]);
      expect([JSON.parse(stdout).verdict, causesOf(JSON.parse(stdout))], about).toEqual(expected);
      expect(code).toBe({ clear: 0, inside: 1, unassessed: 3 }[check.status]);
    }
    expect(seen.size).toBe(3);
  },
  120_000,
);

test('a column is the same from all three', async () => {
  const random = seededRandom(SEED);
  for (const [i, geofence] of geofences.entries()) {
    const { lonDeg, latDeg } = drawPosition(random, { ...geofence, airspace: { rangeM: 1000 } }, 'AGL');
    const time = geofence.slices?.[0].validFrom;
    const column = index.column({ lonDeg, latDeg, timeMs: time && Date.parse(time) });
    const { body } = await server.get(
      `/api/column?latDeg=${latDeg}&lonDeg=${lonDeg}${time ? `&time=${time}` : ''}`,
    );
    expect(body).toEqual({ ...column, revision: geofences.length });
    if (i % 2 === 0) continue;
    const { stdout } = await beamfence([
      'at',
      `${latDeg},${lonDeg}`,
      '--json',
      ...(time ? ['--time', time] : []),
      '--zones',
      zonesPath,
    ]);
    expect(JSON.parse(stdout)).toEqual(column);
  }
});
