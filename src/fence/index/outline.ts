import { orient2d } from 'robust-predicates';
import { between, mergeSpans, type Spans } from '../../base/spans.js';
import { UNITS_PER_DEG } from '../../base/units.js';
import { type Bounds, boundsOf } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { meetEdge, TOUCHES } from '../../geo/point-in-polygon.js';
import type { Polygon } from '../geofence.js';

/**
 * All of a fence's polygons in one array, in units of 1e-7°. Those are whole numbers in any fence that was built.
 *
 * Rings are cut into runs of edges, so that a search skips most of them. A polygon starts with a header for each
 * run: its box, and where its first and last vertex are. Then come the longitude and latitude of each vertex, so
 * the first run starts where the headers end.
 */
export type PackedPolygons = Int32Array | Float64Array;

/** One of those polygons. */
export interface PackedOutline {
  polygons: PackedPolygons;
  start: number;
}

const HEADER = 6;
const [WEST, SOUTH, EAST, NORTH, FIRST, LAST] = [0, 1, 2, 3, 4, 5];
const EDGES_PER_RUN = 16;

const headersLength = (rings: Polygon): number =>
  HEADER * rings.reduce((runs, ring) => runs + Math.ceil((ring.length - 1) / EDGES_PER_RUN), 0);

const outlineLength = (rings: Polygon): number =>
  rings.reduce((length, ring) => length + 2 * ring.length, headersLength(rings));

/** The polygons in one array, and where each starts in it. */
export function packPolygons(all: Polygon[]): { polygons: PackedPolygons; starts: number[] } {
  const starts = [0];
  for (const rings of all) starts.push(starts[starts.length - 1] + outlineLength(rings));
  const length = starts.pop() as number;
  const pack = (polygons: PackedPolygons): boolean =>
    all.map((rings, i) => writeOutline(polygons, starts[i], rings)).every(Boolean);
  const whole = new Int32Array(length);
  if (pack(whole)) return { polygons: whole, starts };
  const polygons = new Float64Array(length);
  pack(polygons);
  return { polygons, starts };
}

/** @returns Whether the array holds every coordinate exactly. */
function writeOutline(polygons: PackedPolygons, start: number, rings: Polygon): boolean {
  let isExact = true;
  let header = start;
  let at = start + headersLength(rings);
  for (const ring of rings) {
    const ringStart = at;
    for (let i = 0; i < 2 * ring.length; i++, at++) {
      const deg = ring[i >> 1][i & 1];
      polygons[at] = Math.round(deg * UNITS_PER_DEG);
      if (polygons[at] / UNITS_PER_DEG === deg) continue;
      polygons[at] = deg * UNITS_PER_DEG;
      isExact = false;
    }
    for (let first = ringStart; first < at - 2; first += 2 * EDGES_PER_RUN, header += HEADER)
      writeHeader(polygons, header, first, Math.min(at - 2, first + 2 * EDGES_PER_RUN));
  }
  return isExact;
}

function writeHeader(polygons: PackedPolygons, header: number, first: number, last: number): void {
  for (let axis = 0; axis < 2; axis++) {
    let least = polygons[first + axis];
    let greatest = least;
    for (let at = first + axis + 2; at <= last + axis; at += 2) {
      least = Math.min(least, polygons[at]);
      greatest = Math.max(greatest, polygons[at]);
    }
    polygons[header + WEST + axis] = least;
    polygons[header + EAST + axis] = greatest;
  }
  polygons[header + FIRST] = first;
  polygons[header + LAST] = last;
}

export function outlineBounds({ polygons, start }: PackedOutline): Bounds {
  const corners: LonLat[] = [];
  for (let run = start; run < polygons[start + FIRST]; run += HEADER) {
    for (const at of [run + WEST, run + EAST])
      corners.push([polygons[at] / UNITS_PER_DEG, polygons[at + 1] / UNITS_PER_DEG]);
  }
  return boundsOf(corners);
}

/** Four numbers in degrees: a box from south-west to north-east, or an edge from one end to the other. */
type OnCorners<Result> = (lonA: number, latA: number, lonB: number, latB: number) => Result;

/** Visits the edges of each run whose box is wanted. */
export function visitEdges(
  { polygons, start }: PackedOutline,
  wantsBox: OnCorners<boolean>,
  visit: OnCorners<void>,
): void {
  const deg = (at: number): number => polygons[at] / UNITS_PER_DEG;
  for (let run = start; run < polygons[start + FIRST]; run += HEADER) {
    if (!wantsBox(deg(run + WEST), deg(run + SOUTH), deg(run + EAST), deg(run + NORTH))) continue;
    for (let at = polygons[run + FIRST]; at < polygons[run + LAST]; at += 2)
      visit(deg(at), deg(at + 1), deg(at + 2), deg(at + 3));
  }
}

/** Counts the edges due east of a point. A point on an edge is inside. */
export function outlineHolds({ polygons, start }: PackedOutline, lonDeg: number, latDeg: number): boolean {
  // A whole unit each way is far more than rounding, so no edge that meets the ray is skipped.
  const west = lonDeg * UNITS_PER_DEG - 1;
  const south = latDeg * UNITS_PER_DEG - 1;
  const north = south + 2;
  let crossings = 0;
  for (let run = start, end = polygons[start + FIRST]; run < end; run += HEADER) {
    if (polygons[run + SOUTH] > north || polygons[run + NORTH] < south || polygons[run + EAST] < west)
      continue;
    for (let at = polygons[run + FIRST], last = polygons[run + LAST]; at < last; at += 2) {
      const from = polygons[at + 1];
      const to = polygons[at + 3];
      if ((from > north && to > north) || (from < south && to < south)) continue;
      const met = meetEdge(
        polygons[at] / UNITS_PER_DEG,
        from / UNITS_PER_DEG,
        polygons[at + 2] / UNITS_PER_DEG,
        to / UNITS_PER_DEG,
        lonDeg,
        latDeg,
      );
      if (met === TOUCHES) return true;
      crossings += met;
    }
  }
  return crossings % 2 === 1;
}

/** The parts of a line, straight in longitude and latitude, that lie in the polygon or touch it. */
export function spansInOutline(outline: PackedOutline, from: LonLat, to: LonLat): Spans {
  const [[fromLon, fromLat], [toLon, toLat]] = [from, to];
  const [east, north] = [toLon - fromLon, toLat - fromLat];
  const { westDeg, southDeg, eastDeg, northDeg } = boundsOf([from, to]);
  const along = (lonDeg: number, latDeg: number): number =>
    ((lonDeg - fromLon) * east + (latDeg - fromLat) * north) / (east * east + north * north);
  const onEdges: Spans = [];
  visitEdges(
    outline,
    (lonA, latA, lonB, latB) =>
      (east !== 0 || north !== 0) &&
      lonA <= eastDeg &&
      latA <= northDeg &&
      lonB >= westDeg &&
      latB >= southDeg,
    (lonA, latA, lonB, latB) => {
      const aSide = orient2d(fromLon, fromLat, toLon, toLat, lonA, latA);
      const bSide = orient2d(fromLon, fromLat, toLon, toLat, lonB, latB);
      if (aSide * bSide > 0) return;
      const ends = [along(lonA, latA), along(lonB, latB)];
      const met = aSide === bSide ? ends : [between(ends[0], ends[1], aSide / (aSide - bSide))];
      const [first, last] = [Math.max(0, Math.min(...met)), Math.min(1, Math.max(...met))];
      if (first <= last) onEdges.push(first, last);
    },
  );
  const holdsAt = (share: number): boolean =>
    outlineHolds(outline, between(fromLon, toLon, share), between(fromLat, toLat, share));
  const spans = [...onEdges];
  const cuts = [0, 1, ...onEdges].sort((a, b) => a - b);
  for (let i = 1; i < cuts.length; i++) {
    if (cuts[i] > cuts[i - 1] && holdsAt((cuts[i - 1] + cuts[i]) / 2)) spans.push(cuts[i - 1], cuts[i]);
  }
  // An end that lies on an edge may round to just past the line.
  for (const end of [0, 1]) if (holdsAt(end)) spans.push(end, end);
  return mergeSpans(spans);
}
