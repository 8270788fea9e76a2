import { RAD_PER_DEG } from '../base/units.js';
import { type Direction, type StationFrame, sphericalFromEnu } from '../geo/frame.js';

/** Every direction in which the dish may point. */
export type Pointing =
  | { type: 'fixed'; direction: Direction }
  | { type: 'tracking'; minElevationDeg: number }
  /** Each track runs along great circles from point to point. */
  | { type: 'tracks'; tracks: Direction[][] };

const GEOSTATIONARY_RADIUS_M = 42_164_170;

/** Where a station sees a geostationary satellite, without refraction. */
export function geostationaryDirection(frame: StationFrame, longitudeDeg: number): Direction {
  const { azimuthDeg, elevationDeg } = sphericalFromEnu(
    frame.enuFromEcef([
      GEOSTATIONARY_RADIUS_M * Math.cos(longitudeDeg * RAD_PER_DEG),
      GEOSTATIONARY_RADIUS_M * Math.sin(longitudeDeg * RAD_PER_DEG),
      0,
    ]),
  );
  return { azimuthDeg, elevationDeg };
}
