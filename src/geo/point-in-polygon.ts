import { orient2d } from 'robust-predicates';

/** What one edge tells of a point. The first two are the number of crossings. */
export const MISSES = 0;
export const CROSSES = 1;
export const TOUCHES = 2;

/**
 * Whether the edge from a to b crosses the ray due east of a point, or touches the point. An edge owns its lower
 * end and not its upper one, so a ray through a vertex is counted once. The answer is exact.
 */
export function meetEdge(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  if ((ay > y && by > y) || (ay < y && by < y) || (ax < x && bx < x)) return MISSES;
  const straddles = ay > y !== by > y;
  if (ax > x && bx > x) return straddles ? CROSSES : MISSES;
  // Negative when the point lies to the left of the edge, with y upward.
  const side = orient2d(ax, ay, bx, by, x, y);
  if (side === 0) return TOUCHES;
  return straddles && side < 0 === by > ay ? CROSSES : MISSES;
}

/** Whether a point is in or on a polygon, by the even-odd rule. The rings may be open or closed. */
export function ringsHold(rings: readonly (readonly number[])[][], [x, y]: readonly number[]): boolean {
  let crossings = 0;
  for (const ring of rings) {
    for (let to = 0, from = ring.length - 1; to < ring.length; from = to++) {
      const met = meetEdge(ring[from][0], ring[from][1], ring[to][0], ring[to][1], x, y);
      if (met === TOUCHES) return true;
      crossings += met;
    }
  }
  return crossings % 2 === 1;
}
