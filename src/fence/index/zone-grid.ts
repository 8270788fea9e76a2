import type { Bounds } from '../../geo/bounds.js';
import { cutAt180 } from './boxes.js';

/** The grid is made as fine as it can be while a zone lies in this many cells on average. A finer one outgrows the cache. */
const CELLS_PER_ZONE = 3.5;

/** Of the 16 strips in a cell, those from one to another, as bits. Strips are numbered across all cells. */
const stripBits = (cell: number, first: number, last: number): number =>
  (-1 << Math.max(0, first - 16 * cell)) & (0xffff >> Math.max(0, 16 * cell + 15 - last));

/** Finds the zones that may hold a point, in one step: a hash table over cells of longitude and latitude. */
export class ZoneGrid {
  /** What `find` found: the zones' numbers, in ascending order. The next call overwrites them. */
  readonly found: Int32Array;
  /** The entries of bucket `b` run from `starts[b]` up to, but not including, `starts[b + 1]`. */
  readonly #starts: Int32Array;
  /** Two words each: a zone, and which of the cell's 16 columns and 16 rows its box covers. */
  readonly #entries: Int32Array;
  readonly #stripsPerDeg: number;
  readonly #shift: number;

  constructor(zoneBounds: Bounds[]) {
    const boxes = zoneBounds.flatMap((bounds, zone) => cutAt180(bounds).map((box) => ({ zone, box })));
    const countCells = (perDeg: number): number =>
      boxes.reduce(
        (sum, { box }) =>
          sum + ((box.eastDeg - box.westDeg) * perDeg + 1) * ((box.northDeg - box.southDeg) * perDeg + 1),
        0,
      );
    let cellsPerDeg = 64;
    while (countCells(cellsPerDeg) > CELLS_PER_ZONE * boxes.length) cellsPerDeg /= 2;
    const bits = Math.ceil(Math.log2(2 * countCells(cellsPerDeg) + 2));
    this.#stripsPerDeg = 16 * cellsPerDeg;
    this.#shift = 32 - bits;

    // A counting sort. Each bucket is filled from its end, so the boxes go in last first.
    const starts = new Int32Array(2 ** bits + 1);
    for (const { box } of boxes) this.#visitCells(box, (bucket) => starts[bucket]++);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    const entries = new Int32Array(2 * starts[starts.length - 1]);
    for (const { zone, box } of boxes.reverse())
      this.#visitCells(box, (bucket, strips) => entries.set([zone, strips], 2 * --starts[bucket]));
    this.#starts = starts;
    this.#entries = entries;
    this.found = new Int32Array(zoneBounds.length);
  }

  /** Finds every zone whose box holds a point, and perhaps a few more. @returns How many. */
  find({ lonDeg, latDeg }: { lonDeg: number; latDeg: number }): number {
    const { found } = this;
    const entries = this.#entries;
    const column = this.#strip(lonDeg + 180);
    const row = this.#strip(latDeg + 90);
    const bucket = this.#bucket(column >> 4, row >> 4);
    const strips = (1 << (column & 15)) | (0x10000 << (row & 15));
    let count = 0;
    for (
      let at = 2 * this.#starts[bucket], end = 2 * this.#starts[bucket + 1], last = -1;
      at < end;
      at += 2
    ) {
      // Two of a zone's cells may share a bucket.
      if ((entries[at + 1] & strips) !== strips || entries[at] === last) continue;
      last = entries[at];
      found[count++] = last;
    }
    return count;
  }

  #strip(degrees: number): number {
    return (degrees * this.#stripsPerDeg) | 0;
  }

  /** Fibonacci hashing. Columns and rows each fit 16 bits. */
  #bucket(column: number, row: number): number {
    return Math.imul(column | (row << 16), 0x9e3779b1) >>> this.#shift;
  }

  #visitCells(box: Bounds, visit: (bucket: number, strips: number) => void): void {
    const [west, east] = [this.#strip(box.westDeg + 180), this.#strip(box.eastDeg + 180)];
    const [south, north] = [this.#strip(box.southDeg + 90), this.#strip(box.northDeg + 90)];
    for (let row = south >> 4; row <= north >> 4; row++) {
      for (let column = west >> 4; column <= east >> 4; column++)
        visit(
          this.#bucket(column, row),
          stripBits(column, west, east) | (stripBits(row, south, north) << 16),
        );
    }
  }
}
