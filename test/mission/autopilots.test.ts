// Missions whose flight is not the line through their waypoints. Each twin has the autopilot's path written out.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readMission } from '../../src/input/mission/table.js';
import { checkMission } from '../../src/mission/check.js';
import { drawnMission } from '../../src/mission/drawn.js';
import { buildSample } from '../support/samples.js';
import { BEAM, block, causesOf, check, GROUND_AMSL_M, lonLat, outcome, zoneOf } from './field.js';
import { across, geojson, gpx, item, jump, kml, litchi, plan, takeOff, waypoint, wpl } from './files.js';

const read = (name, settings = {}) =>
  readMission(readFileSync(new URL(`../fixtures/missions/${name}`, import.meta.url)), name, settings);
const atWallops = async (name, settings = {}) =>
  checkMission(await read(name, settings), [(await buildSample('wallops')).geofence], settings);

const HOME = [-300, 500];
const ARDUPLANE = { firmwareType: 3, vehicleType: 1 };
const TIGHT = { turnRadiusM: 10, loiterRadiusM: 10 };
const flown = (points) => points.map((point) => waypoint(point));
/** From home, round the south end of the beam, to its far side. */
const DETOUR = [
  [-900, 500, 50],
  [-900, -600, 50],
  [900, -600, 50],
  [900, 500, 50],
];

test.each([
  ['plane-ends-without-rtl', 'plane-ends-with-rtl', 'fixed-wing', 'finish'],
  ['land-with-height', 'land-with-height-as-flown', 'multirotor', 'firmware'],
  ['payload-place', 'payload-place-as-flown', 'multirotor', 'firmware'],
])('%s is unassessed, since %s enters', async (name, twin, airframe, cause) => {
  expect((await atWallops(`${twin}.waypoints`, { airframe })).verdict).toBe('enters');
  expect(outcome(await atWallops(`${name}.waypoints`, { airframe }))).toEqual(['unassessed', cause]);
  expect((await atWallops(`${name}.waypoints`)).verdict).toBe('unassessed');
});

test('the rows of a WPL file are numbered by position, whatever the index column says', async () => {
  const [gapped, loaded] = await Promise.all(
    ['jump-index-gap', 'jump-as-loaded'].map((name) =>
      atWallops(`${name}.waypoints`, { airframe: 'multirotor' }),
    ),
  );
  expect(gapped.verdict).toBe('enters');
  expect(gapped.entries).toEqual(loaded.entries);
});

test('without a home row, a jump is followed to the item that each planner takes it for', async () => {
  const rows = wpl(HOME, [waypoint([300, -600, 50]), ...flown(DETOUR), jump(1, 1)]);
  const withoutHome = rows.replace(/\n0\t.*/, '');
  const { entries } = await check(withoutHome, [BEAM], { home: lonLat(300, -600), homeAmslM: GROUND_AMSL_M });
  expect(entries.map(({ legName }) => legName)).toEqual(['waypoint 5 to waypoint 2 (jump 6)']);
});

test.each([
  ['plane-ends-on-waypoint.plan', {}, ['enters', 'return-height']],
  ['zero-z.geojson', {}, ['unassessed', 'no-height']],
  ['dji-pilot-gohome.kml', {}, ['unassessed', 'home-elevation']],
  ['dji-pilot-gohome.kml', { homeAmslM: 10 }, ['enters']],
  ['points-and-road.kml', {}, ['unassessed', 'off-route']],
  ['two-segments.gpx', {}, ['unassessed', 'off-route']],
])('%s with %j is not clear', async (name, settings, [verdict, cause]) => {
  const result = await atWallops(name, settings);
  expect(result.verdict).toBe(verdict);
  if (verdict === 'unassessed') expect(causesOf(result)).toContain(cause);
});

test.each(['route.json', 'inav.mission'])('%s is refused with the list of known formats', async (name) => {
  await expect(read(name)).rejects.toThrow(
    /is not a mission in a known format \(QGroundControl plan, .*Litchi/,
  );
});

describe('a mission that ends in the air', () => {
  const ending = (vehicle, last = []) =>
    check(plan([-900, 500], [...flown(DETOUR), ...last], vehicle), [BEAM], { ...TIGHT, returnHeightM: 50 });

  test('is flown home by ArduPlane, perhaps by an unknown aeroplane, and not by PX4 or a multirotor', async () => {
    expect((await ending(ARDUPLANE)).entries).toMatchObject([{ legName: expect.stringContaining('end of') }]);
    expect(outcome(await ending({ firmwareType: 0, vehicleType: 1 }))).toEqual(['unassessed', 'finish']);
    expect((await ending({ vehicleType: 1 })).verdict).toBe('clear');
    expect((await ending({ firmwareType: 3 })).verdict).toBe('clear');
  });

  test.each([
    ['a landing', item(21, [900, 900, 0])],
    ['an endless loiter', item(17, [900, 900, 50])],
  ])('is not flown home after %s', async (_, last) => {
    expect((await ending(ARDUPLANE, [last])).verdict).toBe('clear');
  });
});

test("a landing's own height is tried for ArduPilot, unless it is 0", async () => {
  const landing = (upM, firmwareType) =>
    check(plan(HOME, [takeOff([...HOME, 100]), item(21, [300, 500, upM])], { firmwareType }));
  expect(outcome(await landing(1, 3))).toEqual(['unassessed', 'firmware']);
  expect([(await landing(0, 3)).verdict, (await landing(1, 12)).verdict]).toEqual(['clear', 'clear']);
});

describe('a winged aircraft', () => {
  /** Flies east to a point, turns by an angle, and flies on. */
  const turning = (eastM, turnDeg) => {
    const [sin, cos] = [Math.sin((turnDeg * Math.PI) / 180), Math.cos((turnDeg * Math.PI) / 180)];
    return geojson([
      [eastM - 2000, 1000, 50],
      [eastM, 1000, 50],
      [eastM + 900 * cos, 1000 + 900 * sin, 50],
    ]);
  };

  test('is unassessed wherever a simulated turn over a waypoint comes', async () => {
    const radiusM = 80;
    for (const turnDeg of [30, 60, 90, 135, 179]) {
      // It circles left from the waypoint until it is parallel to the next leg.
      for (const share of [0.25, 0.5, 0.75, 1]) {
        const angle = (share * turnDeg * Math.PI) / 180;
        const [eastM, northM] = [radiusM * Math.sin(angle), 1000 + radiusM * (1 - Math.cos(angle))];
        const post = zoneOf([block([eastM - 0.2, eastM + 0.2], [northM - 0.2, northM + 0.2], [40, 60])]);
        const result = await check(turning(0, turnDeg), [post], { turnRadiusM: radiusM });
        expect([turnDeg, share, ...outcome(result)]).toEqual([turnDeg, share, 'unassessed', 'turn-radius']);
      }
    }
  });

  test('is clear once its radius is given and fits', async () => {
    const reversal = (given) => check(turning(-100, 179), [BEAM], { airframe: 'fixed-wing', ...given });
    expect(outcome(await reversal({}))).toEqual(['unassessed', 'turn-radius']);
    expect(outcome(await reversal({ turnRadiusM: 45 }))).toEqual(['clear']);
  });

  test('needs no room beside a straight leg', async () => {
    const along = geojson([0, 900, 1800].map((northM) => [-10, northM, 50]));
    expect(outcome(await check(along, [BEAM], { airframe: 'fixed-wing' }))).toEqual(['clear']);
  });

  test('is allowed for when the file names no airframe, and turns wider the faster it flies', async () => {
    const there = (speedMps) => [
      item(178, undefined, { params: [0, speedMps] }),
      ...flown([-2000, -500, -2000].map((eastM) => [eastM, 500, 50])),
    ];
    const as = async (speedMps, airframe) =>
      outcome(await check(wpl([-2000, 500], there(speedMps)), [BEAM], { airframe }));
    expect(await as(15, undefined)).toEqual(['clear']);
    expect(await as(45, undefined)).toEqual(['unassessed', 'turn-radius']);
    expect(await as(45, 'multirotor')).toEqual(['clear']);
  });
});

describe('a shape beside the route', () => {
  const geometry = (points) => JSON.parse(geojson(points));
  const road = geometry([0, 100].map((northM) => [-900, northM, 20]));
  const beside = (other) => check(JSON.stringify({ type: 'GeometryCollection', geometries: [road, other] }));
  const square = (westM, upM) => ({
    type: 'Polygon',
    coordinates: [
      geometry([0, 1, 1, 0, 0].map((x, i) => [westM + 400 * x, i === 2 || i === 3 ? 900 : 500, upM]))
        .coordinates,
    ],
  });

  test.each([
    ['points', (upM) => ({ ...geometry(across(upM)), type: 'MultiPoint' })],
    ['a second line', (upM) => geometry([900, 1000].map((eastM) => [eastM, 900, 2 * upM - 20]))],
    ['an area', (upM) => square(-200, upM)],
  ])('counts only where flying to or over %s would not be clear', async (_, shape) => {
    expect(outcome(await beside(shape(50)))).toEqual(['unassessed', 'off-route']);
    expect(outcome(await beside(shape(20)))).toEqual(['clear']);
  });

  test('that has no heights is tried against every height of the fence', async () => {
    expect(outcome(await beside(square(-200, undefined)))).toEqual(['unassessed', 'off-route']);
    expect(outcome(await beside(square(-600, undefined)))).toEqual(['clear']);
  });
});

test.each([
  ['GPX', gpx(across(-GROUND_AMSL_M))],
  ['absolute KML', kml(across(-GROUND_AMSL_M))],
  ['relative KML', kml(across(0), 'relativeToGround')],
])('a line of zeros in %s has no heights', async (_, file) => {
  expect(outcome(await check(file))).toEqual(['unassessed', 'no-height']);
});

test('without a take-off point, any near the first waypoint is tried', async () => {
  const file = litchi([50, 500].map((eastM) => [eastM, 500, 80]));
  const from = async (home) => outcome(await check(file, [BEAM], { home, homeAmslM: GROUND_AMSL_M }));
  expect(await from(undefined)).toContain('home-position');
  expect(await from(lonLat(50, 500))).toEqual(['clear']);
});

test('a drawn route climbs from the ground and lands', () => {
  const fly = (points, heightAglM) =>
    checkMission(drawnMission({ points: points.map((point) => lonLat(...point)), heightAglM }), [BEAM]);
  const over = fly([HOME, [300, 500]], 80);
  expect([over.verdict, ...over.legs.map(({ kind }) => kind)]).toEqual([
    'clear',
    'take-off',
    'cruise',
    'landing',
  ]);
  expect(fly([HOME, [0, 500]], 80).entries).toMatchObject([{ lengthInsideM: expect.closeTo(20, 3) }]);
  expect(fly([[0, 500]], 80).entries).toHaveLength(2);
  expect(() => fly([HOME], Number.NaN)).toThrow('height: expected more than 0 m');
});
