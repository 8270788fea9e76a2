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
/** Stretches are merged when their elevations, and their ends, differ by less than about these shares. */
const ELEVATION_STEP = 0.01;
const RANGE_STEP = 0.05;

/**
 * A sky with its stretches merged round the vertical. A dome or a cylinder cannot tell azimuths apart, and the
 * search for the best cylinder makes hundreds of passes over the sky.
 */
function foldSky(sky: Float64Array): Float64Array {
  const rangeBin = (rangeM: number): number => Math.round(Math.log1p(rangeM) / RANGE_STEP);
  const starts = new Map<number, number>();
  const sums = new Float64Array(sky.length);
  for (let at = 0; at < sky.length; at += STRIDE) {
    const elevationBin = Math.round(Math.asinh(1000 * sky[at + ELEVATION_RAD]) / ELEVATION_STEP);
    const key = (elevationBin * 1000 + rangeBin(sky[at + FROM_M])) * 1000 + rangeBin(sky[at + TO_M]);
    if (!starts.has(key)) starts.set(key, starts.size * STRIDE);
    const to = Number(starts.get(key));
    const solidAngleSr = sky[at + SOLID_ANGLE_SR];
    sums[to + SOLID_ANGLE_SR] += solidAngleSr;
    sums[to + SOURCE_MW_PER_MHZ] += solidAngleSr * sky[at + SOURCE_MW_PER_MHZ] * sky[at + PER_M3];
    for (const field of [ELEVATION_RAD, FROM_M, TO_M]) sums[to + field] += solidAngleSr * sky[at + field];
  }
  for (const to of starts.values()) {
    for (const field of [ELEVATION_RAD, FROM_M, TO_M, SOURCE_MW_PER_MHZ])
      sums[to + field] /= sums[to + SOLID_ANGLE_SR] || 1;
    // The density is now part of the source.
    sums[to + PER_M3] = 1;
  }
  return sums.subarray(0, starts.size * STRIDE);
}

/** As in the paper, only the mean counts here: any single-drone limit is left out. */
export function findTradeOff(model: Model, sky: Float64Array): TradeOffPoint[] {
  const folded = foldSky(sky);
  return FRACTIONS.flatMap((eliminatedFraction) => {
    const { volumeM3, solution } = solveZone({ ...model, protection: { eliminatedFraction } }, sky);
    if (!solution || volumeM3 === 0) return [];
    const { dome, cylinder } = findBaselines(solution, folded);
    return [{ eliminatedFraction, zoneM3: volumeM3, domeM3: dome.volumeM3, cylinderM3: cylinder.volumeM3 }];
  });
}
