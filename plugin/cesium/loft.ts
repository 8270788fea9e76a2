import type { SectionDrawing, SectionPoint } from '../../src/formats/drawing/types.js';

/** Joins neighbouring cuts into triangles that face outward, as three corners each in one list. */
export function loft<Corner>(
  cuts: SectionDrawing[],
  cornerAt: (azimuthDeg: number, point: SectionPoint) => Corner,
): Corner[] {
  const points = cuts.flatMap((cut) => cut.outlines).flat();
  const [widthM, heightM] = [0, 1].map((axis) =>
    points.reduce((maximum, at) => Math.max(maximum, at[axis]), 1),
  );
  // Math.hypot is several times slower, and this is the inner loop of an edit.
  const gap = (a: SectionPoint, b: SectionPoint): number =>
    Math.sqrt(((a[0] - b[0]) / widthM) ** 2 + ((a[1] - b[1]) / heightM) ** 2);
  const ribs = cuts.map(({ azimuthDeg, outlines }) =>
    outlines.map((outline) => {
      const closed = [...outline, outline[0]];
      return { points: closed, corners: closed.map((point) => cornerAt(azimuthDeg, point)) };
    }),
  );
  const triangles: Corner[] = [];
  ribs.forEach((here, index) => {
    const next = ribs[(index + 1) % ribs.length];
    for (const a of here) {
      const b = nearest(next, a, gap);
      if (b === undefined || nearest(here, b, gap) !== a) continue;
      for (const [i, j, stepsOnA] of cheapestSeam(a.points, b.points, gap)) {
        triangles.push(a.corners[i], stepsOnA ? a.corners[i + 1] : b.corners[j + 1], b.corners[j]);
      }
    }
  });
  return triangles;
}

type Gap = (a: SectionPoint, b: SectionPoint) => number;

function nearest<Rib extends { points: SectionPoint[] }>(ribs: Rib[], to: Rib, gap: Gap): Rib | undefined {
  const distance = (rib: Rib): number => gap(rib.points[0], to.points[0]);
  return ribs.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** The strip of triangles between two outlines whose rungs are shortest in sum (Fuchs, Kedem and Uselton). */
function cheapestSeam(
  a: SectionPoint[],
  b: SectionPoint[],
  gap: Gap,
): [i: number, j: number, stepsOnA: boolean][] {
  const costs = new Float32Array(a.length * b.length);
  const cost = (i: number, j: number): number => (i < 0 || j < 0 ? Infinity : costs[i * b.length + j]);
  for (let i = 0; i < a.length; i++) {
    for (let j = i === 0 ? 1 : 0; j < b.length; j++) {
      costs[i * b.length + j] = gap(a[i], b[j]) + Math.min(cost(i - 1, j), cost(i, j - 1));
    }
  }
  const steps: [number, number, boolean][] = [];
  for (let [i, j] = [a.length - 1, b.length - 1]; i + j > 0; ) {
    const stepsOnA = cost(i - 1, j) <= cost(i, j - 1);
    if (stepsOnA) i--;
    else j--;
    steps.push([i, j, stepsOnA]);
  }
  return steps;
}
