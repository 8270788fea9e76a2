// Scatters drones on WGS 84 and adds up their link budgets, with none of the solver's geometry, bounds or quadrature.
import { seededRandom } from '../../base/random.js';
import { linearFromDb } from '../../base/units.js';
import type { Direction } from '../../geo/frame.js';
import { type Criterion, MEAN_PERCENT_OF_TIME, type Model } from '../model.js';
import { type Drones, type IsClosed, type SampledDrones, sampleDrones } from './drones.js';
import { type Estimate, stratifiedVariance, withVariance } from './estimate.js';
import { pointingsToTry } from './pointings.js';
import { findStrongest, type Strongest } from './strongest.js';
import { drawTail, type Tail } from './tail.js';

export const INSTANTS = 60_000;
/** A first look at each pointing takes this share of the positions and instants. */
const SCREENING = 0.1;

/** How a criterion stands at the worst of the pointings that were tried. */
export interface CriterionTrial extends Tail {
  pointing: Direction;
  pointingsTried: number;
  meanMwPerMhz: number;
}

const meanPart = ({ mwPerMhz, count }: Drones): number => mwPerMhz * count;

const meanOf = (sample: SampledDrones[], tries: number): Estimate =>
  withVariance(
    sample.reduce((sum, drones) => sum + meanPart(drones), 0),
    stratifiedVariance(sample, meanPart, tries),
  );

/** The interference from drones that keep out of some part of the airspace. Powers are in mW/MHz. */
export class Simulation {
  /** The positions in one sample. The whole of P.452 takes several times as long over each. */
  readonly tries: number;
  readonly #model: Model;
  readonly #isClosed: IsClosed;
  readonly #random: () => number;
  #overall?: SampledDrones[];

  constructor(model: Model, isClosed: IsClosed, seed: number) {
    this.tries = model.propagation.p452 ? 40_000 : 100_000;
    this.#model = model;
    this.#isClosed = isClosed;
    this.#random = seededRandom(seed);
  }

  /** With the greatest gain of any pointing in each direction, as a limit on the mean takes it. */
  get mean(): Estimate {
    return meanOf(this.#overallSample(), this.tries);
  }

  get meanDrones(): number {
    return this.#overallSample().reduce((sum, { count }) => sum + count, 0);
  }

  strongest(): Strongest {
    return findStrongest(this.#model, this.#overallSample(), {
      isClosed: this.#isClosed,
      random: this.#random,
    });
  }

  /** The spread of the total about that mean, with the share of time above one level. */
  tail(levelMwPerMhz: number): Tail {
    return this.#tailOf(this.#overallSample(), levelMwPerMhz, 1);
  }

  /**
   * A dish points one way at a time, so a criterion is tried at several pointings. The worst is then sampled
   * afresh, since the worst of several rough estimates is biased upward.
   * @param suspects More pointings to try, such as the one that the solver found worst.
   */
  criterion({ dbmPerMhz, percentOfTime }: Criterion, suspects: Direction[] = []): CriterionTrial {
    const { pointing, propagation } = this.#model;
    const levelMwPerMhz = linearFromDb(dbmPerMhz);
    const sampleAt = (direction: Direction, effort: number): SampledDrones[] =>
      this.#sample({ ...this.#model, pointing: { type: 'fixed', direction } }, percentOfTime, effort);
    const isFixed = pointing.type === 'fixed';
    const directions = [...pointingsToTry(pointing, this.#random), ...(isFixed ? [] : suspects)];
    const levels = directions.map((direction) =>
      isFixed
        ? 0
        : this.#tailOf(sampleAt(direction, SCREENING), levelMwPerMhz, SCREENING).exceededFor(
            percentOfTime / 100,
          ),
    );
    const worst = directions[levels.indexOf(Math.max(...levels))];
    const isOverall = isFixed && (!propagation.p452 || percentOfTime === MEAN_PERCENT_OF_TIME);
    const sample = isOverall ? this.#overallSample() : sampleAt(worst, 1);
    return {
      ...this.#tailOf(sample, levelMwPerMhz, 1),
      pointing: worst,
      pointingsTried: directions.length,
      meanMwPerMhz: meanOf(sample, this.tries).value,
    };
  }

  #overallSample(): SampledDrones[] {
    this.#overall ??= this.#sample(this.#model, MEAN_PERCENT_OF_TIME, 1);
    return this.#overall;
  }

  #sample(model: Model, percentOfTime: number, effort: number): SampledDrones[] {
    const tries = effort * this.tries;
    return sampleDrones(model, { isClosed: this.#isClosed, percentOfTime, tries, random: this.#random });
  }

  #tailOf(sample: SampledDrones[], levelMwPerMhz: number, effort: number): Tail {
    const { blockRatios = [1] } = this.#model;
    // Blocks are dealt in turn, which spreads each of them evenly over the sky.
    const inBlocks = sample.map(({ position, stratum, mwPerMhz, count }, index) => ({
      position,
      stratum,
      mwPerMhz: mwPerMhz * blockRatios[index % blockRatios.length],
      count,
    }));
    const [instants, tries] = [effort * INSTANTS, effort * this.tries];
    return drawTail(inBlocks, levelMwPerMhz, { instants, tries, random: this.#random });
  }
}
