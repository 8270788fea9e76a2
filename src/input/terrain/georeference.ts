import type { Crs } from '../../geo/crs/crs.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Raster } from './raster.js';

/** x = a·column + b·row + c and y = d·column + e·row + f, for the centre of a pixel. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

export const HEIGHTS_IN_METRES =
  'The terrain gives positions in feet and no unit for its heights, which were read as metres.';

export const isFoot = (unitM: number | undefined): boolean => Math.abs((unitM ?? 1) - 0.3048) < 1e-4;

/** Where a raster's pixels lie, by the datum shift that suits the `station`. */
export function georeference(
  [a, b, c, d, e, f]: Affine,
  system: Crs,
  station: LonLat,
): Pick<Raster, 'lonLatOf' | 'pixelOf' | 'isGeographic' | 'accuracyM' | 'refusal' | 'warnings'> {
  const { toLonLat, fromLonLat, ...quality } = system.near(station);
  const { isGeographic } = system;
  const determinant = a * e - b * d;
  return {
    ...quality,
    isGeographic,
    lonLatOf: (column, row) => toLonLat(a * column + b * row + c, d * column + e * row + f),
    pixelOf(lonDeg, latDeg) {
      const [wrappedX, y] = fromLonLat(lonDeg, latDeg);
      const x = isGeographic ? unwrapLonDeg(wrappedX, lonDeg) : wrappedX;
      return [(e * (x - c) - b * (y - f)) / determinant, (a * (y - f) - d * (x - c)) / determinant];
    },
  };
}
