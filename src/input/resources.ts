import type { Terrain } from '../geo/terrain.js';
import type { TerrainRequest } from './terrain/request.js';

/**
 * What a scenario may reach outside itself. The command line supplies the disk; the server and the browser
 * supply less. Each method throws an `InputError` for what it cannot or may not give.
 */
export interface Resources {
  /** The bytes at a path that the scenario names. */
  readFile(path: string): Promise<Uint8Array>;
  /** The ground within range of a station, and its best height at the station itself. */
  readTerrain(
    request: TerrainRequest,
  ): Promise<{ terrain: Terrain; stationGroundEllipsoidM: number; warnings: string[] }>;
  /** The entry for an EPSG code, or `undefined` if there is none. proj4's built-in codes need no entry. */
  findEpsg(code: number): Promise<{ proj4: string | null; wkt: string | null } | undefined>;
}
