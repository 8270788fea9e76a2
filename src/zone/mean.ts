import { linearFromDb } from '../base/units.js';
import { type Propagation, pathIntegralM3 } from '../radio/propagation.js';
import { MEAN_PERCENT_OF_TIME, type Protection } from './model.js';
import { type Sky, sourcesAt } from './sky.js';

/** Campbell's theorem, ∫ λ·s over the airspace, for any way of closing part of it. All in mW/MHz. */
export class MeanInterference {
  readonly unprotected: number;
  readonly #sky: Sky;
  readonly #propagation: Propagation;
  /** For each segment: solid angle × density × source, the path integral out to its far end, and its whole mean. */
  readonly #weights: Float64Array;
  readonly #toEndM3: Float64Array;
  readonly #whole: Float64Array;

  constructor(sky: Sky, propagation: Propagation) {
    const sources = sourcesAt(sky, MEAN_PERCENT_OF_TIME);
    this.#sky = sky;
    this.#propagation = propagation;
    this.#weights = new Float64Array(sources.length);
    this.#toEndM3 = new Float64Array(sources.length);
    this.#whole = new Float64Array(sources.length);
    let total = 0;
    for (let at = 0; at < sources.length; at++) {
      this.#weights[at] = sky.solidAngleSr[at] * sources[at] * sky.perM3[at];
      this.#toEndM3[at] = pathIntegralM3(propagation, sky.toM[at]);
      this.#whole[at] = this.#beyond(at, sky.fromM[at]);
      total += this.#whole[at];
    }
    this.unprotected = total;
  }

  /** What is left when each segment is closed out to its reach. */
  residual(reachesM: Float64Array): number {
    const { fromM, toM } = this.#sky;
    const whole = this.#whole;
    let total = 0;
    for (let at = 0; at < whole.length; at++) {
      const reachM = reachesM[at];
      if (reachM < toM[at]) total += reachM <= fromM[at] ? whole[at] : this.#beyond(at, reachM);
    }
    return total;
  }

  /**
   * The most that can be left if the real gain on each segment is anything up to the gain that set its reach.
   * Less gain closes less, so it can leave more: reach x leaves x^α·∫ₓ l r² dr, which peaks at a fixed share of
   * the segment's far end.
   */
  worstResidual(reachesM: Float64Array): number {
    const { fromM, toM } = this.#sky;
    const { exponent } = this.#propagation;
    const peakShare = exponent === 3 ? Math.exp(-1 / 3) : (exponent / 3) ** (1 / (3 - exponent));
    let total = 0;
    for (let at = 0; at < fromM.length; at++) {
      const reachM = reachesM[at];
      const worstM = Math.min(reachM, Math.max(fromM[at], peakShare * toM[at]));
      const left = worstM <= fromM[at] ? this.#whole[at] : this.#beyond(at, worstM);
      total += worstM < reachM ? left * (worstM / reachM) ** exponent : left;
    }
    return total;
  }

  /** The limit on the mean, however it was given; Infinity when there is none. */
  limit({ meanDbmPerMhz, eliminatedFraction }: Protection): number {
    if (eliminatedFraction !== undefined) return (1 - eliminatedFraction) * this.unprotected;
    return linearFromDb(meanDbmPerMhz ?? Infinity);
  }

  #beyond(at: number, rangeM: number): number {
    return this.#weights[at] * (this.#toEndM3[at] - pathIntegralM3(this.#propagation, rangeM));
  }
}
