import { countBelow } from '../../base/sorted.js';
import type { Drones } from './drones.js';

/** The mean number of drones that are drawn one by one in a snapshot. */
const STRONGEST = 24;

/**
 * The total interference at independent instants, ascending. At each, the strongest drones are a Poisson draw
 * from the sample. The rest, each weaker than all of those, add a normal variate with their mean and variance.
 */
export function drawSnapshots(sample: Drones[], snapshots: number, random: () => number): Float64Array {
  const drones = sample.toSorted((a, b) => b.mwPerMhz - a.mwPerMhz);
  const countsSoFar: number[] = [];
  let [strongCount, crowdMean, crowdVariance] = [0, 0, 0];
  for (const { mwPerMhz, count } of drones) {
    const strong = Math.min(count, STRONGEST - strongCount);
    if (strong > 0) {
      strongCount += strong;
      countsSoFar.push(strongCount);
    }
    crowdMean += (count - strong) * mwPerMhz;
    crowdVariance += (count - strong) * mwPerMhz * mwPerMhz;
  }
  const exponential = (): number => -Math.log(1 - random());
  return Float64Array.from({ length: snapshots }, () => {
    const normal = Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * random());
    let totalMwPerMhz = Math.max(0, crowdMean + normal * Math.sqrt(crowdVariance));
    // A Poisson process of unit rate along the running count lands on each sampled place at that place's rate.
    for (let at = exponential(); at < strongCount; at += exponential()) {
      totalMwPerMhz += drones[countBelow(countsSoFar, at)].mwPerMhz;
    }
    return totalMwPerMhz;
  }).sort();
}
