import { seededRandom } from '../../base/random.js';
import { RAD_PER_DEG } from '../../base/units.js';
import {
  type LonLat,
  meridianRadiusM,
  primeVerticalRadiusM,
  SEMI_MAJOR_AXIS_M,
  unwrapLonDeg,
} from '../../geo/ellipsoid.js';
import type { PlanePoint } from '../../geo/frame.js';
import { turn } from '../../geo/polygons.js';

/**
 * The greatest distance that any reader of a circle finds between its centre and a position.
 *
 * - ArduPilot takes a flat map of a 6,378.1 km sphere. It scales longitude at the mean latitude, or in its
 *   avoidance code at some other, so the larger scale of the two ends is used here.
 * - PX4 takes a 6,371 km sphere. The 0.1 % to spare covers its map's stretch 500 km from the map's origin.
 * - A map takes the ellipsoid, whose radii exceed both spheres' towards the poles.
 *
 * A line that is straight in longitude and latitude is never shorter than the geodesic, so its length at
 * the largest of these scales bounds them all.
 */
export function readerDistanceM([centerLon, centerLat]: LonLat, [lonDeg, latDeg]: LonLat): number {
  const polewardDeg = Math.max(Math.abs(centerLat), Math.abs(latDeg));
  const equatorwardDeg = centerLat * latDeg <= 0 ? 0 : Math.min(Math.abs(centerLat), Math.abs(latDeg));
  const northM =
    (latDeg - centerLat) * RAD_PER_DEG * Math.max(SEMI_MAJOR_AXIS_M, meridianRadiusM(polewardDeg));
  const parallelRadiusM = primeVerticalRadiusM(equatorwardDeg) * Math.cos(equatorwardDeg * RAD_PER_DEG);
  const eastM = (unwrapLonDeg(lonDeg, centerLon) - centerLon) * RAD_PER_DEG * parallelRadiusM;
  return Math.hypot(northM, eastM);
}

interface Disc {
  center: PlanePoint;
  radiusM: number;
}

export const planeDistanceM = (a: PlanePoint, b: PlanePoint): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The centre of the smallest circle round some points (Welzl's method, which is linear in a random order). */
export function enclosingCenter(points: PlanePoint[]): PlanePoint {
  const random = seededRandom(points.length);
  const shuffled = points
    .map((point) => ({ point, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ point }) => point);
  let disc: Disc = { center: shuffled[0], radiusM: 0 };
  const isOutside = (index: number): boolean =>
    planeDistanceM(disc.center, shuffled[index]) > disc.radiusM + 1e-3;
  for (let i = 1; i < shuffled.length; i++) {
    if (!isOutside(i)) continue;
    disc = { center: shuffled[i], radiusM: 0 };
    for (let j = 0; j < i; j++) {
      if (!isOutside(j)) continue;
      disc = discAcross(shuffled[i], shuffled[j]);
      for (let k = 0; k < j; k++) if (isOutside(k)) disc = discThrough(shuffled[i], shuffled[j], shuffled[k]);
    }
  }
  return disc.center;
}

const discAcross = (a: PlanePoint, b: PlanePoint): Disc => ({
  center: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2],
  radiusM: planeDistanceM(a, b) / 2,
});

function discThrough(a: PlanePoint, b: PlanePoint, c: PlanePoint): Disc {
  const divisor = 2 * turn(a, b, c);
  if (divisor === 0) return discAcross(a, b);
  const [toB, toC] = [planeDistanceM(a, b) ** 2, planeDistanceM(a, c) ** 2];
  const eastM = ((c[1] - a[1]) * toB - (b[1] - a[1]) * toC) / divisor;
  const northM = ((b[0] - a[0]) * toC - (c[0] - a[0]) * toB) / divisor;
  return { center: [a[0] + eastM, a[1] + northM], radiusM: Math.hypot(eastM, northM) };
}
