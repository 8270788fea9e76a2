import { clamp } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { type PackedOutline, visitEdges } from './outline.js';

/** A polygon's box is cut into this many columns and rows. */
const CELLS_ACROSS = 32;
/** A row is two words, with a bit for each column: cells that an edge touches, then cells that lie inside. */
export const CELL_WORDS = 2 * CELLS_ACROSS;

/** What a cell is. Only a point in the last kind needs the edges again. */
export const [OUTSIDE, WITHIN, ON_EDGE] = [0, 1, 2];

/** In cells. Far more than the rounding of any coordinate. */
const SLACK = 1e-6;

/** Where a coordinate lies in a box, in cells. The far side falls just inside the last cell. */
export const inCells = (deg: number, fromDeg: number, toDeg: number): number =>
  ((deg - fromDeg) * (CELLS_ACROSS - 0.001)) / (toDeg - fromDeg + 1e-9);

const cellOf = (coordinate: number): number => clamp(coordinate, 0, CELLS_ACROSS - 1) | 0;

/** As bits. */
const columnsBetween = (from: number, to: number): number =>
  (-1 << cellOf(from - SLACK)) & (-1 >>> (31 - cellOf(to + SLACK)));

/** Writes a polygon's words from `start`. */
export function classifyCells(outline: PackedOutline, box: Bounds, cells: Int32Array, start: number): void {
  const markRising = (lonA: number, latA: number, lonB: number, latB: number): void => {
    const x0 = inCells(lonA, box.westDeg, box.eastDeg);
    const x1 = inCells(lonB, box.westDeg, box.eastDeg);
    const y0 = inCells(latA, box.southDeg, box.northDeg);
    const y1 = inCells(latB, box.southDeg, box.northDeg);
    const slope = (x1 - x0) / (y1 - y0);
    for (let row = cellOf(y0 - SLACK), lastRow = cellOf(y1 + SLACK); row <= lastRow; row++) {
      const xIn = y0 < row - SLACK ? x0 + slope * (row - SLACK - y0) : x0;
      const xOut = y1 > row + 1 + SLACK ? x0 + slope * (row + 1 + SLACK - y0) : x1;
      cells[start + 2 * row] |= columnsBetween(Math.min(xIn, xOut), Math.max(xIn, xOut));
      // An edge across the row's middle line turns every cell east of it from outside to inside, or back.
      if (y0 <= row + 0.5 && y1 > row + 0.5)
        cells[start + 2 * row + 1] ^= -1 << cellOf(x0 + slope * (row + 0.5 - y0));
    }
  };
  visitEdges(
    outline,
    () => true,
    (lonA, latA, lonB, latB) =>
      latA <= latB ? markRising(lonA, latA, lonB, latB) : markRising(lonB, latB, lonA, latA),
  );
}

export function kindOfCell(cells: Int32Array, start: number, column: number, row: number): number {
  return (cells[start + 2 * row] >> column) & 1 ? ON_EDGE : (cells[start + 2 * row + 1] >> column) & 1;
}

/** Whether every cell of a polygon's `box` that lies under another box is outside the polygon. */
export function isOutsideCells(cells: Int32Array, start: number, box: Bounds, other: Bounds): boolean {
  const { westDeg, southDeg, eastDeg, northDeg } = box;
  const columns = columnsBetween(
    inCells(other.westDeg, westDeg, eastDeg),
    inCells(other.eastDeg, westDeg, eastDeg),
  );
  const lastRow = cellOf(inCells(other.northDeg, southDeg, northDeg));
  for (let row = cellOf(inCells(other.southDeg, southDeg, northDeg)); row <= lastRow; row++)
    if ((cells[start + 2 * row] | cells[start + 2 * row + 1]) & columns) return false;
  return true;
}
