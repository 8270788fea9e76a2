import { countBelow } from '../base/sorted.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import type { Field } from './field.js';
import { UNSHIELDED } from './paths.js';
import type { Sky } from './sky.js';

/** One reason to close air: where a field attains a level, which may depend on the density there. */
export interface Closing {
  field: Field;
  /** Infinity closes nothing. */
  levelAt(perM3: number): number;
}

/** What it is worth to keep out one drone, as a rising function of what it delivers, and the inverse of that. */
export interface Worth {
  of(levelMwPerMhz: number): number;
  levelAt(worth: number): number;
}

/** Theorem 1 of Tu, Saha and Dhillon: for a mean, a drone is worth what it delivers. */
export const MEAN_WORTH: Worth = { of: (level) => level, levelAt: (worth) => worth };

/** Whether the sky already holds a field's values. */
const isSampled = ({ paths, pattern, model }: Field): boolean =>
  paths === UNSHIELDED && pattern === model.pattern;

/** The reach of a field on each segment's ray, at one level. */
export function reachesAtM(field: Field, sky: Sky, level: number): Float64Array {
  const reachesM = new Float64Array(sky.emitted.length);
  if (level === Infinity) return reachesM;
  if (isSampled(field)) {
    for (let at = 0; at < reachesM.length; at++)
      reachesM[at] = rangeAtPathGainM(field.model.propagation, level / sky.emitted[at]);
    return reachesM;
  }
  for (const { azimuthRad, first, end } of sky.sections) {
    const { reachM } = field.between(azimuthRad, azimuthRad);
    for (let at = first; at < end; at++) {
      const elevationRad = sky.elevationRad[at];
      const isSameRay = at > first && elevationRad === sky.elevationRad[at - 1];
      reachesM[at] = isSameRay ? reachesM[at - 1] : reachM(elevationRad, elevationRad, level);
    }
  }
  return reachesM;
}

function sourcesOf(field: Field, sky: Sky): Float64Array {
  if (isSampled(field)) return sky.emitted;
  const { shellsM } = field.paths;
  const sources = new Float64Array(sky.emitted.length);
  for (const { azimuthRad, first, end } of sky.sections) {
    const { source } = field.between(azimuthRad, azimuthRad);
    for (let at = first; at < end; at++) {
      const rad = sky.elevationRad[at];
      const shell = countBelow(shellsM, (Math.cos(rad) * (sky.fromM[at] + sky.toM[at])) / 2);
      sources[at] = source({ fromRad: rad, toRad: rad, nearM: shellsM[shell - 1], farM: shellsM[shell] });
    }
  }
  return sources;
}

/**
 * The level sets {density × worth ≥ μ} of one field, for every μ. A set is known by its scale, −ln(μ)/α: for a mean,
 * every reach is in proportion to e^scale.
 */
export class Family {
  readonly #sky: Sky;
  readonly #sources: Float64Array;
  /** Each segment's reach at a level of 1 mW/MHz, if l(r) rose without end toward the antenna. */
  readonly #unitM: Float64Array;
  readonly #reachesM: Float64Array;

  constructor(
    readonly field: Field,
    sky: Sky,
  ) {
    const { exponent, nearM, nearGain } = field.model.propagation;
    this.#sky = sky;
    this.#sources = sourcesOf(field, sky);
    this.#unitM = new Float64Array(this.#sources.length);
    this.#reachesM = new Float64Array(this.#sources.length);
    for (let at = 0; at < this.#unitM.length; at++) {
      const level = nearGain * this.#sources[at];
      this.#unitM[at] = nearM * (exponent === 2 ? Math.sqrt(level) : level ** (1 / exponent));
    }
  }

  muAt(scale: number): number {
    return Math.exp(-this.field.model.propagation.exponent * scale);
  }

  closing(worth: Worth, mu: number): Closing {
    return { field: this.field, levelAt: (perM3) => (perM3 > 0 ? worth.levelAt(mu / perM3) : Infinity) };
  }

  /** Scales at which nothing is closed, and every segment that has drones. */
  scales(worth: Worth): [least: number, greatest: number] {
    const { propagation } = this.field.model;
    const { perM3, toM } = this.#sky;
    // For each density, the greatest unit reach, and the greatest ratio of a far end to its unit reach.
    const extremes = new Map<number, Float64Array>();
    let found: Float64Array = new Float64Array(2);
    for (let at = 0; at < toM.length; at++) {
      if (perM3[at] !== perM3[at - 1]) {
        found = extremes.get(perM3[at]) ?? new Float64Array(2);
        extremes.set(perM3[at], found);
      }
      const unitM = this.#unitM[at];
      if (unitM > found[0]) found[0] = unitM;
      if (unitM > 0) found[1] = Math.max(found[1], Math.max(propagation.nearM, toM[at]) / unitM);
    }
    const scales = [...extremes]
      .filter(([density, [unitM]]) => density > 0 && unitM > 0)
      .flatMap(([density, [unitM, ratio]]) =>
        [unitM / propagation.nearM, 1 / ratio].map(
          (root) => -Math.log(density * worth.of(root ** propagation.exponent)) / propagation.exponent,
        ),
      );
    return [Math.min(...scales) - 0.01, Math.max(...scales) + 0.01];
  }

  /** Each segment's reach, on top of what is closed already. The array is reused by the next call. */
  reachesM({ levelAt }: Closing, closedM: Float64Array): Float64Array {
    const { exponent, nearM } = this.field.model.propagation;
    const { perM3 } = this.#sky;
    const [unitM, reachesM] = [this.#unitM, this.#reachesM];
    const factors = new Map<number, number>();
    for (let at = 0, density = -1, factor = 0; at < reachesM.length; at++) {
      if (perM3[at] !== density) {
        density = perM3[at];
        factor = factors.get(density) ?? levelAt(density) ** (-1 / exponent);
        factors.set(density, factor);
      }
      const reachM = factor * unitM[at];
      reachesM[at] = reachM > closedM[at] && reachM >= nearM ? reachM : closedM[at];
    }
    return reachesM;
  }
}
