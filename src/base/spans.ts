/** Closed intervals of a line that do not meet, in ascending order: from, to, from, to… */
export type Spans = number[];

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
