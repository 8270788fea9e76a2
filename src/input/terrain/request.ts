import { InputError } from '../../base/errors.js';

export interface TerrainRequest {
  /** A file or a folder of tiles, as the scenario names it. */
  path: string;
  reference?: 'AMSL' | 'WGS84';
  /** Bounds on the ground where there is no data, in the terrain's own datum. */
  gapM?: [number, number];
  lonDeg: number;
  latDeg: number;
  /** How far the station may be from that position. */
  accuracyM?: number;
  rangeM: number;
}

/** The terrain is sound, but lacks some of the ground within range of this station. */
export class OutsideTerrainError extends InputError {}
