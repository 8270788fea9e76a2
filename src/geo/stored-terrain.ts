import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../base/errors.js';
import type { Bounds } from './bounds.js';
import type { Terrain } from './terrain.js';

/** Coarser bounds on the same ground, small enough to travel with a geofence. */
export interface StoredTerrain extends Bounds {
  columns: number;
  rows: number;
  baseEllipsoidM: number;
  stepM: number;
  /**
   * Base64 of raw DEFLATE of little-endian 16-bit counts of steps: each cell's low height less that of the cell
   * before (modulo 65,536; the first less the base), and then each cell's high height less its low one.
   */
  heights: string;
}

export const MAX_STORED_CELLS_ACROSS = 512;

function coarsen(terrain: Terrain): Terrain {
  const across = Math.ceil(terrain.columns / MAX_STORED_CELLS_ACROSS);
  const up = Math.ceil(terrain.rows / MAX_STORED_CELLS_ACROSS);
  const [columns, rows] = [Math.ceil(terrain.columns / across), Math.ceil(terrain.rows / up)];
  const lowEllipsoidM = new Float32Array(columns * rows).fill(Infinity);
  const highEllipsoidM = new Float32Array(columns * rows).fill(-Infinity);
  for (let row = 0, fine = 0; row < terrain.rows; row++) {
    for (let column = 0; column < terrain.columns; column++, fine++) {
      const cell = Math.floor(row / up) * columns + Math.floor(column / across);
      lowEllipsoidM[cell] = Math.min(lowEllipsoidM[cell], terrain.lowEllipsoidM[fine]);
      highEllipsoidM[cell] = Math.max(highEllipsoidM[cell], terrain.highEllipsoidM[fine]);
    }
  }
  const { westDeg, southDeg } = terrain;
  const eastDeg = westDeg + ((terrain.eastDeg - westDeg) * columns * across) / terrain.columns;
  const northDeg = southDeg + ((terrain.northDeg - southDeg) * rows * up) / terrain.rows;
  return { westDeg, southDeg, eastDeg, northDeg, columns, rows, lowEllipsoidM, highEllipsoidM };
}

export function storeTerrain(terrain: Terrain): StoredTerrain {
  const { lowEllipsoidM, highEllipsoidM, ...grid } = coarsen(terrain);
  const cells = lowEllipsoidM.length;
  const baseEllipsoidM = Math.floor(lowEllipsoidM.reduce((least, heightM) => Math.min(least, heightM))) - 1;
  const spanM = highEllipsoidM.reduce((greatest, heightM) => Math.max(greatest, heightM)) - baseEllipsoidM;
  const meanSpreadM =
    highEllipsoidM.reduce((sum, heightM, cell) => sum + heightM - lowEllipsoidM[cell], 0) / cells;
  // Steps far finer than a cell's own spread would only store noise. A power of two restores exactly.
  const stepM = 2 ** Math.ceil(Math.log2(Math.max(spanM / 60_000, meanSpreadM / 16, 1 / 64)));
  const counts = new DataView(new ArrayBuffer(4 * cells));
  for (let cell = 0, before = 0; cell < cells; cell++) {
    const low = Math.floor((lowEllipsoidM[cell] - baseEllipsoidM) / stepM);
    counts.setUint16(2 * cell, low - before, true);
    counts.setUint16(
      2 * (cells + cell),
      Math.ceil((highEllipsoidM[cell] - baseEllipsoidM) / stepM) - low,
      true,
    );
    before = low;
  }
  return {
    ...grid,
    baseEllipsoidM,
    stepM,
    heights: btoa(strFromU8(deflateSync(new Uint8Array(counts.buffer)), true)),
  };
}

function inflateCounts(heights: string, cells: number): DataView {
  let bytes: Uint8Array | undefined;
  try {
    bytes = inflateSync(strToU8(atob(heights), true), { out: new Uint8Array(4 * cells + 1) });
  } catch {
    // Reported below, with a stream of the wrong length.
  }
  if (bytes?.length === 4 * cells) return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  throw new InputError({
    place: 'airspace.terrain.heights',
    reason: `is damaged; expected the heights of ${cells} cells`,
  });
}

export function restoreTerrain({ baseEllipsoidM, stepM, heights, ...grid }: StoredTerrain): Terrain {
  const cells = grid.columns * grid.rows;
  const counts = inflateCounts(heights, cells);
  const lowEllipsoidM = new Float32Array(cells);
  const highEllipsoidM = new Float32Array(cells);
  for (let cell = 0, low = 0; cell < cells; cell++) {
    low = (low + counts.getUint16(2 * cell, true)) & 0xffff;
    lowEllipsoidM[cell] = baseEllipsoidM + low * stepM;
    highEllipsoidM[cell] = baseEllipsoidM + (low + counts.getUint16(2 * (cells + cell), true)) * stepM;
  }
  return { ...grid, lowEllipsoidM, highEllipsoidM };
}
