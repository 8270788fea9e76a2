import { FULL_TURN_RAD } from '../../base/units.js';
import type { PlanePoint } from '../../geo/frame.js';
import { growMitred, resolveRings, scaleRings, turn } from '../../geo/polygons.js';
import { planeDistanceM } from './circles.js';
import { MM_PER_M } from './precision.js';

/** An edge passes over no more than this many vertices, and a corner stands for no more. */
const MAX_SPAN = 32;
/** An edge that touches a single vertex is tried in directions about this far apart. */
const PIVOT_RAD = FULL_TURN_RAD / 120;
const ORIGIN: PlanePoint = [0, 0];

/** A line through one vertex, or through two that has those between them on its inner side. */
interface Side {
  from: number;
  to: number;
  along: PlanePoint;
  /** The run of vertices round those that are on its inner side. */
  firstInside: number;
  lastInside: number;
}

const minus = (a: PlanePoint, b: PlanePoint): PlanePoint => [a[0] - b[0], a[1] - b[1]];
const cross = (a: PlanePoint, b: PlanePoint): number => a[0] * b[1] - a[1] * b[0];

/** Directions between those of the two edges of a convex vertex. */
function pivots(before: PlanePoint, vertex: PlanePoint, after: PlanePoint): PlanePoint[] {
  const [arriving, leaving] = [minus(vertex, before), minus(after, vertex)];
  const turnRad = Math.atan2(cross(arriving, leaving), arriving[0] * leaving[0] + arriving[1] * leaving[1]);
  const steps = Math.ceil(turnRad / PIVOT_RAD);
  return Array.from({ length: Math.max(0, steps - 1) }, (_, step) => {
    const rad = Math.atan2(arriving[1], arriving[0]) + (turnRad * (step + 1)) / steps;
    return [Math.cos(rad), Math.sin(rad)];
  });
}

/** In the order of their first vertices. */
function findSides(points: PlanePoint[]): Side[] {
  const sides: Side[] = [];
  const end = points.length - 1;
  const add = (from: number, to: number, along: PlanePoint): void => {
    const isInside = (at: number): boolean => cross(along, minus(points[at], points[from])) >= 0;
    for (let between = from + 1; between < to; between++) if (!isInside(between)) return;
    let [firstInside, lastInside] = [from, to];
    while (firstInside > Math.max(0, from - MAX_SPAN) && isInside(firstInside - 1)) firstInside--;
    while (lastInside < Math.min(end, to + MAX_SPAN) && isInside(lastInside + 1)) lastInside++;
    sides.push({ from, to, along, firstInside, lastInside });
  };
  for (let from = 0; from < end; from++) {
    if (from > 0)
      for (const along of pivots(points[from - 1], points[from], points[from + 1])) add(from, from, along);
    for (let to = from + 1; to <= Math.min(end, from + MAX_SPAN); to++)
      add(from, to, minus(points[to], points[from]));
  }
  return sides;
}

/** Where one side runs on into the next, if the vertices between them then stay inside. */
function cornerOf(points: PlanePoint[], one: Side, next: Side): PlanePoint | undefined {
  const left = points[one.to];
  // An edge that ends on its only vertex could turn inward.
  if (one.to === next.from) return one.from < one.to && next.from < next.to ? left : undefined;
  if (one.lastInside < next.firstInside) return undefined;
  const bend = cross(one.along, next.along);
  if (bend > 0 && (one.lastInside < next.from || next.firstInside > one.to)) return undefined;
  const gap = minus(points[next.from], left);
  const [onward, back] = [cross(gap, next.along) / bend, cross(one.along, gap) / bend];
  if (!(onward >= 0 && back >= 0 && onward < Infinity)) return undefined;
  return [left[0] + onward * one.along[0], left[1] + onward * one.along[1]];
}

/**
 * The ring of least area and at most `count` vertices that holds a counter-clockwise ring, among those whose
 * edges each touch two of its vertices, or one in a direction that is tried. It is a shortest path over those edges, with the terms of the shoelace
 * formula as lengths. Greedy simplification is quicker, and falls well short of this on a star.
 */
export function leastRingAround(ring: PlanePoint[], count: number): PlanePoint[] | undefined {
  // The path needs a start, and the longest edge is likely to be part of the answer.
  const lengthsM = ring.map((point, at) => planeDistanceM(point, ring[(at + 1) % ring.length]));
  const start = lengthsM.indexOf(Math.max(...lengthsM));
  const points = Array.from({ length: ring.length + 2 }, (_, at) => ring[(start + at) % ring.length]);
  const sides = findSides(points);
  const width = count + 1;
  // For each side and each number of corners before it: twice the least area so far, and the side before.
  const areas = new Float64Array(sides.length * width).fill(Infinity);
  const before = new Int32Array(sides.length * width);
  areas[0] = 0;
  for (const [at, one] of sides.entries()) {
    for (let nextAt = at + 1; sides[nextAt]?.from <= one.to + MAX_SPAN; nextAt++) {
      const next = sides[nextAt];
      const corner = next.from >= one.to && cornerOf(points, one, next);
      if (!corner) continue;
      const [b, c, d] = [points[one.to], points[next.from], points[next.to]];
      const added = turn(ORIGIN, b, corner) + turn(ORIGIN, corner, c) + turn(ORIGIN, c, d);
      for (let used = 0; used < count; used++) {
        const [area, cell] = [areas[at * width + used] + added, nextAt * width + used + 1];
        if (area >= areas[cell]) continue;
        areas[cell] = area;
        before[cell] = at;
      }
    }
  }

  // The last side is the first again.
  let at = sides.length - 1;
  const totals = areas.subarray(at * width);
  const leastArea = Math.min(...totals);
  if (leastArea === Infinity) return undefined;
  const corners: PlanePoint[] = [];
  for (let used = totals.indexOf(leastArea); used > 0; used--) {
    const previous = before[at * width + used];
    corners.unshift(cornerOf(points, sides[previous], sides[at]) as PlanePoint);
    at = previous;
  }
  return holds(corners, ring) ? corners : undefined;
}

/** Sides are judged only against the vertices near them, so the whole is checked, to the rounding of the check. */
function holds(outer: PlanePoint[], inner: PlanePoint[]): boolean {
  const grown = growMitred(resolveRings(scaleRings([outer], MM_PER_M)).flat(), 5, 2);
  return (
    resolveRings([...scaleRings([inner], MM_PER_M), ...grown.map((ring) => ring.toReversed())]).length === 0
  );
}
