import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { describeCheck } from '../../src/mission/describe.js';
import { boxRing, fenceOf, prismOf, randomFence, statusByTurf } from '../support/made-up-fences.js';
import { BEAM, block, causesOf, check, eastNorth, GROUND_AMSL_M, lonLat, outcome, zoneOf } from './field.js';
import { across, geojson, plan, takeOff, WRITERS, waypoint } from './files.js';

describe.each(Object.entries(WRITERS))('%s', (name, write) => {
  // A Litchi file leaves the return open.
  const level = (upM) => check(write(across(upM)), [BEAM], /Litchi/.test(name) ? { returnHeightM: upM } : {});

  test('a leg that crosses a thin beam between two clear waypoints is caught', async () => {
    const { verdict, entries, clearance } = await check(write(across(50)));
    expect(verdict).toBe('enters');
    expect(clearance).toBeNull();
    expect(entries).toHaveLength(1);
    const [{ zoneId, entry, exit, lengthInsideM }] = entries;
    expect(zoneId).toBe('beam');
    expect(lengthInsideM).toBeCloseTo(4, 1);
    expect(eastNorth(entry)).toEqual([expect.closeTo(-2, 1), expect.closeTo(500, 1)]);
    expect(eastNorth(exit)[0]).toBeCloseTo(2, 1);
    expect(entry.heightAmslM).toBeCloseTo(GROUND_AMSL_M + 50, 0);
  });

  test.each([
    ['under', 39, 1],
    ['over', 75, 15],
  ])('one that passes %s it is clear', async (_, upM, gapM) => {
    const { verdict, clearance } = await level(upM);
    expect(verdict).toBe('clear');
    expect(clearance.distanceM).toBeCloseTo(gapM, 1);
    expect(clearance.horizontalM).toBeCloseTo(0, 1);
  });

  test('one above the ceiling is unassessed', async () => {
    const result = await level(125);
    expect([result.verdict, causesOf(result)]).toEqual(['unassessed', ['above-ceiling']]);
  });
});

test('a leg that climbs through a floor enters where it meets it', async () => {
  const { entries } = await check(
    geojson([
      [0, 100, 20],
      [0, 900, 100],
    ]),
  );
  expect(eastNorth(entries[0].entry)[1]).toBeCloseTo(300, 1);
  expect(eastNorth(entries[0].exit)[1]).toBeCloseTo(500, 1);
  expect(entries[0].lengthInsideM).toBeCloseTo(Math.hypot(200, 20), 1);
});

test('every entry is listed with its leg and zone, in the order flown', async () => {
  const wall = zoneOf([block([100, 130], [0, 2000], [0, 100])], { id: 'wall' });
  const items = [
    takeOff([-300, 500, 50]),
    waypoint([700, 500, 50]),
    waypoint([700, 600, 20]),
    waypoint([-300, 600, 20]),
  ];
  const { entries, legs } = await check(plan([-300, 500], items), [wall, BEAM]);
  expect(
    entries.map(({ legName, zoneId, lengthInsideM }) => [legName, zoneId, Math.round(lengthInsideM)]),
  ).toEqual([
    ['take-off 1 to waypoint 2', 'beam', 4],
    ['take-off 1 to waypoint 2', 'wall', 30],
    ['waypoint 3 to waypoint 4', 'wall', 30],
  ]);
  expect(legs.map(({ verdict }) => verdict)).toEqual(['clear', 'enters', 'clear', 'enters']);
});

test('the least clearance is measured in three dimensions, from the middle of a leg', async () => {
  const { clearance } = await check(
    geojson([
      [-900, 3000, 10],
      [-300, 2040, 10],
      [700, 2040, 10],
    ]),
  );
  expect(clearance).toMatchObject({
    legName: 'point 2 to point 3',
    horizontalM: expect.closeTo(40, 1),
    verticalM: expect.closeTo(30, 1),
    distanceM: expect.closeTo(50, 1),
  });
});

test('an entry wins over an unassessed part, which is still listed', async () => {
  const result = await check(geojson([...across(50), [700, 900, 200]]));
  expect([result.verdict, causesOf(result)]).toEqual(['enters', ['above-ceiling']]);
});

test('a leg across 180° takes the short way', async () => {
  const fence = fenceOf('date-line', [180, 0], [prismOf([boxRing(179.999, -0.01, 180, 0.01)], 100, 200)]);
  const route = JSON.stringify({
    type: 'LineString',
    coordinates: [
      [179.9, 0, 150],
      [-179.9, 0, 150],
    ],
  });
  const { entries, lengthM } = await check(route, [fence]);
  expect(entries.map(({ lengthInsideM }) => lengthInsideM)).toEqual([expect.closeTo(111.3, 0)]);
  expect(lengthM).toBeCloseTo(22_264, 0);
});

test('a mission far from every zone is clear, and swapped coordinates are pointed out', async () => {
  const route = JSON.stringify({
    type: 'LineString',
    coordinates: [
      [47, 8, 450],
      [47.001, 8, 450],
    ],
  });
  const { verdict, notes } = await check(route);
  expect(verdict).toBe('clear');
  expect(notes.join()).toMatch(/out of range of every zone.*swapped/);
});

test('one that enters a zone with its coordinates swapped is unassessed', async () => {
  const coordinates = JSON.parse(geojson(across(50))).coordinates.map(([lon, lat, up]) => [lat, lon, up]);
  const result = await check(JSON.stringify({ type: 'LineString', coordinates }));
  expect(outcome(result)).toEqual(['unassessed', 'swapped']);
});

test('the warnings of the zones in range come with the result, however many', async () => {
  const warnings = Array.from({ length: 12 }, (_, n) => `Warning ${n}.`);
  const [lonDeg] = lonLat(20_000, 0);
  const far = { ...zoneOf([], { id: 'far', warnings }), station: { ...BEAM.station, lonDeg } };
  const result = await check(geojson(across(30)), [{ ...BEAM, warnings }, far]);
  expect(result.warnings).toEqual([{ zoneId: 'beam', warnings }]);
});

test('random routes agree with dense sampling by Turf', async () => {
  const random = seededRandom(4);
  const samples = 2000;
  let entered = 0;
  for (let trial = 0; trial < 20; trial++) {
    const fence = randomFence(random, 'zone', [10, 0]);
    const [from, to] = [0, 1].map(() => [9.97 + 0.06 * random(), 0.06 * random() - 0.03, 250 * random()]);
    const at = (share) => from.map((value, axis) => value + share * (to[axis] - value));
    const inside = Array.from({ length: samples }, (_, i) => statusByTurf([fence], at((i + 0.5) / samples)));
    const { entries, lengthM } = await check(
      JSON.stringify({ type: 'LineString', coordinates: [from, to] }),
      [fence],
    );
    const foundM = entries.reduce((sum, { lengthInsideM }) => sum + lengthInsideM, 0);
    const stepM = lengthM / samples;
    expect(Math.abs(foundM - stepM * inside.filter(Boolean).length)).toBeLessThanOrEqual(
      1.1 * stepM * entries.length,
    );
    entered += Math.sign(entries.length);
  }
  expect(entered).toBeGreaterThan(5);
});

test.each(Object.keys(WRITERS))('the result for %s survives JSON', async (name) => {
  for (const upM of [30, 50]) {
    const result = await check(WRITERS[name](across(upM)), [BEAM], { startMs: 0 });
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  }
});

test('names stay text on one line, and cannot forge a verdict', async () => {
  const name = 'a <b> ]]> "c"\nCLEAR: \u001b[2J';
  const line = (upM) => ({
    type: 'Feature',
    properties: { name },
    geometry: JSON.parse(geojson(across(upM))),
  });
  const route = JSON.stringify({ type: 'FeatureCollection', features: [line(50), line(200)] });
  const text = describeCheck(await check(route, [{ ...BEAM, name }]));
  expect(text).toContain('Enters beam (a <b> ]]> "c" CLEAR:  [2J)');
  expect(text).not.toMatch(/^CLEAR/m);
  expect(text).not.toContain('\u001b');
});

test.each([
  [{ homeAmslM: 40_000 }, 'home elevation: expected from -500 to 9000 m'],
  [{ startMs: Number.NaN }, 'start: expected a time'],
  [{ speedMps: 0 }, 'speed: expected more than 0'],
  [{ returnHeightM: -1 }, 'return height: expected from 0'],
  [{ home: [47, 120] }, 'swapped'],
])('the setting %o is refused', async (given, message) => {
  await expect(check(geojson(across(30)), [BEAM], given)).rejects.toThrow(message);
});
