import type { WedgeGain } from '../radio/gain.js';

/** Elevations, and a shell between two distances on the antenna's horizontal plane. */
export interface FieldCell {
  fromRad: number;
  toRad: number;
  nearM: number;
  farM: number;
}

/** An upper bound, in dB, on the antenna's gain plus what the path gains against l(r), over a cell of one wedge. */
export type CellGain = (cell: FieldCell) => number;

/** How paths differ from l(r). */
export interface Paths {
  /** Ascending distances from 0 to Infinity. The bound is one number in each shell between them. */
  shellsM: number[];
  within(fromAzimuthRad: number, toAzimuthRad: number, gain: WedgeGain): CellGain;
  /** The most that any path out to a distance gains. */
  greatestDb(distanceM: number): number;
}

export const UNSHIELDED: Paths = {
  shellsM: [0, Infinity],
  within:
    (_from, _to, gain) =>
    ({ fromRad, toRad }) =>
      gain.greatestDbi(fromRad, toRad),
  greatestDb: () => 0,
};

/** The same paths, with a weight in dB that is at most 0 and never rises with the elevation. */
export const weighted = (paths: Paths, weightDb: (elevationRad: number) => number): Paths => ({
  ...paths,
  within(fromAzimuthRad, toAzimuthRad, gain) {
    const gainDb = paths.within(fromAzimuthRad, toAzimuthRad, gain);
    return (cell) => gainDb(cell) + weightDb(cell.fromRad);
  },
});
