import { type BuildOptions, type Built, buildScenario } from './build/build.js';
import type { Geofence } from './fence/geofence.js';
import type { ScenarioInput } from './input/scenario/schema.js';
import { diskResources } from './node/disk.js';

export * from './api.js';
export { loadGeofences } from './node/load.js';

export interface DiskBuildOptions extends BuildOptions {
  /** What the scenario's paths are relative to. By default, the working folder. */
  folder?: string;
}

/** A scenario's geofence, with the zones behind it, which flat formats and the report need. */
export const solveScenario = (
  scenario: ScenarioInput,
  { folder = '.', ...options }: DiskBuildOptions = {},
): Promise<Built> => buildScenario(scenario, diskResources(folder), options);

/** The geofence of a scenario, given as the plain object that its YAML or JSON holds. */
export const buildGeofence = async (
  scenario: ScenarioInput,
  options: DiskBuildOptions = {},
): Promise<Geofence> => (await solveScenario(scenario, options)).geofence;
