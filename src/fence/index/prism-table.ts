import type { Bounds } from '../../geo/bounds.js';
import type { TimeSpan } from '../../geo/passes.js';
import { countVertices, type Prism } from '../geofence.js';
import { windowOf } from './assessed-time.js';
import { CELL_WORDS, classifyCells, inCells, isOutsideCells, kindOfCell, OUTSIDE, WITHIN } from './cells.js';
import {
  outlineBounds,
  outlineHolds,
  type PackedOutline,
  type PackedPolygons,
  packPolygons,
} from './outline.js';
import { FARTHEST_HEIGHT_M, type FlightEnvelope, type PointQuery } from './position.js';
import type { HeightReference } from './types.js';

/** A row of the table, as searches along a route read it. */
export interface IndexedPrism extends Bounds, TimeSpan, PackedOutline {
  lowerEllipsoidM: number;
  upperEllipsoidM: number;
  lowerAmslM: number;
  upperAmslM: number;
}

export const floorM = (prism: IndexedPrism, reference: HeightReference): number =>
  reference === 'AMSL' ? prism.lowerAmslM : prism.lowerEllipsoidM;

export const roofM = (prism: IndexedPrism, reference: HeightReference): number =>
  reference === 'AMSL' ? prism.upperAmslM : prism.upperEllipsoidM;

/** Comparisons with NaN fail, so without a time every prism is in force. */
export const isInForce = (prism: TimeSpan, { earliestMs, latestMs }: FlightEnvelope): boolean =>
  !(latestMs < prism.fromMs || earliestMs > prism.toMs);

/** Below any height, and finite, so that a height can be subtracted from it. */
const BOTTOMLESS_M = -2 * FARTHEST_HEIGHT_M;

const ROW = 8;
const [WEST, SOUTH, EAST, NORTH, FROM, TO, OUTLINE, CELLS] = [0, 1, 2, 3, 4, 5, 6, 7];

/** A polygon with fewer vertices is as quick to test without cells, which would take more memory than it does. */
const hasCells = ({ rings }: Prism): boolean => countVertices([rings]) >= 24;

/** In numbers of 8 bytes. */
const tableLength = (prisms: Prism[]): number =>
  (4 + ROW) * prisms.length + (CELL_WORDS / 2) * prisms.filter(hasCells).length;

/** How far any of some heights, two numbers apart, lies below an earlier one. */
function greatestDropM(numbers: Float64Array, first: number, count: number): number {
  let [highestM, dropM] = [-Infinity, 0];
  for (let at = first; at < first + 2 * count; at += 2) {
    if (numbers[at] < highestM) dropM = Math.max(dropM, highestM - numbers[at]);
    else highestM = numbers[at];
  }
  return dropM;
}

/** A table for each fence. They share one buffer, since waiting for scattered memory is most of a query's time. */
export function tabulate(fences: Prism[][]): PrismTable[] {
  const starts = [0];
  for (const prisms of fences) starts.push(starts[starts.length - 1] + tableLength(prisms));
  const numbers = new Float64Array(starts[fences.length]);
  const words = new Int32Array(numbers.buffer);
  return fences.map((prisms, i) => new PrismTable(prisms, { numbers, words, start: starts[i] }));
}

/**
 * One fence's prisms in flat arrays, so that a country's fences fit in memory. A table has four blocks: each
 * prism's ellipsoidal floor and roof, the same above sea level, a row for each prism, and the cells.
 */
export class PrismTable {
  readonly count: number;
  readonly #start: number;
  readonly #numbers: Float64Array;
  /** The same memory, for the cells. */
  readonly #words: Int32Array;
  /** The cells are classified when a point first needs them. */
  #isClassified = false;
  readonly #polygons: PackedPolygons;
  /** No floor or roof lies this far below that of an earlier prism. In a plain stack of layers it is small. */
  readonly #disorderM: number;
  #listed: WeakRef<IndexedPrism[]> | undefined;

  constructor(
    prisms: Prism[],
    { numbers, words, start }: { numbers: Float64Array; words: Int32Array; start: number },
  ) {
    const { polygons, starts } = packPolygons(prisms.map(({ rings }) => rings));
    const count = prisms.length;
    this.count = count;
    this.#start = start;
    this.#numbers = numbers;
    this.#words = words;
    this.#polygons = polygons;
    let cellsEnd = 2 * this.#rowOf(count);
    for (const [i, prism] of prisms.entries()) {
      const { lowerEllipsoidM, upperEllipsoidM, lowerAmslM, upperAmslM, fromSurface, rings } = prism;
      const { westDeg, southDeg, eastDeg, northDeg } = outlineBounds({ polygons, start: starts[i] });
      const { fromMs, toMs } = windowOf(prism);
      // A NaN would fail every comparison, and so make the prism vanish.
      const hasArea = countVertices([rings]) > 0 && westDeg <= eastDeg && southDeg <= northDeg;
      if (!(hasArea && lowerEllipsoidM <= upperEllipsoidM && lowerAmslM <= upperAmslM))
        throw new RangeError(`Expected rings and heights in order in the prism of layer ${prism.layer}.`);
      const cells = hasCells(prism) ? cellsEnd : -1;
      if (cells >= 0) cellsEnd += CELL_WORDS;
      numbers.set([fromSurface ? BOTTOMLESS_M : lowerEllipsoidM, upperEllipsoidM], start + 2 * i);
      numbers.set([fromSurface ? BOTTOMLESS_M : lowerAmslM, upperAmslM], start + 2 * (count + i));
      numbers.set([westDeg, southDeg, eastDeg, northDeg, fromMs, toMs, starts[i], cells], this.#rowOf(i));
    }
    this.#disorderM =
      1 +
      Math.max(...[0, 1, 2 * count, 2 * count + 1].map((at) => greatestDropM(numbers, start + at, count)));
  }

  /** The prisms as objects. They take more memory than the table, so the collector may take them back. */
  list(): IndexedPrism[] {
    const listed = this.#listed?.deref();
    if (listed) return listed;
    const prisms = this.copy();
    this.#listed = new WeakRef(prisms);
    return prisms;
  }

  /** `list`, for a caller that reads it once. */
  copy(): IndexedPrism[] {
    const numbers = this.#numbers;
    return Array.from({ length: this.count }, (_, i) => {
      const [row, heights] = [this.#rowOf(i), this.#start + 2 * i];
      return {
        polygons: this.#polygons,
        start: numbers[row + OUTLINE] | 0,
        westDeg: numbers[row + WEST],
        southDeg: numbers[row + SOUTH],
        eastDeg: numbers[row + EAST],
        northDeg: numbers[row + NORTH],
        fromMs: numbers[row + FROM],
        toMs: numbers[row + TO],
        lowerEllipsoidM: numbers[heights],
        upperEllipsoidM: numbers[heights + 1],
        lowerAmslM: numbers[heights + 2 * this.count],
        upperAmslM: numbers[heights + 2 * this.count + 1],
      };
    });
  }

  /**
   * Whether any of a query's heights, at any of its times, is in a prism.
   * @param isAmsl Its heights are above sea level. Otherwise they are ellipsoidal.
   */
  holds(query: PointQuery, isAmsl: boolean): boolean {
    const { count } = this;
    const numbers = this.#numbers;
    const { lonDeg, latDeg, lowM, highM, earliestMs, latestMs } = query;
    const heights = this.#start + (isAmsl ? 2 * count : 0);
    const disorderM = this.#disorderM;
    const first = this.#firstUpTo(lowM, heights);
    for (let i = first, at = heights + 2 * i; i < count && numbers[at] - disorderM <= highM; i++, at += 2) {
      if (highM < numbers[at] || lowM > numbers[at + 1]) continue;
      const row = this.#rowOf(i);
      const westDeg = numbers[row + WEST];
      const southDeg = numbers[row + SOUTH];
      const eastDeg = numbers[row + EAST];
      const northDeg = numbers[row + NORTH];
      if (lonDeg < westDeg || lonDeg > eastDeg || latDeg < southDeg || latDeg > northDeg) continue;
      if (latestMs < numbers[row + FROM] || earliestMs > numbers[row + TO]) continue;
      const cells = numbers[row + CELLS] | 0;
      if (cells >= 0) {
        if (!this.#isClassified) this.#classify();
        const column = inCells(lonDeg, westDeg, eastDeg) | 0;
        const kind = kindOfCell(this.#words, cells, column, inCells(latDeg, southDeg, northDeg) | 0);
        if (kind === WITHIN) return true;
        if (kind === OUTSIDE) continue;
      }
      const outline = { polygons: this.#polygons, start: numbers[row + OUTLINE] | 0 };
      if (outlineHolds(outline, lonDeg, latDeg)) return true;
    }
    return false;
  }

  /** False only if no prism reaches into a box between two heights, at any time. The box lies within ±180°. */
  mayMeet(box: Bounds, lowM: number, highM: number, isAmsl: boolean): boolean {
    const numbers = this.#numbers;
    const heights = this.#start + (isAmsl ? 2 * this.count : 0);
    const topM = highM + this.#disorderM;
    for (
      let i = this.#firstUpTo(lowM, heights), at = heights + 2 * i;
      i < this.count && numbers[at] <= topM;
      i++, at += 2
    ) {
      if (highM < numbers[at] || lowM > numbers[at + 1]) continue;
      const row = this.#rowOf(i);
      const westDeg = numbers[row + WEST];
      const southDeg = numbers[row + SOUTH];
      const eastDeg = numbers[row + EAST];
      const northDeg = numbers[row + NORTH];
      if (
        box.eastDeg < westDeg ||
        box.westDeg > eastDeg ||
        box.northDeg < southDeg ||
        box.southDeg > northDeg
      )
        continue;
      const cells = numbers[row + CELLS] | 0;
      if (cells < 0) return true;
      if (!this.#isClassified) this.#classify();
      if (!isOutsideCells(this.#words, cells, { westDeg, southDeg, eastDeg, northDeg }, box)) return true;
    }
    return false;
  }

  /** A binary search passes over prisms that end below a height. A loop from there can stop at those far above. */
  #firstUpTo(lowM: number, heights: number): number {
    let first = 0;
    for (let step = this.count >> 1; step > 1; step >>= 1)
      first += step * +(this.#numbers[heights + 2 * (first + step) - 1] + this.#disorderM < lowM);
    return first;
  }

  #rowOf(prism: number): number {
    return this.#start + 4 * this.count + ROW * prism;
  }

  #classify(): void {
    for (const [i, prism] of this.copy().entries()) {
      const cells = this.#numbers[this.#rowOf(i) + CELLS];
      if (cells >= 0) classifyCells(prism, prism, this.#words, cells);
    }
    this.#isClassified = true;
  }
}
