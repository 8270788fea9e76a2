import { findBaselines } from '../zone/baselines.js';
import type { Model } from '../zone/model.js';
import {
  ELEVATION_RAD,
  FROM_M,
  PER_M3,
  SOLID_ANGLE_SR,
  SOURCE_MW_PER_MHZ,
  STRIDE,
  TO_M,
} from '../zone/sky.js';
import { solveZone } from '../zone/solver.js';

/** The least volume of each shape that removes a share of the mean interference. It is good to about 1 %. */
export interface TradeOffPoint {
  eliminatedFraction: number;
  zoneM3: number;
  domeM3: number;
  cylinderM3: number;
}

const FRACTIONS = [0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
/** Stretches are merged when their elevations or levels, and their ends, differ by less than about these shares. */
const ELEVATION_STEP = 0.03;
const LEVEL_STEP = 0.05;
const RANGE_STEP = 0.08;
const AVERAGED = [ELEVATION_RAD, FROM_M, TO_M];

const levelAt = (sky: Float64Array, at: number): number => sky[at + SOURCE_MW_PER_MHZ] * sky[at + PER_M3];

/**
 * A sky with fewer stretches, for searches that make hundreds of passes over it. Those with the same ends and the
 * same `binAt` become one, whose source includes the density.
 */
function mergeSky(sky: Float64Array, binAt: (at: number) => number): Float64Array {
  const rangeBin = (rangeM: number): number => Math.round(Math.log1p(rangeM) / RANGE_STEP);
  const starts = new Map<number, number>();
  const sums = new Float64Array(sky.length);
  for (let at = 0; at < sky.length; at += STRIDE) {
    const key = (binAt(at) * 256 + rangeBin(sky[at + FROM_M])) * 256 + rangeBin(sky[at + TO_M]);
    const to = starts.get(key) ?? starts.size * STRIDE;
    starts.set(key, to);
    const solidAngleSr = sky[at + SOLID_ANGLE_SR];
    sums[to + SOLID_ANGLE_SR] += solidAngleSr;
    sums[to + SOURCE_MW_PER_MHZ] += solidAngleSr * levelAt(sky, at);
    for (const field of AVERAGED) sums[to + field] += solidAngleSr * sky[at + field];
  }
  for (const to of starts.values()) {
    for (const field of [...AVERAGED, SOURCE_MW_PER_MHZ]) sums[to + field] /= sums[to + SOLID_ANGLE_SR] || 1;
    sums[to + PER_M3] = 1;
  }
  return sums.subarray(0, starts.size * STRIDE);
}

/** As in the paper, only the mean counts here: any single-drone limit is left out. */
export function findTradeOff(model: Model, sky: Float64Array): TradeOffPoint[] {
  // A zone's reach depends on the level alone, and a dome's or a cylinder's on the elevation alone.
  const byLevel = mergeSky(sky, (at) =>
    Math.round(Math.log(levelAt(sky, at) || Number.MIN_VALUE) / LEVEL_STEP),
  );
  const byElevation = mergeSky(sky, (at) =>
    Math.round(Math.asinh(1000 * sky[at + ELEVATION_RAD]) / ELEVATION_STEP),
  );
  return FRACTIONS.flatMap((eliminatedFraction) => {
    const { volumeM3, solution } = solveZone({ ...model, protection: { eliminatedFraction } }, byLevel);
    if (!solution || volumeM3 === 0) return [];
    const { dome, cylinder } = findBaselines(solution, byElevation);
    return [{ eliminatedFraction, zoneM3: volumeM3, domeM3: dome.volumeM3, cylinderM3: cylinder.volumeM3 }];
  });
}
