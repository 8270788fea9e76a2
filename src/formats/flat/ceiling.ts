import { InputError } from '../../base/errors.js';
import type { Geofence } from '../../fence/geofence.js';
import { restoreTerrain } from '../../geo/stored-terrain.js';

/** Above the assessed airspace nothing is known, so no flat fence can be right for a flight that goes there. */
export function checkFlightCeiling({ id, station, airspace }: Geofence, flightCeilingM: number): void {
  if (airspace.ceilingAglM === null) return;
  const highestGroundM = airspace.terrain
    ? restoreTerrain(airspace.terrain).highEllipsoidM.reduce((a, b) => Math.max(a, b))
    : station.groundEllipsoidM;
  const assessedM = highestGroundM - station.groundEllipsoidM + airspace.ceilingAglM + airspace.reliefM;
  if (flightCeilingM <= assessedM) return;
  throw new InputError({
    place: 'flight ceiling',
    reason:
      `${id} was assessed only up to ${Math.floor(assessedM)} m above its ground, not ${flightCeilingM} m; ` +
      'fly lower, or raise airspace.ceilingAglM in its scenario',
  });
}

/** The heights at which a flat fence keeps its promise, to follow "holds". */
export function describeCeiling({ station, airspace }: Geofence, flightCeilingM: number | undefined): string {
  const { ceilingAglM, terrain } = airspace;
  const overTerrain =
    terrain && ceilingAglM !== null ? `${ceilingAglM} m above the ground beneath` : undefined;
  const aboveStationM = flightCeilingM ?? (overTerrain ? null : ceilingAglM);
  if (aboveStationM === null) return overTerrain ? `only up to ${overTerrain}` : 'at every height';
  const amsl = station.groundKnown ? ` (${Math.floor(station.groundAmslM + aboveStationM)} m AMSL)` : '';
  return `only up to ${aboveStationM} m above the station's ground${amsl}${overTerrain ? ` and ${overTerrain}` : ''}`;
}
