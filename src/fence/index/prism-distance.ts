import { between } from '../../base/spans.js';
import { clamp } from '../../base/units.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { metresPerDeg } from './leg.js';
import { outlineHolds, visitEdges } from './outline.js';
import type { IndexedPrism } from './prism-table.js';

export interface Approach {
  /** Along the line. */
  share: number;
  /** The nearest point of the outline's area. */
  target: LonLat;
  verticalM: number;
}

/**
 * Where a short line comes closest to a prism, if that is within `withinM`. The line's height above the
 * prism's roof, or below its floor, runs linearly from `fromGapM` to `toGapM`. That makes each wall a
 * segment at height 0, and the question one of two segments in space.
 */
export function approachOutline(
  prism: IndexedPrism,
  [from, to]: [LonLat, LonLat],
  [fromGapM, toGapM]: [number, number],
  withinM: number,
): Approach | undefined {
  let best: Approach | undefined;
  let bestM2 = withinM ** 2;
  const leastGapM2 = Math.min(fromGapM, toGapM) ** 2;
  // Over the roof the gap is least at an end of the line, or where the line crosses a wall.
  for (const [share, end, gapM] of [[0, from, fromGapM] as const, [1, to, toGapM] as const]) {
    if (gapM ** 2 < bestM2 && outlineHolds(prism, end[0], end[1])) {
      bestM2 = gapM ** 2;
      best = { share, target: end, verticalM: gapM };
    }
  }
  // The scale half-way to the outline keeps far distances right as well.
  const [eastScale, northScale] = metresPerDeg(
    (from[1] + clamp(from[1], prism.southDeg, prism.northDeg)) / 2,
  );
  const ux = (to[0] - from[0]) * eastScale;
  const uy = (to[1] - from[1]) * northScale;
  const uz = toGapM - fromGapM;
  const uu = ux * ux + uy * uy + uz * uz;
  const [westDeg, eastDeg] = [Math.min(from[0], to[0]), Math.max(from[0], to[0])];
  const [southDeg, northDeg] = [Math.min(from[1], to[1]), Math.max(from[1], to[1])];
  const mayBeNearer = (lonA: number, latA: number, lonB: number, latB: number): boolean => {
    const eastM = Math.max(0, lonA - eastDeg, westDeg - lonB) * eastScale;
    const northM = Math.max(0, latA - northDeg, southDeg - latB) * northScale;
    return eastM * eastM + northM * northM + leastGapM2 < bestM2;
  };
  visitEdges(prism, mayBeNearer, (lonA, latA, lonB, latB) => {
    const wx = (from[0] - lonA) * eastScale;
    const wy = (from[1] - latA) * northScale;
    const vx = (lonB - lonA) * eastScale;
    const vy = (latB - latA) * northScale;
    const uv = ux * vx + uy * vy;
    const vv = vx * vx + vy * vy;
    const uw = ux * wx + uy * wy + uz * fromGapM;
    const vw = vx * wx + vy * wy;
    const skew = uu * vv - uv * uv;
    const firstGuess = skew > 0 ? clamp((uv * vw - vv * uw) / skew, 0, 1) : 0;
    const onEdge = vv > 0 ? clamp((vw + firstGuess * uv) / vv, 0, 1) : 0;
    const share = uu > 0 ? clamp((onEdge * uv - uw) / uu, 0, 1) : 0;
    const verticalM = fromGapM + share * uz;
    const distanceM2 =
      (wx + share * ux - onEdge * vx) ** 2 + (wy + share * uy - onEdge * vy) ** 2 + verticalM ** 2;
    if (distanceM2 < bestM2) {
      bestM2 = distanceM2;
      best = { share, target: [between(lonA, lonB, onEdge), between(latA, latB, onEdge)], verticalM };
    }
  });
  return best;
}
