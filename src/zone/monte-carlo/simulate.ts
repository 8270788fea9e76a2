import { seededRandom } from '../../base/random.js';
import { countBelow } from '../../base/sorted.js';
import { linearFromDb } from '../../base/units.js';
import type { Model } from '../model.js';
import type { Solution } from '../zone.js';
import { type Drones, type IsClosed, sampleDrones } from './drones.js';
import { drawSnapshots } from './snapshots.js';

/** A value with its confidence interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export const CONFIDENCE = 0.99;
/** The normal quantile of that confidence, two-sided. */
const Z = 2.5758;

/** Places tried, and instants drawn. */
export const TRIES = 100_000;
export const SNAPSHOTS = 100_000;

function estimateMean(sample: Drones[]): Estimate {
  const shares = sample.map(({ mwPerMhz, count }) => mwPerMhz * count);
  const value = shares.reduce((sum, share) => sum + share, 0);
  const variance = shares.reduce((sum, share) => sum + share * share, 0) - (value * value) / TRIES;
  const margin = Z * Math.sqrt(Math.max(0, variance));
  return { value, low: Math.max(0, value - margin), high: value + margin };
}

/** Wilson's interval, which is still of use when nothing was seen. */
function estimateChance(seen: number): Estimate {
  const centre = (seen + (Z * Z) / 2) / (SNAPSHOTS + Z * Z);
  const margin = (Z * Math.sqrt((seen * (SNAPSHOTS - seen)) / SNAPSHOTS + (Z * Z) / 4)) / (SNAPSHOTS + Z * Z);
  return { value: seen / SNAPSHOTS, low: seen > 0 ? centre - margin : 0, high: Math.min(1, centre + margin) };
}

/** The interference from drones that keep out of some part of the airspace. Powers are in mW/MHz. */
export interface Simulation {
  mean: Estimate;
  meanDrones: number;
  /** The most that one sampled drone delivered, at the model's emission. */
  strongest: number;
  /** The level that the total passes for this share of the time. */
  exceededFor(fraction: number): number;
  chanceAbove(mwPerMhz: number): Estimate;
}

/**
 * Scatters drones on WGS 84 and adds up their link budgets. It uses none of the solver's geometry or quadrature.
 * @param blockRatios Each block's emission over the model's. They widen the spread of the total, and leave its mean.
 */
export function simulate(model: Model, isClosed: IsClosed, seed: number, blockRatios = [1]): Simulation {
  const random = seededRandom(seed);
  const sample = sampleDrones(model, isClosed, TRIES, random);
  // Blocks are dealt in turn, which spreads each of them evenly over the sky.
  const inBlocks = sample.map(({ mwPerMhz, count }, index) => ({
    mwPerMhz: mwPerMhz * blockRatios[index % blockRatios.length],
    count,
  }));
  const totals = drawSnapshots(inBlocks, SNAPSHOTS, random);
  return {
    mean: estimateMean(sample),
    meanDrones: sample.reduce((sum, { count }) => sum + count, 0),
    strongest: sample.reduce((most, { mwPerMhz }) => Math.max(most, mwPerMhz), 0),
    exceededFor: (fraction) => totals[Math.min(SNAPSHOTS - 1, Math.floor((1 - fraction) * SNAPSHOTS))],
    chanceAbove: (mwPerMhz) => estimateChance(SNAPSHOTS - countBelow(totals, mwPerMhz)),
  };
}

/** The mean interference, in mW/MHz, from drones outside the zone as its definition gives it: the solver's residual. */
export function estimateResidual({ model, muMwPerMhzM3 }: Solution, seed: number): Estimate {
  const singleMwPerMhz = linearFromDb(model.protection.singleDbmPerMhz ?? Infinity);
  const inZone: IsClosed = ({ perM3, mwPerMhz }) =>
    mwPerMhz > singleMwPerMhz || perM3 * mwPerMhz >= (muMwPerMhzM3 ?? Infinity);
  return estimateMean(sampleDrones(model, inZone, TRIES, seededRandom(seed)));
}
