/** How many of the ascending `values` are less than `value`. */
export function countBelow(values: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `from`, then the distinct `values` that lie between the two in ascending order, then `to`. */
export function cutsBetween(from: number, to: number, values: number[]): number[] {
  const inner = Float64Array.from(values.filter((value) => value > from && value < to)).sort();
  const cuts = [from];
  for (const value of inner) if (value !== cuts[cuts.length - 1]) cuts.push(value);
  cuts.push(to);
  return cuts;
}

/** Each item with the one after it. */
export const pairs = <T>(items: T[]): [T, T][] => items.slice(1).map((item, index) => [items[index], item]);

/** Straight lines through points whose `xs` ascend. Beyond the ends it goes on at the given slope. */
export function interpolator(xs: number[], ys: number[], outerSlope = 0): (x: number) => number {
  return (x) => {
    const at = countBelow(xs, x);
    const before = Math.max(0, at - 1);
    const slope = at === 0 || at === xs.length ? outerSlope : (ys[at] - ys[before]) / (xs[at] - xs[before]);
    return ys[before] + slope * (x - xs[before]);
  };
}
