import type { Bounds } from '../../geo/bounds.js';
import { FIRST, HEADER, LAST, type PackedPolygon } from './outline.js';

/** A polygon's box is cut into this many columns and rows. */
export const CELLS_ACROSS = 32;
/** A row is two words, with a bit for each column: cells that an edge touches, then cells that lie inside. */
export const CELL_WORDS = 2 * CELLS_ACROSS;

/** In cells. Far more than the rounding of any coordinate. */
const SLACK = 1e-6;

/** Cells a degree. The far side of the box falls just inside the last cell. */
export const cellScale = (fromDeg: number, toDeg: number): number =>
  (CELLS_ACROSS - 0.001) / Math.max(toDeg - fromDeg, 1e-7);

const cellOf = (coordinate: number): number => Math.min(CELLS_ACROSS - 1, coordinate | 0);

/** Sorts a polygon's cells into inside, outside and on an edge. Only the last kind needs the edges again. */
export function classifyCells(
  outline: PackedPolygon,
  bounds: Bounds,
  cells: Int32Array,
  start: number,
): void {
  const { westDeg, southDeg } = bounds;
  const columnScale = cellScale(westDeg, bounds.eastDeg);
  const rowScale = cellScale(southDeg, bounds.northDeg);
  for (let run = 0; run < outline[FIRST]; run += HEADER) {
    for (let at = outline[run + FIRST] | 0; at < outline[run + LAST]; at += 2) {
      const lower = outline[at + 1] <= outline[at + 3] ? at : at + 2;
      const upper = 2 * at + 2 - lower;
      const x0 = (outline[lower] - westDeg) * columnScale;
      const y0 = (outline[lower + 1] - southDeg) * rowScale;
      const x1 = (outline[upper] - westDeg) * columnScale;
      const y1 = (outline[upper + 1] - southDeg) * rowScale;
      const slope = (x1 - x0) / (y1 - y0);
      for (let row = cellOf(y0 - SLACK), lastRow = cellOf(y1 + SLACK); row <= lastRow; row++) {
        const xIn = y0 < row - SLACK ? x0 + slope * (row - SLACK - y0) : x0;
        const xOut = y1 > row + 1 + SLACK ? x0 + slope * (row + 1 + SLACK - y0) : x1;
        const firstColumn = cellOf(Math.min(xIn, xOut) - SLACK);
        const lastColumn = cellOf(Math.max(xIn, xOut) + SLACK);
        cells[start + 2 * row] |= (-1 << firstColumn) & (-1 >>> (31 - lastColumn));
        // An edge across the row's middle line turns every cell east of it from outside to inside, or back.
        if (y0 <= row + 0.5 && y1 > row + 0.5) {
          cells[start + 2 * row + 1] ^= -1 << cellOf(x0 + slope * (row + 0.5 - y0));
        }
      }
    }
  }
}
