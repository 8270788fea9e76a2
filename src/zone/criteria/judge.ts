import { RAD_PER_DEG } from '../../base/units.js';
import { type Direction, ZENITH } from '../../geo/frame.js';
import type { Criterion, Model } from '../model.js';
import { type Sky, sourcesAt } from '../sky.js';
import { CrowdCounter } from './crowd.js';
import type { Total } from './distribution.js';
import { nearestPointing, seedDirections } from './pointings.js';
import { ownView, type View, viewer } from './view.js';

/** A pointing this much better than its limit, in the logarithm of the chance, is not worth refining. */
const WELL_WITHIN = -1;
/** A step must raise the chance by this share to be taken. */
const WORTH_A_STEP = 0.002;
const MAX_STEPS = 60;

/** The views of one sky, which its criteria share. */
export class Views {
  readonly nearest: (direction: Direction) => Direction;
  readonly #known = new Map<string, View>();
  #viewFrom?: ReturnType<typeof viewer>;

  constructor(
    readonly model: Model,
    readonly sky: Sky,
  ) {
    this.nearest = nearestPointing(model.pointing);
  }

  full(direction: Direction): View {
    const key = `${direction.azimuthDeg} ${direction.elevationDeg}`;
    const view =
      this.#known.get(key) ??
      (this.model.pointing.type === 'fixed' ? ownView(this.sky, direction) : this.#make(direction, 'full'));
    this.#known.set(key, view);
    return view;
  }

  rough(direction: Direction): View {
    return this.#make(direction, 'rough');
  }

  #make(direction: Direction, detail: 'full' | 'rough'): View {
    this.#viewFrom ??= viewer(this.model, this.sky);
    return this.#viewFrom(direction, detail);
  }
}

/**
 * Judges one criterion for any way of closing the sky. A dish points one way at a time, so the worst pointing decides.
 * Finding that takes a search, so the judge keeps those that have been worst, and looks for another only when asked.
 */
export class Judge {
  readonly #views: Views;
  readonly #counter: CrowdCounter;
  readonly #pointings: Direction[] = [];

  /** @param densityFactor The allowance, as more drones. */
  constructor(
    views: Views,
    readonly criterion: Criterion,
    readonly densityFactor: number,
  ) {
    const { model, sky } = views;
    this.#views = views;
    this.#counter = new CrowdCounter(model, sky, criterion);
    if (model.pointing.type === 'fixed') this.#pointings.push(model.pointing.direction);
  }

  /** The total at the worst pointing that is known, from the air beyond the reaches. */
  worst(
    reachesM: Float64Array,
    densityFactor = this.densityFactor,
    withinM = Infinity,
  ): { total: Total; pointing: Direction } {
    if (this.#pointings.length === 0) this.#pointings.push(this.#seeds(reachesM)[0]);
    return this.#pointings
      .map((pointing) => ({
        pointing,
        total: this.#counter.total(this.#views.full(pointing), reachesM, densityFactor, withinM),
      }))
      .reduce((worst, next) => (this.#excessOf(next.total) > this.#excessOf(worst.total) ? next : worst));
  }

  /** At most 0 when the criterion holds at every pointing that is known. */
  excess(reachesM: Float64Array): number {
    return this.#excessOf(this.worst(reachesM).total);
  }

  /** Whether it holds even with every pointing at once, which needs no search. */
  holdsAtOnce(reachesM: Float64Array): boolean {
    const { sky } = this.#views;
    const everywhere = { ...ownView(sky, ZENITH), onAxis: [] };
    // This view has no column, so it must pass with room to spare.
    return this.#excessOf(this.#counter.total(everywhere, reachesM, this.densityFactor)) <= WELL_WITHIN;
  }

  /** The excess, after a search for a pointing that is worse than those known. */
  worstExcess(reachesM: Float64Array): number {
    const views = this.#views;
    if (views.model.pointing.type === 'fixed') return this.excess(reachesM);
    const tried = new Map<string, number>();
    const rate = (direction: Direction): { pointing: Direction; excess: number } => {
      const pointing = views.nearest(direction);
      const key = `${pointing.azimuthDeg.toFixed(6)} ${pointing.elevationDeg.toFixed(6)}`;
      const excess =
        tried.get(key) ??
        this.#excessOf(this.#counter.total(views.rough(pointing), reachesM, this.densityFactor));
      tried.set(key, excess);
      return { pointing, excess };
    };
    const worse = <T extends { excess: number }>(one: T, other: T): T =>
      other.excess > one.excess + WORTH_A_STEP ? other : one;
    let worst = [...this.#pointings, ...this.#seeds(reachesM)].map(rate).reduce(worse);

    // A seed finds the worst air for a thin beam. A wide one takes in more a little to one side.
    const widthDeg = Math.min(30, views.model.pattern.beamwidthDeg + 2 * views.model.pointingErrorDeg);
    let stepDeg = Math.max(1, widthDeg / 2);
    for (
      let step = 0;
      step < MAX_STEPS && worst.excess > WELL_WITHIN && stepDeg > Math.max(0.05, widthDeg / 10);
      step++
    ) {
      const { azimuthDeg, elevationDeg } = worst.pointing;
      const acrossDeg = Math.min(90, stepDeg / Math.cos(elevationDeg * RAD_PER_DEG));
      const next = [-1, 1]
        .flatMap((sign) => [
          { azimuthDeg: azimuthDeg + sign * acrossDeg, elevationDeg },
          { azimuthDeg, elevationDeg: elevationDeg + sign * stepDeg },
        ])
        .map(rate)
        .reduce(worse, worst);
      if (next === worst) stepDeg /= 2;
      worst = next;
    }
    const isKnown = this.#pointings.some(
      ({ azimuthDeg, elevationDeg }) =>
        Math.abs(azimuthDeg - worst.pointing.azimuthDeg) +
          Math.abs(elevationDeg - worst.pointing.elevationDeg) <
        1e-6,
    );
    if (!isKnown) this.#pointings.push(worst.pointing);
    return this.excess(reachesM);
  }

  #seeds(reachesM: Float64Array): Direction[] {
    const { model, sky, nearest } = this.#views;
    const sources = sourcesAt(sky, this.criterion.percentOfTime);
    const seeds = seedDirections(model, sky, { criterion: this.criterion, sources, reachesM });
    return (seeds.length > 0 ? seeds : [ZENITH]).map(nearest);
  }

  /** The logarithm of the chance over its limit. Where the chance nears 1, the mean keeps it rising. */
  #excessOf({ exceeded, cappedMean }: Total): number {
    const excess = Math.log((100 * exceeded) / this.criterion.percentOfTime);
    return excess > 0 ? excess + Math.max(0, Math.log(cappedMean)) : excess;
  }
}
