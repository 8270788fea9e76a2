import type { PlanePoint } from '../geo/frame.js';
import { growOutline } from './place.js';
import { simplifyOutward } from './simplify.js';

/** Offsetting is slow on thousands of vertices, and this many lose nothing that a fence could keep. */
const VERTICES_BEFORE_OFFSET = 600;

/** Traced rings with everything within `distanceM` of them, and without crossings. */
export function widenRings(rings: PlanePoint[][], distanceM: number, holes = true): PlanePoint[][] {
  return growOutline(
    simplifyOutward([{ rings, weight: 1 }], VERTICES_BEFORE_OFFSET + 6 * rings.length)[0].rings,
    distanceM,
    holes,
  );
}
