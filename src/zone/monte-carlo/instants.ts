import { countBelow } from '../../base/sorted.js';
import type { Drones } from './drones.js';

/** The mean number of drones that are drawn one by one at an instant. */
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

/** The total interference at independent instants, and the same with each drone's part cut to a cap. */
export interface Instants {
  totals: Float64Array;
  cappedTotals: Float64Array;
}

/**
 * At each instant, the strongest drones are a Poisson draw from the sample. The rest, each weaker than all of
 * those, add a normal variate with their mean and variance.
 * @param drones In descending order of level.
 */
export function drawInstants(
  drones: Drones[],
  { instants, capMwPerMhz, random }: { instants: number; capMwPerMhz: number; random: () => number },
): Instants {
  const levels = new Float64Array(drones.length);
  const countsSoFar = new Float64Array(drones.length);
  let [strongCount, crowdMean, crowdVariance] = [0, 0, 0];
  drones.forEach(({ mwPerMhz, count }, index) => {
    const strong = Math.min(count, STRONGEST - strongCount);
    strongCount += strong;
    levels[index] = mwPerMhz;
    countsSoFar[index] = strongCount;
    crowdMean += (count - strong) * mwPerMhz;
    crowdVariance += (count - strong) * mwPerMhz * mwPerMhz;
  });
  // Where to start looking for a running count, which spares a search for every drone.
  const guide = new Int32Array(GUIDE_STEPS + 1).map((_, step) =>
    countBelow(countsSoFar, (strongCount * step) / GUIDE_STEPS),
  );
  const atMost = poissonDistribution(strongCount);
  const [totals, cappedTotals] = [new Float64Array(instants), new Float64Array(instants)];
  for (let instant = 0; instant < instants; instant++) {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    let total = Math.max(0, crowdMean + normal * Math.sqrt(crowdVariance));
    let capped = total;
    // Points spread evenly along the running count land on each sampled position at that position's rate.
    for (let left = countBelow(atMost, random()); left > 0; left--) {
      const share = random();
      let index = guide[Math.floor(share * GUIDE_STEPS)];
      while (countsSoFar[index] < share * strongCount) index++;
      total += levels[index];
      capped += Math.min(levels[index], capMwPerMhz);
    }
    totals[instant] = total;
    cappedTotals[instant] = capped;
  }
  return { totals, cappedTotals };
}
