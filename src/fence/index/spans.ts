/** A closed stretch of a line, in shares of its length. */
export type Span = [from: number, to: number];

/** Spans that rounding alone keeps apart are one. */
const TOUCHING = 1e-12;

/** Exact at both ends, and for equal ends. */
export const between = (from: number, to: number, share: number): number =>
  share === 1 ? to : from + (to - from) * share;

/** The same stretches, in order and without overlaps. */
export function merge(spans: Span[]): Span[] {
  const merged: Span[] = [];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1] + TOUCHING) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

export function intersect(some: Span[], others: Span[]): Span[] {
  const common: Span[] = [];
  for (const a of some) {
    for (const b of others) {
      if (a[0] <= b[1] && b[0] <= a[1]) common.push([Math.max(a[0], b[0]), Math.min(a[1], b[1])]);
    }
  }
  return common;
}

/** `removed` must be merged. */
export function subtract(spans: Span[], removed: Span[]): Span[] {
  return spans.flatMap(([from, to]) => {
    const cuts = intersect([[from, to]], removed);
    if (cuts.length === 0) return [[from, to]];
    const ends = [from, ...cuts.flat(), to];
    const rest: Span[] = [];
    for (let i = 0; i < ends.length; i += 2) {
      if (ends[i + 1] - ends[i] > TOUCHING) rest.push([ends[i], ends[i + 1]]);
    }
    return rest;
  });
}

/** Where a quantity that runs linearly from `start` to `end` is at least 0. */
export function whereNotNegative(start: number, end: number): Span[] {
  if (start >= 0 && end >= 0) return [[0, 1]];
  if (start < 0 && end < 0) return [];
  const zero = start / (start - end);
  return [start < 0 ? [zero, 1] : [0, zero]];
}

export const wherePositive = (start: number, end: number): Span[] =>
  start > 0 || end > 0 ? whereNotNegative(start, end) : [];
