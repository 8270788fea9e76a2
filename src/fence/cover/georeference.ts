import { InputError } from '../../base/errors.js';
import { RAD_PER_DEG, UNITS_PER_DEG } from '../../base/units.js';
import {
  ECCENTRICITY_SQUARED,
  edgeBowM,
  type LonLat,
  meridianRadiusM,
  SEMI_MAJOR_AXIS_M,
} from '../../geo/ellipsoid.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';
import { type Box, growMitred, resolveRings, ringsTouch, scaleRings } from '../../geo/polygons.js';
import type { Polygon } from '../geofence.js';
import { MM_PER_M, resolvedMm, withoutHoles } from './outline.js';

const HALF_TURN = 180 * UNITS_PER_DEG;
/**
 * Rounding to 1e-7° moves a vertex by up to 5.6 mm each way, or 7.9 mm. A vertex made where edges cross, or at 180°,
 * is rounded again. Three roundings to millimetres on the map add 0.7 mm each.
 */
const ROUNDING_M = 0.018;

const edgesOf = <T>(ring: T[]): [T, T][] =>
  ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);

/** Rings in degrees, and how far either reading of an edge can lie from the straight line on the map. */
function inDegrees(frame: StationFrame, ringsMm: PlanePoint[][]): { edgeErrorM: number; rings: LonLat[][] } {
  let edgeErrorM = 0;
  const rings = scaleRings(ringsMm, 1 / MM_PER_M).map((ring) => {
    const positions = ring.map((point) => frame.fromPlane(point));
    edgesOf(ring).forEach(([a, b], index) => {
      const lengthM = Math.hypot(b[0] - a[0], b[1] - a[1]);
      // On a sphere the map keeps geodesics straight. The flattening shifts a point r from the station by about
      // e²·r³/a², which curves a line by 6e²·r/a². A chord of length L then misses it by an eighth of that times L².
      const offGeodesicM =
        ECCENTRICITY_SQUARED * (lengthM / SEMI_MAJOR_AXIS_M) ** 2 * (Math.hypot(...a) + lengthM);
      // The bow is measured on the ground, and the map is up to 1 % larger within 600 km.
      edgeErrorM = Math.max(
        edgeErrorM,
        1.01 * edgeBowM(positions[index], positions[(index + 1) % ring.length]) + offGeodesicM,
      );
    });
    return positions;
  });
  return { edgeErrorM, rings };
}

/** How far either reading of any edge of some rings on the map can lie from the straight line there. */
export const edgeErrorOfM = (frame: StationFrame, ringsMm: PlanePoint[][]): number =>
  inDegrees(frame, ringsMm).edgeErrorM;

function cutAtAntimeridian(rings: LonLat[][]): LonLat[][][] {
  if (rings.every((ring) => ring.every(([lon]) => Math.abs(lon) < HALF_TURN))) return resolveRings(rings);
  const world: Box = [-HALF_TURN, -HALF_TURN, HALF_TURN, HALF_TURN];
  return [0, -2, 2].flatMap((turns) =>
    resolveRings(
      rings.map((ring) => ring.map(([lon, lat]) => [lon + turns * HALF_TURN, lat])),
      world,
    ),
  );
}

/** Longitude and latitude cannot describe a polygon round a pole, nor hold an edge still close to one. */
export function refuseNearPole(frame: StationFrame, rings: PlanePoint[][]): void {
  const { latDeg } = frame.origin;
  const toPoleM = (90 - Math.abs(latDeg)) * RAD_PER_DEG * meridianRadiusM(latDeg);
  if (rings.some((ring) => ring.some((point) => Math.hypot(...point) > 0.9 * toPoleM))) {
    throw new InputError({
      place: 'station.latDeg',
      reason: `at ${latDeg}°, the zone reaches or nearly reaches the ${latDeg > 0 ? 'North' : 'South'} Pole, which longitude and latitude cannot fence. Expected a zone that stays within 90 % of the distance to the pole.`,
    });
  }
}

/**
 * Turns rings on the station's map into valid polygons on WGS 84 that hold them, with `clearanceM` to spare,
 * however their edges are read. Returns nothing if the edges are too long for that, which more vertices cure.
 */
export function georeferenceOutline(
  frame: StationFrame,
  rings: PlanePoint[][],
  clearanceM = 0,
  holes = true,
): Polygon[] | undefined {
  const core = resolvedMm(rings, holes);
  // A triangle is the last resort of a small budget, so its corners may not be squared off.
  const miterLimit = core.every((ring) => ring.length === 3) ? 1e6 : 20;
  // Growing lengthens the edges and so their error. This is a first guess, which the grown rings must bear out.
  let allowedM = 1.05 * edgeErrorOfM(frame, core) + 0.001;
  for (let attempt = 0; attempt < 12; attempt++) {
    const grown = inDegrees(
      frame,
      growMitred(core, (clearanceM + ROUNDING_M + allowedM) * MM_PER_M, miterLimit),
    );
    if (grown.edgeErrorM > SEMI_MAJOR_AXIS_M / 100) break;
    if (grown.edgeErrorM <= allowedM) {
      const polygons = withoutHoles(cutAtAntimeridian(scaleRings(grown.rings, UNITS_PER_DEG)), holes);
      if (!ringsTouch(polygons.flat())) {
        return polygons.map((polygon) =>
          polygon.map((ring) =>
            [...ring, ring[0]].map(([lon, lat]) => [lon / UNITS_PER_DEG + 0, lat / UNITS_PER_DEG + 0]),
          ),
        );
      }
    }
    allowedM = 1.1 * Math.max(allowedM, grown.edgeErrorM) + 0.005 * 2 ** attempt;
  }
  return undefined;
}
