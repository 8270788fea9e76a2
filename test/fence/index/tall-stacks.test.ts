// The index passes over most of a tall stack by coarse blocks, a search by height and each outline's cells.
import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { FenceIndex } from '../../../src/fence/index/fence-index.js';
import { at, fenceOf, inPrismByTurf, prismOf, starRing } from '../../support/made-up-fences.js';

/** A slanted beam in layers of uneven height, of which some overlap and some leave a gap. */
function slantedStack(random, count) {
  let floorM = 0;
  const prisms = Array.from({ length: count }, (_, layer) => {
    const middle = [10 + 0.05 * (layer / count), 50 - 0.02 * (layer / count)];
    const [lowM, tallM] = [floorM, 1 + Math.floor(60 * random())];
    floorM += Math.round(tallM * (0.5 + random()));
    const ring = starRing(random, middle, [0.001, 0.004], 8 + Math.floor(40 * random()));
    return prismOf([ring], lowM, lowM + tallM, { layer, fromSurface: layer === 0 });
  });
  /** Beside a prism, and often just at its floor or its roof. */
  const nearby = () => {
    const { rings, lowerEllipsoidM, upperEllipsoidM } = prisms[Math.floor(count * random())];
    const [lonDeg, latDeg] = rings[0][0].map((deg) => deg + 0.012 * (random() - 0.5));
    const heightsM = [lowerEllipsoidM, upperEllipsoidM, lowerEllipsoidM + 120 * (random() - 0.5)];
    return [lonDeg, latDeg, heightsM[Math.floor(3 * random())]];
  };
  return { prisms, nearby, index: new FenceIndex([fenceOf('beam', [10, 50], prisms)]) };
}

test.each([1, 2, 7, 64, 100])('points round %i layers are inside where Turf says', (count) => {
  const { prisms, nearby, index } = slantedStack(seededRandom(count), count);
  const points = Array.from({ length: 1500 }, nearby);
  for (const [reference, datum] of [
    ['WGS84', 'Ellipsoid'],
    ['AMSL', 'Amsl'],
    // The station's ground is the ellipsoid.
    ['AGL', 'Ellipsoid'],
  ]) {
    const expected = points.map((point) => prisms.some((prism) => inPrismByTurf(prism, point, datum)));
    const found = index.containsMany(Float64Array.from(points.flat()), { reference });
    expect(Array.from(found, (status) => status === 1)).toEqual(expected);
    expect(expected.filter(Boolean).length).toBeGreaterThan(20);
  }
});

test('a short leg that has a point inside by Turf is found to enter, unless its zone is excepted', () => {
  const random = seededRandom(3);
  const { prisms, nearby, index } = slantedStack(random, 50);
  let entered = 0;
  for (let trial = 0; trial < 2000; trial++) {
    const middle = nearby();
    if (!prisms.some((prism) => inPrismByTurf(prism, middle))) continue;
    const step = [0.0004, 0.0004, 40].map((size) => size * (random() - 0.5));
    const leg = [-1, 1].map((sign) => at(...middle.map((value, axis) => value + sign * step[axis])));
    expect(index.findEntries(leg)).not.toEqual([]);
    expect(index.findEntries(leg, { exceptZoneIds: ['beam'] })).toEqual([]);
    entered++;
  }
  expect(entered).toBeGreaterThan(200);
});
