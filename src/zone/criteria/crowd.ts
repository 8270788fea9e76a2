import { dbFromLinear, linearFromDb } from '../../base/units.js';
import { columnCoupling } from '../../radio/near-field.js';
import { rangeAtPathGainM } from '../../radio/propagation.js';
import type { Criterion, Model } from '../model.js';
import type { Sky } from '../sky.js';
import { Crowd, type Total } from './distribution.js';
import type { View } from './view.js';

/** Drones are counted in bins this wide in the logarithm of their level: as fine as the steps of the total. */
const BIN = Crowd.WEAK;
/** Blocks whose emissions are this close count as the louder one. */
const SAME_BLOCK_DB = 0.1;

export interface BlockGroup {
  ratio: number;
  share: number;
}

export function blockGroups({ blockRatios = [1] }: Model): BlockGroup[] {
  const groups: BlockGroup[] = [];
  for (const ratio of blockRatios.toSorted((a, b) => b - a)) {
    const louder = groups.at(-1);
    if (louder && dbFromLinear(louder.ratio / ratio) < SAME_BLOCK_DB) louder.share += 1 / blockRatios.length;
    else groups.push({ ratio, share: 1 / blockRatios.length });
  }
  return groups;
}

/** Which drones count: those between two ranges, and this many times as many as there are. */
interface Counted {
  densityFactor: number;
  fromM?: number;
  withinM?: number;
}

const cube = (value: number): number => value * value * value;

/** Shares a weight between the two bins nearest to a place. */
function addAt(bins: Float64Array, at: number, weight: number): void {
  const bin = at | 0;
  bins[bin] += weight * (bin + 1 - at);
  bins[bin + 1] += weight * (at - bin);
}

/** ∫ y^(power − 1) dy. */
function powerIntegral(power: number, from: number, to: number): number {
  if (power === 1) return to - from;
  if (power === -1) return 1 / from - 1 / to;
  return power === 0 ? Math.log(to / from) : (to ** power - from ** power) / power;
}

/**
 * Counts the drones in open air by the level that they deliver, for one criterion.
 *
 * Along a segment, let y be the range over that at which an average drone just delivers the criterion's level. A drone
 * there delivers y^−α of it, and there are W·y² dy of them, where W = density × solid angle × that range cubed. So a
 * segment adds its W to a run of bins, which takes two entries in a table of differences however long the run is.
 */
export class CrowdCounter {
  readonly #model: Model;
  readonly #sky: Sky;
  readonly #criterion: Criterion;
  readonly #blocks: BlockGroup[];
  /** The edges of the bins in y. Before the first, every block passes the level. After the last, every block is weak. */
  readonly #edges: Float64Array;
  readonly #levels: Float64Array;

  constructor(model: Model, sky: Sky, criterion: Criterion) {
    this.#model = model;
    this.#sky = sky;
    this.#criterion = criterion;
    this.#blocks = blockGroups(model);
    const { exponent } = model.propagation;
    const ratios = this.#blocks.map(({ ratio }) => ratio);
    const top = Math.ceil(-Math.log(Math.min(...ratios)) / BIN);
    const bins = top + Math.ceil(Math.log(Math.max(...ratios) / Crowd.WEAK) / BIN);
    this.#edges = Float64Array.from({ length: bins + 1 }, (_, edge) =>
      Math.exp(((edge - top) * BIN) / exponent),
    );
    this.#levels = Float64Array.from({ length: bins }, (_, bin) => Math.exp((top - bin - 0.5) * BIN));
  }

  /** The total from the air beyond the reaches. */
  total(view: View, reachesM: Float64Array, counted: Counted): Total {
    const { densityFactor, fromM: beyondM = 0, withinM = Infinity } = counted;
    const { fromM, toM, perM3, pathGains } = this.#sky;
    const { segments, solidAngleSr, emitted } = view;
    const { exponent, nearM, nearGain } = this.#model.propagation;
    const gains = pathGains.get(this.#criterion.percentOfTime);
    const unit = nearGain / linearFromDb(this.#criterion.dbmPerMhz);
    const edges = this.#edges;
    const levels = this.#levels;
    const bins = levels.length;
    const firstY = edges[0];
    const lastY = edges[bins];
    const differences = new Float64Array(bins + 2);
    const binOf = (y: number): number =>
      y <= firstY ? 0 : y >= lastY ? bins : (exponent * Math.log(y / firstY)) / BIN;
    let loud = 0;
    let weakSum = 0;
    let weakSquares = 0;
    for (let entry = 0; entry < segments.length; entry++) {
      const at = segments[entry];
      const openM = Math.max(reachesM[at], fromM[at], beyondM);
      const endM = Math.min(toM[at], withinM);
      if (openM >= endM) continue;
      const level = unit * (gains ? emitted[entry] * gains[at] : emitted[entry]);
      const levelM = nearM * (exponent === 2 ? Math.sqrt(level) : level ** (1 / exponent));
      const weight = perM3[at] * solidAngleSr[entry] * cube(levelM);
      if (!(weight > 0)) continue;
      const fromY = openM / levelM;
      const toY = endM / levelM;
      if (toY > lastY) {
        const weakY = Math.max(fromY, lastY);
        weakSum += weight * powerIntegral(3 - exponent, weakY, toY);
        weakSquares += weight * powerIntegral(3 - 2 * exponent, weakY, toY);
      }
      if (fromY >= lastY) continue;
      if (fromY < firstY) loud += (weight * (cube(Math.min(toY, firstY)) - cube(fromY))) / 3;
      if (toY <= firstY) continue;
      addAt(differences, binOf(fromY), weight);
      addAt(differences, binOf(toY), -weight);
    }

    const crowd = new Crowd();
    const inColumn = this.#inColumn(view, reachesM, counted);
    crowd.add(densityFactor * loud, Infinity);
    for (const { ratio, share } of this.#blocks) {
      const factor = densityFactor * share;
      crowd.addWeak(factor * ratio * weakSum, factor * ratio * ratio * weakSquares);
      crowd.add(factor * inColumn.count, ratio * inColumn.level);
      for (let bin = 0, weight = 0; bin < bins; bin++) {
        weight += differences[bin];
        if (weight > 0)
          crowd.add((factor * weight * (cube(edges[bin + 1]) - cube(edges[bin]))) / 3, ratio * levels[bin]);
      }
    }
    return crowd.total();
  }

  /**
   * Close to a dish the pattern puts the beam's power in a needle, where it really fills a column and more drones meet
   * it. Those in the open part of the column are counted besides, each at the most that it can deliver.
   */
  #inColumn(
    { onAxis }: View,
    reachesM: Float64Array,
    { fromM: beyondM = 0, withinM = Infinity }: Counted,
  ): { count: number; level: number } {
    const { pattern, propagation, emissionDbmPerMhz } = this.#model;
    const { fromM, toM, perM3 } = this.#sky;
    const coupling = columnCoupling(pattern);
    if (!coupling || !pattern.diameterM) return { count: 0, level: 0 };
    const lengthM = Math.min(
      withinM,
      rangeAtPathGainM(propagation, coupling / linearFromDb(pattern.peakGainDbi)),
    );
    const perM2 = onAxis.reduce(
      (sum, at) =>
        sum +
        perM3[at] * Math.max(0, Math.min(toM[at], lengthM) - Math.max(fromM[at], reachesM[at], beyondM)),
      0,
    );
    return {
      count: (perM2 * Math.PI * pattern.diameterM ** 2) / 4,
      level: coupling * linearFromDb(emissionDbmPerMhz - this.#criterion.dbmPerMhz),
    };
  }
}
