import FlatQueue from 'flatqueue';
import type { PlanePoint } from '../../geo/frame.js';
import { signedArea, turn } from '../../geo/polygons.js';

/** Open rings on the station's map, counter-clockwise round the inside, and what a square metre of it costs. */
export interface Outline {
  rings: PlanePoint[][];
  weight: number;
}

interface Vertex {
  point: PlanePoint;
  before: Vertex;
  after: Vertex;
  ring: { size: number; weight: number; start: Vertex };
  /** The best way found to do without this vertex. */
  move?: Move;
}

/** Removes a vertex, and may move the others. */
interface Move {
  vertex: Vertex;
  addedM2: number;
  moved: [Vertex, PlanePoint][];
}

/** Vertices that each save less than this share of the whole are dropped even within the budget. */
export const NEGLIGIBLE_SHARE = 1e-6;
/** On a staircase, extending two edges costs no more than filling a notch, but the tooth then costs again. */
const TOOTH_PENALTY = 10;
const NOTHING_MOVED: Move['moved'] = [];

const isNotch = ({ before, point, after }: Vertex): boolean => turn(before.point, point, after.point) < 0;

const weightedArea = (outlines: Outline[]): number =>
  outlines.reduce(
    (sum, { rings, weight }) => sum + weight * rings.reduce((area, ring) => area + signedArea(ring), 0),
    0,
  );

/** Drops the negligible vertices of one outline at a time. With many outlines, that is far quicker than all at once. */
export function simplifyEach(
  outlines: Outline[],
  bowPerM: number,
  negligibleShare = NEGLIGIBLE_SHARE,
): Outline[] {
  const negligible = negligibleShare * weightedArea(outlines);
  return outlines.flatMap((outline) =>
    simplifyOutward([outline], Infinity, bowPerM, negligible / weightedArea([outline]) || 0),
  );
}

/**
 * Reduces outlines to a number of vertices in all, adding as little weighted area as it greedily can. Every
 * step only adds to the inside: it fills a notch, or extends two edges to meet. Rings may come to overlap.
 * An outer ring keeps three vertices, so the budget can be missed.
 *
 * `bowPerM` is tan(latitude) / 8R. With it, an edge also costs the area between its two readings.
 */
export function simplifyOutward(
  outlines: Outline[],
  maxVertices: number,
  bowPerM = 0,
  negligibleShare = NEGLIGIBLE_SHARE,
): Outline[] {
  const queue = new FlatQueue<Move>();
  const plan = (vertex: Vertex): void => {
    vertex.move = moveFor(vertex, bowPerM);
    if (!vertex.move) return;
    const sharpensTooth =
      vertex.move.moved.length > 0 && (isNotch(vertex.before) || isNotch(vertex.after.after));
    queue.push(vertex.move, vertex.move.addedM2 * vertex.ring.weight * (sharpensTooth ? TOOTH_PENALTY : 1));
  };
  const linked = outlines.map(({ rings, weight }) => rings.map((ring) => link(ring, weight)));
  let count = 0;
  for (const vertices of linked.flat()) {
    count += vertices.length;
    vertices.forEach(plan);
  }
  const negligible = negligibleShare * weightedArea(outlines);

  while (count > maxVertices || (queue.peekValue() ?? Infinity) < negligible) {
    const move = queue.pop();
    if (!move) break;
    const { vertex } = move;
    if (vertex.move !== move) continue;
    const { before, after, ring } = vertex;
    vertex.move = undefined;
    if (ring.size === 3) {
      before.move = after.move = undefined;
      ring.size = 0;
      count -= 3;
      continue;
    }
    for (const [other, point] of move.moved) other.point = point;
    before.after = after;
    after.before = before;
    ring.start = after;
    ring.size--;
    count--;
    // A vertex's move depends on the one before it and the two after it.
    let near = before.before;
    for (
      let left = Math.min(ring.size, move.moved.length > 0 || ring.size === 4 ? 4 : 3);
      left > 0;
      left--, near = near.after
    )
      plan(near);
  }
  return linked.map((rings, index) => ({
    rings: rings.map(([first]) => unlink(first.ring)).filter((ring) => ring.length > 0),
    weight: outlines[index].weight,
  }));
}

function link(points: PlanePoint[], weight: number): Vertex[] {
  const ring = { size: points.length, weight } as Vertex['ring'];
  const vertices = points.map(
    (point) => ({ point, before: undefined, after: undefined, ring, move: undefined }) as unknown as Vertex,
  );
  vertices.forEach((vertex, index) => {
    vertex.after = vertices[(index + 1) % vertices.length];
    vertex.after.before = vertex;
  });
  ring.start = vertices[0];
  return vertices;
}

function unlink({ start, size }: Vertex['ring']): PlanePoint[] {
  const points: PlanePoint[] = [];
  for (let vertex = start; points.length < size; vertex = vertex.after) points.push(vertex.point);
  return points;
}

/** Rounding leaves a point on a straight line this far to either side of it. The later padding covers it. */
const STRAIGHT_M = 1e-9;

/** The area between an edge's two readings, over `bowPerM`. */
function bowM3(from: PlanePoint, to: PlanePoint): number {
  const east = to[0] - from[0];
  const north = to[1] - from[1];
  return Math.abs(east) * Math.sqrt((east * east + 4 * north * north) * (east * east + north * north));
}

function moveFor(vertex: Vertex, bowPerM: number): Move | undefined {
  const a = vertex.before.point;
  const b = vertex.point;
  const c = vertex.after.point;
  const d = vertex.after.after.point;
  const turnAtB = turn(a, b, c);
  if (turnAtB <= STRAIGHT_M * (Math.abs(c[0] - a[0]) + Math.abs(c[1] - a[1]))) {
    const addedM2 = -turnAtB / 2 + bowPerM * Math.max(0, bowM3(a, c) - bowM3(a, b) - bowM3(b, c));
    return { vertex, addedM2, moved: NOTHING_MOVED };
  }
  const turnAtC = turn(b, c, d);
  if (vertex.ring.size === 3 || turnAtC <= 0) return undefined;

  // Extend a→b and d→c until they meet, if they do.
  const closing = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0]);
  let move: Move | undefined;
  if (closing > 0) {
    const share = turnAtC / closing;
    const meeting: PlanePoint = [b[0] + share * (b[0] - a[0]), b[1] + share * (b[1] - a[1])];
    const bowedM3 = bowM3(a, meeting) + bowM3(meeting, d) - bowM3(a, b) - bowM3(b, c) - bowM3(c, d);
    move = {
      vertex,
      addedM2: (share * turnAtB) / 2 + bowPerM * Math.max(0, bowedM3),
      moved: [[vertex.after, meeting]],
    };
  }
  const cornerM2 = turn(c, d, a) / 2;
  if (vertex.ring.size > 4 || cornerM2 <= 0 || turn(d, a, b) <= 0) return move;

  // A parallelogram has no such edges: enlarge the triangle at the opposite corner until it holds this one.
  const scale = 1 + turnAtB / 2 / cornerM2;
  const addedM2 = (scale * scale - 1) * cornerM2 - turnAtB / 2;
  const scaled = ([x, y]: PlanePoint): PlanePoint => [d[0] + scale * (x - d[0]), d[1] + scale * (y - d[1])];
  return move && move.addedM2 <= addedM2
    ? move
    : {
        vertex,
        addedM2,
        moved: [
          [vertex.before, scaled(a)],
          [vertex.after, scaled(c)],
        ],
      };
}
