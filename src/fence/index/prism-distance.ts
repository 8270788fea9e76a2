import { between } from '../../base/spans.js';
import { clamp } from '../../base/units.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { metresPerDeg } from './leg.js';
import {
  EAST,
  FIRST,
  HEADER,
  LAST,
  NORTH,
  outlineHolds,
  type PackedPolygon,
  SOUTH,
  WEST,
} from './outline.js';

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
  outline: PackedPolygon,
  [from, to]: [LonLat, LonLat],
  [fromGapM, toGapM]: [number, number],
  withinM: number,
): Approach | undefined {
  let best: Approach | undefined;
  let bestM2 = withinM ** 2;
  const leastGapM2 = Math.min(fromGapM, toGapM) ** 2;
  // Over the roof the gap is least at an end of the line, or where the line crosses a wall.
  for (const [share, place, gapM] of [[0, from, fromGapM] as const, [1, to, toGapM] as const]) {
    if (gapM ** 2 < bestM2 && outlineHolds(outline, place[0], place[1])) {
      bestM2 = gapM ** 2;
      best = { share, target: place, verticalM: gapM };
    }
  }
  // The scale half-way to the outline keeps far distances right as well.
  const [eastScale, northScale] = metresPerDeg((from[1] + outline[(outline[FIRST] | 0) + 1]) / 2);
  const ux = (to[0] - from[0]) * eastScale;
  const uy = (to[1] - from[1]) * northScale;
  const uz = toGapM - fromGapM;
  const uu = ux * ux + uy * uy + uz * uz;
  const [westDeg, eastDeg] = [Math.min(from[0], to[0]), Math.max(from[0], to[0])];
  const [southDeg, northDeg] = [Math.min(from[1], to[1]), Math.max(from[1], to[1])];
  for (let run = 0; run < outline[FIRST]; run += HEADER) {
    const eastM = Math.max(0, outline[run + WEST] - eastDeg, westDeg - outline[run + EAST]) * eastScale;
    const northM = Math.max(0, outline[run + SOUTH] - northDeg, southDeg - outline[run + NORTH]) * northScale;
    if (eastM * eastM + northM * northM + leastGapM2 >= bestM2) continue;
    for (let at = outline[run + FIRST] | 0; at < outline[run + LAST]; at += 2) {
      const wx = (from[0] - outline[at]) * eastScale;
      const wy = (from[1] - outline[at + 1]) * northScale;
      const vx = (outline[at + 2] - outline[at]) * eastScale;
      const vy = (outline[at + 3] - outline[at + 1]) * northScale;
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
        const target: LonLat = [
          between(outline[at], outline[at + 2], onEdge),
          between(outline[at + 1], outline[at + 3], onEdge),
        ];
        best = { share, target, verticalM };
      }
    }
  }
  return best;
}
