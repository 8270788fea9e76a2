import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { buildSample } from '../../support/samples.js';
import { areaM2, escapes, holder, travel } from './judges.js';
import { pointsOf, prismsBelow } from './prisms.js';
import { readWpl } from './readers.js';
import { build, dish, exported } from './stations.js';

const beam = await build(dish());
const wallops = await buildSample('wallops');
const low = { flightCeilingM: 120 };
const read = (name) => readFileSync(new URL(`../../fixtures/planners/${name}`, import.meta.url), 'utf8');
const merged = (format, name, options = {}, text = read(name)) =>
  exported(format, wallops, { ...low, ...options, merge: { name, bytes: Buffer.from(text) } });

describe('the room to obey a fence', () => {
  const points = pointsOf(prismsBelow(beam.geofence, 120), 200, seededRandom(1));
  const around = (distanceM) =>
    points.flatMap((point) => [0, 72, 144, 216, 288].map((azimuth) => travel(point, azimuth, distanceM)));

  // One second of flight, and then 12²/(2 × 2.5) = 28.8 m to stop, or two radii of 20²/(9.81 × tan 30°) = 70.6 m.
  test.each([
    ['dji', { speedMps: 12 }, 41, 'stop'],
    ['qgc-plan', { speedMps: 12, vehicle: 'ardupilot-copter' }, 41, 'stop'],
    ['poly', { speedMps: 12, airframe: 'multirotor', vehicle: 'px4' }, 41, 'stop'],
    ['mission-planner', { speedMps: 20, vehicle: 'ardupilot-plane' }, 162, 'turn'],
    ['kml-flat', { speedMps: 20, airframe: 'vtol' }, 162, 'turn'],
    ['qgc-plan', { speedMps: 20, vehicle: 'px4' }, 162, 'turn'],
  ])('%s with %j is %i m', async (format, options, roomM, manoeuvre) => {
    const { areas, said } = await exported(format, beam, { ...low, ...options });
    expect(escapes(areas, around(roomM))).toEqual([]);
    expect(escapes(areas, around(roomM + 10))).not.toEqual([]);
    expect(said).toContain(`leaves ${roomM} m to ${manoeuvre}`);
    expect(said).not.toContain('no margin');
  });

  test('adds to the margin', async () => {
    const { areas } = await exported('dji', beam, { ...low, speedMps: 12, marginM: 30 });
    expect(escapes(areas, around(71))).toEqual([]);
  });

  test('is said to be missing when there is neither a speed nor a margin', async () => {
    expect((await exported('qgc-plan', beam)).said).toMatch(/no margin.*“Speed”/);
    expect((await exported('qgc-plan', beam, { marginM: 5 })).said).not.toContain('no margin');
  });

  test("is for the airframe of the user's plan, unless a flag says that it has wings", async () => {
    const room = async (options) =>
      (await merged('qgc-plan', 'above-the-ceiling.plan', { speedMps: 12, ...options })).areas;
    expect(await room({})).toEqual(await room({ airframe: 'multirotor' }));
    expect(areaM2(await room({ airframe: 'fixed-wing' }))).toBeGreaterThan(1.05 * areaM2(await room({})));
  });
});

describe('the parameters', () => {
  test('are given for both autopilots when nothing says which flies', async () => {
    // The station's ground is 400 m above the sea, and a climb overshoots by 5 m.
    const { said } = await exported('mission-planner', beam, low);
    expect(said).toMatch(
      /GF_ACTION to 2 .* or 3 .*GF_MAX_VER_DIST to at most 51[45] m less the elevation of home/,
    );
    expect(said).toMatch(/FENCE_ENABLE to 1.*FENCE_TYPE to 5.*FENCE_ALT_MAX to at most 51[45] m less/);
  });

  test("count from the home of the user's plan, for its autopilot alone", async () => {
    const plan = JSON.parse(read('above-the-ceiling.plan'));
    const withHomeAt = async (amslM) => {
      plan.mission.plannedHomePosition[2] = amslM;
      return (await merged('qgc-plan', 'mine.plan', {}, JSON.stringify(plan))).said;
    };
    // 120 m above ground at 9.5 m is 129 m in whole metres.
    const said = await withHomeAt(40);
    expect(said).toContain('GF_ACTION to 2 (hold), and GF_MAX_VER_DIST to at most 84 m.');
    expect(said).not.toContain('FENCE_');
    expect(await withHomeAt(200)).toContain('GF_MAX_VER_DIST to 1 m: there is no room');
  });

  test('are not given to a dock', async () => {
    expect((await exported('dji', beam)).said).not.toMatch(/GF_|FENCE_/);
  });
});

test('a .poly file comes with a warning against MAVProxy', async () => {
  expect((await exported('poly', beam)).said).toMatch(/Never load it in MAVProxy.*inclusion/);
});

describe('merging into a plan', () => {
  test('says that its mission flies above the flight ceiling, and enters the fence there', async () => {
    const { said } = await merged('qgc-plan', 'above-the-ceiling.plan');
    // It flies at 10 + 400 m, and the ceiling is at 9.5 + 120 m.
    expect(said).toMatch(/above-the-ceiling.plan flies up to 281 m above the flight ceiling/);
    expect(said).toMatch(/above-the-ceiling.plan enters the published fence of wallops for \d+ m/);
  });

  test('says that its mission passes the dish, and that it is for another vehicle', async () => {
    const { said } = await merged('qgc-plan', 'through-the-fence.plan', { vehicle: 'ardupilot-plane' });
    expect(said).toMatch(/enters the published fence of wallops[\s\S]*crosses the flat fence of wallops/);
    expect(said).toContain(
      'The vehicle, ArduPilot Plane, does not match through-the-fence.plan, which is a plan for PX4, multirotor',
    );
    expect(said).not.toContain('above the flight ceiling');
  });

  test.each([1, 63])(
    'says that a flat fence of %i vertices stops a mission under the beam',
    async (maxVertices) => {
      const text = read('above-the-ceiling.plan').replaceAll('37.941', '37.928');
      const { said } = await merged('qgc-plan', 'low.plan', { flightCeilingM: 3000, maxVertices }, text);
      expect(said).toContain('crosses the flat fence of wallops');
      expect(said).not.toMatch(/enters|above the flight ceiling/);
    },
  );

  test('has nothing to say of a mission that is clear', async () => {
    const text = readFileSync(new URL('../../../samples/missions/wallops-clear.plan', import.meta.url));
    expect((await merged('qgc-plan', 'clear.plan', { vehicle: 'px4' }, text)).said).not.toMatch(
      /The mission|does not match/,
    );
  });

  test('does not pass over a mission that cannot be read', async () => {
    const text = read('through-the-fence.plan').replace(/"command": *16/, '"command": "go"');
    expect((await merged('qgc-plan', 'odd.plan', {}, text)).said).toMatch(
      /could not be checked, and may enter/,
    );
  });
});

test("Mission Planner's own fence file becomes one that MAVProxy uploads too", async () => {
  const { content, areas, said } = await merged('mission-planner', 'own-mp-fence.waypoints');
  expect(readWpl(content, 'pymavlink')).toEqual(areas);
  expect(areas).toContainEqual({ center: [-75.4700683, 37.9356989], radiusM: 3000, keepOut: false });
  expect(holder(areas)([-75.4621, 37.9465])).toBe(true);
  expect(said).toContain('home row of own-mp-fence.waypoints was left out');
});
