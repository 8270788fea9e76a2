import { FULL_TURN_RAD, RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Region, Zone } from '../zone.js';
import type { IsClosed } from './drones.js';
import type { DronePosition } from './link.js';

/** Finding the regions at one azimuth is slow. Those of this many wedges hold them, and rule out most positions. */
const WEDGES = 720;

/** Keeps drones out of the smooth zone, and no more. */
export function closedByZone({ airspace, shape }: Zone): IsClosed {
  const holds = (region: Region, position: DronePosition): boolean => {
    const elevationRad = position.elevationDeg * RAD_PER_DEG;
    const isWithin =
      elevationRad >= region.fromElevationRad &&
      elevationRad <= region.toElevationRad &&
      position.heightAglM >= region.floorAglM &&
      position.heightAglM <= region.ceilingAglM &&
      position.rangeM <= region.reachM(elevationRad, elevationRad);
    if (!isWithin || (region.nearM === 0 && region.farM === Infinity)) return isWithin;
    const distanceM = Math.hypot(...airspace.frame.toPlane([position.lonDeg, position.latDeg]));
    return distanceM >= region.nearM && distanceM <= region.farM;
  };
  const widthRad = FULL_TURN_RAD / WEDGES;
  const wedges: Region[][] = [];
  return (position) => {
    const azimuthRad = position.azimuthDeg * RAD_PER_DEG;
    const wedge = Math.floor(wrap(azimuthRad, FULL_TURN_RAD) / widthRad);
    wedges[wedge] ??= shape.regions(wedge * widthRad, (wedge + 1) * widthRad);
    const isIn = (region: Region): boolean => holds(region, position);
    return wedges[wedge].some(isIn) && shape.regions(azimuthRad, azimuthRad).some(isIn);
  };
}
