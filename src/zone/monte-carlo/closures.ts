import { FULL_TURN_RAD, RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Region, Zone } from '../zone.js';
import type { IsClosed } from './drones.js';

/** Finding the regions at one azimuth is slow. Those of this many wedges hold them, and rule out most positions. */
const WEDGES = 720;

/** Keeps drones out of the smooth zone, and no more. */
export function closedByZone({ airspace, shape }: Zone): IsClosed {
  const widthRad = FULL_TURN_RAD / WEDGES;
  const wedges: Region[][] = [];
  return (position) => {
    const azimuthRad = position.azimuthDeg * RAD_PER_DEG;
    const wedge = Math.floor(wrap(azimuthRad, FULL_TURN_RAD) / widthRad);
    wedges[wedge] ??= shape.regions(wedge * widthRad, (wedge + 1) * widthRad);
    const { lonDeg, latDeg, heightAglM, rangeM } = position;
    const elevationRad = position.elevationDeg * RAD_PER_DEG;
    let distanceM: number | undefined;
    const isOver = ({ nearM, farM }: Region): boolean => {
      if (nearM === 0 && farM === Infinity) return true;
      distanceM ??= Math.hypot(...airspace.frame.toPlane([lonDeg, latDeg]));
      return distanceM >= nearM && distanceM <= farM;
    };
    const isIn = (region: Region): boolean =>
      elevationRad >= region.fromElevationRad &&
      elevationRad <= region.toElevationRad &&
      heightAglM >= region.floorAglM &&
      heightAglM <= region.ceilingAglM &&
      isOver(region) &&
      rangeM <= region.reachM(elevationRad, elevationRad);
    return wedges[wedge].some(isIn) && shape.regions(azimuthRad, azimuthRad).some(isIn);
  };
}
