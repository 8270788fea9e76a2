import { type BuildOptions, type Built, buildScenario } from './build/build.js';
import type { Geofence } from './fence/geofence.js';
import { NO_RESOURCES } from './input/resources.js';
import type { ScenarioInput } from './input/scenario/schema.js';

export * from './api.js';

/** A scenario's geofence, with the zones behind it. The scenario carries its files, and has no terrain. */
export const solveScenario = (scenario: ScenarioInput, options: BuildOptions = {}): Promise<Built> =>
  buildScenario(scenario, NO_RESOURCES, options);

export const buildGeofence = async (scenario: ScenarioInput, options: BuildOptions = {}): Promise<Geofence> =>
  (await solveScenario(scenario, options)).geofence;
