import { formatLength } from '../base/quantities.js';
import { leastRootNear } from '../base/root.js';
import { dbFromLinear, linearFromDb } from '../base/units.js';
import { type Closing, Family, MEAN_WORTH, reachesAtM, type Worth } from './closing.js';
import { blockGroups } from './criteria/crowd.js';
import type { Judge } from './criteria/judge.js';
import { criterionWorth } from './criteria/worth.js';
import { excessOutside } from './demands.js';
import { Fields } from './field.js';
import { columnClosings, levelSet, singleClosing, singleLevelMwPerMhz } from './level-set.js';
import type { Model } from './model.js';
import { closedVolumeM3, type Sky, sampleSky } from './sky.js';
import { ALLOWANCES, Totals } from './totals.js';
import type { CriterionResult, DecidedBy, Zone } from './zone.js';

/** With several densities, the worth of a drone depends on the total that is left, and so on the answer. */
const WORTH_ROUNDS = 2;
/** For a criterion, in the logarithm of the reach. */
const TOLERANCE = 5e-4;

/** A way to meet one limit on the total, and each segment's reach once it is added to what was closed before. */
interface Met {
  closing: Closing;
  reachesM: Float64Array;
}

function meetMean(family: Family, totals: Totals, closedM: Float64Array): Met & { mu: number | null } {
  const { mean, meanLimit, safeMeanLimit } = totals;
  // A time slice must hold the zone of each instant in it, whose gain lies anywhere under the slice's own.
  const left = (reachesM: Float64Array): number =>
    family.field.model.pointing.type === 'tracks' ? mean.worstResidual(reachesM) : mean.residual(reachesM);
  const reachesAt = (scale: number): Float64Array =>
    family.reachesM(family.closing(MEAN_WORTH, family.muAt(scale)), closedM);
  const scaleFor = (limit: number, likely: number[]): number =>
    leastRootNear((scale) => left(reachesAt(scale)) / limit - 1, {
      least: likely[0],
      likely,
      tolerance: 1e-6,
    });
  const isMet = left(closedM) <= meanLimit;
  const scales = family.scales(MEAN_WORTH);
  const scale = isMet ? -Infinity : scaleFor(meanLimit, scales);
  // The zone's volume is that of the limit as it was given, and its shape that of the limit less the allowance.
  const safeScale = scaleFor(safeMeanLimit, isMet ? scales : [scale, scale + 0.02]);
  return {
    closing: family.closing(MEAN_WORTH, family.muAt(safeScale) * (1 - ALLOWANCES.mu)),
    reachesM: reachesAt(scale).slice(),
    mu: isMet ? null : family.muAt(scale),
  };
}

function meetCriterion(
  family: Family,
  judge: Judge,
  { sky, closedM }: { sky: Sky; closedM: Float64Array },
): Met {
  const solve = (worth: Worth): Met => {
    const closingAt = (scale: number): Closing => family.closing(worth, family.muAt(scale));
    const excess = (scale: number): number => judge.excess(family.reachesM(closingAt(scale), closedM));
    const roughExcess = judge.roughExcess();
    const scales = family.scales(worth);
    const [least] = scales;
    const guess = leastRootNear((scale) => roughExcess(family.reachesM(closingAt(scale), closedM)), {
      least,
      likely: scales,
      tolerance: 0.01,
    });
    let scale = leastRootNear(excess, {
      least,
      likely: [guess - 0.015, guess + 0.005],
      tolerance: TOLERANCE,
    });
    while (judge.worstExcess(family.reachesM(closingAt(scale), closedM)) > 0)
      scale = leastRootNear(excess, {
        least: scale + TOLERANCE,
        likely: [scale + TOLERANCE, scale + 0.02],
        tolerance: TOLERANCE,
      });
    return { closing: closingAt(scale), reachesM: family.reachesM(closingAt(scale), closedM).slice() };
  };
  let best = solve(MEAN_WORTH);
  const { model } = family.field;
  const first = sky.perM3.find((perM3) => perM3 > 0);
  const isUniform = sky.perM3.every((perM3) => perM3 === 0 || perM3 === first);
  for (let round = 0, last = best; round < (isUniform ? 0 : WORTH_ROUNDS); round++) {
    const { total } = judge.worst(last.reachesM);
    last = solve(criterionWorth(total, blockGroups(model), linearFromDb(judge.criterion.dbmPerMhz)));
    if (closedVolumeM3(sky, last.reachesM) < closedVolumeM3(sky, best.reachesM)) best = last;
  }
  return best;
}

/** A zone as the solver holds it, on its sky. */
export interface SolvedSky {
  fields: Fields;
  totals: Totals;
  singleM: Float64Array;
  reachesM: Float64Array;
  /** Those for the limits on the total. */
  closings: Closing[];
  mu: number | null;
  binding: Judge[];
}

/** Closes the air that one drone forbids, and then adds to it for each limit on the total in turn. */
export function solveSky(model: Model, sky: Sky): SolvedSky {
  const fields = new Fields(model);
  const totals = new Totals(model, sky);
  const singleM = reachesAtM(fields.single, sky, singleLevelMwPerMhz(model));
  const solved: SolvedSky = {
    fields,
    totals,
    singleM,
    reachesM: singleM,
    closings: [],
    mu: null,
    binding: [],
  };
  const add = ({ closing, reachesM }: Met): void => {
    solved.closings.push(closing);
    solved.reachesM = reachesM;
  };
  const { mean, safeMeanLimit } = totals;
  const left = model.pointing.type === 'tracks' ? mean.worstResidual(singleM) : mean.residual(singleM);
  if (left > safeMeanLimit) {
    const met = meetMean(new Family(fields.order(), sky), totals, singleM);
    solved.mu = met.mu;
    add(met);
  }
  // The long term goes first: it closes weak drones far out, and with them most of the loud ones.
  for (const judge of totals.judges.toSorted(
    (a, b) => b.criterion.percentOfTime - a.criterion.percentOfTime,
  )) {
    const closedM = solved.reachesM;
    if (model.pointing.type !== 'fixed' && judge.holdsAtOnce(closedM)) continue;
    if (judge.excess(closedM) <= 0 && (model.pointing.type === 'fixed' || judge.worstExcess(closedM) <= 0))
      continue;
    const order = fields.order(judge.criterion.percentOfTime, judge.elevationWeightDb(closedM));
    add(meetCriterion(new Family(order, sky), judge, { sky, closedM }));
    solved.binding.push(judge);
  }
  return solved;
}

/**
 * The smallest zone that meets a model's limits: Theorem 1 of Tu, Saha and Dhillon, read as a level set.
 * Models that differ only in the levels of their limits can share a sky.
 */
export function solveZone(model: Model, sky: Sky = sampleSky(model)): Zone {
  const solved = solveSky(model, sky);
  const { fields, totals, reachesM, closings, mu } = solved;
  const { meanLimit, mean } = totals;
  const single = singleClosing(fields);
  const columns = columnClosings(fields, closings);
  let criteria = model.pointing.type === 'fixed' ? criterionResults(solved) : undefined;
  return {
    airspace: model.airspace,
    shape: levelSet(fields, [single, ...closings], columns),
    volumeM3: closedVolumeM3(sky, reachesM),
    decidedBy: decidingLimit(sky, solved),
    warnings: rangeWarnings(model, sky, reachesM),
    solution: {
      model,
      muMwPerMhzM3: mu,
      meanLimitDbmPerMhz: meanLimit < Infinity ? dbFromLinear(meanLimit) : null,
      unprotectedDbmPerMhz: dbFromLinear(mean.unprotected),
      residualDbmPerMhz: dbFromLinear(mean.residual(reachesM)),
      // Finding the worst pointing is for reports, and takes longer than it does to solve a slice of a pass.
      get criteria() {
        criteria ??= criterionResults(solveSky(model, sampleSky(model)));
        return criteria;
      },
    },
    demands: {
      required: levelSet(fields, [single], columns),
      ...(closings.length > 0 && { totals: levelSet(fields, closings) }),
      exponent: model.propagation.exponent,
      excess: excessOutside(model, sky),
    },
  };
}

function criterionResults({ fields, totals, reachesM, binding }: SolvedSky): CriterionResult[] {
  return totals.judges.map((judge) => {
    if (fields.plain.model.pointing.type !== 'fixed') judge.worstExcess(reachesM);
    const { total, pointing } = judge.worst(reachesM, 1);
    return {
      ...judge.criterion,
      exceededPercent: 100 * total.exceeded,
      ...(fields.plain.model.pointing.type !== 'fixed' && { worstPointing: pointing }),
      binds: binding.includes(judge),
    };
  });
}

function decidingLimit({ fromM }: Sky, { singleM, reachesM, closings, binding }: SolvedSky): DecidedBy {
  const singleBinds = singleM.some((reachM, at) => reachM > fromM[at] && reachM === reachesM[at]);
  if (closings.length === 0) return singleBinds ? 'single' : 'none';
  if (singleBinds) return 'both';
  return binding.length > 0 ? 'criteria' : 'mean';
}

function rangeWarnings({ airspace: { rangeM } }: Model, { toM }: Sky, reachesM: Float64Array): string[] {
  if (!reachesM.some((reachM, at) => reachM >= rangeM && toM[at] >= rangeM)) return [];
  return [
    `The zone reaches airspace.rangeM (${formatLength(rangeM)}). Drones beyond it were not counted and would interfere too: raise the range until the zone ends short of it, or set propagation.type to itu-p452 and the range to auto.`,
  ];
}
