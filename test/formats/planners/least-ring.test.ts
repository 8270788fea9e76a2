import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { leastRingAround } from '../../../src/formats/flat/least-ring.js';
import { flatArea, flatHolds } from '../utm/sphere.js';

const star = (count, radiusAt) =>
  Array.from({ length: count }, (_, at) => {
    const [angle, radiusM] = [(2 * Math.PI * at) / count, radiusAt(at)];
    return [radiusM * Math.cos(angle), radiusM * Math.sin(angle)];
  });

test.each([4, 6, 12])('the least ring of %i vertices round a circle is the regular one', (count) => {
  const apothemM = 1000 * Math.cos(Math.PI / 96);
  const ring = leastRingAround(
    star(96, () => 1000),
    count,
  );
  expect(flatArea(ring)).toBeCloseTo(count * apothemM ** 2 * Math.tan(Math.PI / count), 3);
});

test('the least triangle round a square has twice its area, and touches one corner in passing', () => {
  const square = star(4, () => 1000);
  expect(flatArea(leastRingAround(square, 3)) / flatArea(square)).toBeCloseTo(2, 9);
});

test('it holds any star, in no more vertices than asked for', () => {
  const random = seededRandom(8);
  let found = 0;
  for (let run = 0; run < Number(process.env.BEAMFENCE_RUNS ?? 30); run++) {
    const roughness = random();
    const points = star(40 + Math.floor(80 * random()), () => 1000 * (1 - roughness * random()));
    const count = 8 + Math.floor(40 * random());
    const ring = leastRingAround(points, count);
    if (!ring) continue;
    found++;
    expect(ring.length).toBeLessThanOrEqual(count);
    const edge = points.flatMap(([x, y], at) =>
      [0, 0.3, 0.7].map((share) => [
        x + share * (points.at(at - 1)[0] - x),
        y + share * (points.at(at - 1)[1] - y),
      ]),
    );
    // Drawn a little towards the centre, from which the whole star is seen.
    expect(edge.filter(([x, y]) => !flatHolds([ring], [0.9999 * x, 0.9999 * y]))).toEqual([]);
  }
  expect(found).toBeGreaterThan(20);
});
