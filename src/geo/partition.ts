// Cutting polygons out of each other one at a time rounds each cut apart, which leaves slivers that overlap.
// Here all edges are rounded together, and neighbours share every vertex.
import { FULL_TURN_RAD, wrap } from '../base/units.js';
import { boundsOf } from './bounds.js';
import { ringsHold } from './point-in-polygon.js';
import { type Point, signedArea } from './polygons.js';
import { type SharedEdge, snapRound, treeOf } from './snap-rounding.js';

/** For each point, those to which a shape's boundary runs from it, with the shape on its left. */
type Boundary = Map<Point, Point[]>;

function firstInside(windings: Map<number, number>): number {
  let first = Infinity;
  for (const [shape, winding] of windings) if (winding > 0 && shape < first) first = shape;
  return first;
}

/** Finds the first shape on each side of every edge, by the edges that a ray from it crosses. */
function findBoundaries(edges: SharedEdge[], shapeCount: number): Boundary[] {
  const boundaries = Array.from({ length: shapeCount }, (): Boundary => new Map());
  const tree = edges.length > 0 ? treeOf(edges) : undefined;
  for (const edge of edges) {
    const { from, to } = edge;
    // The ray runs east, or north from a level edge. It starts half a unit along, and so meets no vertex.
    const [ahead, across] = to[1] > from[1] ? [0, 1] : [1, 0];
    const start = from[across] + 0.5;
    const meets = (other: SharedEdge): number =>
      other.from[ahead] -
      from[ahead] +
      ((start - other.from[across]) * (other.to[ahead] - other.from[ahead])) /
        (other.to[across] - other.from[across]);
    const windings = new Map<number, number>();
    const cross = (other: SharedEdge): void => {
      const sign = Math.sign(other.to[across] - other.from[across]) * (across - ahead);
      for (const [shape, turns] of other.turns)
        windings.set(shape, (windings.get(shape) ?? 0) + sign * turns);
    };
    const found =
      ahead === 0
        ? tree?.search(Math.min(from[0], to[0]), start, Infinity, start)
        : tree?.search(start, from[1], start, Infinity);
    const own = meets(edge);
    for (const index of found ?? []) if (meets(edges[index]) > own) cross(edges[index]);
    const beyond = firstInside(windings);
    cross(edge);
    const behind = firstInside(windings);
    if (beyond === behind) continue;
    const [left, right] = (ahead === 0 ? [behind, beyond] : [beyond, behind]).map(
      (shape) => boundaries[shape],
    );
    left?.set(from, [...(left.get(from) ?? []), to]);
    right?.set(to, [...(right.get(to) ?? []), from]);
  }
  return boundaries;
}

/** Uses up a boundary. Each ring is simple: where a face touches itself, the loop becomes a ring of its own. */
function traceRings(boundary: Boundary): Point[][] {
  const rings: Point[][] = [];
  const used = new Map([...boundary.keys()].map((point) => [point, new Set<Point>()]));
  for (const [first, seconds] of boundary) {
    for (const second of seconds) {
      const path = [first];
      const indexOf = new Map([[first, 0]]);
      for (let [from, to] = [first, second]; !used.get(from)?.has(to); ) {
        used.get(from)?.add(to);
        const loopStart = indexOf.get(to);
        if (loopStart === undefined) indexOf.set(to, path.push(to) - 1);
        else {
          const loop = path.splice(loopStart + 1);
          for (const point of loop) indexOf.delete(point);
          rings.push([to, ...loop]);
        }
        [from, to] = [to, sharpestLeft(from, to, boundary.get(to) as Point[])];
      }
    }
  }
  return rings;
}

/** That turn stays in the same face, so two faces that touch at a point become two polygons. */
function sharpestLeft(from: Point, at: Point, choices: Point[]): Point {
  const angleRad = ([x, y]: Point): number => Math.atan2(y - at[1], x - at[0]);
  const clockwiseRad = (to: Point): number => wrap(angleRad(from) - angleRad(to), FULL_TURN_RAD);
  return choices.reduce((best, to) => (clockwiseRad(to) < clockwiseRad(best) ? to : best));
}

/** Gives each hole to the smallest outer ring that holds it. */
function assemble(rings: Point[][]): Point[][][] {
  const measured = rings.map((ring) => ({ rings: [ring], area: signedArea(ring), box: boundsOf(ring) }));
  const outers = measured.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  for (const [hole] of measured.filter(({ area }) => area < 0).map((each) => each.rings)) {
    const [x, y] = [0, 1].map((axis) => (hole[0][axis] + hole[1][axis]) / 2);
    const outer = outers.find(
      ({ rings: [ring], box }) =>
        x > box.westDeg &&
        x < box.eastDeg &&
        y > box.southDeg &&
        y < box.northDeg &&
        ringsHold([ring], [x, y]),
    );
    if (!outer) throw new Error('A hole in a map lies in no polygon.');
    outer.rings.push(hole);
  }
  return outers.map((outer) => outer.rings).reverse();
}

/**
 * Gives each point of the plane to the first shape that holds it. The polygons are valid simple features, and leave
 * neither gaps nor overlaps. An edge may move by `MAX_SNAP_UNITS`.
 *
 * @param shapes Rings as in polygons.ts.
 * @returns For each shape its polygons, each an outer ring and then its holes.
 */
export const partition = (shapes: Point[][][]): Point[][][][] =>
  findBoundaries(snapRound(shapes), shapes.length).map((boundary) => assemble(traceRings(boundary)));
