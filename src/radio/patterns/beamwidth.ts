import type { Pattern } from '../pattern.js';

const HALF_POWER_DB = 10 * Math.log10(2);

/** Where `holds` turns false between two angles, given that it is true at the first and false at the second. */
export function bisect(from: number, to: number, holds: (angle: number) => boolean): number {
  let [inside, outside] = [from, to];
  for (let step = 0; step < 52; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/**
 * Twice the angle at which the gain, having come within half power of the peak, first falls below it again;
 * 360° if it never does. `stopsDeg` ascend, and the gain does not turn between two of them.
 */
export function halfPowerWidthDeg(
  gainDbi: Pattern['gainDbi'],
  peakGainDbi: number,
  stopsDeg: number[],
): number {
  const inBeam = (deg: number): boolean => gainDbi(deg) >= peakGainDbi - HALF_POWER_DB;
  const stops = [0, ...stopsDeg, 180];
  const last = stops.findIndex(
    (deg, index) => index < stops.length - 1 && inBeam(deg) && !inBeam(stops[index + 1]),
  );
  return last < 0 ? 360 : 2 * bisect(stops[last], stops[last + 1], inBeam);
}
