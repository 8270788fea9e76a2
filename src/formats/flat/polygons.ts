import { fitOutlines } from '../../fence/cover/fit.js';
import { simplifyOutward } from '../../fence/cover/simplify.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { ringsTouch } from '../../geo/polygons.js';
import { planeDistanceM } from './circles.js';
import { storageErrorM } from './precision.js';
import type { Shadow } from './shadow.js';
import type { FlatPolygon } from './shapes.js';

/** QGroundControl's import drops a vertex under 5 m from the one before, measured on a sphere. */
const SHORTEST_EDGE_M = 5.1;
const LADDER_RATIO = 1.06;
/** Room for a later fit to choose its vertices. */
const SPARE_VERTICES_PER_RING = 16;

/**
 * Polygons that hold a shadow, with ever fewer vertices from `maxVertices` down. No edge is short enough for an
 * importer to drop. Where one would have been, the polygons are `widened` to make up for dropping it here.
 */
export function* polygonFits(
  shadow: Shadow,
  maxVertices: number,
): Generator<{ polygons: FlatPolygon[]; widened: boolean }> {
  const errorM = storageErrorM(shadow);
  let { rings } = shadow;
  for (let count = maxVertices; count >= 3; count = Math.floor(count / LADDER_RATIO)) {
    [{ rings }] = simplifyOutward([{ rings, weight: 1 }], 3 * count + SPARE_VERTICES_PER_RING * rings.length);
    for (const widenM of [0, SHORTEST_EDGE_M, 3 * SHORTEST_EDGE_M]) {
      const clearanceM = errorM + widenM;
      const fitted = fitOutlines(shadow.frame, [{ rings, weight: 1 }], {
        maxVertices: count,
        clearanceM,
        holes: false,
      });
      if (!fitted) break;
      const spaced = fitted[0].map(([ring]) => spaceVertices(shadow, ring.slice(0, -1), widenM > 0));
      if (!spaced.every((vertices) => vertices !== undefined)) continue;
      yield { polygons: spaced.map((vertices) => ({ type: 'polygon', vertices })), widened: widenM > 0 };
      break;
    }
  }
}

export const meetsAntimeridian = (vertices: LonLat[]): boolean =>
  vertices.some(([lonDeg]) => Math.abs(lonDeg) === 180);

/** The ring without short edges, or nothing. Dropping vertices moves no edge by more than the shortest edge. */
function spaceVertices({ frame }: Shadow, vertices: LonLat[], mayDrop: boolean): LonLat[] | undefined {
  const points = vertices.map((vertex) => frame.toPlane(vertex));
  const arrivingM = points.map((point, at) => planeDistanceM(points[(at || points.length) - 1], point));
  if (arrivingM.every((lengthM) => lengthM >= SHORTEST_EDGE_M)) return vertices;
  // After an edge this long, the last vertex kept is far enough from the first.
  const first = arrivingM.findIndex((lengthM) => lengthM >= 2 * SHORTEST_EDGE_M);
  // The cut at 180° has no clearance to spend.
  if (!mayDrop || first < 0 || meetsAntimeridian(vertices)) return undefined;
  const kept = [first];
  for (let step = 1; step < points.length; step++) {
    const at = (first + step) % points.length;
    if (planeDistanceM(points[kept[kept.length - 1]], points[at]) >= SHORTEST_EDGE_M) kept.push(at);
  }
  const ring = kept.map((at) => vertices[at]);
  return ring.length >= 3 && !ringsTouch([ring]) ? ring : undefined;
}
