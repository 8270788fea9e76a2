import { countBelow } from '../../base/sorted.js';
import type { Drones, SampledDrones } from './drones.js';
import { type Estimate, stratifiedVariance, withVariance, Z } from './estimate.js';
import { drawInstants } from './instants.js';

/** The distribution of the total interference, in mW/MHz. */
export interface Tail {
  /** The level that the total passes for this share of the time. */
  exceededFor(fraction: number): number;
  /** The share of time above the level that the draw was aimed at. */
  chance: Estimate;
}

/** Traffic in which a drone of level x is e^(θ·min(x, cap)) times as common as it really is. */
interface Tilt {
  theta: number;
  /** Λ = Σ count·(e^(θx) − 1). An instant with the capped total T is then e^(θT − Λ) times as likely. */
  cumulant: number;
}

/** No draw is aimed at instants that are rarer than e to minus this, which is about one in ten million. */
const MAX_EXPONENT = 16;
const HALVINGS = 24;

/** The tilt under which the level is an ordinary total (Esscher's transform), or none if it already is. */
function tiltToward(drones: Drones[], levelMwPerMhz: number): Tilt {
  const levels = Float64Array.from(drones.map(({ mwPerMhz }) => Math.min(mwPerMhz, levelMwPerMhz)));
  const counts = Float64Array.from(drones.map(({ count }) => count));
  const strongest = levels[0];
  const attempt = (theta: number): Tilt | undefined => {
    let [cumulant, mean] = [0, 0];
    for (let index = 0; index < levels.length; index++) {
      const gained = counts[index] * Math.expm1(theta * levels[index]);
      cumulant += gained;
      mean += (counts[index] + gained) * levels[index];
    }
    return mean <= levelMwPerMhz && theta * mean - cumulant <= MAX_EXPONENT ? { theta, cumulant } : undefined;
  };
  let best: Tilt = { theta: 0, cumulant: 0 };
  if (!(strongest > 0)) return best;
  for (let halving = 0, step = 32 / strongest; halving < HALVINGS; halving++, step /= 2) {
    best = attempt(best.theta + step) ?? best;
    if (step < best.theta / 50) break;
  }
  return best;
}

/**
 * Draws half of the instants from the traffic as it is, and half from traffic with more strong drones, in which a
 * rare level is common. Each instant is weighted by how much likelier the two together made it (Veach and Guibas's
 * balance heuristic), so a share of 0.0094 % is known to about a tenth of itself.
 * @param tries The points from which the drones were sampled. Their error is in the interval too.
 */
export function drawTail(
  sample: SampledDrones[],
  levelMwPerMhz: number,
  { instants, tries, random }: { instants: number; tries: number; random: () => number },
): Tail {
  const drones = sample.filter(({ count }) => count > 0).sort((a, b) => b.mwPerMhz - a.mwPerMhz);
  const { theta, cumulant } = tiltToward(drones, levelMwPerMhz);
  const tilted = drones.map(({ mwPerMhz, count }) => ({
    mwPerMhz,
    count: count * Math.exp(theta * Math.min(mwPerMhz, levelMwPerMhz)),
  }));
  const drawn = [drones, tilted].flatMap((traffic) => {
    const draw = drawInstants(traffic, { instants: instants / 2, capMwPerMhz: levelMwPerMhz, random });
    return Array.from(draw.totals, (total, instant) => ({
      total,
      weight: 2 / instants / (1 + Math.exp(theta * draw.cappedTotals[instant] - cumulant)),
    }));
  });
  drawn.sort((a, b) => a.total - b.total);
  const totals = Float64Array.from(drawn.map(({ total }) => total));
  /** The share of time at each instant's total or above. */
  const onward = new Float64Array(instants + 1);
  for (let at = instants - 1; at >= 0; at--) onward[at] = onward[at + 1] + drawn[at].weight;
  const above = (mwPerMhz: number): number => Math.min(1, onward[countBelow(totals, mwPerMhz)]);

  const value = above(levelMwPerMhz);
  const squares = drawn
    .slice(countBelow(totals, levelMwPerMhz))
    .reduce((sum, { weight }) => sum + weight ** 2, 0);
  // More drones at a position raise the share by the chance that one more of them tips the total over.
  const influence = ({ mwPerMhz, count }: Drones): number =>
    count * (above(levelMwPerMhz - mwPerMhz) - value);
  const chance = withVariance(
    value,
    squares - value ** 2 / instants + stratifiedVariance(drones, influence, tries),
  );
  // Where no instant passed the level, up to Z² might have (Wilson), each with at most this weight.
  const unseen = (Z * Z * 2) / instants / (1 + Math.exp(theta * levelMwPerMhz - cumulant));
  const descending = onward.map((share) => -share);
  return {
    exceededFor: (fraction) => totals[Math.max(0, Math.min(instants, countBelow(descending, -fraction)) - 1)],
    chance: { ...chance, high: drones.length > 0 ? Math.min(1, Math.max(chance.high, unseen)) : 0 },
  };
}
