import { leastRootNear } from '../../base/root.js';
import { interpolator } from '../../base/sorted.js';
import { dbFromLinear, RAD_PER_DEG } from '../../base/units.js';
import { type Direction, ZENITH } from '../../geo/frame.js';
import { type Criterion, isRound, type Model } from '../model.js';
import { type Sky, sourcesAt } from '../sky.js';
import { CrowdCounter } from './crowd.js';
import type { Total } from './distribution.js';
import { keyOf, nearestPointing, searchPointings, seedDirections, WELL_WITHIN } from './pointings.js';
import { ownView, type View, viewer } from './view.js';

/** Shares of the way from the lowest pointing to the zenith. */
const LADDER = [0, 0.12, 0.25, 0.5, 1];
/** A rough view is judged with this many times the drones, so that the lowest pointings still decide. */
const ROUGH_FACTOR = 1.08;
/** A judge keeps the worst pointing so far, and the latest that a search found. A view takes about as much memory as its sky. */
const KEPT_POINTINGS = 2;

/** In round air one azimuth stands for all. The Earth curves least this way, so a beam stays low for longest. */
const EAST_DEG = 90;

/** The views of one sky, which its criteria share. */
export class Views {
  readonly nearest: (direction: Direction) => Direction;
  readonly #known = new Map<string, View>();
  #viewFrom?: ReturnType<typeof viewer>;

  constructor(
    readonly model: Model,
    readonly sky: Sky,
  ) {
    const nearest = nearestPointing(model.pointing);
    this.nearest = sky.isRound
      ? ({ elevationDeg }) => nearest({ azimuthDeg: EAST_DEG, elevationDeg })
      : nearest;
  }

  full(direction: Direction): View {
    const key = keyOf(direction);
    const view =
      this.#known.get(key) ??
      (this.model.pointing.type === 'fixed' ? ownView(this.sky, direction) : this.#make(direction, 'full'));
    this.#known.delete(key);
    this.#known.set(key, view);
    const [oldest] = this.#known.keys();
    if (this.#known.size > KEPT_POINTINGS * (this.model.protection.criteria?.length ?? 1))
      this.#known.delete(oldest);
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
 * Finding that takes a search, so the judge keeps the worst that it has seen, and looks for another only when asked.
 */
export class Judge {
  readonly #views: Views;
  readonly #counter: CrowdCounter;
  #pointings: Direction[] = [];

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
        total: this.#counter.total(this.#views.full(pointing), reachesM, { densityFactor, withinM }),
      }))
      .reduce((worst, next) => (this.#excessOf(next.total) > this.#excessOf(worst.total) ? next : worst));
  }

  /** At most 0 when the criterion holds at every pointing that is known. */
  excess(reachesM: Float64Array): number {
    return this.#excessOf(this.worst(reachesM).total);
  }

  /** Much quicker, and good to a few per cent at the pointing that is now the worst. */
  roughExcess(): (reachesM: Float64Array) => number {
    const view = this.#views.rough(this.#pointings[this.#pointings.length - 1]);
    return (reachesM) =>
      this.#excessOf(this.#counter.total(view, reachesM, { densityFactor: this.densityFactor }));
  }

  /** Whether it holds even with every pointing at once, which needs no search. */
  holdsAtOnce(reachesM: Float64Array): boolean {
    const { sky } = this.#views;
    const everywhere = { ...ownView(sky, ZENITH), onAxis: [] };
    // This view has no column, so it must pass with room to spare.
    return (
      this.#excessOf(this.#counter.total(everywhere, reachesM, { densityFactor: this.densityFactor })) <=
      WELL_WITHIN
    );
  }

  /** The excess, after a search for a pointing that is worse than those known. */
  worstExcess(reachesM: Float64Array): number {
    const views = this.#views;
    if (views.model.pointing.type === 'fixed') return this.excess(reachesM);
    const worst = searchPointings(views.model, [...this.#pointings, ...this.#seeds(reachesM)], {
      nearest: views.nearest,
      excessAt: (pointing) =>
        this.#excessOf(
          this.#counter.total(views.rough(pointing), reachesM, { densityFactor: this.densityFactor }),
        ),
    });
    const known = this.worst(reachesM);
    if (this.#pointings.some((pointing) => keyOf(pointing) === keyOf(worst)))
      return this.#excessOf(known.total);
    const found = this.#counter.total(views.full(worst), reachesM, { densityFactor: this.densityFactor });
    if (this.#excessOf(found) > this.#excessOf(known.total)) this.#pointings = [known.pointing, worst];
    return Math.max(this.#excessOf(found), this.#excessOf(known.total));
  }

  /**
   * A higher beam leaves the airspace sooner, so less air need be closed along it. For a dish that tracks in air that
   * is the same all round, this finds the dome that each of a few elevations needs, as a weight on the closing order.
   */
  elevationWeightDb(closedM: Float64Array): ((elevationRad: number) => number) | undefined {
    const { pointing, airspace, pattern, propagation, pointingErrorDeg } = this.#views.model;
    if (pointing.type !== 'tracking' || !isRound(this.#views.model)) return undefined;
    const { minElevationDeg } = pointing;
    const ladderDeg = LADDER.map((share) => minElevationDeg + share * (90 - minElevationDeg));
    const logRange = Math.log(airspace.rangeM);
    let lastM = airspace.rangeM;
    const radiiM = ladderDeg.map((elevationDeg) => {
      const view = this.#views.rough({ azimuthDeg: EAST_DEG, elevationDeg });
      const excess = (fromM: number): number =>
        this.#excessOf(this.#counter.total(view, closedM, { densityFactor: ROUGH_FACTOR, fromM }));
      // The chance falls about in step with the volume that is closed, until it is near 0.
      const likely = [Math.log(lastM / 2), Math.log(lastM)];
      const least = Math.log(lastM / 300);
      const overAt = (log: number): number => (log < logRange ? Math.expm1(excess(Math.exp(log))) : -1);
      lastM = Math.min(airspace.rangeM, Math.exp(leastRootNear(overAt, { least, likely, tolerance: 0.03 })));
      return lastM;
    });
    const greatestM = Math.max(...radiiM);
    const edgeDeg = pattern.beamwidthDeg / 4 + pointingErrorDeg;
    // What must be closed is a volume, and it falls ever more slowly, so a chord between two rungs lies above it.
    const volumeAt = interpolator(
      ladderDeg.map((deg) => (deg + edgeDeg) * RAD_PER_DEG),
      radiiM.map((_, rung) => (Math.max(...radiiM.slice(rung)) / greatestM) ** 3),
    );
    return (elevationRad) => (propagation.exponent / 3) * dbFromLinear(volumeAt(elevationRad));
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
