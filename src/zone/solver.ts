import { formatLength } from '../base/quantities.js';
import { leastRoot } from '../base/root.js';
import { dbFromLinear, linearFromDb } from '../base/units.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import { closedVolumeM3, MeanInterference } from './interference.js';
import { levelSet } from './level-set.js';
import type { Model } from './model.js';
import { FROM_M, PER_M3, SOURCE_MW_PER_MHZ, STRIDE, sampleSky, TO_M } from './sky.js';
import type { DecidedBy, Zone } from './zone.js';

/** The shape that gets fenced meets a limit tighter by this share, which is more than the quadrature's error. */
const LEVEL_ALLOWANCE = 0.002;
const TERRAIN_ALLOWANCE = 0.005;
/** And its μ is lower by this share, for where the limit hardly depends on μ. */
const MU_ALLOWANCE = 0.001;

/**
 * The zones of one model at every μ. Reach goes as μ^(−1/α) in every direction, so a zone is known by the
 * logarithm of that common factor, its scale.
 */
class Family {
  readonly singleM: Float64Array;
  readonly #unitM: Float64Array;
  readonly #reachesM: Float64Array;
  readonly #nearM: number;
  /** Scales at which the mean limit closes nothing, and every stretch that has drones. */
  readonly least: number;
  readonly greatest: number;

  constructor({ propagation, protection }: Model, sky: Float64Array) {
    const { exponent, nearM, nearGain } = propagation;
    const single = linearFromDb(protection.singleDbmPerMhz ?? Infinity);
    this.singleM = new Float64Array(sky.length / STRIDE);
    this.#unitM = new Float64Array(this.singleM.length);
    this.#reachesM = new Float64Array(this.singleM.length);
    this.#nearM = nearM;
    let [least, greatest] = [Infinity, 0];
    for (let stretch = 0, at = 0; at < sky.length; stretch++, at += STRIDE) {
      const source = sky[at + SOURCE_MW_PER_MHZ];
      const level = nearGain * source * sky[at + PER_M3];
      const unitM = nearM * (exponent === 2 ? Math.sqrt(level) : level ** (1 / exponent));
      this.singleM[stretch] = rangeAtPathGainM(propagation, single / source);
      this.#unitM[stretch] = unitM;
      if (unitM === 0) continue;
      least = Math.min(least, nearM / unitM);
      greatest = Math.max(greatest, Math.max(nearM, sky[at + TO_M]) / unitM);
    }
    this.least = Math.log(least) - 0.01;
    this.greatest = Math.log(greatest) + 0.01;
  }

  /** Each stretch's reach. The array is reused by the next call. */
  reachesM(scale: number): Float64Array {
    const factor = Math.exp(scale);
    for (let stretch = 0; stretch < this.#reachesM.length; stretch++) {
      const meanM = factor * this.#unitM[stretch];
      const singleM = this.singleM[stretch];
      this.#reachesM[stretch] = meanM > singleM && meanM >= this.#nearM ? meanM : singleM;
    }
    return this.#reachesM;
  }
}

/**
 * The smallest zone that meets a model's limits: Theorem 1 of Tu, Saha and Dhillon, read as a level set.
 * Models that differ only in their limits can share a sky.
 */
export function solveZone(model: Model, sky: Float64Array = sampleSky(model)): Zone {
  const { airspace, propagation, protection } = model;
  const mean = new MeanInterference(sky, propagation);
  const family = new Family(model, sky);
  const limit = mean.limit(protection);
  // A time slice must hold the zone of each instant in it, whose gain lies anywhere under the slice's own.
  const left = (reachesM: Float64Array): number =>
    model.pointing.type === 'tracks' ? mean.worstResidual(reachesM) : mean.residual(reachesM);
  const afterSingle = left(family.singleM);

  /** Searches upward from `least`, first as far as `likely`. */
  const scaleFor = (target: number, least: number, likely: number): number => {
    if (afterSingle <= target) return -Infinity;
    const excess = (scale: number): number => left(family.reachesM(scale)) / target - 1;
    let greatest = likely;
    while (excess(greatest) > 0) greatest = Math.max(greatest + 2, family.greatest);
    return leastRoot(excess, Math.max(least, family.least), greatest, 1e-6);
  };
  const muAt = (scale: number): number => Math.exp(-propagation.exponent * scale);
  const scale = scaleFor(limit, -Infinity, family.greatest);
  // With a fraction, the limit comes from the same quadrature, so only the smaller share is in doubt.
  const inDoubt =
    protection.eliminatedFraction === undefined ? limit : Math.min(limit, mean.unprotected - limit);
  const allowance = (airspace.terrain ? TERRAIN_ALLOWANCE : LEVEL_ALLOWANCE) * inDoubt;
  const safeScale =
    limit < Infinity ? scaleFor(limit - allowance, scale, Math.max(scale, family.least) + 0.02) : -Infinity;

  const reachesM = family.reachesM(scale);
  const volumeM3 = closedVolumeM3(sky, reachesM);
  return {
    airspace,
    shape: levelSet(model, muAt(safeScale) * (1 - MU_ALLOWANCE)),
    volumeM3,
    decidedBy: decidingLimit(sky, reachesM, family.singleM, safeScale > -Infinity),
    warnings: sizeWarnings(model, sky, reachesM, volumeM3),
    solution: {
      model,
      muMwPerMhzM3: scale > -Infinity ? muAt(scale) : null,
      meanLimitDbmPerMhz: limit < Infinity ? dbFromLinear(limit) : null,
      unprotectedDbmPerMhz: dbFromLinear(mean.unprotected),
      residualDbmPerMhz: dbFromLinear(mean.residual(reachesM)),
      criteria: [],
    },
  };
}

function decidingLimit(
  sky: Float64Array,
  reachesM: Float64Array,
  singleM: Float64Array,
  hasMu: boolean,
): DecidedBy {
  const singleBinds = singleM.some(
    (reachM, stretch) => reachM > sky[stretch * STRIDE + FROM_M] && reachM === reachesM[stretch],
  );
  if (hasMu) return singleBinds ? 'both' : 'mean';
  return singleBinds ? 'single' : 'none';
}

function sizeWarnings(
  { airspace, pattern }: Model,
  sky: Float64Array,
  reachesM: Float64Array,
  volumeM3: number,
): string[] {
  const warnings: string[] = [];
  const { rangeM } = airspace;
  if (reachesM.some((reachM, stretch) => reachM >= rangeM && sky[stretch * STRIDE + TO_M] >= rangeM)) {
    warnings.push(
      `The zone reaches airspace.rangeM (${formatLength(rangeM)}). Drones beyond it were not counted and would interfere too: raise the range until the zone ends short of it.`,
    );
  }
  if (pattern.farFieldM && closedVolumeM3(sky, reachesM, pattern.farFieldM) > volumeM3 / 2) {
    warnings.push(
      `The zone lies mostly in the dish's near field (within ${formatLength(pattern.farFieldM)}), where the antenna pattern does not hold.`,
    );
  }
  return warnings;
}
