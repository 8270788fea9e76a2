import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { StationFrame } from '../../src/geo/frame.js';
import { Section } from '../../src/geo/section.js';
import { closedRanges } from '../../src/zone/closed-air.js';

test('a ray is closed exactly where its points lie in a band, also when it dips and rises again', () => {
  const random = seededRandom(3);
  const section = new Section(new StationFrame({ lonDeg: 0, latDeg: 50, heightEllipsoidM: 300 }), 1);
  const ascending = (count, from, to) =>
    Array.from({ length: count }, () => from + (to - from) * random()).sort((a, b) => a - b);
  const holds = (spans, value) => spans.filter((end) => end < value).length % 2 === 1;
  let closed = 0;
  for (let draw = 0; draw < 300; draw++) {
    const edgesM = ascending(6, -300, draw % 5 === 0 ? -1 : 300);
    const bands = edgesM
      .slice(1)
      .map((highM, at) => ({
        lowM: edgesM[at],
        highM,
        distancesM: ascending(4, -2e4, 1e5).map((m) => Math.max(0, m)),
      }))
      .filter(() => random() < 0.8);
    const elevationRad = 0.02 * (random() - 0.6);
    const [sin, cos] = [Math.sin(elevationRad), Math.cos(elevationRad)];
    const rangesM = closedRanges(section, bands)(sin, cos);
    expect(rangesM).toEqual(rangesM.toSorted((a, b) => a - b));
    for (const rangeM of ascending(40, 0, 1e5)) {
      const [outM, upM] = [rangeM * cos, section.radiusM + rangeM * sin];
      const [heightM, distanceM] = [Math.hypot(outM, upM) - section.radiusM, (section.radiusM * outM) / upM];
      const inside = bands.some(
        ({ lowM, highM, distancesM }) => heightM > lowM && heightM < highM && holds(distancesM, distanceM),
      );
      expect(holds(rangesM, rangeM)).toBe(inside);
      closed += Number(inside);
    }
  }
  expect(closed).toBeGreaterThan(500);
});
