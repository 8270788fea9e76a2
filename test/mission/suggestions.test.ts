// Each suggestion is followed by writing the changed file and checking that from the start.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { FenceIndex } from '../../src/fence/index/fence-index.js';
import { describeCheck } from '../../src/mission/describe.js';
import { suggestForRoute } from '../../src/mission/suggestions/for-route.js';
import {
  BEAM,
  beamPrism,
  block,
  check,
  GROUND_AMSL_M,
  GROUND_ELLIPSOID_M,
  lonLat,
  terrainOf,
  zoneOf,
} from './field.js';
import { across, item, plan, RETURN, takeOff, WRITERS, waypoint } from './files.js';

const HOME = [-300, 500];
const GROUND_M = { home: 0, AGL: 0, AMSL: GROUND_AMSL_M, WGS84: GROUND_ELLIPSOID_M };
const flown = (points) => points.map((point) => waypoint(point));

describe('a height', () => {
  test.each(Object.entries(WRITERS))('for %s is the last whole metre under the beam', async (_, write) => {
    const { suggestions } = await check(write(across(50)));
    expect(suggestions).toHaveLength(1);
    const [{ maxHeightM, reference, returnHeightM }] = suggestions;
    const upM = maxHeightM - GROUND_M[reference];
    expect(upM).toBeGreaterThan(38.99);
    expect(upM).toBeLessThan(40);
    for (const lowerM of [upM, 15])
      expect((await check(write(across(lowerM)), [BEAM], { returnHeightM })).verdict).toBe('clear');
  });

  test('names only the waypoints that need it, in the text too', async () => {
    const items = flown([[-900, 500, 100], ...across(50), [900, 500, 100]]);
    const result = await check(plan([-900, 500], items));
    expect(result.suggestions).toEqual([
      {
        kind: 'height',
        text: 'Fly waypoint 2 and waypoint 3 at or below 39 m above home.',
        legs: [1, 2, 3],
        waypoints: ['waypoint 2', 'waypoint 3'],
        maxHeightM: 39,
        reference: 'home',
      },
    ]);
    expect(describeCheck(result)).toContain(
      'This would clear it\n  - Fly waypoint 2 and waypoint 3 at or below',
    );
  });

  test('takes in a neighbour whose descent would then enter', async () => {
    const second = zoneOf([block([-400, -390], [0, 2000], [40, 60])], { id: 'second' });
    const items = flown([[-500, 500, 100], ...across(50)]);
    const { suggestions } = await check(plan([-500, 500], items), [BEAM, second]);
    expect(suggestions[0].text).toBe('Fly waypoint 1 through waypoint 3 at or below 39 m above home.');
  });

  test('sets the return height when the return passes under the beam too', async () => {
    const file = (upM) => plan(HOME, [...flown(across(upM)), RETURN]);
    const [{ returnHeightM, text }] = (await check(file(50))).suggestions;
    expect(text).toMatch(/and set the return height to 39 m or less\.$/);
    expect((await check(file(39))).verdict).toBe('unassessed');
    expect((await check(file(39), [BEAM], { returnHeightM })).verdict).toBe('clear');
  });

  test('is below the lower of two beams, since every height under it must be clear', async () => {
    const two = zoneOf([beamPrism(), block([-2, 2], [0, 2000], [20, 25])]);
    expect((await check(plan(HOME, flown(across(50))), [two])).suggestions[0].maxHeightM).toBe(19);
  });

  test.each([
    ['the fence stands on the ground', zoneOf([block([-2, 2], [0, 2000], [0, 60])]), []],
    ['it would skim the ground', zoneOf([block([-2, 2], [0, 2000], [8, 60])]), []],
    [
      'it would meet a hill',
      zoneOf([beamPrism()], {
        airspace: { terrain: terrainOf((eastM) => (eastM > 300 && eastM < 400 ? 35 : 0)) },
      }),
      [],
    ],
    ['a command is not known', BEAM, [item(31_010)]],
  ])('is not given when %s', async (_, zone, rest) => {
    const result = await check(plan(HOME, [...flown(across(50)), ...rest]), [zone]);
    expect([result.verdict, result.suggestions]).toEqual(['enters', []]);
  });

  test('holds for random missions, at the height and below it', async () => {
    const random = seededRandom(17);
    let suggested = 0;
    for (let trial = 0; trial < 30; trial++) {
      const points = Array.from({ length: 5 }, () => [
        1600 * random() - 800,
        1500 * random(),
        20 + 60 * random(),
      ]);
      const vehicle = trial % 3 === 0 ? { firmwareType: 3, vehicleType: 1 } : {};
      const file = (heightsM) =>
        plan([-1500, 500], [...flown(points.map(([x, y], i) => [x, y, heightsM[i]])), RETURN], vehicle);
      const given = { turnRadiusM: 40, loiterRadiusM: 40 };
      const { suggestions } = await check(file(points.map(([, , upM]) => upM)), [BEAM], given);
      for (const { waypoints, maxHeightM, returnHeightM } of suggestions) {
        suggested++;
        for (const share of [() => 1, random]) {
          const heightsM = points.map(([, , upM], i) =>
            waypoints.includes(`waypoint ${i + 1}`) ? Math.min(upM, maxHeightM * share()) : upM,
          );
          const back = returnHeightM && returnHeightM * share();
          expect((await check(file(heightsM), [BEAM], { ...given, returnHeightM: back })).verdict).toBe(
            'clear',
          );
        }
      }
    }
    expect(suggested).toBeGreaterThan(12);
  });
});

const time = (clock) => `2026-02-25T${clock}:00Z`;
const wall = (from, to) => block([-2, 2], [0, 2000], [0, 100], { validFrom: time(from), validTo: time(to) });
/** The gap between the first two passes is too short for the mission, which may take 16 minutes. */
const PASSES = zoneOf([wall('12:00', '12:10'), wall('12:12', '12:20'), wall('13:00', '13:10')], {
  period: { validFrom: time('06:00'), validTo: time('18:00') },
});

describe('a start', () => {
  const HOP = plan(HOME, [takeOff([...HOME, 50]), waypoint([300, 500, 50])]);
  const verdictAt = async (startMs) => (await check(HOP, [PASSES], { startMs })).verdict;

  test('is in the first gap between passes that the flight fits, and ends when it no longer does', async () => {
    const { suggestions } = await check(HOP, [PASSES], { startMs: Date.parse(time('12:00')) });
    expect(suggestions).toMatchObject([{ kind: 'start', start: time('12:21') }]);
    const [startMs, latestMs] = [suggestions[0].start, suggestions[0].latestStart].map(Date.parse);
    expect(latestMs).toBeGreaterThan(Date.parse(time('12:45')));
    for (let atMs = startMs; atMs <= latestMs; atMs += 60_000) expect(await verdictAt(atMs)).toBe('clear');
    expect(await verdictAt(latestMs + 60_000)).toBe('enters');
  });

  test('is given without a start too, and is never in the past or beyond the period', async () => {
    const startsAt = async (clock) =>
      (await check(HOP, [PASSES], { nowMs: Date.parse(time(clock)) })).suggestions.map(({ start }) => start);
    expect(await startsAt('01:00')).toEqual([time('06:01')]);
    expect(await startsAt('12:58')).toEqual([time('13:11')]);
    expect(await startsAt('17:59')).toEqual([]);
  });

  test('is not searched for when the caller says so', async () => {
    const given = { startMs: Date.parse(time('12:00')), suggest: false };
    expect((await check(HOP, [PASSES], given)).suggestions).toEqual([]);
  });
});

describe('for a route', () => {
  const route = (upM, startMs = undefined) =>
    [-900, -300, 300].map((eastM, i) => {
      const [lonDeg, latDeg] = lonLat(eastM, 500);
      return { lonDeg, latDeg, heightM: i === 0 ? 100 : upM, timeMs: startMs && startMs + 120_000 * i };
    });
  const AGL = { reference: 'AGL' };

  test('a height names positions and legs', () => {
    const index = new FenceIndex([BEAM]);
    expect(suggestForRoute(index, route(50), AGL)).toMatchObject([
      { waypoints: ['position 1', 'position 2'], legs: [0, 1], maxHeightM: 39, reference: 'AGL' },
    ]);
    expect(suggestForRoute(index, route(39), AGL)).toEqual([]);
    expect(suggestForRoute(index, route(50), { ...AGL, hasTime: () => false })).toEqual([]);
  });

  test('a start moves every time alike', () => {
    // The route meets the wall three minutes after its start.
    const suggestions = suggestForRoute(new FenceIndex([PASSES]), route(50, Date.parse(time('12:12'))), AGL);
    expect(suggestions).toMatchObject([{ start: time('12:18'), latestStart: time('12:56') }]);
  });
});
