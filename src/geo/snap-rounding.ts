// Snap rounding (Hobby, 1999): every vertex and crossing becomes a whole-number point, and every edge that passes
// through the unit square round such a point is bent to meet it. Edges then meet only at their ends.
import Flatbush from 'flatbush';
import { orient2d } from 'robust-predicates';
import type { Point } from './polygons.js';

/** An edge that some shapes share. Equal points are the same object. `to` is north of `from`, or due east of it. */
export interface SharedEdge {
  from: Point;
  to: Point;
  /** For each shape, how many more of its rings run this way than back. */
  turns: Map<number, number>;
}

/** A pass moves no edge by more than 0.71 units. The second seldom finds anything. */
const MAX_PASSES = 12;
export const MAX_SNAP_UNITS = Math.ceil(0.71 * MAX_PASSES);

class EdgeSet {
  readonly #points = new Map<string, Point>();
  readonly #edges = new Map<Point, SharedEdge[]>();

  get points(): Point[] {
    return [...this.#points.values()];
  }

  /** Without those whose rings cancel. */
  get edges(): SharedEdge[] {
    return [...this.#edges.values()].flat().filter(({ turns }) => turns.size > 0);
  }

  point(x: number, y: number): Point {
    const point: Point = [Math.round(x) + 0, Math.round(y) + 0];
    const key = `${point[0]} ${point[1]}`;
    if (!this.#points.has(key)) this.#points.set(key, point);
    return this.#points.get(key) as Point;
  }

  addPath(path: Point[], turns: Map<number, number>): void {
    const points = path.map(([x, y]) => this.point(x, y));
    for (let i = 1; i < points.length; i++) {
      const [a, b] = [points[i - 1], points[i]];
      if (a === b) continue;
      const sign = Math.sign(b[1] - a[1] || b[0] - a[0]);
      const edge = sign > 0 ? this.#edge(a, b) : this.#edge(b, a);
      for (const [shape, count] of turns) {
        const sum = (edge.turns.get(shape) ?? 0) + sign * count;
        if (sum === 0) edge.turns.delete(shape);
        else edge.turns.set(shape, sum);
      }
    }
  }

  #edge(from: Point, to: Point): SharedEdge {
    const others = this.#edges.get(from) ?? [];
    const edge = others.find((other) => other.to === to) ?? { from, to, turns: new Map() };
    if (!others.includes(edge)) this.#edges.set(from, [...others, edge]);
    return edge;
  }
}

const boxOf = ({ from, to }: Pick<SharedEdge, 'from' | 'to'>): [number, number, number, number] => [
  Math.min(from[0], to[0]),
  from[1],
  Math.max(from[0], to[0]),
  to[1],
];

/** A search tree over at least one edge. */
export function treeOf(edges: Pick<SharedEdge, 'from' | 'to'>[]): Flatbush {
  const tree = new Flatbush(edges.length);
  for (const edge of edges) tree.add(...boxOf(edge));
  tree.finish();
  return tree;
}

const sideOf = ({ from, to }: SharedEdge, [x, y]: Point): number =>
  orient2d(from[0], from[1], to[0], to[1], x, y);

/** For each edge, the rounded points at which others cross it. */
function findCrossings(edges: SharedEdge[], set: EdgeSet): Point[][] {
  const tree = treeOf(edges);
  const crossings = edges.map((): Point[] => []);
  for (const [i, edge] of edges.entries()) {
    for (const j of tree.search(...boxOf(edge), (other) => other > i)) {
      const [fromSide, toSide] = [sideOf(edges[j], edge.from), sideOf(edges[j], edge.to)];
      if (fromSide * toSide >= 0 || sideOf(edge, edges[j].from) * sideOf(edge, edges[j].to) >= 0) continue;
      const [x, y] = edge.from.map(
        (start, axis) => start + ((edge.to[axis] - start) * fromSide) / (fromSide - toSide),
      );
      for (const index of [i, j]) crossings[index].push(set.point(x, y));
    }
  }
  return crossings;
}

/** The edges of some shapes, each a list of open rings, so bent that they meet only at their ends. */
export function snapRound(shapes: Point[][][]): SharedEdge[] {
  let set = new EdgeSet();
  for (const [shape, rings] of shapes.entries()) {
    for (const ring of rings) set.addPath([...ring, ring[0]], new Map([[shape, 1]]));
  }
  for (let pass = 0; pass <= MAX_PASSES; pass++) {
    const { edges } = set;
    if (edges.length === 0) return edges;
    const crossings = findCrossings(edges, set);
    const { points } = set;
    const tree = treeOf(points.map((point) => ({ from: point, to: point })));
    const paths = edges.map((edge, i) => {
      const { from, to } = edge;
      const [east, north] = [to[0] - from[0], to[1] - from[1]];
      // The line enters the square round a point if two of its corners lie on different sides.
      const near = tree.search(
        ...boxOf(edge),
        (j) => 2 * Math.abs(sideOf(edge, points[j])) < Math.abs(east) + north,
      );
      const along = ([x, y]: Point): number => (x - from[0]) * east + (y - from[1]) * north;
      return [...new Set([...near.map((j) => points[j]), ...crossings[i]])].sort(
        (a, b) => along(a) - along(b),
      );
    });
    if (paths.every((path) => path.length === 2)) return edges;
    set = new EdgeSet();
    for (const [i, path] of paths.entries()) set.addPath(path, edges[i].turns);
  }
  throw new Error('The edges of a map did not settle.');
}
