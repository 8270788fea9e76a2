import { findBaselines } from '../zone/baselines.js';
import { MEAN_PERCENT_OF_TIME, type Model } from '../zone/model.js';
import { pickSegments, type Sky, sourcesAt } from '../zone/sky.js';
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
const AVERAGED = ['elevationRad', 'fromM', 'toM', 'emitted'] as const;

/**
 * A sky with fewer stretches, for searches that make hundreds of passes over it. Those with the same ends and the
 * same `binAt` become one, whose source includes the density.
 */
function mergeSky(sky: Sky, binAt: (at: number) => number): Sky {
  const rangeBin = (rangeM: number): number => Math.round(Math.log1p(rangeM) / RANGE_STEP);
  const groups = new Map<number, number>();
  const groupOf = sky.fromM.map((fromM, at) => {
    const key = (binAt(at) * 256 + rangeBin(fromM)) * 256 + rangeBin(sky.toM[at]);
    if (!groups.has(key)) groups.set(key, groups.size);
    return Number(groups.get(key));
  });
  const sums = (valueAt: (at: number) => number): Float64Array => {
    const totals = new Float64Array(groups.size);
    for (let at = 0; at < groupOf.length; at++) totals[groupOf[at]] += sky.solidAngleSr[at] * valueAt(at);
    return totals;
  };
  const merged = { ...pickSegments(sky, Array(groups.size).fill(0), []), solidAngleSr: sums(() => 1) };
  for (const field of AVERAGED) {
    const values = sky[field];
    merged[field] = sums((at) => values[at]).map((sum, group) => sum / (merged.solidAngleSr[group] || 1));
  }
  merged.perM3.fill(1);
  return merged;
}

/** As in the paper, only the mean counts here: any single-drone limit is left out. */
export function findTradeOff(given: Model, whole: Sky): TradeOffPoint[] {
  // Each segment's source takes in its density and its path's loss, so what is left of the model is free space.
  const model = { ...given, propagation: { ...given.propagation, p452: undefined } };
  const emitted = sourcesAt(whole, MEAN_PERCENT_OF_TIME).map((source, at) => source * whole.perM3[at]);
  const sky: Sky = { ...whole, emitted, pathGains: new Map() };
  // A zone's reach depends on the level alone, and a dome's or a cylinder's on the elevation alone.
  const byLevel = mergeSky(sky, (at) => Math.round(Math.log(emitted[at] || Number.MIN_VALUE) / LEVEL_STEP));
  const byElevation = mergeSky(sky, (at) =>
    Math.round(Math.asinh(1000 * sky.elevationRad[at]) / ELEVATION_STEP),
  );
  return FRACTIONS.flatMap((eliminatedFraction) => {
    const { volumeM3, solution } = solveZone({ ...model, protection: { eliminatedFraction } }, byLevel);
    if (!solution || volumeM3 === 0) return [];
    const { dome, cylinder } = findBaselines(solution, byElevation);
    return [{ eliminatedFraction, zoneM3: volumeM3, domeM3: dome.volumeM3, cylinderM3: cylinder.volumeM3 }];
  });
}
