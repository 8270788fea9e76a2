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
export function describeCeiling(geofence: Geofence, flightCeilingM: number | undefined): string {
  const { ceilingAglM, terrain } = geofence.airspace;
  const overTerrain =
    terrain && ceilingAglM !== null ? `${ceilingAglM} m above the ground beneath` : undefined;
  const aboveStationM = flightCeilingM ?? (overTerrain ? null : ceilingAglM);
  if (aboveStationM === null) return overTerrain ? `only up to ${overTerrain}` : 'at every height';
  const amsl = geofence.station.groundKnown ? ` (${lowestAmslM(geofence, aboveStationM)} m AMSL)` : '';
  return `only up to ${aboveStationM} m above the station's ground${amsl}${overTerrain ? ` and ${overTerrain}` : ''}`;
}

/** Sea level slopes across a zone, so the altitude that is safe everywhere is the one where it lies highest. */
function lowestAmslM({ station, prisms }: Geofence, aboveStationM: number): number {
  const ceilingEllipsoidM = station.groundEllipsoidM + aboveStationM;
  const geoidM = prisms
    .filter(({ lowerEllipsoidM }) => lowerEllipsoidM <= ceilingEllipsoidM)
    .reduce(
      (highestM, prism) => Math.max(highestM, prism.lowerEllipsoidM - prism.lowerAmslM),
      station.groundEllipsoidM - station.groundAmslM,
    );
  return Math.floor(ceilingEllipsoidM - geoidM);
}
