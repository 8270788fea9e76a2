import { countBelow } from '../base/sorted.js';
import { clamp, RAD_PER_DEG } from '../base/units.js';
import type { Direction } from '../geo/frame.js';
import { offAxisBounds } from './off-axis.js';
import type { Pattern } from './pattern.js';
import type { Pointing } from './pointing.js';

export interface Antenna {
  pattern: Pattern;
  pointing: Pointing;
  pointingErrorDeg: number;
}

/** The antenna's gain between two azimuths. */
export interface WedgeGain {
  /** The greatest gain over a range of elevations, every pointing and the pointing error. */
  greatestDbi(fromElevationRad: number, toElevationRad: number): number;
  /** The least angle from any of those pointings. It may be below 0. */
  offAxisRad(fromElevationRad: number, toElevationRad: number): number;
  /** The angle at an elevation from the rim of the directions that get the peak gain. */
  fromRimRad(elevationRad: number): number;
}

/** Far enough from a step to be on one side of it, and near enough for the gain to be that side's limit. */
const STEP_SIDE_DEG = 1e-9;

/** The gain at each of a pattern's breaks, on whichever side it is greater. */
function gainsAtBreaksDbi({ gainDbi, breaksDeg }: Pattern): Float64Array {
  const beside = (angleDeg: number, side: number): number =>
    gainDbi(clamp(angleDeg + side * STEP_SIDE_DEG, 0, 180));
  return Float64Array.from(breaksDeg, (deg) => Math.max(beside(deg, -1), gainDbi(deg), beside(deg, 1)));
}

/** A smaller step in a pattern needs no care in a sum. */
const MIN_STEP_DB = 1;

/** The angles from a pointing at which the gain, the greatest within the pointing error, may jump. */
export function gainStepsRad({ pattern: { gainDbi, breaksDeg }, pointingErrorDeg }: Antenna): number[] {
  return breaksDeg.flatMap((deg) => {
    const fallDb = gainDbi(Math.max(0, deg - STEP_SIDE_DEG)) - gainDbi(Math.min(180, deg + STEP_SIDE_DEG));
    return Math.abs(fallDb) > MIN_STEP_DB ? [(deg + Math.sign(fallDb) * pointingErrorDeg) * RAD_PER_DEG] : [];
  });
}

/** The greatest of some values from one index up to another, by a sparse table. */
function rangeMaximum(values: Float64Array): (first: number, end: number) => number {
  const table = [values];
  for (let width = 1; 2 * width <= values.length; width *= 2) {
    const halves = table[table.length - 1];
    table.push(halves.subarray(width).map((value, index) => Math.max(value, halves[index])));
  }
  return (first, end) => {
    if (end <= first) return -Infinity;
    const level = 31 - Math.clz32(end - first);
    return Math.max(table[level][first], table[level][end - (1 << level)]);
  };
}

/**
 * The greatest gain from one angle off the boresight to another. It lies at an end or at one of the breaks between.
 * The far end is asked for only if it can matter.
 */
function greatestGain(pattern: Pattern): (fromDeg: number, toDeg: () => number) => number {
  const { gainDbi, breaksDeg } = pattern;
  const atBreaksDbi = rangeMaximum(gainsAtBreaksDbi(pattern));
  const onwardDbi = Float64Array.from({ length: breaksDeg.length + 1 }, (_, first) =>
    Math.max(atBreaksDbi(first, breaksDeg.length), gainDbi(180)),
  );
  return (fromDeg, farEnd) => {
    const atStartDbi = gainDbi(fromDeg);
    const first = countBelow(breaksDeg, fromDeg);
    if (atStartDbi >= onwardDbi[first]) return atStartDbi;
    const toDeg = clamp(farEnd(), 0, 180);
    return Math.max(
      atStartDbi,
      gainDbi(toDeg),
      atBreaksDbi(first, countBelow(breaksDeg, toDeg + STEP_SIDE_DEG)),
    );
  };
}

/** The gain at an angle from one pointing: the greatest within the pointing error. */
export function offAxisGainDbi({ pattern, pointingErrorDeg }: Antenna): (offAxisDeg: number) => number {
  if (pointingErrorDeg === 0) return pattern.gainDbi;
  const greatestDbi = greatestGain(pattern);
  return (offAxisDeg) =>
    greatestDbi(Math.max(0, offAxisDeg - pointingErrorDeg), () => offAxisDeg + pointingErrorDeg);
}

/** Upper bounds on an antenna's gain over cells of the sky, exact for a single direction. */
export function gainBounds(antenna: Antenna): (fromAzimuthRad: number, toAzimuthRad: number) => WedgeGain {
  const { gainDbi } = antenna.pattern;
  const greatestDbi = greatestGain(antenna.pattern);
  const byAzimuth = offAxisBounds(antenna.pointing);
  const errorRad = antenna.pointingErrorDeg * RAD_PER_DEG;
  const isExact = errorRad === 0 && antenna.pointing.type === 'fixed';
  return (fromAzimuthRad, toAzimuthRad) => {
    const { leastRad, greatestRad } = byAzimuth(fromAzimuthRad, toAzimuthRad);
    return {
      offAxisRad: (fromRad, toRad) => leastRad(fromRad, toRad) - errorRad,
      fromRimRad: (elevationRad) => Math.abs(leastRad(elevationRad, elevationRad) - errorRad),
      greatestDbi(fromRad, toRad) {
        const fromDeg = clamp((leastRad(fromRad, toRad) - errorRad) / RAD_PER_DEG, 0, 180);
        if (isExact && fromRad === toRad && fromAzimuthRad === toAzimuthRad) return gainDbi(fromDeg);
        return greatestDbi(fromDeg, () => (greatestRad(fromRad, toRad) + errorRad) / RAD_PER_DEG);
      },
    };
  };
}

/** The antenna's gain as a function of direction: the greatest over every pointing and the pointing error. */
export function gainTowardDbi(antenna: Antenna): (direction: Direction) => number {
  const bounds = gainBounds(antenna);
  return ({ azimuthDeg, elevationDeg }) => {
    const [azimuthRad, elevationRad] = [azimuthDeg * RAD_PER_DEG, elevationDeg * RAD_PER_DEG];
    return bounds(azimuthRad, azimuthRad).greatestDbi(elevationRad, elevationRad);
  };
}
