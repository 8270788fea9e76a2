import { InputError } from '../../base/errors.js';
import type { Bounds } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Footprint, Raster, Window } from './raster.js';

const STEPS = 16;
const PAD_PIXELS = 3;
const MAX_PIXELS = 400e6;

/** The same position under each longitude that a raster may know it by. */
const turnsDeg = ({ isGeographic }: Footprint): number[] => (isGeographic ? [0, -360, 360] : [0]);

/** Whether a position lies in a raster, at least `insetPixels` from its edge. */
export const holdsPosition = (raster: Footprint, [lonDeg, latDeg]: LonLat, insetPixels = 0): boolean =>
  turnsDeg(raster).some((turnDeg) => {
    const [x, y] = raster.pixelOf(lonDeg + turnDeg, latDeg);
    return Math.min(x, y, raster.columns - 1 - x, raster.rows - 1 - y) >= insetPixels - 0.5;
  });

/** The parts of a raster that lie in a box: none, one, or one on each side of 180°. */
export function windowsOf(raster: Raster, { westDeg, southDeg, eastDeg, northDeg }: Bounds): Window[] {
  const shares = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  return turnsDeg(raster).flatMap((turnDeg): Window[] => {
    const pixels = shares
      .flatMap((east) =>
        shares.map((north) =>
          raster.pixelOf(
            turnDeg + westDeg + east * (eastDeg - westDeg),
            southDeg + north * (northDeg - southDeg),
          ),
        ),
      )
      .filter((pixel) => pixel.every(Number.isFinite));
    const [left, right, top, bottom] = [raster.columns, raster.rows].flatMap((size, axis) => {
      const values = pixels.map((pixel) => pixel[axis]);
      const [least, greatest] = [Math.min(...values), Math.max(...values)];
      // A side of the box may bulge a little between the points that were tried.
      const pad = PAD_PIXELS + 0.001 * (greatest - least);
      return [Math.max(0, Math.floor(least - pad)), Math.min(size, Math.ceil(greatest + pad))];
    });
    if (!(left < right && top < bottom)) return [];
    if ((right - left) * (bottom - top) <= MAX_PIXELS) return [[left, top, right, bottom]];
    throw new InputError({
      reason: `has ${Math.round(((right - left) * (bottom - top)) / 1e6)} million pixels within range, and the limit is ${MAX_PIXELS / 1e6} million; make it coarser, as with gdalwarp -tr`,
    });
  });
}

/** The height at a position, from the pixels round it that are not void. */
export async function heightAtM(raster: Raster, lonDeg: number, latDeg: number): Promise<number | undefined> {
  for (const turnDeg of turnsDeg(raster)) {
    const [x, y] = raster.pixelOf(lonDeg + turnDeg, latDeg);
    if (!(x >= -0.5 && x <= raster.columns - 0.5 && y >= -0.5 && y <= raster.rows - 0.5)) continue;
    const [left, top] = [Math.max(0, Math.floor(x)), Math.max(0, Math.floor(y))];
    const [right, bottom] = [Math.min(raster.columns, left + 2), Math.min(raster.rows, top + 2)];
    let [sumM, weights] = [0, 0];
    (await raster.read([left, top, right, bottom])).forEach((heightM, at) => {
      const [column, row] = [left + (at % (right - left)), top + Math.floor(at / (right - left))];
      const weight = Math.max(0, 1 - Math.abs(column - x)) * Math.max(0, 1 - Math.abs(row - y));
      if (!Number.isNaN(heightM)) [sumM, weights] = [sumM + weight * heightM, weights + weight];
    });
    if (weights > 0.2) return sumM / weights;
  }
  return undefined;
}
