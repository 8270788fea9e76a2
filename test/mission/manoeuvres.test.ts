import { describe, expect, test } from 'vitest';
import { BEAM, block, causesOf, check, GROUND_AMSL_M, lonLat, outcome, zoneOf } from './field.js';
import { across, geojson, item, jump, kmz, litchi, plan, RETURN, takeOff, waypoint, wpl } from './files.js';

const HOME = [-300, 500];
const FIXED_WING = { vehicleType: 1 };
const entered = ({ entries }) =>
  entries.map(({ legName, lengthInsideM }) => [legName, Math.round(lengthInsideM)]);
/** From home, round the south end of the beam, to its far side. */
const detour = (upM) => [
  [-300, 500, upM],
  [-300, -200, upM],
  [300, -200, upM],
  [300, 500, upM],
];
const flyDetour = (upM) => detour(upM).map((point) => waypoint(point));

describe('take-off and landing', () => {
  test('a take-off from beneath a beam climbs through it', async () => {
    const result = await check(plan([0, 500], [takeOff([0, 500, 80]), waypoint([700, 500, 80])]));
    expect(entered(result)).toEqual([['take-off 1', 20]]);
  });

  test('a mission with no take-off command climbs too', async () => {
    expect(entered(await check(wpl([0, 500], [waypoint([700, 500, 80])])))).toEqual([['take-off', 20]]);
  });

  test('PX4 may climb on a slope to the place that a take-off names, and ArduPilot climbs in place', async () => {
    const items = [takeOff([300, 500, 100])];
    expect(outcome(await check(plan(HOME, items)))).toEqual(['unassessed', 'take-off']);
    expect(outcome(await check(plan(HOME, items, { firmwareType: 3 })))).toEqual(['clear']);
  });

  test('a fixed wing may climb out in any direction', async () => {
    const items = [takeOff([-900, 500, 50])];
    expect(causesOf(await check(plan(HOME, items, FIXED_WING)))).toContain('take-off');
    expect(outcome(await check(plan(HOME, items)))).toEqual(['clear']);
  });

  test('a landing beneath a beam descends through it', async () => {
    const result = await check(plan(HOME, [takeOff([...HOME, 80]), item(21, [0, 500, 0])]));
    expect(entered(result)).toEqual([['take-off 1 to landing 2', 20]]);
  });

  test("a fixed wing's landing pattern glides through what a multirotor flies over", async () => {
    const pattern = {
      type: 'ComplexItem',
      complexItemType: 'fwLandingPattern',
      altitudesAreRelative: true,
      landingApproachCoordinate: [...lonLat(-1500, 500).reverse(), 100],
      loiterRadius: 75,
      landCoordinate: [...lonLat(1500, 500).reverse(), 0],
    };
    const start = [takeOff([-2500, 500, 100])];
    expect((await check(plan([-2500, 500], [...start, pattern], FIXED_WING))).verdict).toBe('enters');
    expect((await check(plan([-2500, 500], [...start, item(21, [1500, 500, 0])]))).verdict).toBe('clear');
  });

  test('a payload is set down on the ground', async () => {
    const result = await check(plan(HOME, [takeOff([...HOME, 80]), item(94, [0, 500, 80])]));
    expect(entered(result)).toEqual([
      ['descent at payload drop 2', 20],
      ['descent at payload drop 2', 20],
    ]);
  });
});

describe('jumps', () => {
  test.each([
    ['plan', plan],
    ['WPL file', wpl],
  ])('in a %s add the leg back to their target', async (_, write) => {
    expect((await check(write(HOME, flyDetour(50)))).verdict).toBe('clear');
    const result = await check(write(HOME, [...flyDetour(50), jump(1, 2)]));
    expect(entered(result)).toEqual([['waypoint 4 to waypoint 1 (jump 5)', 4]]);
  });

  test('add the leg that skips a detour', async () => {
    const [first, ...rest] = flyDetour(50);
    expect(entered(await check(wpl(HOME, [first, jump(5, 1), ...rest])))).toEqual([
      ['waypoint 1 to waypoint 5 (jump 2)', 4],
    ]);
  });

  test('go on past a camera command, and follow tags', async () => {
    const items = [
      item(600, undefined, { params: [7] }),
      item(2000),
      ...flyDetour(50),
      item(601, undefined, { params: [7, -1] }),
    ];
    expect(entered(await check(wpl(HOME, items)))).toEqual([['waypoint 6 to waypoint 3 (jump 7)', 4]]);
  });

  test('add nothing when they repeat no times', async () => {
    expect((await check(wpl(HOME, [...flyDetour(50), jump(1, 0)]))).verdict).toBe('clear');
  });

  test('to nowhere are unassessed', async () => {
    const { unassessed } = await check(wpl(HOME, [...flyDetour(50), jump(40, 1)]));
    expect(unassessed).toMatchObject([{ place: 'line 7', reason: expect.stringContaining('item 40') }]);
  });

  test('to one another end', async () => {
    const jumps = Array.from({ length: 500 }, (_, index) => jump(2 + ((index + 7) % 500), -1));
    const { unassessed } = await check(wpl(HOME, [waypoint([...HOME, 20]), ...jumps]));
    expect(unassessed[0].reason).toMatch(/^There are too many jumps to follow/);
  });
});

describe('loiters', () => {
  const orbit = (command, params, upM = 50) =>
    plan(HOME, [takeOff([...HOME, upM]), item(command, [-100, 500, upM], { params })]);

  test.each([
    [17, [0, 0, 125]],
    [18, [3, 0, -125]],
    [19, [30, 0, 125]],
    [31, [0, 125]],
  ])('command %i crosses a beam twice, though its centre is clear', async (command, params) => {
    const { entries } = await check(orbit(command, params));
    const arcM = 125 * (Math.acos(98 / 125) - Math.acos(102 / 125));
    expect(entries.map(({ lengthInsideM }) => lengthInsideM)).toEqual([
      expect.closeTo(arcM, 0),
      expect.closeTo(arcM, 0),
    ]);
  });

  test('a smaller or a lower circle is clear', async () => {
    expect((await check(orbit(18, [1, 0, 90]))).clearance.distanceM).toBeCloseTo(8, 0);
    expect((await check(orbit(18, [1, 0, 125], 30))).verdict).toBe('clear');
  });

  test('a circle that grazes a beam between two of its chords is not clear', async () => {
    expect((await check(orbit(18, [1, 0, 98.02]))).verdict).not.toBe('clear');
  });

  test('a spiral takes every height on its way', async () => {
    const items = [takeOff([...HOME, 20]), item(31, [-100, 500, 90], { params: [0, 125] })];
    expect((await check(plan(HOME, items))).verdict).toBe('enters');
  });

  test("the vehicle's own radius is unassessed until it is given", async () => {
    const file = orbit(18, [1]);
    expect(outcome(await check(file))).toEqual(['unassessed', 'loiter']);
    expect((await check(file, [BEAM], { loiterRadiusM: 50 })).verdict).toBe('clear');
    expect((await check(file, [BEAM], { loiterRadiusM: 125 })).verdict).toBe('enters');
  });
});

describe('the return', () => {
  test('flies straight home, through what the route went round', async () => {
    const result = await check(plan(HOME, [...flyDetour(50), RETURN]));
    expect(entered(result)).toEqual([['waypoint 4 to home (return 5)', 4]]);
  });

  test('beneath a beam depends on the return height', async () => {
    const file = plan(HOME, [...flyDetour(20), RETURN]);
    expect(outcome(await check(file))).toEqual(['unassessed', 'return-height']);
    const verdictAt = async (returnHeightM) => outcome(await check(file, [BEAM], { returnHeightM }));
    expect(await verdictAt(30)).toEqual(['clear']);
    expect(await verdictAt(50)).toEqual(['enters']);
    // Near home, autopilots climb less than their setting.
    expect(await verdictAt(80)).toEqual(['unassessed', 'return-route']);
  });

  test('of a multirotor above a beam never descends into it, and that of a fixed wing may', async () => {
    const items = [...flyDetour(80), RETURN];
    expect(outcome(await check(plan(HOME, items)))).toEqual(['clear']);
    expect(causesOf(await check(plan(HOME, items, FIXED_WING)))).toContain('return-height');
  });

  test('that passes no fence is clear at any height', async () => {
    expect(outcome(await check(plan(HOME, [waypoint([-300, 900, 50]), RETURN])))).toEqual(['clear']);
  });

  test('may go to a rally point', async () => {
    const rallyPoints = { version: 2, points: [[...lonLat(300, 900).reverse(), 50]] };
    const file = plan(HOME, [waypoint([-300, 900, 50]), RETURN], {}, { rallyPoints });
    expect(outcome(await check(file, [BEAM], { returnHeightM: 30 }))).toEqual(['unassessed', 'return-route']);
  });

  test("of a DJI mission is flown at the file's height", async () => {
    const verdictAt = async (globalRTHHeight) =>
      (await check(kmz(HOME, detour(20), { config: { finishAction: 'goHome', globalRTHHeight } }))).verdict;
    expect([await verdictAt(30), await verdictAt(50)]).toEqual(['clear', 'enters']);
  });

  test('of a Litchi mission, which its file neither asks for nor rules out, is tried', async () => {
    const given = { homeAmslM: GROUND_AMSL_M };
    expect(outcome(await check(litchi(detour(50)), [BEAM], given))).toEqual(['unassessed', 'finish']);
    expect((await check(litchi(detour(20)), [BEAM], { ...given, returnHeightM: 50 })).verdict).toBe('enters');
  });

  test('and the way out are added to a bare line when home is given', async () => {
    const given = { home: lonLat(300, 500), homeAmslM: GROUND_AMSL_M, returnHeightM: 30 };
    const result = await check(
      geojson([
        [...HOME, 50],
        [-300, 501, 50],
      ]),
      [BEAM],
      given,
    );
    expect(result.entries.map(({ legName }) => legName)).toEqual(['take-off to point 1', 'point 2 to home']);
  });
});

describe('paths that the autopilot shapes', () => {
  const post = zoneOf([block([-15, -10], [10, 15], [0, 100])]);
  const corner = [
    [-200, 0, 50],
    [0, 0, 50],
    [0, 200, 50],
    [200, 0, 50],
    [-200, -1, 50],
  ];

  test('a rounded corner may cut through a zone inside it', async () => {
    const given = { homeAmslM: GROUND_AMSL_M, home: lonLat(-200, 0) };
    expect(outcome(await check(litchi(corner), [post], given))).toEqual(['clear']);
    expect(outcome(await check(litchi(corner, { curveM: 40 }), [post], given))).toEqual([
      'unassessed',
      'turn',
    ]);
    const turn = { waypointTurnMode: 'coordinateTurn', waypointTurnDampingDist: 40 };
    expect(outcome(await check(kmz([-200, 0], corner, { turn }), [post]))).toEqual(['unassessed', 'turn']);
    const accepts = corner.map((point) => waypoint(point, { params: [0, 40] }));
    expect(outcome(await check(plan([-200, 0], accepts), [post]))).toEqual(['unassessed', 'turn']);
  });

  test('a spline may swing wide', async () => {
    const items = (command) =>
      [
        [-50, 0, 50],
        [-50, 400, 50],
      ].map((point) => item(command, point));
    expect(outcome(await check(wpl([-50, 0], items(16))))).toEqual(['clear']);
    expect(outcome(await check(wpl([-50, 0], items(82))))).toEqual(['unassessed', 'curve']);
  });

  test('a winged aircraft may climb anywhere along a leg', async () => {
    const file = wpl(
      [-2000, 500],
      [waypoint([-2000, 500, 10]), waypoint([100, 500, 100]), item(17, [100, 500, 100])],
    );
    expect(outcome(await check(file))).toEqual(['clear']);
    const plane = { airframe: 'fixed-wing', turnRadiusM: 0, loiterRadiusM: 0 };
    expect(outcome(await check(file, [BEAM], plane))).toEqual(['unassessed', 'climb']);
  });

  test("a camera's target is not flown to", async () => {
    const items = [waypoint([...HOME, 50]), item(195, [0, 500, 50]), waypoint([-300, 900, 50])];
    expect(outcome(await check(plan(HOME, items)))).toEqual(['clear']);
  });
});

test.each([
  ['an orbit', item(34, [-900, 500, 20]), 'Command 34 (orbit)'],
  ['a new home', item(179, [-900, 500, 20]), 'Command 179 (set home)'],
  ['an unknown command', item(31_010), 'Command 31010 is not known'],
  ['a local frame', waypoint([-900, 500, 20], { frame: 1 }), 'Frame 1'],
  ['a structure scan', { type: 'ComplexItem', complexItemType: 'StructureScan' }, 'structure scan'],
  ['an unknown pattern', { type: 'ComplexItem', complexItemType: 'spiral' }, '"spiral" is not known'],
])('%s is unassessed, and the rest is still checked', async (_, odd, reason) => {
  const run = (upM) =>
    check(plan(HOME, [takeOff([...HOME, 20]), odd, ...across(upM).map((point) => waypoint(point))]));
  expect(await run(20)).toMatchObject({
    verdict: 'unassessed',
    unassessed: [
      { place: 'mission.items[1]', cause: 'not-expanded', reason: expect.stringContaining(reason) },
    ],
  });
  expect((await run(50)).verdict).toBe('enters');
});
