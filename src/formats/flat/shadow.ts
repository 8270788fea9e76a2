import { refuseNearPole } from '../../fence/cover/georeference.js';
import { growOutline, widenRings } from '../../fence/cover/outline.js';
import { shadowOutlines } from '../../fence/cover/shadow.js';
import type { Geofence } from '../../fence/geofence.js';
import { type PlanePoint, StationFrame } from '../../geo/frame.js';
import type { ZoneSource } from '../format.js';
import type { FormatOptions } from '../options.js';

/** The ground that a flat fence must hold, as separate rings without holes on the station's map. */
export interface Shadow {
  frame: StationFrame;
  rings: PlanePoint[][];
}

/** Closes the seam between prisms that were cut at 180°. */
const SEAM_M = 0.02;

export async function findShadow(
  geofence: Geofence,
  options: FormatOptions,
  zonesOf: ZoneSource,
): Promise<Shadow> {
  const { flightCeilingM = Infinity, marginM = geofence.marginM } = options;
  const belowEllipsoidM = geofence.station.groundEllipsoidM + flightCeilingM;
  const zones = geofence.prisms.length > 0 ? await zonesOf(geofence) : undefined;
  const grownM = marginM + (geofence.station.accuracyM ?? 0);
  const shadow = zones?.length
    ? { frame: zones[0].airspace.frame, rings: shadowOutlines(zones, { belowEllipsoidM, marginM: grownM }) }
    : shadowOfPrisms(geofence, belowEllipsoidM, Math.max(0, marginM - geofence.marginM));
  refuseNearPole(shadow.frame, shadow.rings);
  return shadow;
}

/** Larger than the zone's own shadow: a layer counts whole as soon as its floor lies below the height. */
function shadowOfPrisms({ station, prisms }: Geofence, belowEllipsoidM: number, moreMarginM: number): Shadow {
  const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = station;
  const frame = new StationFrame({ lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM });
  const outlines = prisms
    .filter(
      ({ fromSurface, lowerEllipsoidM }) => fromSurface || lowerEllipsoidM - moreMarginM <= belowEllipsoidM,
    )
    .map(({ rings: [outer] }) => outer.slice(0, -1).map((vertex) => frame.toPlane(vertex)));
  return { frame, rings: widenRings(growOutline(outlines, SEAM_M, false), moreMarginM, false) };
}
