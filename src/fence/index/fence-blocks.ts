// A coarse picture of each fence, small enough to stay in the processor's cache when the prisms do not.
import type { Bounds } from '../../geo/bounds.js';
import type { PointQuery } from './position.js';

/** The box round a fence is cut into this many columns, rows and bands of height. */
const ACROSS = 8;

/** A fence's frame has two numbers for each axis: where its first block begins, and how many there are to a unit. */
const FRAME = 6;
const [LON, LAT, HEIGHT] = [0, 2, 4];

/** A box that holds a prism. Its floor may lie far underground. */
interface PrismBox extends Bounds {
  lowM: number;
  highM: number;
}

/** The far side falls just inside the last block. */
const axisOf = (from: number, to: number): number[] => [from, (ACROSS - 0.001) / (to - from + 1e-9)];

/** Clamps to 0 and `ACROSS` without the branches of `Math.min` and `Math.max`, which the processor cannot predict. */
const bandOf = (bands: number): number => ((Math.abs(bands) - Math.abs(bands - ACROSS) + ACROSS) / 2) | 0;

/** As bits. The lowest band has no floor. */
const bandsBetween = (low: number, high: number): number => (-1 << bandOf(low)) & ((2 << bandOf(high)) - 1);

/**
 * The blocks that each fence's prisms reach into. Most positions near a fence are in none of them.
 * Marking and asking share arithmetic that never decreases, so rounding cannot part them.
 */
export class FenceBlocks {
  readonly #frames: Float64Array;
  /** A byte for each column and row, with a bit for each band. */
  readonly #bytes: Uint8Array;

  constructor(zoneCount: number) {
    this.#frames = new Float64Array(FRAME * zoneCount);
    this.#bytes = new Uint8Array(ACROSS * ACROSS * zoneCount);
  }

  /** @param box Holds the solids. */
  mark(zone: number, box: Bounds, solids: PrismBox[]): void {
    if (solids.length === 0) return;
    const lowestRoofM = solids.reduce((least, { highM }) => Math.min(least, highM), Infinity);
    const topM = solids.reduce((greatest, { highM }) => Math.max(greatest, highM), -Infinity);
    const at = FRAME * zone;
    this.#frames.set(axisOf(box.westDeg, box.eastDeg), at + LON);
    this.#frames.set(axisOf(box.southDeg, box.northDeg), at + LAT);
    this.#frames.set(axisOf(lowestRoofM - 1, topM), at + HEIGHT);
    for (const { westDeg, southDeg, eastDeg, northDeg, lowM, highM } of solids) {
      const bands = bandsBetween(this.#along(at + HEIGHT, lowM), this.#along(at + HEIGHT, highM));
      for (let row = this.#along(at + LAT, southDeg) | 0; row <= this.#along(at + LAT, northDeg); row++) {
        const last = this.#along(at + LON, eastDeg);
        for (let column = this.#along(at + LON, westDeg) | 0; column <= last; column++)
          this.#bytes[(ACROSS * zone + row) * ACROSS + column] |= bands;
      }
    }
  }

  /** False only if no solid holds the point at any of its heights. */
  mayHold(zone: number, { lonDeg, latDeg, lowM, highM }: PointQuery): boolean {
    const at = FRAME * zone;
    const column = Math.floor(this.#along(at + LON, lonDeg)) | 0;
    const row = Math.floor(this.#along(at + LAT, latDeg)) | 0;
    const ifInBox = -+(((column | row) & -ACROSS) === 0);
    const marked = this.#bytes[ACROSS * ACROSS * zone + ((ACROSS * row + column) & ifInBox)] & ifInBox;
    return (marked & bandsBetween(this.#along(at + HEIGHT, lowM), this.#along(at + HEIGHT, highM))) !== 0;
  }

  /** Where a coordinate lies, in blocks. */
  #along(axis: number, value: number): number {
    return (value - this.#frames[axis]) * this.#frames[axis + 1];
  }
}
