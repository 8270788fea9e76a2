import { describe, expect, test } from 'vitest';
import {
  BEAM,
  beamPrism,
  block,
  causesOf,
  check,
  GROUND_AMSL_M,
  lonLat,
  outcome,
  terrainOf,
  zoneOf,
} from './field.js';
import {
  across,
  geojson,
  gpx,
  item,
  kml,
  litchi,
  plan,
  takeOff,
  WRITERS,
  waylines,
  waypoint,
  wpl,
} from './files.js';

const HOME = [-300, 500];
const flown = (points, frame = 3) => points.map((point) => waypoint(point, { frame }));

describe('heights above home', () => {
  test.each([
    ['Litchi', litchi],
    ['DJI', waylines],
  ])('in a %s file need its elevation', async (_, write) => {
    const verdictFrom = async (homeAmslM) =>
      outcome(await check(write(across(30)), [BEAM], { homeAmslM, returnHeightM: 30 }));
    expect(await verdictFrom(undefined)).toEqual(['unassessed', 'home-elevation']);
    expect(await verdictFrom(GROUND_AMSL_M)).toEqual(['clear']);
    expect(await verdictFrom(GROUND_AMSL_M + 20)).toEqual(['enters']);
  });

  test('need none out of range', async () => {
    expect(
      outcome(
        await check(
          litchi([
            [9000, 0, 50],
            [9000, 500, 50],
          ]),
        ),
      ),
    ).toEqual(['clear']);
  });

  test("count from the file's home, unless another elevation is given", async () => {
    const file = plan([...HOME, 20], flown(across(30)));
    expect((await check(file)).entries[0].entry.heightAboveHomeM).toBeCloseTo(30);
    const moved = await check(file, [BEAM], { homeAmslM: GROUND_AMSL_M });
    expect(moved.verdict).toBe('clear');
    expect(moved.notes.join()).toContain("in place of the file's 420.0 m");
  });

  test("do not keep the file's elevation when home is moved", async () => {
    const result = await check(plan(HOME, flown(across(30))), [BEAM], { home: lonLat(-900, 500) });
    expect(outcome(result)).toEqual(['unassessed', 'home-elevation']);
  });

  test('are not trusted when home lies far below the ground', async () => {
    expect(causesOf(await check(plan([...HOME, -200], flown(across(50)))))).toEqual(['below-ground']);
  });

  test('are tried from the ground too when the file puts home at 0 m', async () => {
    const lowered = (prism) => ({
      ...prism,
      lowerAmslM: 60,
      upperAmslM: 80,
      lowerEllipsoidM: 108,
      upperEllipsoidM: 128,
    });
    const coast = zoneOf([lowered(beamPrism())], { station: { groundAmslM: 20, groundEllipsoidM: 68 } });
    const file = plan([...HOME, -GROUND_AMSL_M], flown(across(50)));
    expect(outcome(await check(file, [coast]))).toEqual(['unassessed', 'home-at-zero']);
    expect(outcome(await check(file, [coast], { homeAmslM: 0 }))).toEqual(['clear']);
  });
});

describe('a route without heights', () => {
  const flat = across(undefined);
  test.each([
    ['GeoJSON', geojson(flat)],
    ['GPX', gpx(flat)],
    ['clamped KML', kml(across(0), 'clampToGround')],
  ])('in %s is never read as on the ground', async (_, file) => {
    expect(outcome(await check(file))).toEqual(['unassessed', 'no-height']);
  });

  test('is clear beside a fence only where every height was assessed', async () => {
    const file = geojson([
      [-300, 0],
      [-300, 900],
    ]);
    expect(outcome(await check(file))).toEqual(['unassessed', 'no-height']);
    const open = await check(file, [zoneOf([beamPrism()], { airspace: { ceilingAglM: null } })]);
    expect([open.verdict, open.clearance.distanceM]).toEqual(['clear', expect.closeTo(298, 1)]);
  });
});

describe('heights above the ground', () => {
  const over = (riseM) => [zoneOf([beamPrism()], { airspace: { terrain: terrainOf(riseM) } })];
  const ridge = over((eastM) => (Math.abs(eastM) < 50 ? 30 : 0));
  const valley = over((eastM) => (Math.abs(eastM) < 50 ? -30 : 0));

  test.each(['plan above terrain', 'WPL above terrain', 'DJI above the surface'])(
    'in a %s follow the terrain',
    async (name) => {
      const { entries } = await check(WRITERS[name](across(20)), ridge);
      expect(entries).toMatchObject([
        {
          lengthInsideM: expect.closeTo(4, 1),
          entry: { heightAglM: 20, heightAmslM: expect.closeTo(GROUND_AMSL_M + 50, 0) },
        },
      ]);
    },
  );

  test('are also tried straight, which only may be flown by an aircraft that follows the terrain', async () => {
    const copter = plan(HOME, flown(across(50), 10), { firmwareType: 3 });
    for (const file of [copter, WRITERS['DJI above the surface'](across(50))])
      expect(outcome(await check(file, valley))).toEqual(['unassessed', 'straight-leg']);
    expect((await check(WRITERS['plan above terrain'](across(50)), valley)).verdict).toBe('enters');
  });

  test('beyond the terrain may be anything, on a leg that starts above home', async () => {
    const to = (eastM) => plan(HOME, [takeOff([...HOME, 20]), waypoint([eastM, 500, 20], { frame: 10 })]);
    expect(outcome(await check(to(-2000), valley))).toEqual(['clear']);
    expect(outcome(await check(to(-6000), valley))).toEqual(['unassessed', 'beyond-range']);
  });

  test.each(['Litchi above the ground', 'KML above the ground'])(
    'in %s are tried both straight and following it',
    async (name) => {
      expect((await check(WRITERS[name](across(50)), valley)).verdict).toBe('enters');
      expect((await check(WRITERS[name](across(20)), ridge)).verdict).toBe('enters');
      const low = await check(WRITERS[name](across(20)), valley, { returnHeightM: 20 });
      expect(low.verdict).toBe('clear');
    },
  );

  test('meet a height above home on a straight leg', async () => {
    const plateau = over((eastM) => (eastM > 100 ? 60 : 0));
    const items = [takeOff([...HOME, 20]), waypoint([300, 500, 20], { frame: 10 })];
    const { entries } = await check(plan(HOME, items), plateau);
    expect(entries[0].entry.heightAmslM).toBeCloseTo(GROUND_AMSL_M + 50, 0);
  });

  test('in Litchi rise with a home above the first waypoint', async () => {
    const hill = over((eastM) => (eastM < -500 ? 30 : 0));
    const file = litchi([...across(20), [-300, 501, 20]], { mode: 1 });
    const from = async (eastM) =>
      outcome(await check(file, hill, { home: lonLat(eastM, 500), returnHeightM: 10 }));
    expect(await from(-400)).toEqual(['clear']);
    expect(await from(-600)).toEqual(['unassessed', 'ground-level']);
  });

  test('without terrain allow for the relief, and say that the ground was taken as level', async () => {
    const file = WRITERS['plan above terrain'](across(30));
    expect((await check(file)).notes.join()).toContain('level ground');
    expect((await check(file, [zoneOf([beamPrism()], { airspace: { reliefM: 15 } })])).verdict).toBe(
      'enters',
    );
  });

  test('without terrain are in doubt when home is not level with the station', async () => {
    expect(outcome(await check(plan([...HOME, 20], flown(across(30), 10))))).toEqual([
      'unassessed',
      'ground-level',
    ]);
  });

  test('are put to a zone that only the circle of a loiter reaches', async () => {
    const edge = zoneOf([block([4900, 4990], [-50, 50], [0, 100])], { id: 'edge' });
    const near = { ...zoneOf([], { id: 'near' }), station: { ...BEAM.station, lonDeg: lonLat(5300, 0)[0] } };
    const items = [takeOff([5400, 0, 50]), item(18, [5100, 0, 50], { frame: 10, params: [1] })];
    const { unassessed } = await check(plan([5400, 0], items), [edge, near]);
    expect(unassessed).toContainEqual(
      expect.objectContaining({ place: 'take-off 1 to loiter 2', zoneId: 'edge' }),
    );
  });
});

describe('a fence of unknown ground height', () => {
  const heights = { lowerEllipsoidM: 40, upperEllipsoidM: 60, lowerAmslM: 40, upperAmslM: 60 };
  const station = { groundKnown: false, groundEllipsoidM: 0, groundAmslM: 0 };
  const floating = [zoneOf([beamPrism(heights)], { station })];
  const aboveGround = Object.keys(WRITERS).filter((name) =>
    /terrain|ground|DJI above the surface/.test(name),
  );

  test.each(Object.keys(WRITERS).filter((name) => !aboveGround.includes(name)))(
    'is never compared with %s',
    async (name) => {
      // The last would be in the beam if the fence's heights were taken for altitudes.
      for (const upM of [30, 50, 50 - GROUND_AMSL_M]) {
        expect(outcome(await check(WRITERS[name](across(upM)), floating))).toEqual([
          'unassessed',
          'unknown-ground',
        ]);
      }
    },
  );

  test.each(aboveGround)('is compared with %s, and no altitude is reported', async (name) => {
    const { entries } = await check(WRITERS[name](across(50)), floating);
    expect(entries).toMatchObject([{ entry: { heightAglM: 50, heightAmslM: null, heightEllipsoidM: null } }]);
    expect((await check(WRITERS[name](across(30)), floating)).entries).toEqual([]);
  });

  test('can find a terrain-following mission clear', async () => {
    expect(outcome(await check(wpl(HOME, flown(across(30), 10)), floating))).toEqual(['clear']);
  });

  test("does not take home's elevation for its ground", async () => {
    const result = await check(litchi(across(30)), floating, { homeAmslM: GROUND_AMSL_M });
    expect(outcome(result)).toEqual(['unassessed', 'unknown-ground']);
  });

  test('says nothing out of range', async () => {
    expect(
      outcome(
        await check(
          geojson([
            [9000, 0, 50],
            [9000, 500, 50],
          ]),
          floating,
        ),
      ),
    ).toEqual(['clear']);
  });
});
