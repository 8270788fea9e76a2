import type { Bounds } from '../../geo/bounds.js';
import { cutAt180 } from './boxes.js';

/** The grid is made as fine as it can be while a zone lies in this many cells on average. */
const CELLS_PER_ZONE = 12;

/** Finds the zones that may hold a point, in one step: a hash table over cells of longitude and latitude. */
export class ZoneGrid {
  /** The zones of bucket `b` are `zones[starts[b]]` up to, but not including, `zones[starts[b + 1]]`. */
  readonly starts: Int32Array;
  readonly zones: Int32Array;
  readonly #cellsPerDeg: number;
  readonly #shift: number;

  constructor(zoneBounds: Bounds[]) {
    const boxes = zoneBounds.map(cutAt180);
    const all = boxes.flat();
    const countCells = (perDeg: number): number =>
      all.reduce(
        (sum, b) => sum + ((b.eastDeg - b.westDeg) * perDeg + 1) * ((b.northDeg - b.southDeg) * perDeg + 1),
        0,
      );
    let cellsPerDeg = 64;
    while (countCells(cellsPerDeg) > CELLS_PER_ZONE * all.length) cellsPerDeg /= 2;
    const bits = Math.ceil(Math.log2(2 * countCells(cellsPerDeg) + 2));
    this.#cellsPerDeg = cellsPerDeg;
    this.#shift = 32 - bits;

    const buckets = boxes.map((parts) => new Set(parts.flatMap((box) => this.#bucketsOver(box))));
    const starts = new Int32Array(2 ** bits + 1);
    for (const own of buckets) for (const bucket of own) starts[bucket]++;
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    this.zones = new Int32Array(starts[starts.length - 1]);
    for (let zone = buckets.length - 1; zone >= 0; zone--) {
      for (const bucket of buckets[zone]) this.zones[--starts[bucket]] = zone;
    }
    this.starts = starts;
  }

  bucketAt(lonDeg: number, latDeg: number): number {
    return this.#bucket(this.#cell(lonDeg + 180), this.#cell(latDeg + 90));
  }

  #cell(degrees: number): number {
    return (degrees * this.#cellsPerDeg) | 0;
  }

  /** Fibonacci hashing. Columns and rows each fit 16 bits. */
  #bucket(column: number, row: number): number {
    return Math.imul(column | (row << 16), 0x9e3779b1) >>> this.#shift;
  }

  #bucketsOver({ westDeg, southDeg, eastDeg, northDeg }: Bounds): number[] {
    const buckets = [];
    for (let row = this.#cell(southDeg + 90); row <= this.#cell(northDeg + 90); row++) {
      for (let column = this.#cell(westDeg + 180); column <= this.#cell(eastDeg + 180); column++) {
        buckets.push(this.#bucket(column, row));
      }
    }
    return buckets;
  }
}
