import { InputError } from '../../base/errors.js';
import { unwrapLonDeg } from '../../geo/ellipsoid.js';
import { type ByteSource, groundOrVoid, type Raster } from './raster.js';

export const HGT_VOID = -32_768;

/** The name of the SRTM tile that holds a position. */
export function hgtName(lonDeg: number, latDeg: number): string {
  const [west, south] = [Math.floor(unwrapLonDeg(lonDeg, 0)), Math.floor(latDeg)];
  const part = (letters: string, deg: number, digits: number): string =>
    letters[deg < 0 ? 1 : 0] + String(Math.abs(deg)).padStart(digits, '0');
  return `${part('NS', south, 2)}${part('EW', west, 3)}.hgt`;
}

/** The south-west corner of a tile, which only its name gives. */
export function hgtCorner(fileName: string): { westDeg: number; southDeg: number } {
  const [, ns, lat, ew, lon] = /^([NS])([0-8]\d|90)([EW])([01]\d\d)/i.exec(fileName) ?? [];
  if (!ns)
    throw new InputError({
      reason: 'expected a name such as N64W148.hgt, since only its name says where a tile lies',
    });
  return { westDeg: /w/i.test(ew) ? -lon : +lon, southDeg: /s/i.test(ns) ? -lat : +lat };
}

/** The columns and rows of a tile, which only its size gives. */
export function hgtSize(sizeBytes: number): number[] {
  // Far from the equator, some 1″ tiles have every second column.
  const size = [
    [1201, 1201],
    [3601, 3601],
    [1801, 3601],
  ].find(([across, down]) => 2 * across * down === sizeBytes);
  if (!size) {
    throw new InputError({
      reason: `holds ${sizeBytes} bytes, so it is cut short or packed; expected 1201 × 1201 or 3601 × 3601 heights of two bytes`,
    });
  }
  return size;
}

/** Rows of big-endian 16-bit metres above EGM96, from north to south, with samples on all four edges. */
export function openHgt(fileName: string, source: ByteSource): Raster {
  const { westDeg, southDeg } = hgtCorner(fileName);
  const [columns, rows] = hgtSize(source.sizeBytes);
  return {
    columns,
    rows,
    blockRows: 1,
    lonLatOf: (column, row) => [westDeg + column / (columns - 1), southDeg + 1 - row / (rows - 1)],
    pixelOf: (lonDeg, latDeg) => [(lonDeg - westDeg) * (columns - 1), (southDeg + 1 - latDeg) * (rows - 1)],
    isGeographic: true,
    accuracyM: 0,
    reference: 'AMSL',
    async read([left, top, right, bottom]) {
      const bytes = await source.read(2 * columns * top, 2 * columns * (bottom - top));
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const heightsM = new Float32Array((right - left) * (bottom - top));
      for (let row = 0, at = 0; row < bottom - top; row++) {
        for (let column = left; column < right; column++)
          heightsM[at++] = groundOrVoid(view.getInt16(2 * (row * columns + column)));
      }
      return heightsM;
    },
    warnings: [],
  };
}
