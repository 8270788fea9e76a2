import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { splitPolygon } from '../../src/formats/split.js';
import { ringAround } from './utm/made-up.js';
import { flatHolds, sphereAreaM2, sphereHolds, touchesItself } from './utm/sphere.js';

const LIMITS = { maxVertices: 1000, maxAreaM2: 2500e6 };
const random = seededRandom(5);
const hole = (centre, radiusM) => ringAround(centre, radiusM, 9).toReversed();
const closed = (ring) => [...ring, ring[0]];
const alongParallel = (latDeg, lons) => lons.map((lonDeg) => [lonDeg, latDeg]);

const POLYGONS = {
  'a ring round a hole at 78° N': [ringAround([15, 78], 20_000), hole([15, 78], 5000)],
  'three holes': [
    ringAround([10, -50], 9000),
    hole([9.95, -50], 900),
    hole([10, -50.03], 900),
    hole([10.05, -50], 900),
  ],
  '11,000 km²': [ringAround([-147, 65], 60_000, 24)],
  '2,500 jagged vertices': [ringAround([0, 0], () => 5000 + 2000 * random(), 2500)],
  'a hole that touches the outer ring': [
    closed([
      [10, 50],
      [10.1, 50],
      [10.1, 50.1],
      [10, 50.1],
    ]),
    closed([
      [10, 50],
      [10.02, 50.05],
      [10.05, 50.02],
    ]),
  ],
  'vertices in line along a parallel': [
    closed([
      ...alongParallel(78, [14, 14.25, 14.5, 14.75, 15, 15.25, 15.5, 15.75, 16]),
      [16, 78.1],
      [14, 78.1],
    ]),
    hole([15.1, 78.05], 500),
  ],
  'a notch that a geodesic cuts through': [
    closed([
      [14, 78],
      [16, 78],
      [16, 78.1],
      [15, 78.0005],
      [14, 78.1],
    ]),
  ],
  'a side on the 180th meridian': [
    closed([
      [179.8, 10],
      [180, 10],
      [180, 10.2],
      [179.8, 10.2],
    ]),
    hole([179.9, 10.1], 900),
  ],
};

/** Places up to 300 m north or south of an edge, most of them far closer. */
function placesNearEdges(polygon, count) {
  const edges = polygon.flatMap((ring) => ring.slice(1).map((to, index) => [ring[index], to]));
  return Array.from({ length: count }, () => {
    const [from, to] = edges[Math.floor(random() * edges.length)];
    const share = random();
    const offsetDeg = (random() < 0.5 ? -3e-3 : 3e-3) * 1e-5 ** random();
    return [
      from[0] + share * (to[0] - from[0]) + offsetDeg * (random() - 0.5),
      from[1] + share * (to[1] - from[1]) + offsetDeg,
    ];
  });
}

test.each(Object.keys(POLYGONS))('splits a polygon with %s into simple pieces that hold it', (name) => {
  const polygon = POLYGONS[name];
  const outlines = splitPolygon(polygon, LIMITS);
  expect(outlines.length).toBeGreaterThan(1);
  for (const { vertices, areaM2 } of outlines) {
    expect(vertices.length).toBeGreaterThanOrEqual(3);
    expect(vertices.length).toBeLessThanOrEqual(1000);
    expect(touchesItself(vertices)).toBe(false);
    expect(sphereAreaM2(vertices)).toBeLessThanOrEqual(areaM2);
    expect(areaM2).toBeLessThanOrEqual(2500e6);
  }
  const inPolygon = sphereHolds(polygon);
  const inPieces = outlines.map(({ vertices }) => sphereHolds([vertices]));
  const places = placesNearEdges(polygon, 2000).filter(
    (place) => inPolygon(place) && flatHolds(polygon, place),
  );
  expect(places.length).toBeGreaterThan(200);
  expect(places.filter((place) => !inPieces.some((holds) => holds(place)))).toEqual([]);
  expect(places.filter((place) => !outlines.some(({ vertices }) => flatHolds([vertices], place)))).toEqual(
    [],
  );
});

test('leaves a hole open', () => {
  const outlines = splitPolygon(POLYGONS['a ring round a hole at 78° N'], LIMITS);
  expect(outlines.filter(({ vertices }) => sphereHolds([vertices])([15.01, 78.01]))).toEqual([]);
});

test('leaves a polygon that is within the limits as it is', () => {
  const ring = ringAround([10, 50], 1000);
  expect(splitPolygon([ring], LIMITS).map(({ vertices }) => vertices)).toEqual([ring.slice(0, -1)]);
});
