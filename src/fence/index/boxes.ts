import { RAD_PER_DEG } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { type LonLat, meridianRadiusM, unwrapLonDeg } from '../../geo/ellipsoid.js';

/** No degree of arc is shorter, on the ellipsoid or 10 km below it. */
const MIN_M_PER_DEG = (meridianRadiusM(0) - 10_000) * RAD_PER_DEG;

export const boxAt = ([lonDeg, latDeg]: LonLat): Bounds => ({
  westDeg: lonDeg,
  southDeg: latDeg,
  eastDeg: lonDeg,
  northDeg: latDeg,
});

/** The whole turns, in degrees, that bring `box` closest to `target`. */
export function shiftDeg(box: Bounds, target: Bounds): number {
  return 360 * Math.round((target.westDeg + target.eastDeg - box.westDeg - box.eastDeg) / 720);
}

function lonGapDeg(a: Bounds, b: Bounds): number {
  const apartDeg = Math.abs(unwrapLonDeg((a.westDeg + a.eastDeg - b.westDeg - b.eastDeg) / 2, 0));
  return apartDeg - (a.eastDeg - a.westDeg + b.eastDeg - b.westDeg) / 2;
}

/** Errs towards yes by a rounding error. */
export const overlap = (a: Bounds, b: Bounds): boolean =>
  a.southDeg <= b.northDeg && b.southDeg <= a.northDeg && lonGapDeg(a, b) <= 1e-12;

const leastCos = ({ southDeg, northDeg }: Bounds): number =>
  Math.cos(Math.max(-southDeg, northDeg) * RAD_PER_DEG);

/** A lower bound on the distance over the ground between two boxes, from the haversine formula. */
export function gapM(a: Bounds, b: Bounds): number {
  const latDeg = Math.max(0, a.southDeg - b.northDeg, b.southDeg - a.northDeg);
  const lonDeg = lonGapDeg(a, b);
  if (lonDeg <= 0) return latDeg * MIN_M_PER_DEG;
  const haversine = (deg: number): number => Math.sin((deg * RAD_PER_DEG) / 2) ** 2;
  const sum = haversine(latDeg) + leastCos(a) * leastCos(b) * haversine(lonDeg);
  return (2 * Math.asin(Math.sqrt(Math.min(1, sum))) * MIN_M_PER_DEG) / RAD_PER_DEG;
}

/** A box that holds everything within a distance, over the ground, of another. */
export function widen(box: Bounds, distanceM: number): Bounds {
  if (distanceM === 0) return box;
  const latDeg = distanceM / MIN_M_PER_DEG;
  const wider = {
    westDeg: box.westDeg,
    southDeg: Math.max(-90, box.southDeg - latDeg),
    eastDeg: box.eastDeg,
    northDeg: Math.min(90, box.northDeg + latDeg),
  };
  const lonDeg = Math.min(180, latDeg / leastCos(wider));
  wider.westDeg -= lonDeg;
  wider.eastDeg += lonDeg;
  return wider;
}

/** A box round all of them, at longitudes near the first's. */
export function enclose(boxes: Bounds[]): Bounds {
  const all = { ...boxes[0] };
  for (const box of boxes) {
    const shift = shiftDeg(box, boxes[0]);
    all.westDeg = Math.min(all.westDeg, box.westDeg + shift);
    all.southDeg = Math.min(all.southDeg, box.southDeg);
    all.eastDeg = Math.max(all.eastDeg, box.eastDeg + shift);
    all.northDeg = Math.max(all.northDeg, box.northDeg);
  }
  return all;
}

/** The same area as one box within ±180°, or as one on each side when it reaches that meridian. */
export function cutAt180(box: Bounds): Bounds[] {
  if (box.eastDeg - box.westDeg >= 360) return [{ ...box, westDeg: -180, eastDeg: 180 }];
  const shift = -360 * Math.round((box.westDeg + box.eastDeg) / 720);
  return [shift - 360, shift, shift + 360]
    .filter((by) => box.westDeg + by <= 180 && box.eastDeg + by >= -180)
    .map((by) => ({
      westDeg: Math.max(-180, box.westDeg + by),
      southDeg: box.southDeg,
      eastDeg: Math.min(180, box.eastDeg + by),
      northDeg: box.northDeg,
    }));
}
