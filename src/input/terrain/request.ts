import { InputError } from '../../base/errors.js';
import type { Bounds } from '../../geo/bounds.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';

export interface TerrainRequest {
  /** A file or a folder of tiles, as the scenario names it. */
  path: string;
  reference?: 'AMSL' | 'WGS84';
  /** The coordinate system of ASCII grids, in place of their .prj files. */
  crs?: string | number;
  /** Bounds on the ground where there is no data, in the terrain's own datum. */
  gapM?: [number, number];
  lonDeg: number;
  latDeg: number;
  /** How far the station may be from that position. */
  accuracyM?: number;
  rangeM: number;
  /** Gaps are refused only out to this distance, by default the whole range. Bounds in those beyond are a guess. */
  requiredRangeM?: number;
}

/** Where ground is looked for: within range of wherever the station may be. */
export function terrainBounds({
  lonDeg,
  latDeg,
  rangeM,
  accuracyM = 0,
}: Pick<TerrainRequest, 'lonDeg' | 'latDeg' | 'rangeM' | 'accuracyM'>): Bounds {
  const bounds = boundsWithinRange(lonDeg, latDeg, 1.01 * rangeM + 1 + accuracyM);
  if (bounds.eastDeg - bounds.westDeg <= 90) return bounds;
  throw new InputError({
    place: 'airspace.terrainPath',
    reason: 'cannot be used where the range comes this close to a pole; give airspace.reliefM',
  });
}

/** Where the coordinate system of one file of terrain may be kept. */
export const prjPathsOf = (path: string): string[] =>
  ['.prj', '.PRJ'].map((extension) => path.replace(/(\.\w+)?(\.gz)?$/i, extension));

/** The terrain is sound, but lacks some of the ground within range of this station. */
export class OutsideTerrainError extends InputError {}

/** It lacks all of that ground. */
export class TerrainElsewhereError extends OutsideTerrainError {}
