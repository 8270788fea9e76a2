/**
 * The least x between two bounds at which a function that never rises is at most 0. It must be so at `high`.
 * The answer is always a point where that holds, so a step or a flat stretch errs on the safe side.
 * This is regula falsi (Illinois), with a bisection whenever two steps fail to halve the bracket.
 */
export function leastRoot(
  excess: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): number {
  let atLow = excess(low);
  if (atLow <= 0) return low;
  let atHigh = excess(high);
  let lastSide = 0;
  let widths = [Infinity, Infinity];
  while (high - low > tolerance) {
    const width = high - low;
    const share = atLow / (atLow - atHigh);
    const step = width > widths[0] / 2 || !(share > 0 && share < 1) ? width / 2 : share * width;
    const x = low + Math.min(Math.max(step, tolerance / 2), width - tolerance / 2);
    const value = excess(x);
    if (value > 0) {
      if (lastSide > 0) atHigh /= 2;
      [low, atLow, lastSide] = [x, value, 1];
    } else {
      if (lastSide < 0) atLow /= 2;
      [high, atHigh, lastSide] = [x, value, -1];
    }
    widths = [widths[1], width];
  }
  return high;
}

/** `leastRoot`, from `least` up and with no upper bound. The search widens from a likely span. */
export function leastRootNear(
  excessAt: (x: number) => number,
  { least, likely, tolerance }: { least: number; likely: number[]; tolerance: number },
): number {
  const known = new Map<number, number>();
  const excess = (x: number): number => {
    if (!known.has(x)) known.set(x, excessAt(x));
    return Number(known.get(x));
  };
  let [low, high] = likely;
  for (let step = 0.05; excess(high) > 0; step *= 4) [low, high] = [high, high + step];
  for (let step = 0.05; low > least && excess(low) <= 0; step *= 4)
    [low, high] = [Math.max(least, low - step), low];
  return leastRoot(excess, low, high, tolerance);
}
