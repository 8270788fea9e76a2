import { UNITS_PER_DEG } from '../base/units.js';
import type { Polygon } from '../fence/geofence.js';
import { type Bounds, boundsOf } from '../geo/bounds.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { StationFrame } from '../geo/frame.js';
import { type Box, type Point, resolveRings, ringsTouch, signedArea } from '../geo/polygons.js';

/** About 10 m. A narrower hole is filled, and a narrower piece that is still unfit gives way to its box. */
const MIN_WIDTH_DEG = 1e-4;
/** A reader may measure on a sphere, which adds up to 0.5 %. */
const AREA_ALLOWANCE = 1.01;

/** A ring without its closing vertex. */
export interface SimplePolygon {
  vertices: LonLat[];
  /** At least the true area. */
  areaM2: number;
}

export interface PolygonLimits {
  /** At least 4. */
  maxVertices: number;
  maxAreaM2?: number;
}

/**
 * Polygons within the limits, with no holes and no edges that touch, that together hold all that a polygon
 * holds. Cuts follow meridians, which are both geodesics and straight in longitude and latitude.
 */
export function splitPolygon(polygon: Polygon, limits: PolygonLimits): SimplePolygon[] {
  return split(
    polygon.map((ring) => ring.slice(0, -1)),
    limits,
  );
}

function split([outer, ...allHoles]: LonLat[][], limits: PolygonLimits): SimplePolygon[] {
  const holes = allHoles.filter((hole) => isWide(boundsOf(hole)));
  const box = boundsOf(holes[0] ?? outer);
  if (holes.length === 0) {
    const { maxVertices, maxAreaM2 = Infinity } = limits;
    const flat = onGnomonicMapMm(outer);
    const areaM2 = areaM2Of(flat);
    if (outer.length <= maxVertices && areaM2 <= maxAreaM2 && !ringsTouch([flat]))
      return [{ vertices: outer, areaM2 }];
    if (!isWide(box)) {
      const vertices = cornersAround(box);
      return [{ vertices, areaM2: areaM2Of(onGnomonicMapMm(vertices)) }];
    }
  }
  return cut([outer, ...holes], (box.westDeg + box.eastDeg) / 2).flatMap((piece) => split(piece, limits));
}

const isWide = ({ westDeg, eastDeg }: Bounds): boolean => eastDeg - westDeg > MIN_WIDTH_DEG;
const toUnits = (degrees: number): number => Math.round(degrees * UNITS_PER_DEG);
const areaM2Of = (ringMm: Point[]): number => (AREA_ALLOWANCE * Math.abs(signedArea(ringMm))) / 1e6;

function cornersAround({ westDeg, southDeg, eastDeg, northDeg }: Bounds): LonLat[] {
  const [south, north] = [(toUnits(southDeg) - 1) / UNITS_PER_DEG, (toUnits(northDeg) + 1) / UNITS_PER_DEG];
  return [
    [westDeg, south],
    [eastDeg, south],
    [eastDeg, north],
    [westDeg, north],
  ];
}

/** Geodesics are straight on it, and whole numbers keep the test for touching exact. */
function onGnomonicMapMm(ring: LonLat[]): Point[] {
  const [lonDeg, latDeg] = ring[0];
  const frame = new StationFrame({ lonDeg, latDeg, heightEllipsoidM: 0 });
  return ring.map((vertex) => {
    const [eastM, northM] = frame.toPlane(vertex);
    return [Math.round(eastM * 1000), Math.round(northM * 1000)];
  });
}

/** The pieces west and east of a meridian. */
function cut(rings: LonLat[][], lonDeg: number): LonLat[][][] {
  const { westDeg, southDeg, eastDeg, northDeg } = boundsOf(rings[0]);
  const [originX, originY] = [toUnits(lonDeg), toUnits(southDeg) - 2];
  const top = toUnits(northDeg) + 2 - originY;
  const halves: Box[] = [
    [toUnits(westDeg) - 1 - originX, 0, 0, top],
    [0, 0, toUnits(eastDeg) + 1 - originX, top],
  ];
  const units = rings.map((ring) =>
    withCrossings(ring.map(([lon, lat]) => [toUnits(lon) - originX, toUnits(lat) - originY])),
  );
  const toDegrees = ([x, y]: Point): LonLat => [(x + originX) / UNITS_PER_DEG, (y + originY) / UNITS_PER_DEG];
  return halves
    .flatMap((half) => resolveRings(units, half))
    .map((piece) => piece.map((ring) => ring.map(toDegrees)));
}

/** Adds a vertex where each edge crosses x = 0, rounded outward: the inside lies to the left of every edge. */
function withCrossings(ring: Point[]): Point[] {
  return ring.flatMap(([fromX, fromY], index): Point[] => {
    const [toX, toY] = ring[(index + 1) % ring.length];
    if (fromX * toX >= 0) return [[fromX, fromY]];
    const y = fromY + ((toY - fromY) * fromX) / (fromX - toX);
    return [
      [fromX, fromY],
      [0, fromX < 0 ? Math.floor(y) : Math.ceil(y)],
    ];
  });
}
