import { expect, test } from 'vitest';
import { beamPrism, causesOf, check, zoneOf } from './field.js';
import { geojson, item, jump, plan, takeOff, waypoint } from './files.js';

const time = (clock) => `2026-02-25T${clock}:00Z`;
/** The beam exists from 12:00 to 12:10, on a day that was assessed from 06:00 to 18:00. */
const PASS = zoneOf([beamPrism({ validFrom: time('12:00'), validTo: time('12:10') })], {
  period: { validFrom: time('06:00'), validTo: time('18:00') },
});
const HOME = [-300, 500];
const [up, over] = [takeOff([...HOME, 50]), waypoint([300, 500, 50])];
/** At 5 m/s it meets the beam a minute after its climb, and ends a minute later. */
const HOP = plan(HOME, [up, over]);

async function outcome(file, clock, given = {}) {
  const result = await check(file, [PASS], { startMs: Date.parse(time(clock)), ...given });
  return [result.verdict, ...causesOf(result)];
}

test('without a start, time-limited fences count as their union, and the result says so', async () => {
  const { verdict, notes } = await check(HOP, [PASS]);
  expect(verdict).toBe('enters');
  expect(notes.join()).toMatch(
    /No start time.*union.*beam from 2026-02-25T06:00:00Z until 2026-02-25T18:00:00Z/,
  );
});

test.each([
  ['11:30', ['clear']],
  ['11:59', ['enters']],
  ['12:08', ['enters']],
  ['12:10', ['clear']],
  ['05:00', ['unassessed', 'outside-period']],
  ['17:59', ['unassessed', 'outside-period']],
])('a start at %s is %j', async (clock, expected) => {
  expect(await outcome(HOP, clock)).toEqual(expected);
});

test("an entry's window holds the time at the planned speed", async () => {
  const startMs = Date.parse(time('12:00'));
  const [{ time: window }] = (await check(HOP, [PASS], { startMs })).entries;
  // A climb at 2.5 m/s, and 300 m at 5 m/s.
  const plannedMs = startMs + 1000 * (20 + 60);
  expect(Date.parse(window.earliest)).toBeLessThan(plannedMs);
  expect(Date.parse(window.latest)).toBeGreaterThan(plannedMs);
  expect(Date.parse(window.latest)).toBeLessThan(startMs + 10 * 60_000);
});

test.each([
  ['a hold', [up, waypoint([...HOME, 50], { params: [1800] }), over]],
  ['a timed loiter', [up, item(19, [...HOME, 50], { params: [1800] }), over]],
  ['a delay', [up, item(93, undefined, { params: [1800] }), over]],
  ['a slow commanded speed', [up, item(178, undefined, { params: [1, 0.16] }), over]],
  ['a repeated loop', [up, waypoint([...HOME, 50]), waypoint([-300, 1000, 50]), jump(2, 8), over]],
  ['a loop over the beam', [up, waypoint([...HOME, 50]), over, jump(2, 10)]],
])('%s carries a flight into a later pass', async (_, items) => {
  expect(await outcome(plan(HOME, items), '11:30')).toEqual(['enters']);
  expect(await outcome(plan(HOME, items), '08:00')).toEqual(['clear']);
});

test('a hover inside a beam that appears during it is an entry', async () => {
  expect(await outcome(plan(HOME, [up, waypoint([0, 500, 50], { params: [1800] })]), '11:35')).toEqual([
    'enters',
  ]);
});

test('an endless loop is never clear of a later pass', async () => {
  const file = plan(HOME, [up, waypoint([...HOME, 50]), over, jump(2, -1)]);
  expect(await outcome(file, '08:00')).toEqual(['unassessed', 'open-time', 'outside-period']);
});

test('a route without a speed needs one', async () => {
  const file = geojson([
    [...HOME, 50],
    [300, 500, 50],
  ]);
  expect(await outcome(file, '11:30')).toEqual(['unassessed', 'open-time', 'outside-period']);
  expect(await outcome(file, '11:30', { speedMps: 5 })).toEqual(['clear']);
  expect(await outcome(file, '11:30', { speedMps: 0.16 })).toEqual(['enters']);
});
