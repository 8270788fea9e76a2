import { Judge, Views } from './criteria/judge.js';
import { MeanInterference } from './mean.js';
import type { Model } from './model.js';
import type { Sky } from './sky.js';

/** Shares by which a total may be understated, and the limits are tightened. Tests hold each against finer sums. */
export const ALLOWANCES = {
  /** The quadrature over level ground, and over terrain or in the wider steps of P.452. */
  level: 0.002,
  terrain: 0.005,
  /** More for the air outside prisms, whose corners lie between the rays. */
  prisms: 0.0015,
  /** Taken off μ. Where a zone fills nearly all of the airspace, the little that is left is summed less well. */
  mu: 0.001,
  /** The cells round a beam for which the sky was not sampled, and the search for the worst pointing. */
  moving: 0.02,
};

/** A model's limits on the total from all drones, to judge any way of closing one sky. */
export class Totals {
  readonly mean: MeanInterference;
  /** In mW/MHz, as it was given and less the allowance. Infinity when there is none. */
  readonly meanLimit: number;
  readonly safeMeanLimit: number;
  readonly judges: Judge[];

  constructor(model: Model, sky: Sky, extraAllowance = 0) {
    const { airspace, protection, pointing } = model;
    const allowance =
      extraAllowance + (airspace.terrain || model.propagation.p452 ? ALLOWANCES.terrain : ALLOWANCES.level);
    this.mean = new MeanInterference(sky, model.propagation);
    const limit = this.mean.limit(protection);
    // With a fraction, the limit comes from the same quadrature, so only the smaller share is uncertain.
    const uncertain =
      protection.eliminatedFraction === undefined ? limit : Math.min(limit, this.mean.unprotected - limit);
    this.meanLimit = limit;
    this.safeMeanLimit = limit < Infinity ? limit - allowance * uncertain : limit;

    const { criteria = [] } = protection;
    const views = criteria.length > 0 ? new Views(model, sky) : undefined;
    const factor = 1 + allowance + (pointing.type === 'fixed' ? 0 : ALLOWANCES.moving);
    this.judges = views ? criteria.map((criterion) => new Judge(views, criterion, factor)) : [];
  }
}
