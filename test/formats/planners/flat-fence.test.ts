import { kinks, polygon } from '@turf/turf';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { geofenceOf, prismOf, ringAround } from '../utm/made-up.js';
import { ardupilotBytes, areaM2, countItems, escapes, holder, travel } from './judges.js';
import { pointsOf, prismsBelow, shadowAreaM2 } from './prisms.js';
import { FLAT_READERS, metresApart, readWpl, winding } from './readers.js';
import { build, dish, exported } from './stations.js';
import { trueShadow } from './true-shadow.js';

const FLAT = Object.keys(FLAT_READERS);
const beam = await build(dish());
const beamShadow = trueShadow(dish());
const round = dish({ id: 'round', lonDeg: 8.2, elevationDeg: 90, dbmPerMhz: -20 });

test('a fence of a hundred layers is held in at most 1.05 times its shadow', async () => {
  const layers = Array.from({ length: 100 }, (_, layer) =>
    prismOf({
      layer,
      rings: [ringAround([10 + layer / 1500, 50], 100 + 3 * layer, 30)],
      lowerAmslM: 100 + 5 * layer,
      upperAmslM: 105 + 5 * layer,
    }),
  );
  const built = { geofence: geofenceOf({ prisms: layers, airspace: { ceilingAglM: 500 } }) };
  for (const flightCeilingM of [60, 500]) {
    const prisms = prismsBelow(built.geofence, flightCeilingM);
    const { areas } = await exported('qgc-plan', built, { flightCeilingM, maxVertices: 63 });
    expect(escapes(areas, pointsOf(prisms, 2000, seededRandom(2)))).toEqual([]);
    expect(areaM2(areas) / shadowAreaM2(prisms)).toBeLessThanOrEqual(1.05);
  }
});

test('long edges in the Arctic are held however they are read', async () => {
  const geofence = geofenceOf({
    station: { lonDeg: 15, latDeg: 78 },
    prisms: [prismOf({ fromSurface: true, rings: [ringAround([15, 78], 30_000, 4)] })],
  });
  const { areas } = await exported('dji', { geofence });
  expect(escapes(areas, pointsOf(geofence.prisms, 400, seededRandom(3)))).toEqual([]);
});

test('a prism counts once any format puts its floor below the flight ceiling', async () => {
  // The ground is at 100 m, and ED-269 writes this floor as 150 m.
  const geofence = geofenceOf({ prisms: [prismOf({ lowerAmslM: 150.9 })] });
  expect((await exported('dji', { geofence }, { flightCeilingM: 50 })).areas).not.toEqual([]);
  expect((await exported('dji', { geofence }, { flightCeilingM: 49.9 })).areas).toEqual([]);
});

describe('the flight ceiling', () => {
  test.each(FLAT)('%s holds only what lies below it, and says who must enforce it', async (format) => {
    const low = trueShadow(dish(), 60);
    const { areas, said } = await exported(format, beam, { flightCeilingM: 60 });
    expect(escapes(areas, low.edge)).toEqual([]);
    expect(areaM2(areas)).toBeLessThan(1.05 * shadowAreaM2(prismsBelow(beam.geofence, 60)));
    expect(areaM2(areas)).toBeLessThan(0.6 * beamShadow.areaM2);
    expect(said).toMatch(/only up to 60 m above the station's ground \(4(59|60) m AMSL\)\. You must enforce/);
  });

  test("is the scenario's by default", async () => {
    expect((await exported('poly', beam)).said).toContain("only up to 500 m above the station's ground");
  });

  test('is refused above the airspace that was assessed', async () => {
    await expect(exported('dji', beam, { flightCeilingM: 501 })).rejects.toThrow(/assessed only up to 500 m/);
  });

  test('is given as an altitude that holds where the geoid is highest', async () => {
    // By PROJ, EGM96 climbs 4.31 m along this 20 km beam, out of the Puerto Rico Trench.
    const trench = dish({ lonDeg: -66.5, latDeg: 18.6, azimuthDeg: 180, elevationDeg: 0.5, dbmPerMhz: -28 });
    const { said } = await exported('poly', await build(trench), { flightCeilingM: 400 });
    expect(said).toMatch(/400 m above the station's ground \(795 m AMSL\)/);
  });
});

describe('the budget', () => {
  test.each([
    ['px4', countItems, 63],
    ['px4-legacy', countItems, 15],
    ['ardupilot-copter', ardupilotBytes, 560],
    ['ardupilot-copter-8k', ardupilotBytes, 304],
    ['ardupilot-copter-4k', ardupilotBytes, 48],
    ['ardupilot-plane', ardupilotBytes, 672],
    ['ardupilot-plane-8k', ardupilotBytes, 416],
    ['ardupilot-plane-4k', ardupilotBytes, 160],
  ])('of %s is filled and not exceeded', async (vehicle, measure, room) => {
    for (const format of ['mission-planner', 'poly']) {
      const { areas } = await exported(format, beam, { vehicle });
      expect(measure(areas)).toBeLessThanOrEqual(room);
      expect(measure(areas)).toBeGreaterThan(0.75 * room);
      expect(escapes(areas, beamShadow.edge)).toEqual([]);
    }
  });

  test.each([1, 2, 3, 4, 7, 12])('of %i vertices still holds the zone', async (maxVertices) => {
    const { areas } = await exported('qgc-plan', beam, { maxVertices });
    expect(countItems(areas)).toBeLessThanOrEqual(maxVertices);
    expect(escapes(areas, beamShadow.edge)).toEqual([]);
  });

  test('is shared among zones by the area that it saves, and by default fits PX4 and ArduPilot', async () => {
    const small = dish({ id: 'small', lonDeg: 8.4, dbmPerMhz: -55 });
    const { areas, content } = await exported('qgc-plan', [await build(small), beam, await build(round)]);
    expect(countItems(areas)).toBeLessThanOrEqual(63);
    expect(ardupilotBytes(areas)).toBeLessThanOrEqual(560);
    for (const scenario of [small, dish(), round])
      expect(escapes(areas, trueShadow(scenario).edge)).toEqual([]);
    const near = (lonDeg) =>
      areas.filter(({ rings, center }) => Math.abs((center ?? rings[0][0])[0] - lonDeg) < 0.1);
    expect(countItems(near(8))).toBeGreaterThan(2 * countItems(near(8.4)));
    expect(countItems(near(8.2))).toBe(1);
    const [latDeg, lonDeg] = JSON.parse(content).mission.plannedHomePosition;
    expect(holder(areas)([lonDeg, latDeg])).toBe(false);
  });

  test('is refused when the zones cannot fit', async () => {
    await expect(exported('qgc-plan', [beam, await build(round)], { maxVertices: 1 })).rejects.toThrow(
      /holds 1 item, and the zones need at least 2/,
    );
    await expect(exported('poly', beam, { maxVertices: 2 })).rejects.toThrow(/need at least 3/);
  });

  test.each(['qgc-plan', 'mission-planner', 'dji'])(
    'goes on one circle for a round zone in %s',
    async (format) => {
      const built = await build(round);
      const { areas } = await exported(format, built);
      const shadow = trueShadow(round);
      expect(areas).toEqual([expect.objectContaining({ radiusM: expect.any(Number) })]);
      expect(escapes(areas, shadow.edge)).toEqual([]);
      expect(areaM2(areas)).toBeLessThan(1.03 * shadowAreaM2(built.geofence.prisms));
    },
  );
});

describe('the margin', () => {
  const around = (places, distanceM) =>
    places.flatMap((place) =>
      [0, 72, 144, 216, 288].map((azimuthDeg) => travel(place, azimuthDeg, distanceM)),
    );

  test('allows for error sideways and up', async () => {
    const { areas } = await exported('mission-planner', beam, { flightCeilingM: 60, marginM: 30 });
    expect(escapes(areas, around(trueShadow(dish(), 90).edge, 30))).toEqual([]);
  });

  test("is never less than the published fence's", async () => {
    const wide = await build(dish({ fence: { marginM: 50 } }));
    const { areas } = await exported('dji', wide);
    expect(escapes(areas, around(beamShadow.edge, 50))).toEqual([]);
    expect(await exported('dji', wide, { marginM: 0 })).toMatchObject({
      areas,
      said: expect.stringContaining('has a margin of 50 m, and the flat fence keeps that'),
    });
  });

  test('may not carry the flight above the assessed airspace, where the beam goes on', async () => {
    await expect(exported('dji', beam, { flightCeilingM: 490, marginM: 20 })).rejects.toThrow(
      /only up to 480 m above its ground with a margin of 20 m.*fence.marginM: 20/,
    );
    expect((await exported('dji', beam, { marginM: 20 })).said).toContain('only up to 480 m');
  });
});

describe.each([
  ['a zone of 30 m', { dbmPerMhz: -72 }],
  ['a zone of 3 m', { dbmPerMhz: -92 }],
  ['the far south-west', { lonDeg: -170, latDeg: -77.8, azimuthDeg: 280, elevationDeg: 2 }],
  ['the equator at Greenwich', { lonDeg: 0, latDeg: 0, azimuthDeg: 225 }],
  ['a beam across 180°', { lonDeg: 179.99, latDeg: -16.8 }],
  ['a station on 180°', { lonDeg: -180, latDeg: 52, azimuthDeg: 0 }],
])('%s', (_, place) => {
  test('is held by simple rings with no edge under 5 m', async () => {
    const built = await build(dish(place));
    const { edge } = trueShadow(dish(place));
    for (const format of FLAT) {
      if (format === 'poly' && Math.abs(place.lonDeg) > 179) {
        await expect(exported(format, built)).rejects.toThrow(/one ring, and dish is cut in two at 180°/);
        continue;
      }
      const { areas } = await exported(format, built);
      expect(escapes(areas, edge), format).toEqual([]);
      for (const [ring] of areas.flatMap(({ rings }) => (rings ? [rings] : []))) {
        expect(kinks(polygon([[...ring, ring[0]]])).features).toEqual([]);
        expect(Math.min(...ring.map((vertex, at) => metresApart(ring.at(at - 1), vertex)))).toBeGreaterThan(
          5,
        );
      }
    }
  });
});

test('a WPL fence reads the same in Mission Planner and pymavlink, with polygons before circles', async () => {
  const { areas, content } = await exported('mission-planner', [await build(round), beam]);
  expect(readWpl(content, 'pymavlink')).toEqual(areas);
  expect(content).toMatch(/^QGC WPL 110\n(\d+\t0\t0\t5002\t.*\n)+(\d+\t0\t0\t5004\t.*\n)+$/);
});

test('a plan has clockwise rings, the right vehicle, and a warning that it replaces the mission', async () => {
  const { areas, content, said } = await exported('qgc-plan', beam, { vehicle: 'ardupilot-plane' });
  expect(winding(areas[0].rings[0])).toBeLessThan(0);
  expect(JSON.parse(content).mission).toMatchObject({ firmwareType: 3, vehicleType: 1, items: [] });
  expect(said).toMatch(/replaces the open plan/);
});

test('a .poly file refuses two zones, and flat KML warns of them', async () => {
  const both = [beam, await build(round)];
  await expect(exported('poly', both)).rejects.toThrow(/one ring, and there are several zones/);
  expect((await exported('kml-flat', both)).said).toMatch(
    /2 polygons, and QGroundControl may import only the first/,
  );
});

test.each(FLAT)('%s has no shape when the zone is all above the flight', async (format) => {
  const mast = dish({ dbmPerMhz: -72, ground: { groundM: 0, groundReference: 'AMSL', antennaHeightM: 100 } });
  const { areas, said } = await exported(format, await build(mast), { flightCeilingM: 50 });
  expect(areas).toEqual([]);
  expect(said).toContain('no zone lies at these heights');
});
