import { InputError } from '../../base/errors.js';
import { formatLength } from '../../base/quantities.js';
import { RAD_PER_DEG } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { type LonLat, SEMI_MAJOR_AXIS_M, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Terrain } from '../../geo/terrain.js';
import type { Footprint, Raster, Window } from './raster.js';
import { holdsPosition } from './window.js';

export const M_PER_DEG = SEMI_MAJOR_AXIS_M * RAD_PER_DEG;

const BAND_PIXELS = 2 ** 21;
/** Positions are exact at every this many pixels, and interpolated between. */
const RUN_PIXELS = 32;
const [HAS_HEIGHT, HAS_VOID, VOID_AT_CENTRE] = [1, 2, 4];
/** Sound models of the same ground differ by a forest or a building, here and there. */
export const MAX_DISAGREEMENT_M = 20;
const MAX_DISAGREEING_SHARE = 0.1;
const COMPARED_CELLS = 2000;

export const disagreement = (paths: string[], apartM: number): InputError =>
  new InputError({
    place: 'airspace.terrainPath',
    reason: `${paths.join(' and ')} cover the same ground, and differ by ${formatLength(apartM)}. Keep only the files of heights in the folder, all in one unit and above one datum`,
  });

/** Bounds on the ground in cells of longitude and latitude, gathered from rasters, and in their datum. */
export class Mosaic {
  readonly grid: Terrain;
  /** 1 for a cell that some raster covers without a void. */
  readonly known: Uint8Array;
  /** 1 for a cell with a height at its centre. Counting the others gives the area of the voids. */
  readonly hasCentre: Uint8Array;
  readonly cellM: number;
  readonly #sources: { path: string; footprint: Footprint }[] = [];
  /** The first source that covered each known cell. */
  readonly #sourceAt: Uint32Array;
  /** What the raster that is being added says, kept apart until it has been compared with the others. */
  readonly #own: { lowM: Float32Array; highM: Float32Array; marks: Uint8Array; first: number; last: number };

  constructor(bounds: Bounds, cellM: number) {
    const { westDeg, southDeg, eastDeg, northDeg } = bounds;
    const cos = Math.cos(((southDeg + northDeg) / 2) * RAD_PER_DEG);
    const columns = Math.ceil(((eastDeg - westDeg) * M_PER_DEG * cos) / cellM);
    const rows = Math.ceil(((northDeg - southDeg) * M_PER_DEG) / cellM);
    const cells = columns * rows;
    const filled = (value: number): Float32Array => new Float32Array(cells).fill(value);
    this.grid = {
      ...bounds,
      columns,
      rows,
      lowEllipsoidM: filled(Infinity),
      highEllipsoidM: filled(-Infinity),
    };
    this.known = new Uint8Array(cells);
    this.hasCentre = new Uint8Array(cells);
    this.cellM = cellM;
    this.#sourceAt = new Uint32Array(cells);
    this.#own = {
      lowM: filled(Infinity),
      highM: filled(-Infinity),
      marks: new Uint8Array(cells),
      first: cells,
      last: -1,
    };
  }

  centreOf(cell: number): LonLat {
    const { westDeg, southDeg, eastDeg, northDeg, columns, rows } = this.grid;
    return [
      westDeg + (((cell % columns) + 0.5) / columns) * (eastDeg - westDeg),
      southDeg + ((Math.floor(cell / columns) + 0.5) / rows) * (northDeg - southDeg),
    ];
  }

  /** Each height counts wherever it could be, if the raster lay up to `accuracyM` to one side. */
  async add(
    path: string,
    raster: Raster,
    [left, top, right, bottom]: Window,
    accuracyM: number,
  ): Promise<void> {
    const bandRows =
      raster.blockRows * Math.max(1, Math.floor(BAND_PIXELS / (right - left) / raster.blockRows));
    for (let first = top; first < bottom; ) {
      const end = Math.min(bottom, first - (first % bandRows) + bandRows);
      const heightsM = await raster.read([left, first, right, end]);
      for (let row = first; row < end; row++) {
        for (let column = left; column < right; column += RUN_PIXELS) {
          const at = (row - first) * (right - left) + column - left;
          const run = heightsM.subarray(at, at + Math.min(RUN_PIXELS, right - column));
          this.#addRun(raster, column, row, run, (1.02 * accuracyM) / this.cellM);
        }
      }
      first = end;
    }
    const { read: _, ...footprint } = raster;
    this.#refuseDisagreement(path, footprint);
    this.#merge(this.#sources.push({ path, footprint }) - 1);
  }

  /** A pixel's position in cells. */
  #toCells(raster: Raster, column: number, row: number): [x: number, y: number] {
    const { westDeg, southDeg, eastDeg, northDeg, columns, rows } = this.grid;
    const [lonDeg, latDeg] = raster.lonLatOf(column, row);
    return [
      ((unwrapLonDeg(lonDeg, (westDeg + eastDeg) / 2) - westDeg) / (eastDeg - westDeg)) * columns,
      ((latDeg - southDeg) / (northDeg - southDeg)) * rows,
    ];
  }

  /** A pixel counts for every cell out to its neighbours, so the bounds hold between pixels too. */
  #addRun(raster: Raster, column: number, row: number, heightsM: Float32Array, accuracyCells: number): void {
    const [startX, startY] = this.#toCells(raster, column, row);
    const [endX, endY] = this.#toCells(raster, column + heightsM.length, row);
    // The row on the side towards the middle, since the other may lie past a pole.
    const [besideX, besideY] = this.#toCells(raster, column, row + (row > raster.rows / 2 ? -1 : 1));
    const [stepX, stepY] = [(endX - startX) / heightsM.length, (endY - startY) / heightsM.length];
    const sizeX = Math.abs(stepX) + Math.abs(besideX - startX);
    const sizeY = Math.abs(stepY) + Math.abs(besideY - startY);
    if (!Number.isFinite(sizeX + sizeY)) return;
    const [reachX, reachY] = [1.02 * sizeX, 1.02 * sizeY];
    for (let pixel = 0; pixel < heightsM.length; pixel++) {
      const heightM = heightsM[pixel];
      const x = startX + pixel * stepX;
      const y = startY + pixel * stepY;
      if (Number.isNaN(heightM)) {
        this.#spread(x, y, reachX, reachY, heightM, HAS_VOID);
        // Half a cell less, on each side, leaves the cells whose centres the pixel holds.
        this.#spread(x, y, (sizeX - 1) / 2, (sizeY - 1) / 2, heightM, VOID_AT_CENTRE);
        continue;
      }
      this.#spread(x, y, reachX, reachY, heightM, HAS_HEIGHT);
      if (accuracyCells > 0) this.#spread(x, y, reachX + accuracyCells, reachY + accuracyCells, heightM, 0);
    }
  }

  #spread(x: number, y: number, reachX: number, reachY: number, heightM: number, mark: number): void {
    const { columns, rows } = this.grid;
    const own = this.#own;
    const { lowM, highM, marks } = own;
    const firstColumn = Math.max(0, Math.floor(x - reachX));
    const lastColumn = Math.min(columns - 1, Math.floor(x + reachX));
    const firstRow = Math.max(0, Math.floor(y - reachY));
    const lastRow = Math.min(rows - 1, Math.floor(y + reachY));
    own.first = Math.min(own.first, firstRow * columns);
    own.last = Math.max(own.last, (lastRow + 1) * columns - 1);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let cell = row * columns + firstColumn; cell <= row * columns + lastColumn; cell++) {
        marks[cell] |= mark;
        if (heightM < lowM[cell]) lowM[cell] = heightM;
        if (heightM > highM[cell]) highM[cell] = heightM;
      }
    }
  }

  /** Tiles that only meet are not compared, since each says nothing of the ground beyond its edge. */
  #refuseDisagreement(path: string, footprint: Footprint): void {
    const { lowM, highM, marks, first, last } = this.#own;
    const { lowEllipsoidM, highEllipsoidM } = this.grid;
    const shared: number[] = [];
    for (let cell = first; cell <= last; cell++)
      if (this.known[cell] && marks[cell] === HAS_HEIGHT) shared.push(cell);
    const apartBySource = new Map<number, number[]>();
    for (let at = 0; at < shared.length; at += Math.max(1, shared.length / COMPARED_CELLS)) {
      const cell = shared[Math.floor(at)];
      const source = this.#sourceAt[cell];
      const rasters = [footprint, this.#sources[source].footprint];
      if (!rasters.every((raster) => holdsPosition(raster, this.centreOf(cell), 1))) continue;
      const apartsM = apartBySource.get(source) ?? [];
      apartsM.push(Math.max(lowM[cell] - highEllipsoidM[cell], lowEllipsoidM[cell] - highM[cell]));
      apartBySource.set(source, apartsM);
    }
    for (const [source, apartsM] of apartBySource) {
      const apartM = apartsM.sort((a, b) => b - a)[Math.floor(MAX_DISAGREEING_SHARE * apartsM.length)];
      if (apartM > MAX_DISAGREEMENT_M) throw disagreement([this.#sources[source].path, path], apartM);
    }
  }

  #merge(source: number): void {
    const own = this.#own;
    const { lowM, highM, marks, first, last } = own;
    const { lowEllipsoidM, highEllipsoidM } = this.grid;
    for (let cell = first; cell <= last; cell++) {
      if (lowM[cell] < lowEllipsoidM[cell]) lowEllipsoidM[cell] = lowM[cell];
      if (highM[cell] > highEllipsoidM[cell]) highEllipsoidM[cell] = highM[cell];
      if ((marks[cell] & (HAS_HEIGHT | VOID_AT_CENTRE)) === HAS_HEIGHT) this.hasCentre[cell] = 1;
      if (marks[cell] !== HAS_HEIGHT || this.known[cell]) continue;
      this.known[cell] = 1;
      this.#sourceAt[cell] = source;
    }
    lowM.fill(Infinity, first, last + 1);
    highM.fill(-Infinity, first, last + 1);
    marks.fill(0, first, last + 1);
    [own.first, own.last] = [marks.length, -1];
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
