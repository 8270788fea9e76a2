import type { Polygon, Ring } from '../fence/geofence.js';
import { boundsOf } from '../geo/bounds.js';
import { type Box, growMitred, type Point, resolveRings, scaleRings } from '../geo/polygons.js';
import { UNITS_PER_DEG } from './flat/precision.js';
import { closeRing } from './flat/shapes.js';

const [EAST, NORTH] = [180 * UNITS_PER_DEG, 90 * UNITS_PER_DEG];
/** A vertex made by a cut is rounded by under one unit, and so is each vertex that is grown. */
const CUT_ALLOWANCE = 2;
const MITER_LIMIT = 4;

/** Rings without holes, none with over `maxVertices`, that together hold a polygon. They overlap by centimetres at most. */
export function splitPolygon(polygon: Polygon, maxVertices: number): Ring[] {
  const open = polygon.map((ring) => ring.slice(0, -1));
  return split(scaleRings(open, UNITS_PER_DEG), maxVertices).map((ring) =>
    closeRing(ring.map(([x, y]) => [Math.round(x) / UNITS_PER_DEG, Math.round(y) / UNITS_PER_DEG])),
  );
}

function split(rings: Point[][], maxVertices: number): Point[][] {
  const [outer, hole] = rings;
  if (!hole && outer.length <= maxVertices) return [outer];
  const { westDeg: west, southDeg: south, eastDeg: east, northDeg: north } = boundsOf(hole ?? outer);
  const [x, y] = [Math.round((west + east) / 2), Math.round((south + north) / 2)];
  const halves: Box[] =
    east - west >= north - south
      ? [
          [-EAST, -NORTH, x, NORTH],
          [x, -NORTH, EAST, NORTH],
        ]
      : [
          [-EAST, -NORTH, EAST, y],
          [-EAST, y, EAST, NORTH],
        ];
  const grown = growMitred(rings, CUT_ALLOWANCE, MITER_LIMIT);
  return halves.flatMap((box) => resolveRings(grown, box)).flatMap((piece) => split(piece, maxVertices));
}
