import { clamp, FULL_TURN_RAD, RAD_PER_DEG, UNITS_PER_DEG } from '../../base/units.js';
import { growOutline } from '../../fence/cover/outline.js';
import { boundsOf } from '../../geo/bounds.js';
import { edgeBowM, type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';
import {
  growMitred,
  type Point,
  resolveRings,
  ringsTouch,
  scaleRings,
  signedArea,
} from '../../geo/polygons.js';
import { planeDistanceM, readerDistanceM } from './circles.js';
import { MM_PER_M } from './precision.js';
import type { Shadow } from './shadow.js';
import { type FlatCircle, type FlatShape, MAX_RING_VERTICES } from './shapes.js';

/** How closely curves are drawn, and so the width of a seam between shapes that is overlooked. */
const TOLERANCE_M = 0.01;
/** The station's map is of no use for shapes that reach farther. */
const MAP_RADIUS_M = 1e6;
/** Bounds the work on a large file. To overlook a shape only means that the zone is added again. */
const MAX_SHAPES = 100;

const counterClockwise = (ring: Point[]): Point[] => (signedArea(ring) < 0 ? ring.toReversed() : ring);

export function holdsPosition(shape: FlatShape, position: LonLat): boolean {
  if (shape.type === 'circle') return readerDistanceM(shape.center, position) <= shape.radiusM;
  if (shape.vertices.length > MAX_RING_VERTICES + 1) return false;
  const [[x, y], ...ring] = scaleRings([[position, ...shape.vertices]], UNITS_PER_DEG)[0];
  return resolveRings([counterClockwise(ring)], [x - 2, y - 2, x + 2, y + 2]).length > 0;
}

/** Whether a straight flight between two positions is anywhere in a shape. */
export function meetsSegment(shape: FlatShape, from: LonLat, to: LonLat): boolean {
  const [nearLonDeg, nearLatDeg] = shape.type === 'circle' ? shape.center : shape.vertices[0];
  const start: LonLat = [unwrapLonDeg(from[0], nearLonDeg), from[1]];
  const end: LonLat = [unwrapLonDeg(to[0], start[0]), to[1]];
  if (shape.type === 'polygon')
    return holdsPosition(shape, start) || ringsTouch([shape.vertices, [start, end]]);
  const lonWeight = Math.cos(nearLatDeg * RAD_PER_DEG) ** 2;
  const [eastDeg, northDeg] = [end[0] - start[0], end[1] - start[1]];
  const along = lonWeight * eastDeg * (nearLonDeg - start[0]) + northDeg * (nearLatDeg - start[1]);
  const share = clamp(along / (lonWeight * eastDeg ** 2 + northDeg ** 2) || 0, 0, 1);
  return holdsPosition(shape, [start[0] + share * eastDeg, start[1] + share * northDeg]);
}

/**
 * Whether some keep-out shapes already hold a shadow, however their edges are read. This is how a second merge
 * knows its own work, even in a file that has no names or that a planner has saved since.
 */
export function holdShadow(shapes: FlatShape[], shadow: Shadow): boolean {
  const { frame } = shadow;
  const near = shapes.filter((shape) => isUsable(shape, frame)).slice(-MAX_SHAPES);
  if (near.length === 0) return false;
  const needed = scaleRings(growOutline(shadow.rings, 3 * TOLERANCE_M), MM_PER_M);
  return [false, true].every((bowed) => {
    const drawn = near.map((shape) =>
      shape.type === 'circle'
        ? drawCircle(shape, frame)
        : (bowed ? alongLonLat(shape.vertices) : shape.vertices).map((vertex) => frame.toPlane(vertex)),
    );
    const union = resolveRings(scaleRings(drawn.map(counterClockwise), MM_PER_M)).flat();
    const held = growMitred(union, TOLERANCE_M * MM_PER_M, 2);
    return resolveRings([...needed, ...held.map((ring) => ring.toReversed())]).length === 0;
  });
}

function isUsable(shape: FlatShape, { origin }: StationFrame): boolean {
  const distanceM = (position: LonLat): number => readerDistanceM([origin.lonDeg, origin.latDeg], position);
  if (shape.type === 'circle')
    return shape.radiusM > 0 && distanceM(shape.center) + shape.radiusM < MAP_RADIUS_M;
  const { vertices } = shape;
  const { westDeg, eastDeg } = boundsOf(vertices);
  return (
    vertices.length >= 3 &&
    vertices.length <= MAX_RING_VERTICES &&
    eastDeg - westDeg < 180 &&
    vertices.every((vertex) => distanceM(vertex) < MAP_RADIUS_M) &&
    !ringsTouch([vertices])
  );
}

/** The ring with enough vertices to follow edges that are straight in longitude and latitude. */
function alongLonLat(vertices: LonLat[]): LonLat[] {
  return vertices.flatMap((from, at) => {
    const to = vertices[(at + 1) % vertices.length];
    const steps = 1 + Math.floor(Math.sqrt(edgeBowM(from, to) / TOLERANCE_M));
    return Array.from(
      { length: steps },
      (_, step): LonLat => [
        from[0] + ((to[0] - from[0]) * step) / steps,
        from[1] + ((to[1] - from[1]) * step) / steps,
      ],
    );
  });
}

/** The positions that every reader finds inside a circle. */
function drawCircle({ center, radiusM }: FlatCircle, frame: StationFrame): PlanePoint[] {
  const middle = frame.toPlane(center);
  const steps = Math.max(8, Math.ceil(Math.PI * Math.sqrt(radiusM / (2 * TOLERANCE_M))));
  return Array.from({ length: steps }, (_, step) => {
    const angleRad = (FULL_TURN_RAD * step) / steps;
    const at = (outM: number): PlanePoint => [
      middle[0] + outM * Math.cos(angleRad),
      middle[1] + outM * Math.sin(angleRad),
    ];
    let point = at(radiusM);
    for (let pass = 0; pass < 4; pass++) {
      const foundM = readerDistanceM(center, frame.fromPlane(point));
      point = at((planeDistanceM(middle, point) * radiusM) / Math.max(foundM, TOLERANCE_M));
    }
    return point;
  });
}
