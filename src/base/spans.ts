/** Closed intervals of a line that do not meet, in ascending order: from, to, from, to… */
export type Spans = number[];

export type Span = [from: number, to: number];

/** Spans that rounding alone keeps apart are one. */
const TOUCHING = 1e-12;

export const listSpans = (spans: Spans): Span[] =>
  Array.from({ length: spans.length / 2 }, (_, index) => [spans[2 * index], spans[2 * index + 1]]);

export function addSpan(spans: Spans, from: number, to: number): void {
  let first = 0;
  while (first < spans.length && spans[first + 1] < from) first += 2;
  let end = first;
  while (end < spans.length && spans[end] <= to) end += 2;
  if (end === first) {
    if (first === spans.length) spans.push(from, to);
    else spans.splice(first, 0, from, to);
    return;
  }
  if (from < spans[first]) spans[first] = from;
  spans[first + 1] = Math.max(to, spans[end - 1]);
  if (end > first + 2) spans.splice(first + 2, end - first - 2);
}

export function holdsSpan(spans: Spans, from: number, to: number): boolean {
  for (let index = 0; index < spans.length && spans[index] <= from; index += 2) {
    if (spans[index + 1] >= to) return true;
  }
  return false;
}

export function commonSpans(a: Spans, b: Spans): Spans {
  const common: Spans = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const from = Math.max(a[i], b[j]);
    const to = Math.min(a[i + 1], b[j + 1]);
    if (from <= to) common.push(from, to);
    if (a[i + 1] < b[j + 1]) i += 2;
    else j += 2;
  }
  return common;
}

/** The union of spans that come in any order, and may overlap. */
export function mergeSpans(ends: number[]): Spans {
  if (ends.length <= 2) return ends;
  const all: Spans = [];
  for (let index = 0; index < ends.length; index += 2) addSpan(all, ends[index], ends[index + 1]);
  return all.filter((end, index) => !(Math.abs(all[index % 2 ? index + 1 : index - 1] - end) <= TOUCHING));
}

export const subtractSpans = (spans: Spans, removed: Spans): Spans =>
  listSpans(spans).flatMap(([from, to]) => {
    const cuts = commonSpans([from, to], removed);
    if (cuts.length === 0) return [from, to];
    return listSpans([from, ...cuts, to]).flatMap((rest) => (rest[1] - rest[0] > TOUCHING ? rest : []));
  });

/** The part of [0, 1] over which a quantity that runs linearly from `start` to `end` is at least 0. */
export function whereNotNegative(start: number, end: number): Spans {
  if (start >= 0 && end >= 0) return [0, 1];
  if (start < 0 && end < 0) return [];
  const zero = start / (start - end);
  return start < 0 ? [zero, 1] : [0, zero];
}

export const wherePositive = (start: number, end: number): Spans =>
  start > 0 || end > 0 ? whereNotNegative(start, end) : [];

/** The number a share of the way between two. It is exact at both ends, and for equal ends. */
export const between = (from: number, to: number, share: number): number =>
  share === 1 ? to : from + (to - from) * share;
