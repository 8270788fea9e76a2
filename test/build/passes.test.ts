import { readFileSync } from 'node:fs';
import {
  degreesToRadians,
  ecfToLookAngles,
  eciToEcf,
  gstime,
  propagate,
  radiansToDegrees,
  twoline2satrec,
} from 'satellite.js';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { solveZones } from '../../src/build/solve.js';
import { FenceIndex, fromGeoJson, solveScenario, toCzml, toGeoJson } from '../../src/index.js';
import { pointsOutside } from '../support/inside.js';
import { forbiddenPoints } from '../support/link-budget.js';
import { sharedPath, testWith } from '../support/needs.js';
import { referenceResults, referenceScenario } from '../support/samples.js';

const MADE_UP = readFileSync(new URL('../../samples/orbits/made-up.tle', import.meta.url), 'utf8');
const DAY = { from: '2026-02-25T00:00:00Z', to: '2026-02-26T00:00:00Z' };
const MORNING = { from: '2026-02-25T04:00:00Z', to: '2026-02-25T05:30:00Z' };
const tracking = referenceScenario('hrpt-tracking');
const station = { ...tracking.station, latDeg: 64.972778, lonDeg: -147.500556, groundM: 320 };
const pointedAt = (pointing) => ({ ...tracking, station, antenna: { ...tracking.antenna, pointing } });

const follow = (elements, satellites, options, more = {}) =>
  solveScenario(
    {
      ...pointedAt({ type: 'passes', tlePath: 'orbits', satellites, minElevationDeg: 5, ...more }),
      files: { orbits: elements },
    },
    options,
  );

/** Where a satellite is seen, by satellite.js alone. */
function lookAngles(elements, number) {
  const record = twoline2satrec(
    ...elements.split(/\r?\n/).filter((line) => line.startsWith(String(number), 2)),
  );
  const observer = {
    longitude: degreesToRadians(station.lonDeg),
    latitude: degreesToRadians(station.latDeg),
    height: 0.332,
  };
  return (timeMs) => {
    const time = new Date(timeMs);
    const { azimuth, elevation } = ecfToLookAngles(
      observer,
      eciToEcf(propagate(record, time).position, gstime(time)),
    );
    return { azimuthDeg: radiansToDegrees(azimuth), elevationDeg: radiansToDegrees(elevation) };
  };
}

const inForce = (parts, timeMs) =>
  parts.filter(({ validFrom, validTo }) => Date.parse(validFrom) <= timeMs && timeMs <= Date.parse(validTo));
const seconds = ({ validFrom, validTo }) => (Date.parse(validTo) - Date.parse(validFrom)) / 1000;

/** At random instants, with the satellite up to 2 s early or late, the zone for the true pointing is fenced. */
async function expectTruePointingFenced(geofence, look, count) {
  const random = seededRandom(8);
  const fromMs = Date.parse(geofence.period.validFrom);
  for (let found = 0; found < count; ) {
    const timeMs = fromMs + Math.round(1000 * seconds(geofence.period) * random());
    const direction = look(timeMs + 4000 * (random() - 0.5));
    if (direction.elevationDeg < 5) continue;
    const { zones } = await solveScenario(pointedAt({ type: 'fixed', ...direction }), {
      layers: 1,
      maxVertices: 8,
    });
    const points = forbiddenPoints(zones[0], 400, ++found);
    expect(points).toHaveLength(400);
    expect(pointsOutside(inForce(geofence.prisms, timeMs), points).slice(0, 3)).toEqual([]);
  }
}

testWith('shared')(
  'a day of Metop-B and Metop-C at Fairbanks is 21 passes, and closes under 0.5 % of the dome',
  async () => {
    const elements = readFileSync(sharedPath('data/radio/tle/weather-2026-02-24.tle'), 'utf8');
    const { geofence } = await follow(elements, ['METOP-B', 'METOP-C'], DAY);
    const { slices } = geofence;
    expect(slices).toHaveLength(21);
    const upSeconds = Array.from({ length: 86_400 }, (_, second) =>
      inForce(slices, Date.parse(DAY.from) + 1000 * second + 500),
    ).filter((up) => up.length > 0).length;
    // Each slice has 2 s of timing error, and up to a second of rounding, at both ends.
    expect((upSeconds - 21 * 5) / 864).toBeCloseTo(15.7, 1);
    const closedM3s = slices.reduce((sum, slice) => sum + slice.fenceVolumeM3 * seconds(slice), 0);
    const domeM3 = referenceResults['hrpt-tracking'].volumeM3 / 0.949;
    expect(closedM3s / (domeM3 * 86_400)).toBeLessThan(0.005);
    for (const number of [38_771, 43_689])
      await expectTruePointingFenced(geofence, lookAngles(elements, number), 6);
  },
);

const morning = follow(MADE_UP, [90_001], { ...MORNING, sliceSeconds: 240 });

test('short slices tile each pass, and each holds the zone of its instants', async () => {
  const { geofence } = await morning;
  const look = lookAngles(MADE_UP, 90_001);
  expect(geofence.slices.length).toBeGreaterThan(2);
  expect(Math.max(...geofence.slices.map(seconds))).toBeLessThanOrEqual(240);
  for (let timeMs = Date.parse(MORNING.from); timeMs < Date.parse(MORNING.to); timeMs += 700) {
    const { elevationDeg } = look(timeMs);
    if (Math.abs(elevationDeg - 4.85) > 0.15)
      expect(inForce(geofence.slices, timeMs).length > 0).toBe(elevationDeg >= 5);
  }
  await expectTruePointingFenced(geofence, look, 4);
});

test('a pencil beam has its peak gain wherever the satellite really is, off the simplified track', async () => {
  const pointing = { type: 'passes', tlePath: 'orbits', satellites: [90_001], minElevationDeg: 5 };
  const scenario = {
    ...pointedAt(pointing),
    antenna: { pattern: { type: 'itu-ap8', diameterM: 30, peakGainDbi: 66 }, pointing },
    receiver: { frequencyMhz: 8200, bandwidthMhz: 10 },
    protection: { singleDbmPerMhz: -135 },
    files: { orbits: MADE_UP },
  };
  const { parts } = await solveZones(scenario, {}, MORNING);
  const look = lookAngles(MADE_UP, 90_001);
  // This is far past the near field, whose column would hide the difference.
  const reachM = 1000 * 10 ** ((-40 + 66 + 135 - 32.448 - 20 * Math.log10(8200)) / 20);
  const [{ zone, validity }] = parts;
  for (
    let timeMs = Date.parse(validity.validFrom) + 4000;
    timeMs < Date.parse(validity.validTo) - 4000;
    timeMs += 700
  ) {
    const [azimuthRad, elevationRad] = Object.values(look(timeMs)).map(degreesToRadians);
    expect(zone.shape.regions(azimuthRad, azimuthRad)[0].reachM(elevationRad, elevationRad)).toBeGreaterThan(
      0.999 * reachM,
    );
  }
});

test('times reach GeoJSON, CZML and the index, where any other time is unassessed', async () => {
  const { geofence } = await morning;
  const [{ validFrom, validTo }] = geofence.slices;
  const file = JSON.parse(JSON.stringify(toGeoJson([geofence])));
  expect(file.features[0].properties).toMatchObject({ validFrom, validTo });
  expect(toCzml([geofence]).find(({ polygon }) => polygon).availability).toBe(`${validFrom}/${validTo}`);
  const index = new FenceIndex(fromGeoJson(file));
  const statusAt = (time) =>
    index.containsMany(Float64Array.of(station.lonDeg, station.latDeg, 333), {
      timeMs: time && Date.parse(time),
    })[0];
  expect([validFrom, MORNING.from, DAY.to, undefined].map(statusAt)).toEqual([1, 0, 2, 1]);
});

test('passes that overlap are both covered, and a standing zone holds between them', async () => {
  const twin = JSON.stringify(
    [0, 1].map((index) => ({
      NORAD_CAT_ID: 1 + index,
      EPOCH: '2026-02-25T00:00:00',
      MEAN_MOTION: 14.215,
      ECCENTRICITY: 0.0001,
      INCLINATION: 98.7,
      RA_OF_ASC_NODE: 111 + 10 * index,
      ARG_OF_PERICENTER: 90,
      MEAN_ANOMALY: 40,
      BSTAR: 0,
    })),
  );
  const standingZone = { type: 'fixed', azimuthDeg: 0, elevationDeg: 90 };
  const { geofence } = await follow(twin, [1, 2], MORNING, { standingZone });
  const [standing, first, second] = geofence.slices;
  expect(standing).toMatchObject({ validFrom: MORNING.from, validTo: MORNING.to, tracks: [] });
  expect(second.validFrom < first.validTo).toBe(true);
  const turned = MADE_UP.replace('111.0000', '121.0000');
  for (const elements of [MADE_UP, turned])
    await expectTruePointingFenced(geofence, lookAngles(elements, 90_001), 2);
});

test('old elements are warned of, and decayed ones refused', async () => {
  const march = { from: '2026-03-20T00:00:00Z', to: '2026-03-20T00:01:00Z' };
  expect((await follow(MADE_UP, [90_001], march)).geofence.warnings).toContainEqual(
    expect.stringMatching(/EXAMPLE-1 are from 2026-02-25, up to 23 days/),
  );
  const falling =
    'NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n7,2026-02-25T00:00:00,16.3,0.001,98,0,0,0,0.005';
  await expect(follow(falling, [7], march)).rejects.toThrow(/orbits: satellite 7 has decayed/);
});

test.each([
  [{ from: DAY.to, to: DAY.from }, /ends after it starts/],
  [{ from: DAY.from, to: '2026-06-01T00:00:00Z' }, /at most 31 days/],
  [{ from: '2026-02-25T00:00:00' }, /from: expected a time with its zone/],
])('the period %j is refused', async (period, message) => {
  await expect(follow(MADE_UP, [90_001], period)).rejects.toThrow(message);
});
