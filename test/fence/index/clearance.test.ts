import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { FenceIndex } from '../../../src/fence/index/fence-index.js';
import {
  at,
  boxFence,
  fenceOf,
  geodesic,
  inPrismByTurf,
  randomFence,
  wrapLon,
} from '../../support/made-up-fences.js';

const groundM = (a, b) => geodesic.Inverse(a[1], a[0], b[1], b[0]).s12;
const mix = (a, b, share) => a.map((value, axis) => value + share * (b[axis] - value));

/** The least of a function that falls and then rises on [0, 1]. */
function least(f) {
  let [low, high] = [0, 1];
  for (let step = 0; step < 25; step++) {
    const [a, b] = [low + (high - low) * 0.45, low + (high - low) * 0.55];
    if (f(a) < f(b)) high = b;
    else low = a;
  }
  return f(low);
}

function distanceByGeodesics(fence, point) {
  const distances = fence.prisms.map((prism) => {
    const upM = Math.max(
      0,
      point[2] - prism.upperEllipsoidM,
      prism.fromSurface ? 0 : prism.lowerEllipsoidM - point[2],
    );
    if (inPrismByTurf(prism, [point[0], point[1], prism.upperEllipsoidM])) return upM;
    const edges = prism.rings.flatMap((ring) =>
      ring.slice(1).map((end, i) => least((share) => groundM(point, mix(ring[i], end, share)))),
    );
    return Math.hypot(upM, Math.min(...edges));
  });
  return Math.min(...distances);
}

test('the distance is over the ground beside a prism, vertical over it, and 0 inside', () => {
  const index = new FenceIndex([boxFence(), boxFence('far', 11), fenceOf('empty', [10.02, 0], [])]);
  const besideM = groundM([10.01, 0], [10.02, 0]);
  expect(index.nearest(at(10.02, 0, 150)).distanceM).toBeCloseTo(besideM, 6);
  expect(index.nearest(at(10.02, 0, 500)).distanceM).toBeCloseTo(Math.hypot(besideM, 300), 6);
  expect(index.nearest(at(10, 0, 60))).toMatchObject({
    zoneId: 'box',
    distanceM: 40,
    horizontalM: 0,
    verticalM: 40,
  });
  expect(index.nearest(at(10, 0, 60), { reference: 'AMSL' }).distanceM).toBe(10);
  expect(index.nearest(at(11, 0, 150))).toMatchObject({ zoneId: 'far', distanceM: 0 });
});

test('a fence on the other side of the Earth is found, unless a limit is given or there is none', () => {
  const index = new FenceIndex([boxFence()]);
  expect(index.nearest(at(-160, 0, 150)).distanceM / groundM([-160, 0], [9.99, 0])).toBeCloseTo(1, 4);
  expect(index.nearest(at(10.02, 0, 150), { withinM: 1000 })).toBeUndefined();
  expect(index.nearest(at(10.02, 0, 150), { withinM: 1200 }).zoneId).toBe('box');
  expect(new FenceIndex([]).nearest(at(0, 0, 0))).toBeUndefined();
});

test('distances from points match a search along every edge by geodesics', () => {
  const random = seededRandom(3);
  for (const place of [
    [180, -17],
    [15.4, 78.2],
    [-75.5, 37.9],
  ]) {
    const fence = randomFence(random, 'a', place);
    const index = new FenceIndex([fence]);
    for (const spreadDeg of [0.03, 0.06, 0.1, 1, 10]) {
      const point = [
        wrapLon(place[0] + spreadDeg * (random() - 0.5)),
        place[1] + spreadDeg * (random() - 0.5),
        300 * random(),
      ];
      const expectedM = distanceByGeodesics(fence, point);
      expect(Math.abs(index.nearest(at(...point)).distanceM - expectedM)).toBeLessThan(
        0.01 + 1e-4 * expectedM,
      );
    }
  }
});

test('a route is as near as the nearest point on it, and says where that is', () => {
  const random = seededRandom(4);
  for (const place of [
    [180, 0],
    [15.4, 60],
  ]) {
    const index = new FenceIndex([randomFence(random, 'a', place)]);
    for (let i = 0; i < 20; i++) {
      const ends = [0, 1].map(() => [
        place[0] + 0.1 * (random() - 0.5),
        place[1] + 0.1 * (random() - 0.5),
        100 + 300 * random(),
      ]);
      const position = ([lonDeg, latDeg, heightM]) => at(wrapLon(lonDeg), latDeg, heightM);
      const found = index.nearest(ends.map(position));
      const sampled = Array.from(
        { length: 101 },
        (_, step) => index.nearest(position(mix(...ends, step / 100))).distanceM,
      );
      expect(found.distanceM).toBeLessThan(Math.min(...sampled) + 0.01);
      expect(index.nearest(found.position).distanceM).toBeCloseTo(found.distanceM, 1);
    }
  }
});

test('a route names the leg that comes nearest', () => {
  const route = [at(9, 0, 50), at(9.98, 0, 50), at(10.02, 0, 90), at(11, 0, 50)];
  const found = new FenceIndex([boxFence()]).nearest(route);
  // It leaves the box's footprint at 80 m, and goes on climbing at 40 m in 4,453 m.
  expect(found.leg).toBe(1);
  expect(found.distanceM).toBeCloseTo(20 * Math.cos(Math.atan(40 / 4452.8)), 4);
});

test('only prisms in force count, and over unknown ground only the distance over the ground', () => {
  const timed = boxFence();
  timed.prisms[0].validTo = '1970-01-01T00:01:00Z';
  const index = new FenceIndex([timed, boxFence('unknown', 11, { station: { groundKnown: false } })]);
  expect([0, 61_000].map((timeMs) => index.nearest(at(10, 0, 0, { timeMs })).zoneId)).toEqual([
    'box',
    'unknown',
  ]);
  expect(index.nearest(at(11, 0, 5000)).distanceM).toBe(0);
  expect(index.nearest(at(11, 0, 5000), { reference: 'AGL' }).distanceM).toBe(4800);
});
