import { clamp, FULL_TURN_RAD, RAD_PER_DEG } from '../base/units.js';
import { type LonLat, unwrapLonDeg } from '../geo/ellipsoid.js';
import { StationFrame } from '../geo/frame.js';

/** A circle is cut into chords that leave it by at most this much, unless that takes too many. */
const CHORD_GAP_M = 0.05;
const MAX_CHORDS = 360;

const frameAt = ([lonDeg, latDeg]: LonLat): StationFrame =>
  new StationFrame({ lonDeg, latDeg, heightEllipsoidM: 0 });

/** A share of the way from `a` to `b`, straight in longitude and latitude and the short way round. */
export function lonLatAlong(a: LonLat, b: LonLat, share: number): LonLat {
  const lonDeg = a[0] + share * (unwrapLonDeg(b[0], a[0]) - a[0]);
  return [unwrapLonDeg(lonDeg, 0), clamp(a[1] + share * (b[1] - a[1]), -90, 90)];
}

/** A closed ring on a circle, and the most that the circle lies outside its chords. */
export function circleAround(centre: LonLat, radiusM: number): { ring: LonLat[]; gapM: number } {
  const chords = clamp(Math.ceil(Math.PI * Math.sqrt(radiusM / (2 * CHORD_GAP_M))), 8, MAX_CHORDS);
  const frame = frameAt(centre);
  const ring = Array.from({ length: chords + 1 }, (_, step): LonLat => {
    const angleRad = ((step % chords) / chords) * FULL_TURN_RAD;
    const [lonDeg, latDeg] = frame.fromPlane([radiusM * Math.sin(angleRad), radiusM * Math.cos(angleRad)]);
    return [unwrapLonDeg(lonDeg, 0), latDeg];
  });
  return { ring, gapM: radiusM * (1 - Math.cos(Math.PI / chords)) };
}

/** The farthest that a point of a triangle lies from the two sides that meet at `corner`. */
export function cornerDepthM(before: LonLat, corner: LonLat, after: LonLat): number {
  const frame = frameAt(corner);
  const [a, b] = [frame.toPlane(before), frame.toPlane(after)];
  const sidesM = Math.hypot(...a) + Math.hypot(...b);
  return sidesM === 0 ? 0 : Math.abs(a[0] * b[1] - a[1] * b[0]) / sidesM;
}

/** Clockwise from north. It is exact only for a short step, and serves to tell how sharply two legs meet. */
export const headingRad = ([lonA, latA]: LonLat, [lonB, latB]: LonLat): number =>
  Math.atan2((unwrapLonDeg(lonB, lonA) - lonA) * Math.cos(((latA + latB) / 2) * RAD_PER_DEG), latB - latA);
