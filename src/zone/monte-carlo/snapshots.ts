import { countBelow } from '../../base/sorted.js';
import type { Drones } from './drones.js';

/** The mean number of drones that are drawn one by one in a snapshot. */
const STRONGEST = 24;
const GUIDE_STEPS = 2 ** 15;

/** The chance of at most 0, 1, 2… events, until less than 10⁻¹² is left. */
function poissonDistribution(mean: number): Float64Array {
  let term = Math.exp(-mean);
  const chances = [term];
  while (chances[chances.length - 1] < 1 - 1e-12) {
    term *= mean / chances.length;
    chances.push(chances[chances.length - 1] + term);
  }
  return Float64Array.from(chances);
}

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
  const atMost = poissonDistribution(strongCount);
  const totals = new Float64Array(snapshots).map(() => {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    let totalMwPerMhz = Math.max(0, crowdMean + normal * Math.sqrt(crowdVariance));
    // Points spread evenly along the running count land on each sampled place at that place's rate.
    for (let left = countBelow(atMost, random()); left > 0; left--) {
      const share = random();
      let index = guide[Math.floor(share * GUIDE_STEPS)];
      while (countsSoFar[index] < share * strongCount) index++;
      totalMwPerMhz += levels[index];
    }
    return totalMwPerMhz;
  });
  return totals.sort();
}
