import { linearFromDb, RAD_PER_DEG } from '../../base/units.js';
import { groundWithin } from '../../geo/terrain.js';
import { gainBounds } from '../../radio/gain.js';
import type { Airspace, Model } from '../model.js';

/** A piece of the sky, and the greatest gain towards it as a ratio. */
export interface SkyCell {
  fromAzimuthRad: number;
  toAzimuthRad: number;
  fromElevationRad: number;
  toElevationRad: number;
  gain: number;
  /** Roughly the greatest density that its rays meet. */
  perM3: number;
}

const MAX_ROUNDS = 50;
const FIRST_COLUMNS = 16;
/** Either side of the horizon, where a low ceiling makes the airspace thin. */
const FIRST_ROWS_DEG = [0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 12, 24, 45, 90];
/** Less than any radius of curvature of the ellipsoid. */
const MIN_RADIUS_M = 6_300_000;

/** A range beyond which a ray has surely left the airspace for good, by the sine of its elevation. */
export function rayLengths({
  frame,
  terrain,
  groundEllipsoidM,
  ceilingAglM,
  reliefM,
  rangeM,
}: Airspace): (sin: number) => number {
  const ground = terrain && groundWithin(terrain, terrain);
  const topM =
    (ground?.highEllipsoidM ?? groundEllipsoidM) + ceilingAglM + reliefM - frame.origin.heightEllipsoidM;
  // The ground curves away below the antenna's plane, and never above it.
  const bottomM = frame.origin.heightEllipsoidM - (ground?.lowEllipsoidM ?? groundEllipsoidM) + reliefM;
  const dropPerM = rangeM / (2 * MIN_RADIUS_M);
  return (sin) => {
    if (sin > 0) return Math.min(rangeM, Math.max(0, topM) / sin);
    return -sin > dropPerM ? Math.min(rangeM, Math.max(0, bottomM) / (-sin - dropPerM)) : rangeM;
  };
}

export const solidAngleSr = (cell: SkyCell): number =>
  (cell.toAzimuthRad - cell.fromAzimuthRad) *
  (Math.sin(cell.toElevationRad) - Math.sin(cell.fromElevationRad));

/** The whole sky in cells that could each bring about as much interference, so that a narrow beam gets many. */
export function divideSky(model: Model, cellsWanted: number): SkyCell[] {
  const bounds = gainBounds(model);
  const lengthM = rayLengths(model.airspace);
  const cell = (
    fromAzimuthRad: number,
    toAzimuthRad: number,
    fromElevationRad: number,
    toElevationRad: number,
  ): SkyCell => {
    const gain = linearFromDb(
      bounds(fromAzimuthRad, toAzimuthRad).greatestDbi(fromElevationRad, toElevationRad),
    );
    const met = model.density
      .patches(fromAzimuthRad, toAzimuthRad)
      .filter(({ nearM, ceilingAglM }) => !(nearM * Math.sin(fromElevationRad) > ceilingAglM));
    const perM3 = Math.max(0, ...met.map((patch) => patch.perM3));
    return { fromAzimuthRad, toAzimuthRad, fromElevationRad, toElevationRad, gain, perM3 };
  };
  const halve = ({
    fromAzimuthRad: left,
    toAzimuthRad: right,
    fromElevationRad: low,
    toElevationRad: high,
  }: SkyCell): SkyCell[] => {
    const [across, up] = [(left + right) / 2, (low + high) / 2];
    return (right - left) * Math.cos(up) > high - low
      ? [cell(left, across, low, high), cell(across, right, low, high)]
      : [cell(left, right, low, up), cell(left, right, up, high)];
  };
  const rowsRad = [...FIRST_ROWS_DEG.map((deg) => -deg).reverse(), 0, ...FIRST_ROWS_DEG].map(
    (deg) => deg * RAD_PER_DEG,
  );
  const widthRad = (2 * Math.PI) / FIRST_COLUMNS;
  let cells = Array.from({ length: FIRST_COLUMNS }).flatMap((_, column) =>
    rowsRad
      .slice(1)
      .map((highRad, row) => cell(column * widthRad, (column + 1) * widthRad, rowsRad[row], highRad)),
  );
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const weights = cells.map(
      (one) =>
        one.gain *
        one.perM3 *
        solidAngleSr(one) *
        lengthM(Math.sin((one.fromElevationRad + one.toElevationRad) / 2)),
    );
    const fairWeight = weights.reduce((sum, weight) => sum + weight) / cellsWanted;
    const finer = cells.flatMap((one, index) => (weights[index] > 2 * fairWeight ? halve(one) : [one]));
    if (finer.length === cells.length) break;
    cells = finer;
  }
  return cells;
}
