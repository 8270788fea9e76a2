import { InputError } from '../base/errors.js';
import type { Terrain } from '../geo/terrain.js';
import type { TerrainRequest } from './terrain/request.js';

export interface TerrainRead {
  terrain: Terrain;
  /** `undefined` for a station in a gap. */
  stationGroundEllipsoidM: number | undefined;
  /** How far that height may be out, by the terrain's coordinate system and by files that overlap. */
  accuracyM: number;
  /** Out to this distance every cell has bounds that hold. It is at least the range that was required. */
  coveredRangeM: number;
  warnings: string[];
}

/**
 * What a scenario may reach outside itself. The command line supplies the disk; the server and the browser
 * supply less. Each function throws an `InputError` for what it cannot or may not give.
 */
export interface Resources {
  /** The bytes at a path that the scenario names. */
  readFile(path: string): Promise<Uint8Array>;
  /** The ground within range of a station, and its best height at the station itself. */
  readTerrain(request: TerrainRequest): Promise<TerrainRead>;
}

export const NO_RESOURCES: Resources = {
  async readFile(path) {
    throw new InputError({
      place: 'files',
      reason: `has no ${JSON.stringify(path.slice(0, 200))}. No file can be opened from here, so the scenario must carry its text under that name`,
    });
  },
  async readTerrain() {
    throw new InputError({ place: 'airspace.terrainPath', reason: 'no terrain is available here' });
  },
};

/** Reads a scenario's own `files` first. */
export function withInlineFiles(resources: Resources, files: Record<string, string> = {}): Resources {
  return {
    ...resources,
    readFile: async (path) =>
      Object.hasOwn(files, path) ? new TextEncoder().encode(files[path]) : resources.readFile(path),
  };
}
