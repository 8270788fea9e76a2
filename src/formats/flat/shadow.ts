import { refuseNearPole } from '../../fence/cover/georeference.js';
import { growOutline, widenRings } from '../../fence/cover/outline.js';
import type { Geofence, Prism } from '../../fence/geofence.js';
import { ECCENTRICITY_SQUARED, edgeBowM, type LonLat, SEMI_MAJOR_AXIS_M } from '../../geo/ellipsoid.js';
import { type PlanePoint, StationFrame } from '../../geo/frame.js';
import { restoreTerrain } from '../../geo/stored-terrain.js';
import type { FormatOptions } from '../options.js';
import { extraMarginM } from './ceiling.js';
import { planeDistanceM } from './circles.js';
import { overHighGround } from './high-ground.js';

/** The ground that a flat fence must hold, as separate rings without holes on the station's map. */
export interface Shadow {
  frame: StationFrame;
  rings: PlanePoint[][];
}

/** Closes the seam between prisms that were cut at 180°, and covers the rounding of a cut along the terrain. */
const SEAM_M = 0.02;

/**
 * The ground under every published prism that a flight below the ceiling can reach, with the margin sideways
 * and up, and with `overshootM` more to the sides. A prism counts however its heights and edges are read.
 */
export function findShadow(geofence: Geofence, options: FormatOptions, overshootM: number): Shadow {
  const { station, airspace, prisms } = geofence;
  const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = station;
  const frame = new StationFrame({ lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM });
  const { flightCeilingM = Infinity, flightCeilingAglM = Infinity } = options;
  const marginM = extraMarginM(geofence, options);
  const terrain = flightCeilingAglM < Infinity && airspace.terrain && restoreTerrain(airspace.terrain);
  // Over unknown ground, UTM files lower each floor by the relief, and measure it from ground that may be as much lower.
  const levelM = marginM + flightCeilingM + (station.groundKnown ? 0 : 2 * airspace.reliefM);
  const aglM = marginM + flightCeilingAglM + airspace.reliefM;

  const reached = prisms.filter(
    (prism) =>
      prism.fromSurface || floorAboveStationM(prism, geofence) <= Math.min(levelM, terrain ? Infinity : aglM),
  );
  const outerRing = ({ rings }: Prism): LonLat[] => rings[0].slice(0, -1);
  let rings = reached.map(outerRing);
  let deviationM = edgeDeviationM(frame, rings);
  if (terrain) {
    const withinM = marginM + overshootM + deviationM;
    rings = reached.flatMap((prism) =>
      prism.fromSurface
        ? [outerRing(prism)]
        : overHighGround(outerRing(prism), terrain, lowestFloorEllipsoidM(prism) - aglM, withinM),
    );
    deviationM += edgeDeviationM(frame, rings);
  }
  const mapped = rings.map((ring) => ring.map((vertex) => frame.toPlane(vertex)));
  const widened = widenRings(growOutline(mapped, SEAM_M, false), marginM + overshootM + deviationM, {
    holes: false,
  });
  refuseNearPole(frame, widened);
  return { frame, rings: widened };
}

/** ED-269 rounds a floor down to a whole metre above sea level, which is lowest where the geoid is. */
const lowestFloorEllipsoidM = (prism: Prism): number =>
  Math.floor(prism.lowerAmslM) + (prism.upperEllipsoidM - prism.upperAmslM);

/** For a flight that keeps either an ellipsoidal height or an altitude, whichever meets the prism first. */
const floorAboveStationM = (prism: Prism, { station }: Geofence): number =>
  Math.min(
    lowestFloorEllipsoidM(prism) - station.groundEllipsoidM,
    Math.floor(prism.lowerAmslM) - station.groundAmslM,
  );

/** How far an edge, read as a geodesic or as straight in longitude and latitude, can lie from its line on the map. */
function edgeDeviationM(frame: StationFrame, rings: LonLat[][]): number {
  let maxM = 0;
  for (const ring of rings) {
    const points = ring.map((vertex) => frame.toPlane(vertex));
    for (const [at, point] of points.entries()) {
      const next = (at + 1) % ring.length;
      const lengthM = planeDistanceM(point, points[next]);
      // The map keeps geodesics straight but for the Earth's flattening.
      const offGeodesicM =
        ECCENTRICITY_SQUARED * (lengthM / SEMI_MAJOR_AXIS_M) ** 2 * (Math.hypot(...point) + lengthM);
      maxM = Math.max(maxM, 1.01 * edgeBowM(ring[at], ring[next]) + offGeodesicM);
    }
  }
  return maxM;
}
