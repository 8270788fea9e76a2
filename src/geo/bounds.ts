import type { LonLat } from './ellipsoid.js';

/** A box in longitude and latitude. West is at most east, so either may lie past ±180°. */
export interface Bounds {
  westDeg: number;
  southDeg: number;
  eastDeg: number;
  northDeg: number;
}

export function boundsOf(points: Iterable<LonLat>): Bounds {
  const bounds = { westDeg: Infinity, southDeg: Infinity, eastDeg: -Infinity, northDeg: -Infinity };
  for (const [lonDeg, latDeg] of points) {
    bounds.westDeg = Math.min(bounds.westDeg, lonDeg);
    bounds.southDeg = Math.min(bounds.southDeg, latDeg);
    bounds.eastDeg = Math.max(bounds.eastDeg, lonDeg);
    bounds.northDeg = Math.max(bounds.northDeg, latDeg);
  }
  return bounds;
}
