import { countBelow } from '../../base/sorted.js';
import type { Drones } from './drones.js';

/** The mean number of drones that are drawn one by one in a snapshot. */
const STRONGEST = 24;
const GUIDE_STEPS = 2 ** 15;

/**
 * The total interference at independent instants, ascending. At each, the strongest drones are a Poisson draw
 * from the sample. The rest, each weaker than all of those, add a normal variate with their mean and variance.
 */
export function drawSnapshots(sample: Drones[], snapshots: number, random: () => number): Float64Array {
  const drones = sample.toSorted((a, b) => b.mwPerMhz - a.mwPerMhz);
  const levels = Float64Array.from(drones.map(({ mwPerMhz }) => mwPerMhz));
  const countsSoFar = new Float64Array(drones.length);
  let [strongCount, crowdMean, crowdVariance] = [0, 0, 0];
  drones.forEach(({ mwPerMhz, count }, index) => {
    const strong = Math.min(count, STRONGEST - strongCount);
    strongCount += strong;
    countsSoFar[index] = strongCount;
    crowdMean += (count - strong) * mwPerMhz;
    crowdVariance += (count - strong) * mwPerMhz * mwPerMhz;
  });
  // Where to start looking for a running count, which spares a search for every drone.
  const guide = new Int32Array(GUIDE_STEPS + 1).map((_, step) =>
    countBelow(countsSoFar, (strongCount * step) / GUIDE_STEPS),
  );
  const exponential = (): number => -Math.log(1 - random());
  const totals = new Float64Array(snapshots).map(() => {
    const normal = Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * random());
    let totalMwPerMhz = Math.max(0, crowdMean + normal * Math.sqrt(crowdVariance));
    // A Poisson process of unit rate along the running count lands on each sampled place at that place's rate.
    for (let at = exponential(); at < strongCount; at += exponential()) {
      let index = guide[Math.floor((at / strongCount) * GUIDE_STEPS)];
      while (countsSoFar[index] < at) index++;
      totalMwPerMhz += levels[index];
    }
    return totalMwPerMhz;
  });
  return totals.sort();
}
