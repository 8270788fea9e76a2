import { RAD_PER_DEG } from '../base/units.js';
import type { Bounds } from './bounds.js';

/** The ellipsoid's least radius of curvature, less the depth of the lowest ground. */
const MIN_RADIUS_M = 6_330_000;

/** A box that holds everything within a straight-line range of a place. Round a pole it spans all longitudes. */
export function boundsWithinRange(lonDeg: number, latDeg: number, rangeM: number): Bounds {
  const sin = Math.min(1, rangeM / MIN_RADIUS_M);
  const latSpanDeg = Math.asin(sin) / RAD_PER_DEG;
  const lonSin = sin / Math.cos(latDeg * RAD_PER_DEG);
  const lonSpanDeg = lonSin < 1 ? Math.asin(lonSin) / RAD_PER_DEG : 180;
  return {
    westDeg: lonDeg - lonSpanDeg,
    southDeg: Math.max(-90, latDeg - latSpanDeg),
    eastDeg: lonDeg + lonSpanDeg,
    northDeg: Math.min(90, latDeg + latSpanDeg),
  };
}
