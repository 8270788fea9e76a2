import { commonSpans, mergeSpans, type Spans, whereNotNegative } from '../../base/spans.js';
import type { Bounds } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { overlap } from './boxes.js';
import { metresPerDeg } from './leg.js';
import { type PackedOutline, visitEdges } from './outline.js';

/**
 * The parts of a line that pass within `radiusM` of a polygon's edges. Distances are taken at the smallest
 * scale found in `bounds`, which must hold the line's whole corridor, so they err towards near.
 */
export function spansNearEdges(
  outline: PackedOutline,
  [from, to]: [LonLat, LonLat],
  radiusM: number,
  bounds: Bounds,
): Spans {
  const [south, north] = [metresPerDeg(bounds.southDeg), metresPerDeg(bounds.northDeg)];
  const [eastScale, northScale] = [Math.min(south[0], north[0]), Math.min(south[1], north[1])];
  const [ux, uy] = [(to[0] - from[0]) * eastScale, (to[1] - from[1]) * northScale];
  const uu = ux * ux + uy * uy;
  const within = (start: number, change: number, low: number, high: number): Spans =>
    commonSpans(
      whereNotNegative(start - low, start + change - low),
      whereNotNegative(high - start, high - start - change),
    );
  const isNear = (westDeg: number, southDeg: number, eastDeg: number, northDeg: number): boolean =>
    overlap(bounds, { westDeg, southDeg, eastDeg, northDeg });
  const spans: Spans = [];
  visitEdges(outline, isNear, (lonA, latA, lonB, latB) => {
    const wx = (from[0] - lonA) * eastScale;
    const wy = (from[1] - latA) * northScale;
    const vx = (lonB - lonA) * eastScale;
    const vy = (latB - latA) * northScale;
    const edgeM = Math.sqrt(vx * vx + vy * vy);
    if (Math.sqrt(wx * wx + wy * wy) > radiusM + edgeM + Math.sqrt(uu)) return;
    // A disc round the edge's first vertex, and a band along the edge.
    const closest = uu > 0 ? -(ux * wx + uy * wy) / uu : 0;
    const spareM2 = radiusM ** 2 - (wx + closest * ux) ** 2 - (wy + closest * uy) ** 2;
    const half = uu > 0 ? Math.sqrt(spareM2 / uu) : 1;
    if (spareM2 >= 0) spans.push(...commonSpans([closest - half, closest + half], [0, 1]));
    if (edgeM === 0) return;
    const along = within((wx * vx + wy * vy) / edgeM, (ux * vx + uy * vy) / edgeM, 0, edgeM);
    const across = within((wx * vy - wy * vx) / edgeM, (ux * vy - uy * vx) / edgeM, -radiusM, radiusM);
    spans.push(...commonSpans(along, across));
  });
  return mergeSpans(spans);
}
