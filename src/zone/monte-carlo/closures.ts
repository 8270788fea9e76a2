import { RAD_PER_DEG } from '../../base/units.js';
import type { Zone } from '../zone.js';
import type { IsClosed } from './drones.js';

/** Keeps drones out of the smooth zone, and no more. */
export function closedByZone({ airspace, shape }: Zone): IsClosed {
  return ({ azimuthDeg, elevationDeg, rangeM, lonDeg, latDeg, heightAglM }) => {
    const [azimuthRad, elevationRad] = [azimuthDeg * RAD_PER_DEG, elevationDeg * RAD_PER_DEG];
    return shape.regions(azimuthRad, azimuthRad).some((region) => {
      const isWithin =
        elevationRad >= region.fromElevationRad &&
        elevationRad <= region.toElevationRad &&
        heightAglM >= region.floorAglM &&
        heightAglM <= region.ceilingAglM &&
        rangeM <= region.reachM(elevationRad, elevationRad);
      if (!isWithin || (region.nearM === 0 && region.farM === Infinity)) return isWithin;
      const distanceM = Math.hypot(...airspace.frame.toPlane([lonDeg, latDeg]));
      return distanceM >= region.nearM && distanceM <= region.farM;
    });
  };
}
