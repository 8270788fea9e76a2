import { RAD_PER_DEG } from '../../src/base/units.js';
import type { Geofence, Prism, TrackPoint, Validity } from '../../src/fence/geofence.js';
import type { Vector } from '../../src/geo/ellipsoid.js';
import { type Direction, sphericalFromEnu, unitVector } from '../../src/geo/frame.js';

export const isValidAt = ({ validFrom, validTo }: Validity, timeMs: number): boolean =>
  (validFrom === undefined || Date.parse(validFrom) <= timeMs) &&
  (validTo === undefined || timeMs <= Date.parse(validTo));

export const prismsAt = (geofence: Geofence, timeMs: number): Prism[] =>
  geofence.prisms.filter((prism) => isValidAt(prism, timeMs));

/** Where the dish points: one direction for each satellite that it may be following. */
export function boresightsAt(geofence: Geofence, timeMs: number): Direction[] {
  if (geofence.boresight) return [geofence.boresight];
  return (geofence.slices ?? [])
    .filter((slice) => isValidAt(slice, timeMs))
    .flatMap((slice) => slice.tracks)
    .flatMap(({ points }) => directionAt(points, timeMs) ?? []);
}

/** Interpolates unit vectors, as azimuths jump at north and swing wildly near the zenith. */
function directionAt(points: TrackPoint[], timeMs: number): Direction | undefined {
  const next = points.findIndex((point) => Date.parse(point.time) >= timeMs);
  if (next < 1) return next === 0 && Date.parse(points[0].time) === timeMs ? points[0] : undefined;
  const [fromMs, toMs] = [Date.parse(points[next - 1].time), Date.parse(points[next].time)];
  const [from, to] = [unitVector(points[next - 1]), unitVector(points[next])];
  const share = (timeMs - fromMs) / (toMs - fromMs);
  return sphericalFromEnu(from.map((part, axis) => part + share * (to[axis] - part)) as Vector);
}

/** The length of a boresight that just leaves the fence, by its top or its side, and is no stub on a flat one. */
export function boresightLengthM(
  { reachM, topAboveStationM }: Geofence,
  { elevationDeg }: Direction,
): number {
  const elevationRad = Math.max(elevationDeg, 0.01) * RAD_PER_DEG;
  const insideM = Math.min(reachM / Math.cos(elevationRad), topAboveStationM / Math.sin(elevationRad));
  return Math.max(1.06 * insideM, reachM / 3);
}
