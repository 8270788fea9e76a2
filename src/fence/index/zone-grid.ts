import type { Bounds } from '../../geo/bounds.js';
import { cutAt180 } from './boxes.js';
import type { Pairs } from './pairs.js';

/** The grid is made as fine as it can be while a zone lies in this many cells on average. A finer one outgrows the cache. */
const CELLS_PER_ZONE = 3.5;

/** Of the 16 strips in a cell, those from one to another, as bits. Strips are numbered across all cells. */
const stripBits = (cell: number, first: number, last: number): number =>
  (-1 << Math.max(0, first - 16 * cell)) & (0xffff >> Math.max(0, 16 * cell + 15 - last));

/** Finds the zones that may hold a point, in one step: a hash table over cells of longitude and latitude. */
export class ZoneGrid {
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

    const entries = boxes.flatMap(({ zone, box }) => this.#entriesOf(zone, box));
    entries.sort((a, b) => a.bucket - b.bucket);
    // Empty buckets at the end start at a spare word, so that reading ahead stays within the array.
    this.#entries = Int32Array.from([...entries.flatMap(({ zone, strips }) => [zone, strips]), 0]);
    const starts = new Int32Array(2 ** bits + 1);
    for (const { bucket } of entries) starts[bucket + 1]++;
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    this.#starts = starts;
  }

  /** The longitude must be within ±180°. */
  bucketAt(lonDeg: number, latDeg: number): number {
    return this.#bucket(this.#strip(lonDeg + 180) >> 4, this.#strip(latDeg + 90) >> 4);
  }

  /** From points paired with their buckets, to the same points paired with zones. */
  findZones(points: Float64Array, buckets: Pairs, zones: Pairs): void {
    const starts = this.#starts;
    const entries = this.#entries;
    buckets.prefetch(starts, 1);
    let fetched = 0;
    for (let i = 0; i < buckets.length; i++) fetched ^= entries[2 * starts[buckets.items[i]]];
    zones.fetched = fetched;
    zones.restart(0);
    for (let i = 0; i < buckets.length; i++) {
      const point = buckets.points[i];
      const first = starts[buckets.items[i]];
      const end = starts[buckets.items[i] + 1];
      const strips =
        (1 << (this.#strip(points[3 * point] + 180) & 15)) |
        (0x10000 << (this.#strip(points[3 * point + 1] + 90) & 15));
      zones.reserve(end - first);
      for (let entry = first; entry < end; entry++) {
        zones.offer(point, entries[2 * entry], +((entries[2 * entry + 1] & strips) === strips));
      }
    }
  }

  #strip(degrees: number): number {
    return (degrees * this.#stripsPerDeg) | 0;
  }

  /** Fibonacci hashing. Columns and rows each fit 16 bits. */
  #bucket(column: number, row: number): number {
    return Math.imul(column | (row << 16), 0x9e3779b1) >>> this.#shift;
  }

  #entriesOf(zone: number, box: Bounds): { zone: number; bucket: number; strips: number }[] {
    const [west, east] = [this.#strip(box.westDeg + 180), this.#strip(box.eastDeg + 180)];
    const [south, north] = [this.#strip(box.southDeg + 90), this.#strip(box.northDeg + 90)];
    const entries = [];
    for (let row = south >> 4; row <= north >> 4; row++) {
      for (let column = west >> 4; column <= east >> 4; column++) {
        const strips = stripBits(column, west, east) | (stripBits(row, south, north) << 16);
        entries.push({ zone, bucket: this.#bucket(column, row), strips });
      }
    }
    return entries;
  }
}
