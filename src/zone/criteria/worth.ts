import { interpolator } from '../../base/sorted.js';
import type { Worth } from '../closing.js';
import type { BlockGroup } from './crowd.js';
import type { Total } from './distribution.js';

/** Knots, as logarithms of a share of the criterion's level. */
const KNOTS = Array.from({ length: 241 }, (_, knot) => (knot - 120) / 16);
/** Drones that pass the level alone are all worth the same. These break the tie, and keep the worth rising. */
const TIE_POWER = 0.05;
const TIE_SLOPE = 1e-9;

/**
 * Keeping out a drone that delivers s helps whenever the total I of the others lies within s under the level β. So
 * a cubic metre is worth λ·P(β − s < I ≤ β). For weak drones that is in proportion to λ·s, as it is for a mean.
 */
export function criterionWorth(total: Total, blocks: BlockGroup[], levelMwPerMhz: number): Worth {
  const met = total.chanceUpTo(1);
  const logWorths = KNOTS.map((knot) => {
    const share = Math.exp(knot);
    const chance = blocks.reduce(
      (sum, block) => sum + block.share * (met - total.chanceUpTo(1 - block.ratio * share)),
      0,
    );
    return Math.log(Math.max(0, chance) * share ** TIE_POWER + TIE_SLOPE * share);
  });
  const [forward, back] = [interpolator(KNOTS, logWorths, 1), interpolator(logWorths, KNOTS, 1)];
  return {
    of: (level) => Math.exp(forward(Math.log(level / levelMwPerMhz))),
    levelAt: (worth) => levelMwPerMhz * Math.exp(back(Math.log(worth))),
  };
}
