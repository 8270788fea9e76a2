import {
  Clipper64,
  ClipperOffset,
  ClipType,
  EndType,
  FillRule,
  JoinType,
  type Paths64,
  type PolyPath64,
  PolyTree64,
} from 'clipper2-ts';

/**
 * Polygon algebra on whole-number coordinates. Rings are open, and a point is inside where they wind round it
 * counter-clockwise more often than clockwise.
 */
export type Point = [x: number, y: number];
export type Box = [west: number, south: number, east: number, north: number];

const toPaths = (rings: Point[][]): Paths64 =>
  rings.map((ring) => ring.map(([x, y]) => ({ x: Math.round(x), y: Math.round(y) })));
const toRings = (paths: Paths64): Point[][] => paths.map((path) => path.map(({ x, y }) => [x, y]));

export const scaleRings = (rings: Point[][], factor: number): Point[][] =>
  rings.map((ring) => ring.map(([x, y]) => [x * factor, y * factor]));

/** Positive for a counter-clockwise ring. */
export function signedArea(ring: Point[]): number {
  let twice = 0;
  for (let index = 2; index < ring.length; index++) twice += turn(ring[0], ring[index - 1], ring[index]);
  return twice / 2;
}

/** Twice the area of a triangle, positive where the way from `a` by `b` to `c` turns left. */
export const turn = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

function polygonsOf(parent: PolyPath64): Point[][][] {
  const children = (node: PolyPath64): PolyPath64[] =>
    Array.from({ length: node.count }, (_, index) => node.child(index));
  return children(parent).flatMap((outer) => [
    toRings([outer, ...children(outer)].map((node) => node.polygon ?? [])),
    ...children(outer).flatMap(polygonsOf),
  ]);
}

export const boxRing = ([west, south, east, north]: Box): Point[] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];

/** The inside of some rings, or its part within a box, as polygons: each an outer ring and then its holes. */
export const resolveRings = (rings: Point[][], box?: Box): Point[][][] =>
  box ? intersectRings(rings, [boxRing(box)]) : clip(ClipType.Union, rings, []);

/** What is inside both sets of rings, as polygons. */
export const intersectRings = (rings: Point[][], others: Point[][]): Point[][][] =>
  clip(ClipType.Intersection, rings, others);

function clip(type: ClipType, rings: Point[][], others: Point[][]): Point[][][] {
  const clipper = new Clipper64();
  clipper.addSubject(toPaths(rings));
  clipper.addClip(toPaths(others));
  const tree = new PolyTree64();
  if (!clipper.execute(type, FillRule.Positive, tree)) throw new Error('Polygon clipping failed.');
  return polygonsOf(tree);
}

/** Moves the edges of resolved rings outward, and extends them to meet, out to `miterLimit` × the distance. */
export function growMitred(rings: Point[][], distance: number, miterLimit: number): Point[][] {
  return grow(rings, distance, new ClipperOffset(miterLimit, 0, true), JoinType.Miter);
}

/** Everything within a distance of some resolved rings, and a little more: chords fall short of their arcs. */
export function growRounded(rings: Point[][], distance: number): Point[][] {
  const tolerance = Math.max(1, distance / 1000);
  return grow(rings, distance + 3 * tolerance, new ClipperOffset(2, tolerance, true), JoinType.Round);
}

function grow(rings: Point[][], distance: number, offset: ClipperOffset, join: JoinType): Point[][] {
  const grown: Paths64 = [];
  offset.addPaths(toPaths(rings), join, EndType.Polygon);
  offset.execute(distance, grown);
  return toRings(grown);
}

/** Whether any two edges of some rings meet, other than neighbours at their shared vertex. */
export function ringsTouch(rings: Point[][]): boolean {
  const edges = rings
    .flatMap((ring) => ring.map((a, index) => ({ a, b: ring[(index + 1) % ring.length] })))
    .map(({ a, b }) => ({ a, b, west: Math.min(a[0], b[0]), east: Math.max(a[0], b[0]) }))
    .sort((one, other) => one.west - other.west);
  return edges.some(({ a, b, east }, index) => {
    for (let next = index + 1; next < edges.length && edges[next].west <= east; next++) {
      const { a: c, b: d } = edges[next];
      if (Math.max(a[1], b[1]) < Math.min(c[1], d[1]) || Math.min(a[1], b[1]) > Math.max(c[1], d[1]))
        continue;
      if (a === d || b === c) continue;
      if (turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0) return true;
    }
    return false;
  });
}
