import { between, mergeSpans, type Span, type Spans } from '../../base/spans.js';
import type { Bounds } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Polygon } from '../geofence.js';

/**
 * A polygon in one array. Its rings are cut into runs of edges, so that a search skips most of them. First
 * comes a header for each run (west, south, east, north, and where its first and last vertex are), then
 * longitude and latitude of each vertex. The first run thus starts where the headers end.
 */
export type PackedPolygon = Float64Array;

export const HEADER = 6;
export const [WEST, SOUTH, EAST, NORTH, FIRST, LAST] = [0, 1, 2, 3, 4, 5];
const EDGES_PER_RUN = 16;

const headersLength = (rings: Polygon): number =>
  HEADER * rings.reduce((runs, ring) => runs + Math.ceil((ring.length - 1) / EDGES_PER_RUN), 0);

const outlineLength = (rings: Polygon): number =>
  rings.reduce((length, ring) => length + 2 * ring.length, headersLength(rings));

/**
 * The outlines of many polygons, in one buffer. With a buffer each, V8 collects the whole heap after every
 * 64 MB of them, which doubles the time to index 10,000 zones. The buffer lives as long as any of them does.
 */
export function packOutlines(polygons: Polygon[]): PackedPolygon[] {
  const lengths = polygons.map(outlineLength);
  const all = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
  let end = 0;
  return polygons.map((rings, i) => {
    end += lengths[i];
    return writeOutline(all.subarray(end - lengths[i], end), rings);
  });
}

function writeOutline(outline: PackedPolygon, rings: Polygon): PackedPolygon {
  let header = 0;
  let start = headersLength(rings);
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      outline[start + 2 * i] = ring[i][0];
      outline[start + 2 * i + 1] = ring[i][1];
    }
    const last = start + 2 * (ring.length - 1);
    for (let first = start; first < last; first += 2 * EDGES_PER_RUN, header += HEADER) {
      writeHeader(outline, header, first, Math.min(last, first + 2 * EDGES_PER_RUN));
    }
    start = last + 2;
  }
  return outline;
}

function writeHeader(outline: PackedPolygon, header: number, first: number, last: number): void {
  let westDeg = Infinity;
  let southDeg = Infinity;
  let eastDeg = -Infinity;
  let northDeg = -Infinity;
  for (let at = first; at <= last; at += 2) {
    westDeg = Math.min(westDeg, outline[at]);
    eastDeg = Math.max(eastDeg, outline[at]);
    southDeg = Math.min(southDeg, outline[at + 1]);
    northDeg = Math.max(northDeg, outline[at + 1]);
  }
  outline[header + WEST] = westDeg;
  outline[header + SOUTH] = southDeg;
  outline[header + EAST] = eastDeg;
  outline[header + NORTH] = northDeg;
  outline[header + FIRST] = first;
  outline[header + LAST] = last;
}

export function outlineBounds(outline: PackedPolygon): Bounds {
  const bounds = { westDeg: Infinity, southDeg: Infinity, eastDeg: -Infinity, northDeg: -Infinity };
  for (let run = 0; run < outline[FIRST]; run += HEADER) {
    bounds.westDeg = Math.min(bounds.westDeg, outline[run + WEST]);
    bounds.southDeg = Math.min(bounds.southDeg, outline[run + SOUTH]);
    bounds.eastDeg = Math.max(bounds.eastDeg, outline[run + EAST]);
    bounds.northDeg = Math.max(bounds.northDeg, outline[run + NORTH]);
  }
  return bounds;
}

/** What rounding takes from a product (Dekker, 1971). */
function productError(a: number, b: number): number {
  const upperHalf = (value: number): number => 134_217_729 * value - (134_217_729 * value - value);
  const [aUpper, bUpper] = [upperHalf(a), upperHalf(b)];
  const [aLower, bLower] = [a - aUpper, b - bUpper];
  return aLower * bLower - (a * b - aUpper * bUpper - aLower * bUpper - aUpper * bLower);
}

/** A cross product whose sign is exact. Rounding keeps the order of two products, so only a tie needs more. */
function cross(ax: number, ay: number, bx: number, by: number): number {
  return ax * by - ay * bx || productError(ax, by) - productError(ay, bx);
}

/** Counts the edges due east of a point. A point on an edge is inside. */
export function outlineHolds(outline: PackedPolygon, lonDeg: number, latDeg: number): boolean {
  let inside = false;
  for (let run = 0, end = outline[FIRST] | 0; run < end; run += HEADER) {
    if (latDeg < outline[run + SOUTH] || latDeg > outline[run + NORTH] || lonDeg > outline[run + EAST])
      continue;
    const first = outline[run + FIRST] | 0;
    const last = outline[run + LAST] | 0;
    if (lonDeg < outline[run + WEST]) {
      if (outline[first + 1] > latDeg !== outline[last + 1] > latDeg) inside = !inside;
      continue;
    }
    for (let at = first; at < last; at += 2) {
      const ay = outline[at + 1] - latDeg;
      const by = outline[at + 3] - latDeg;
      if (ay * by > 0) continue;
      const ax = outline[at] - lonDeg;
      const bx = outline[at + 2] - lonDeg;
      const side = cross(ax, ay, bx, by);
      if (side === 0 && ax * bx <= 0) return true;
      if (ay > 0 !== by > 0 && side > 0 === by > 0) inside = !inside;
    }
  }
  return inside;
}

/** The parts of a line, straight in longitude and latitude, that lie in the polygon or touch it. */
export function spansInOutline(
  outline: PackedPolygon,
  [fromLon, fromLat]: LonLat,
  [toLon, toLat]: LonLat,
): Spans {
  const [east, north] = [toLon - fromLon, toLat - fromLat];
  const spans: Spans = [];
  const cuts = [0, 1];
  const along = (x: number, y: number): number => (x * east + y * north) / (east * east + north * north);
  for (let run = 0; run < outline[FIRST] && (east !== 0 || north !== 0); run += HEADER) {
    if (Math.max(fromLat, toLat) < outline[run + SOUTH] || Math.min(fromLat, toLat) > outline[run + NORTH])
      continue;
    if (Math.max(fromLon, toLon) < outline[run + WEST] || Math.min(fromLon, toLon) > outline[run + EAST])
      continue;
    for (let at = outline[run + FIRST] | 0; at < outline[run + LAST]; at += 2) {
      const ax = outline[at] - fromLon;
      const ay = outline[at + 1] - fromLat;
      const bx = outline[at + 2] - fromLon;
      const by = outline[at + 3] - fromLat;
      const aSide = cross(east, north, ax, ay);
      const bSide = cross(east, north, bx, by);
      if (aSide * bSide > 0) continue;
      const ends = [along(ax, ay), along(bx, by)];
      const met = aSide === bSide ? ends : [between(ends[0], ends[1], aSide / (aSide - bSide))];
      const span: Span = [Math.max(0, Math.min(...met)), Math.min(1, Math.max(...met))];
      if (span[0] > span[1]) continue;
      spans.push(...span);
      cuts.push(...span);
    }
  }
  const holdsAt = (share: number): boolean =>
    outlineHolds(outline, between(fromLon, toLon, share), between(fromLat, toLat, share));
  cuts.sort((a, b) => a - b);
  for (let i = 1; i < cuts.length; i++) {
    if (cuts[i] > cuts[i - 1] && holdsAt((cuts[i - 1] + cuts[i]) / 2)) spans.push(cuts[i - 1], cuts[i]);
  }
  // An end that lies on an edge may round to just past the line.
  for (const end of [0, 1]) if (holdsAt(end)) spans.push(end, end);
  return mergeSpans(spans);
}
