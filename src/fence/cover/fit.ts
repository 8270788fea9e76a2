import { RAD_PER_DEG } from '../../base/units.js';
import { SEMI_MAJOR_AXIS_M } from '../../geo/ellipsoid.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';
import { countVertices, type Polygon } from '../geofence.js';
import { georeferenceOutline, refuseNearPole } from './georeference.js';
import { joinIslands } from './islands.js';
import { type Outline, simplifyEach, simplifyOutward } from './simplify.js';

/** Fewer than this for each island would starve the main outline. */
const VERTICES_PER_ISLAND = 6;
const MAX_SIMPLIFIED_AT_ONCE = 8;

/** Adds vertices along long edges, which the simplifier keeps only where the edge would bow. */
function subdivide(ring: PlanePoint[]): PlanePoint[] {
  const lengthsM = ring.map(([x, y], index) => {
    const next = ring[(index + 1) % ring.length];
    return Math.sqrt((next[0] - x) ** 2 + (next[1] - y) ** 2);
  });
  const longestM = Math.max(100, lengthsM.reduce((sum, lengthM) => sum + lengthM, 0) / 64);
  const points: PlanePoint[] = [];
  ring.forEach(([x, y], index) => {
    const next = ring[(index + 1) % ring.length];
    const parts = Math.max(1, Math.ceil(lengthsM[index] / longestM));
    for (let part = 0; part < parts; part++)
      points.push([x + ((next[0] - x) * part) / parts, y + ((next[1] - y) * part) / parts]);
  });
  return points;
}

/**
 * Polygons on WGS 84 that hold each outline, with at most `maxVertices` among them; nothing if that is too few.
 * Georeferencing can add vertices, where rings cross or meet 180°, so the target is lowered until the result fits.
 */
export function fitOutlines(
  frame: StationFrame,
  outlines: Outline[],
  {
    maxVertices,
    clearanceM = 0,
    holes = true,
    negligibleShare,
  }: { maxVertices: number; clearanceM?: number; holes?: boolean; negligibleShare?: number },
): Polygon[][] | undefined {
  refuseNearPole(
    frame,
    outlines.flatMap(({ rings }) => rings),
  );
  const bowPerM = Math.abs(Math.tan(frame.origin.latDeg * RAD_PER_DEG)) / (8 * SEMI_MAJOR_AXIS_M);
  let current = outlines.map(({ rings, weight }) => ({ rings: rings.map(subdivide), weight }));
  if (current.length > MAX_SIMPLIFIED_AT_ONCE) current = simplifyEach(current, bowPerM, negligibleShare);
  for (let target = maxVertices; target >= 3 * outlines.length; ) {
    current = simplifyOutward(
      joinIslands(current, target / VERTICES_PER_ISLAND),
      target,
      bowPerM,
      negligibleShare,
    );
    const fitted: Polygon[][] = [];
    for (const { rings } of current) {
      const polygons = georeferenceOutline(frame, rings, clearanceM, holes);
      if (!polygons) return undefined;
      fitted.push(polygons);
    }
    const excess = countVertices(fitted.flat()) - maxVertices;
    if (excess <= 0) return fitted;
    target -= Math.max(1, Math.min(excess, Math.floor(target / 8)));
  }
  return undefined;
}
