import type { PlanePoint } from '../../geo/frame.js';
import { growRounded, resolveRings, scaleRings } from '../../geo/polygons.js';
import { simplifyOutward } from './simplify.js';

export const MM_PER_M = 1000;
/** The map's scale is true at the antenna's height, and short by up to 9 km / 6,330 km = 0.14 % on ground far below. */
export const MAP_SCALE_ALLOWANCE = 1.002;
/** Offsetting is slow on thousands of vertices, and this many lose nothing that a fence could keep. */
const VERTICES_BEFORE_OFFSET = 600;

/** Rings without overlaps or crossings, in millimetres. */
export function resolvedMm(rings: PlanePoint[][], holes: boolean): PlanePoint[][] {
  return withoutHoles(resolveRings(scaleRings(rings, MM_PER_M)), holes).flat();
}

export function withoutHoles(polygons: PlanePoint[][][], keep: boolean): PlanePoint[][][] {
  return keep || polygons.every((rings) => rings.length === 1)
    ? polygons
    : resolveRings(polygons.map(([outer]) => outer));
}

/** The inside of some rings and everything within a distance of it, as rings that do not cross. */
export function growOutline(rings: PlanePoint[][], distanceM: number, holes = true): PlanePoint[][] {
  const grown = growRounded(resolvedMm(rings, holes), MAP_SCALE_ALLOWANCE * distanceM * MM_PER_M + 1);
  return scaleRings(withoutHoles(resolveRings(grown), holes).flat(), 1 / MM_PER_M);
}

/**
 * Traced rings with everything within `distanceM` of them, and without crossings.
 * @param maxVertices A layer of a tall stack will keep few, and can start with fewer than usual.
 */
export function widenRings(
  rings: PlanePoint[][],
  distanceM: number,
  { holes = true, maxVertices = Infinity } = {},
): PlanePoint[][] {
  const vertices = Math.min(VERTICES_BEFORE_OFFSET, maxVertices);
  return growOutline(
    simplifyOutward([{ rings, weight: 1 }], vertices + 6 * rings.length)[0].rings,
    distanceM,
    holes,
  );
}
