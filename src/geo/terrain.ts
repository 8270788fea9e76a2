import type { Bounds } from './bounds.js';
import { unwrapLonDeg } from './ellipsoid.js';

/**
 * The ground round a station, as cells in longitude and latitude, row by row from the south-west corner.
 * The ground anywhere in a cell lies between that cell's two heights, however its source is interpolated.
 */
export interface Terrain extends Bounds {
  columns: number;
  rows: number;
  lowEllipsoidM: Float32Array;
  highEllipsoidM: Float32Array;
  /** 1 where the source lacks a height, so that the cell's bounds are assumed. Such a cell must never shield. */
  isGap?: Uint8Array;
  /** Where the source has a gap, how far the ground may lie from the middle of those two. */
  gapUncertaintyM?: Float32Array;
}

export interface GroundRange {
  lowEllipsoidM: number;
  highEllipsoidM: number;
}

/** Bounds on the ground over the part of a box that the terrain covers; `undefined` if it covers none. */
export function groundWithin(terrain: Terrain, box: Bounds): GroundRange | undefined {
  const { westDeg, southDeg, eastDeg, northDeg, columns, rows } = terrain;
  const shiftDeg = unwrapLonDeg(box.westDeg, (westDeg + eastDeg) / 2) - box.westDeg;
  const column = (lonDeg: number): number =>
    Math.floor(((lonDeg + shiftDeg - westDeg) / (eastDeg - westDeg)) * columns);
  const row = (latDeg: number): number => Math.floor(((latDeg - southDeg) / (northDeg - southDeg)) * rows);
  const firstColumn = Math.max(0, column(box.westDeg));
  const lastColumn = Math.min(columns - 1, column(box.eastDeg));
  const lastRow = Math.min(rows - 1, row(box.northDeg));
  let lowEllipsoidM = Infinity;
  let highEllipsoidM = -Infinity;
  for (let y = Math.max(0, row(box.southDeg)); y <= lastRow; y++) {
    for (let cell = y * columns + firstColumn; cell <= y * columns + lastColumn; cell++) {
      lowEllipsoidM = Math.min(lowEllipsoidM, terrain.lowEllipsoidM[cell]);
      highEllipsoidM = Math.max(highEllipsoidM, terrain.highEllipsoidM[cell]);
    }
  }
  return lowEllipsoidM <= highEllipsoidM ? { lowEllipsoidM, highEllipsoidM } : undefined;
}

/** The index of the cell that holds a place, or -1. */
export function cellAt(
  { westDeg, southDeg, eastDeg, northDeg, columns, rows }: Terrain,
  lonDeg: number,
  latDeg: number,
): number {
  const column = Math.floor(
    ((unwrapLonDeg(lonDeg, (westDeg + eastDeg) / 2) - westDeg) / (eastDeg - westDeg)) * columns,
  );
  const row = Math.floor(((latDeg - southDeg) / (northDeg - southDeg)) * rows);
  return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
}

export function groundAt(terrain: Terrain, lonDeg: number, latDeg: number): GroundRange | undefined {
  const cell = cellAt(terrain, lonDeg, latDeg);
  return cell < 0
    ? undefined
    : { lowEllipsoidM: terrain.lowEllipsoidM[cell], highEllipsoidM: terrain.highEllipsoidM[cell] };
}

/** The ground at the middle of a cell's bounds. */
export const middleGroundM = (terrain: Terrain, cell: number): number =>
  (terrain.lowEllipsoidM[cell] + terrain.highEllipsoidM[cell]) / 2;
