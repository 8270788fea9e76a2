import { linearFromDb } from '../base/units.js';
import { type Propagation, pathIntegralM3 } from '../radio/propagation.js';
import type { Protection } from './model.js';
import { FROM_M, PER_M3, SOLID_ANGLE_SR, SOURCE_MW_PER_MHZ, STRIDE, TO_M } from './sky.js';

/** Campbell's theorem, ∫ λ·s over the airspace, for any way of closing part of it. All in mW/MHz. */
export class MeanInterference {
  readonly unprotected: number;
  readonly #sky: Float64Array;
  readonly #propagation: Propagation;
  /** For each stretch, the path integral out to its far end, and its mean interference. */
  readonly #toEndM3: Float64Array;
  readonly #whole: Float64Array;

  constructor(sky: Float64Array, propagation: Propagation) {
    this.#sky = sky;
    this.#propagation = propagation;
    this.#toEndM3 = new Float64Array(sky.length / STRIDE);
    this.#whole = new Float64Array(sky.length / STRIDE);
    let total = 0;
    for (let stretch = 0, at = 0; at < sky.length; stretch++, at += STRIDE) {
      this.#toEndM3[stretch] = pathIntegralM3(propagation, sky[at + TO_M]);
      this.#whole[stretch] = this.#beyond(stretch, sky[at + FROM_M]);
      total += this.#whole[stretch];
    }
    this.unprotected = total;
  }

  /** What is left when each stretch is closed out to its reach. */
  residual(reachesM: Float64Array): number {
    const sky = this.#sky;
    let total = 0;
    for (let stretch = 0, at = 0; at < sky.length; stretch++, at += STRIDE) {
      const reachM = reachesM[stretch];
      if (reachM >= sky[at + TO_M]) continue;
      total += reachM <= sky[at + FROM_M] ? this.#whole[stretch] : this.#beyond(stretch, reachM);
    }
    return total;
  }

  /**
   * The most that can be left if the real gain on each stretch is anything up to the gain that set its reach.
   * Less gain closes less, so it can leave more: reach x leaves x^α·∫ₓ l r² dr, which peaks at a fixed share of
   * the stretch's far end.
   */
  worstResidual(reachesM: Float64Array): number {
    const sky = this.#sky;
    const { exponent } = this.#propagation;
    const peakShare = exponent === 3 ? Math.exp(-1 / 3) : (exponent / 3) ** (1 / (3 - exponent));
    let total = 0;
    for (let stretch = 0, at = 0; at < sky.length; stretch++, at += STRIDE) {
      const reachM = reachesM[stretch];
      const worstM = Math.min(reachM, Math.max(sky[at + FROM_M], peakShare * sky[at + TO_M]));
      const left = worstM <= sky[at + FROM_M] ? this.#whole[stretch] : this.#beyond(stretch, worstM);
      total += worstM < reachM ? left * (worstM / reachM) ** exponent : left;
    }
    return total;
  }

  /** The limit on the mean, however it was given; Infinity when there is none. */
  limit({ meanDbmPerMhz, eliminatedFraction }: Protection): number {
    if (eliminatedFraction !== undefined) return (1 - eliminatedFraction) * this.unprotected;
    return linearFromDb(meanDbmPerMhz ?? Infinity);
  }

  #beyond(stretch: number, rangeM: number): number {
    const at = stretch * STRIDE;
    const weight =
      this.#sky[at + SOLID_ANGLE_SR] * this.#sky[at + SOURCE_MW_PER_MHZ] * this.#sky[at + PER_M3];
    return weight * (this.#toEndM3[stretch] - pathIntegralM3(this.#propagation, rangeM));
  }
}

/** The volume of the stretches out to their reaches, and no farther than `withinM`. */
export function closedVolumeM3(sky: Float64Array, reachesM: Float64Array, withinM = Infinity): number {
  let volumeM3 = 0;
  for (let stretch = 0, at = 0; at < sky.length; stretch++, at += STRIDE) {
    const fromM = sky[at + FROM_M];
    const toM = Math.min(sky[at + TO_M], reachesM[stretch], withinM);
    if (toM > fromM) volumeM3 += (sky[at + SOLID_ANGLE_SR] * (toM * toM * toM - fromM * fromM * fromM)) / 3;
  }
  return volumeM3;
}
