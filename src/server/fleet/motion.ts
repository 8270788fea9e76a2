import type { HeightReference, Position } from '../../fence/index/types.js';
import { lonLatAfter, stepBetween } from '../../geo/geodesic.js';
import { geoidHeightM } from '../../geo/geoid.js';

/** Two reports farther apart than this say little about the present velocity. */
const LONGEST_BASELINE_MS = 30_000;
/** A faster step between two reports is a jump in the position fix. */
const FASTEST_MPS = 350;

export interface Velocity {
  eastMps: number;
  northMps: number;
  upMps: number;
}

/** A reported position. */
export interface Fix extends Position {
  timeMs: number;
  reference: HeightReference;
}

/** The same place with its height from another reference, unless that would take knowledge of the ground. */
export function inReference(fix: Fix, reference: HeightReference): Fix | undefined {
  if (fix.reference === reference) return fix;
  if (fix.reference === 'AGL' || reference === 'AGL') return undefined;
  const geoidM = geoidHeightM(fix.lonDeg, fix.latDeg);
  return { ...fix, reference, heightM: reference === 'WGS84' ? fix.heightM + geoidM : fix.heightM - geoidM };
}

/** A report's time may be the true one, or its clock may be slow by the whole lag. So every time between counts. */
export const withLag = (
  { lonDeg, latDeg, heightM, timeMs }: Position & { timeMs: number },
  lagMs: number,
): Position => ({
  lonDeg,
  latDeg,
  heightM,
  timeMs: timeMs + Math.min(0, lagMs),
  latestMs: timeMs + Math.max(0, lagMs),
});

export const speedMps = ({ eastMps, northMps, upMps }: Velocity): number =>
  Math.sqrt(eastMps ** 2 + northMps ** 2 + upMps ** 2);

export function velocityBetween(from: Fix, to: Fix): Velocity | undefined {
  if (to.timeMs - from.timeMs > LONGEST_BASELINE_MS) return undefined;
  const seconds = (to.timeMs - from.timeMs) / 1000;
  const [eastM, northM] = stepBetween([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg]);
  const velocity = {
    eastMps: eastM / seconds,
    northMps: northM / seconds,
    upMps: (to.heightM - from.heightM) / seconds,
  };
  return speedMps(velocity) <= FASTEST_MPS ? velocity : undefined;
}

export function positionAfter(fix: Fix, { eastMps, northMps, upMps }: Velocity, seconds: number): Fix {
  const [lonDeg, latDeg] = lonLatAfter([fix.lonDeg, fix.latDeg], [eastMps * seconds, northMps * seconds]);
  return {
    lonDeg,
    latDeg,
    heightM: fix.heightM + upMps * seconds,
    timeMs: fix.timeMs + 1000 * seconds,
    reference: fix.reference,
  };
}
