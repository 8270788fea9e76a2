import { leastRoot } from '../base/root.js';
import { linearFromDb } from '../base/units.js';
import type { Total } from './criteria/distribution.js';
import type { Model } from './model.js';
import { sampleSky } from './sky.js';
import { solveSky } from './solver.js';

/** The drones beyond the range may add this much to a total that stands at its limit. */
const NEGLIGIBLE_DB = 0.05;
const NEGLIGIBLE_SHARE = linearFromDb(NEGLIGIBLE_DB) - 1;

/** The level, as a share of the criterion's, that a total passes for a share of the time. */
const quantile = (total: Total, percentOfTime: number): number =>
  leastRoot((level) => 1 - percentOfTime / 100 - total.chanceUpTo(level), 0, 1, 1e-4);

/**
 * Within a model's own range: how far its zone goes, and the least range beyond which the drones in the open air add
 * next to nothing to any total.
 */
export function leastRangesM(model: Model): { zoneM: number; totalsM: number } {
  const sky = sampleSky(model);
  const { totals, reachesM } = solveSky(model, sky);
  const { mean, meanLimit, judges } = totals;
  let zoneM = 0;
  reachesM.forEach((reachM, at) => {
    if (reachM > sky.fromM[at]) zoneM = Math.max(zoneM, Math.min(reachM, sky.toM[at]));
  });

  /** What the air beyond a range adds to each total, as a share of its limit. */
  const additions = judges.map((judge) => {
    judge.worstExcess(reachesM);
    const levelWithin = (rangeM: number): number =>
      quantile(judge.worst(reachesM, 1, rangeM).total, judge.criterion.percentOfTime);
    const whole = levelWithin(Infinity);
    return (rangeM: number): number => whole - levelWithin(rangeM);
  });
  if (meanLimit > 0 && meanLimit < Infinity)
    additions.push((rangeM) => mean.residual(reachesM.map((reachM) => Math.max(reachM, rangeM))) / meanLimit);
  const farthest = Math.log(model.airspace.rangeM);
  const logRange = additions.reduce(
    (least, added) => leastRoot((log) => added(Math.exp(log)) / NEGLIGIBLE_SHARE - 1, least, farthest, 0.01),
    0,
  );
  return { zoneM, totalsM: Math.exp(logRange) };
}
