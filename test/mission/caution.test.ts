// A check that is always unassessed is useless. These flights are well clear, and must be called so.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { FenceIndex } from '../../src/fence/index/fence-index.js';
import { readMission } from '../../src/input/mission/table.js';
import { checkMission } from '../../src/mission/check.js';
import { packagePath } from '../../src/node/package.js';
import { geodesic } from '../support/made-up-fences.js';
import { buildSample, sampleIds } from '../support/samples.js';
import { bytesOf, causesOf } from './field.js';

test.each([
  ['wallops-clear.plan', {}],
  ['wallops-litchi.csv', { homeAmslM: 10 }],
  ['wallops-under-the-beam.waypoints', { returnHeightM: 80 }],
])('the sample %s is clear with %j', async (name, given) => {
  const mission = await readMission(readFileSync(packagePath(`samples/missions/${name}`)), name, given);
  expect(checkMission(mission, [(await buildSample('wallops')).geofence], given).verdict).toBe('clear');
});

const FROM_FENCE_M = 200;
const INSIDE_AIRSPACE_M = 30;

const qgcPlan = (frame, last) => (points, groundM) => {
  const rows = points.map(([lon, lat, upM], i) => [
    i === 0 ? 22 : 16,
    frame,
    lat,
    lon,
    upM + (frame === 0 ? groundM : 0),
  ]);
  const items = [...rows, last(points[0])].map(([command, itsFrame, ...position]) => ({
    type: 'SimpleItem',
    command,
    frame: itsFrame,
    params: [0, 0, 0, null, ...position],
  }));
  const mission = {
    firmwareType: frame === 10 ? 3 : 12,
    vehicleType: 2,
    plannedHomePosition: [points[0][1], points[0][0], groundM],
    items,
  };
  return JSON.stringify({ fileType: 'Plan', version: 1, mission });
};
const landing = ([lon, lat]) => [21, 3, lat, lon, 0];
const kml = (mode) => (points, groundM) =>
  `<kml><LineString><altitudeMode>${mode}</altitudeMode><coordinates>${points
    .map(([lon, lat, upM]) => [lon, lat, upM + (mode === 'absolute' ? groundM : 0)])
    .join(' ')}</coordinates></LineString></kml>`;

/** Each writes a round trip. None is told the return height, and the Litchi file has no take-off point. */
const WRITERS = [
  qgcPlan(3, () => [20, 2, 0, 0, 0]),
  qgcPlan(0, landing),
  qgcPlan(10, landing),
  kml('absolute'),
  kml('relativeToGround'),
  (points) =>
    `latitude,longitude,altitude(m)\n${points.map(([lon, lat, upM]) => [lat, lon, upM]).join('\n')}`,
];

/** A round trip of a few kilometres, near the fence more often than not. Undefined if it leaves the airspace. */
function drawRoute(random, { station, airspace, reachM }) {
  const topM = Math.min(airspace.ceilingAglM ?? 500, airspace.rangeM / 2) - INSIDE_AIRSPACE_M;
  const from = (lonDeg, latDeg, withinM) =>
    geodesic.Direct(latDeg, lonDeg, 360 * random(), withinM * Math.sqrt(random()));
  const spanM = random() < 0.6 ? Math.min(airspace.rangeM, reachM + 2000) : airspace.rangeM;
  const home = from(station.lonDeg, station.latDeg, spanM);
  const points = [0, 1, 2, 3].map((i) => {
    const { lon2, lat2 } = from(home.lon2, home.lat2, i === 0 ? 0 : Math.min(1500, airspace.rangeM / 4));
    return [lon2, lat2, INSIDE_AIRSPACE_M + (topM - INSIDE_AIRSPACE_M) * random() ** 2];
  });
  const rangeOf = ([lon, lat, upM]) =>
    Math.hypot(geodesic.Inverse(station.latDeg, station.lonDeg, lat, lon).s12, upM);
  return points.every((point) => rangeOf(point) < airspace.rangeM - INSIDE_AIRSPACE_M)
    ? [...points, points[0]]
    : undefined;
}

test('of 1,000 multirotor routes that keep 200 m from a fence and 30 m inside its airspace, 99 % are clear', async () => {
  const random = seededRandom(Number(process.env.BEAMFENCE_SEED ?? 12));
  const ids = sampleIds.filter((id) => !id.endsWith('-passes'));
  const samples = (await Promise.all(ids.map(buildSample))).map(({ geofence }) => ({
    geofence,
    index: new FenceIndex([geofence]),
  }));
  const notClear = [];
  const tried = new Set();
  for (let routes = 0, draws = 0; routes < 1000; draws++) {
    const { geofence, index } = samples[draws % samples.length];
    const points = drawRoute(random, geofence);
    if (!points) continue;
    const path = [[...points[0].slice(0, 2), 0], ...points].map(([lonDeg, latDeg, heightM]) => ({
      lonDeg,
      latDeg,
      heightM,
    }));
    if (index.nearest(path, { reference: 'AGL', withinM: FROM_FENCE_M })) continue;

    const { groundAmslM } = geofence.station;
    const mission = await readMission(
      bytesOf(WRITERS[routes++ % WRITERS.length](points, groundAmslM)),
      'route',
    );
    const check = checkMission(mission, [geofence], { homeAmslM: groundAmslM, suggest: false });
    tried.add(geofence.id);
    if (check.verdict !== 'clear')
      notClear.push(`${geofence.id}, ${check.format}: ${check.verdict} ${causesOf(check)}`);
  }
  expect(tried.size).toBeGreaterThanOrEqual(ids.length - 2);
  expect(notClear.length, notClear.join('\n')).toBeLessThanOrEqual(10);
});
