import { RAD_PER_DEG } from '../../base/units.js';
import { MAX_M_PER_DEG } from '../../geo/ellipsoid.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';

/** Polygon algebra works in whole numbers, which are millimetres on the station's map. */
export const MM_PER_M = 1000;

/** Covers truncation to MAVLink's 1e-7°, and lets a later merge see that a shape holds its zone. */
const MIN_ERROR_M = 0.1;

/** Half the gap between neighbouring 32-bit floats, up to this size. */
const float32Error = (size: number): number => 2 ** (Math.floor(Math.log2(size)) - 24);

/**
 * How far a vertex can move on its way into an autopilot: under 1.1 m. MAVLink's older MISSION_ITEM message,
 * which some ground stations still send, carries degrees as 32-bit floats.
 */
export function storageErrorM({ frame, rings }: { frame: StationFrame; rings: PlanePoint[][] }): number {
  const { lonDeg, latDeg } = frame.origin;
  // A triangle's corners lie up to twice as far out as the shadow. The third share is to spare.
  const reachM = 3 * rings.flat().reduce((maxM, point) => Math.max(maxM, Math.hypot(...point)), 100);
  const spanDeg = reachM / MAX_M_PER_DEG;
  const lonScale = (atLatDeg: number): number =>
    Math.cos(Math.min(89.99, Math.max(0, atLatDeg)) * RAD_PER_DEG);
  const maxLatDeg = Math.abs(latDeg) + spanDeg;
  const maxLonDeg = Math.min(180, Math.abs(lonDeg) + spanDeg / lonScale(maxLatDeg));
  const eastErrorDeg = float32Error(maxLonDeg) * lonScale(Math.abs(latDeg) - spanDeg);
  return MIN_ERROR_M + MAX_M_PER_DEG * Math.hypot(float32Error(maxLatDeg), eastErrorDeg);
}
