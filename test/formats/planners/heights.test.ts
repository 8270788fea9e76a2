import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { storeTerrain } from '../../../src/geo/stored-terrain.js';
import { boxRing, fenceOf, prismOf } from '../../support/made-up-fences.js';
import { areaM2, escapes, holder, travel } from './judges.js';
import { FLAT_READERS, STACKED_READERS } from './readers.js';
import { build, dish, exported, READERS } from './stations.js';
import { trueShadow } from './true-shadow.js';

const FLAT = Object.keys(FLAT_READERS);
const STACKED = Object.keys(STACKED_READERS);
const MAPS = ['planar', 'map'];
const TAN_10 = Math.tan((10 * Math.PI) / 180);
const { edge } = trueShadow(dish());

/** On the ground track of the default beam, at a height above sea level. */
const along = (distanceM, heightM) => [...travel([8, 47], 70, distanceM), heightM];
const onAxis = (distanceM) => along(distanceM, 405 + distanceM * TAN_10);
const raised = (places, byM) => places.map(([lon, lat, heightM]) => [lon, lat, heightM + byM]);

describe('level ground', async () => {
  const built = await build(dish());

  test.each(STACKED)('%s holds the beam and leaves the air under it open', async (format) => {
    const holds = holder((await exported(format, built)).areas);
    expect([onAxis(2000), along(2000, 420), along(50, 0)].map(holds)).toEqual([true, false, true]);
  });

  test.each(['traccar', 'tile38'])('%s does not call the air above the ceiling clear', async (format) => {
    const { areas, said } = await exported(format, built);
    expect(holder(areas)(along(2700, 3000))).toBe(true);
    expect(said).toContain('nothing was assessed more than 500 m above the ground');
  });
});

describe('unknown ground', async () => {
  const built = await build(dish({ ground: { groundReference: 'unknown' } }));

  test.each(Object.keys(READERS))('%s gives no altitude', async (format) => {
    const { content, said } = await exported(format, built);
    expect(content + said).not.toMatch(/amsl|sea level|absolute/i);
  });

  test.each([...FLAT, 'traccar', 'tile38'])(
    '%s holds the zone however high the ground is',
    async (format) => {
      const { areas } = await exported(format, built);
      expect(escapes(areas, [...raised(edge, -400), ...raised(edge, 5000)], MAPS)).toEqual([]);
    },
  );

  test('KML is relative to the ground', async () => {
    const { areas, content, said } = await exported('kml', built);
    expect(content.match(/<altitudeMode>relativeToGround</g)).toHaveLength(
      content.match(/<Polygon>/g).length,
    );
    expect(escapes(areas, edge, MAPS)).toEqual([]);
    expect(said).toContain('relative to the ground');
  });
});

describe('ground that rises 1,000 m in a cliff, 1.5 km along the beam', async () => {
  // By PROJ, EGM96 is 48.39 m above the ellipsoid here.
  const groundEllipsoidM = 400 + 48.39;
  const heightsM = Float32Array.from(
    { length: 60 },
    (_, column) => groundEllipsoidM + (column >= 32 ? 1000 : 0),
  );
  const terrain = { westDeg: 7.7, eastDeg: 8.3, southDeg: 46.7, northDeg: 47.3, columns: 60, rows: 1 };
  const built = await build(dish({ airspace: { ceilingAglM: 120, terrainPath: 'cliff.tif' } }), {
    readTerrain: async () => ({
      terrain: { ...terrain, lowEllipsoidM: heightsM, highEllipsoidM: heightsM },
      stationGroundEllipsoidM: groundEllipsoidM,
      warnings: [],
    }),
  });
  // The beam climbs out of the airspace at 650 m, and passes through the air over the plateau at 6 km.
  const overPlateau = [5700, 6000, 6250].map(onAxis);

  test.each(Object.keys(READERS))(
    '%s holds the beam where the plateau lifts a drone into it',
    async (format) => {
      const { areas } = await exported(format, built);
      expect(escapes(areas, [onAxis(600), ...overPlateau], MAPS)).toEqual([]);
    },
  );

  test('a flat fence follows the ground by default, in separate shapes', async () => {
    const { areas, said } = await exported('qgc-plan', built);
    expect(holder(areas)(onAxis(3000))).toBe(false);
    expect(said).toContain('only up to 120 m above the ground beneath');
  });

  test("a flight ceiling counts from the station's ground, and may reach the plateau's airspace", async () => {
    const low = await exported('qgc-plan', built, { flightCeilingM: 120 });
    expect(holder(low.areas)(overPlateau[1])).toBe(false);
    expect(low.said).toMatch(
      /120 m above the station's ground \(5\d\d m AMSL\) or 120 m above the ground beneath, whichever is lower/,
    );
    expect(low.said).toContain('set “Flight ceiling above the terrain” to 120');
    expect(escapes((await exported('dji', built, { flightCeilingM: 1115 })).areas, overPlateau)).toEqual([]);
    await expect(exported('dji', built, { flightCeilingM: 1130 })).rejects.toThrow(/only up to 1120 m/);
  });

  test('a flight ceiling above the ground beneath holds what a flight that follows the terrain meets', async () => {
    const { areas, said } = await exported('qgc-plan', built, { flightCeilingAglM: 60 });
    // The beam's axis is 40 m above the plateau at 5.85 km, and 110 m above it at 6.25 km.
    expect(escapes(areas, [onAxis(300), onAxis(5850)])).toEqual([]);
    expect(areaM2(areas)).toBeLessThan(areaM2((await exported('qgc-plan', built)).areas));
    expect(said).toMatch(/only up to 60 m above the ground beneath\.[\s\S]*does not follow the ground/);
    await expect(exported('dji', built, { flightCeilingAglM: 121 })).rejects.toThrow(
      /only up to 120 m above the ground,/,
    );
  });
});

test.each([8, 179.99])(
  'over rough ground at %f° E, a ceiling above it fences just what a flight can reach',
  async (lonDeg) => {
    const random = seededRandom(4);
    const groundM = (column, row) => 140 + 60 * Math.sin(column / 5) * Math.cos(row / 7);
    const heightsM = Float32Array.from({ length: 6400 }, (_, cell) =>
      groundM(cell % 80, Math.floor(cell / 80)),
    );
    const box = { westDeg: lonDeg - 0.04, eastDeg: lonDeg + 0.04, southDeg: 46.96, northDeg: 47.04 };
    const terrain = storeTerrain({
      ...box,
      columns: 80,
      rows: 80,
      lowEllipsoidM: heightsM,
      highEllipsoidM: heightsM,
    });
    const westDeg = lonDeg > 179 ? -180 : lonDeg + 0.01;
    const prism = prismOf([boxRing(westDeg, 46.98, westDeg + 0.02, 47.02)], 220, 300);
    const geofence = fenceOf('rough', [lonDeg, 47], [prism]);
    geofence.airspace = { rangeM: 3000, ceilingAglM: 120, reliefM: 0, terrain };
    const { areas } = await exported('dji', { geofence }, { flightCeilingAglM: 50 });
    const points = Array.from({ length: 4000 }, () => [50 + 20 * random(), 20 + 40 * random()]);
    const over = (isWanted) =>
      points
        .filter(([column, row]) => isWanted(groundM(Math.floor(column), Math.floor(row))))
        .map(([column, row]) => [westDeg + (column - 50) / 1000, box.southDeg + row / 1000]);
    const [high, low] = [over((heightM) => heightM + 50 >= 220), over((heightM) => heightM < 150)];
    expect(Math.min(high.length, low.length)).toBeGreaterThan(200);
    expect(escapes(areas, high, ['planar'])).toEqual([]);
    expect(low.filter(holder(areas))).toEqual([]);
  },
);

describe('Traccar', () => {
  const written = async (...prisms) =>
    (await exported('traccar', { geofence: fenceOf('made', [8, 47], prisms) })).areas;

  test('keeps a floor or ceiling at sea level, which as 0 would be none', async () => {
    const box = [boxRing(8, 47, 8.01, 47.01)];
    const holds = holder(await written(prismOf(box, 30, 50), prismOf(box, 0, 30)));
    expect([-31, -10, 0, 10, 21].map((heightM) => holds([8.005, 47.005, heightM]))).toEqual([
      false,
      true,
      true,
      true,
      false,
    ]);
  });

  test('gets a long ring with a hole as pieces that fit its column and leave no seam', async () => {
    const circle = (radiusM, corners) =>
      Array.from({ length: corners + 1 }, (_, at) =>
        travel([-120.5, -47], (-360 * (at % corners)) / corners, radiusM).map((deg) => +deg.toFixed(7)),
      );
    const areas = await written(prismOf([circle(3000, 900), circle(1000, 200).reverse()], 100, 200));
    const holds = holder(areas);
    const places = [1001, 2000, 2999].flatMap((radiusM) => circle(radiusM, 72));
    expect(
      escapes(
        areas,
        places.map((place) => [...place, 100]),
        ['planar'],
      ),
    ).toEqual([]);
    expect(holds([-120.5, -47, 100])).toBe(false);
    expect(areaM2(areas) / (Math.PI * (3000 ** 2 - 1000 ** 2))).toBeCloseTo(1, 3);
  });
});
