import { RAD_PER_DEG } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { SEMI_MAJOR_AXIS_M, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Terrain } from '../../geo/terrain.js';
import type { Raster, Window } from './raster.js';

export const M_PER_DEG = SEMI_MAJOR_AXIS_M * RAD_PER_DEG;

const BAND_PIXELS = 2 ** 21;
/** Positions are exact at every this many pixels, and interpolated between. */
const RUN_PIXELS = 32;
const HAS_HEIGHT = 1;
const HAS_VOID = 2;

/** Bounds on the ground in cells of longitude and latitude, gathered from rasters, and in their datum. */
export class Mosaic {
  readonly grid: Terrain;
  /** 1 for a cell that some raster covers without a void. */
  readonly known: Uint8Array;
  readonly cellM: number;

  constructor(bounds: Bounds, cellM: number) {
    const { westDeg, southDeg, eastDeg, northDeg } = bounds;
    const cos = Math.cos(((southDeg + northDeg) / 2) * RAD_PER_DEG);
    const columns = Math.ceil(((eastDeg - westDeg) * M_PER_DEG * cos) / cellM);
    const rows = Math.ceil(((northDeg - southDeg) * M_PER_DEG) / cellM);
    const lowEllipsoidM = new Float32Array(columns * rows).fill(Infinity);
    const highEllipsoidM = new Float32Array(columns * rows).fill(-Infinity);
    this.grid = { ...bounds, columns, rows, lowEllipsoidM, highEllipsoidM };
    this.known = new Uint8Array(columns * rows);
    this.cellM = cellM;
  }

  async add(raster: Raster, [left, top, right, bottom]: Window): Promise<void> {
    const seen = new Uint8Array(this.known.length);
    const bandRows =
      raster.blockRows * Math.max(1, Math.floor(BAND_PIXELS / (right - left) / raster.blockRows));
    for (let first = top; first < bottom; ) {
      const end = Math.min(bottom, first - (first % bandRows) + bandRows);
      const heightsM = await raster.read([left, first, right, end]);
      for (let row = first; row < end; row++) {
        for (let column = left; column < right; column += RUN_PIXELS) {
          const at = (row - first) * (right - left) + column - left;
          this.#addRun(
            raster,
            column,
            row,
            heightsM.subarray(at, at + Math.min(RUN_PIXELS, right - column)),
            seen,
          );
        }
      }
      first = end;
    }
    for (let cell = 0; cell < seen.length; cell++) if (seen[cell] === HAS_HEIGHT) this.known[cell] = 1;
  }

  /** A pixel's place in cells. */
  #place(raster: Raster, column: number, row: number): [x: number, y: number] {
    const { westDeg, southDeg, eastDeg, northDeg, columns, rows } = this.grid;
    const [lonDeg, latDeg] = raster.lonLatOf(column, row);
    return [
      ((unwrapLonDeg(lonDeg, (westDeg + eastDeg) / 2) - westDeg) / (eastDeg - westDeg)) * columns,
      ((latDeg - southDeg) / (northDeg - southDeg)) * rows,
    ];
  }

  /** A pixel counts for every cell out to its neighbours, so the bounds hold between pixels too. */
  #addRun(raster: Raster, column: number, row: number, heightsM: Float32Array, seen: Uint8Array): void {
    const { columns, rows, lowEllipsoidM, highEllipsoidM } = this.grid;
    const [startX, startY] = this.#place(raster, column, row);
    const [endX, endY] = this.#place(raster, column + heightsM.length, row);
    // The row on the side towards the middle, since the other may lie past a pole.
    const [besideX, besideY] = this.#place(raster, column, row + (row > raster.rows / 2 ? -1 : 1));
    const [stepX, stepY] = [(endX - startX) / heightsM.length, (endY - startY) / heightsM.length];
    const reachX = 1.02 * (Math.abs(stepX) + Math.abs(besideX - startX));
    const reachY = 1.02 * (Math.abs(stepY) + Math.abs(besideY - startY));
    if (!Number.isFinite(reachX + reachY)) return;
    for (let pixel = 0; pixel < heightsM.length; pixel++) {
      const heightM = heightsM[pixel];
      const x = startX + pixel * stepX;
      const y = startY + pixel * stepY;
      const firstColumn = Math.max(0, Math.floor(x - reachX));
      const lastColumn = Math.min(columns - 1, Math.floor(x + reachX));
      const lastRow = Math.min(rows - 1, Math.floor(y + reachY));
      const mark = Number.isNaN(heightM) ? HAS_VOID : HAS_HEIGHT;
      for (let cellRow = Math.max(0, Math.floor(y - reachY)); cellRow <= lastRow; cellRow++) {
        for (let cell = cellRow * columns + firstColumn; cell <= cellRow * columns + lastColumn; cell++) {
          seen[cell] |= mark;
          if (heightM < lowEllipsoidM[cell]) lowEllipsoidM[cell] = heightM;
          if (heightM > highEllipsoidM[cell]) highEllipsoidM[cell] = heightM;
        }
      }
    }
  }
}

/** The smaller side of a pixel in the middle of a window. */
export function pixelSizeM(raster: Raster, [left, top, right, bottom]: Window): number {
  const [column, row] = [(left + right) / 2, (top + bottom) / 2];
  const [lonDeg, latDeg] = raster.lonLatOf(column, row);
  const sidesM = [raster.lonLatOf(column + 1, row), raster.lonLatOf(column, row + 1)].map(
    ([lon, lat]) =>
      M_PER_DEG *
      Math.hypot((unwrapLonDeg(lon, lonDeg) - lonDeg) * Math.cos(latDeg * RAD_PER_DEG), lat - latDeg),
  );
  return Math.min(...sidesM) || 0;
}
