import { type BuildOptions, type Built, buildScenario } from './build/build.js';
import type { Geofence } from './fence/geofence.js';
import type { ScenarioInput } from './input/scenario/schema.js';
import { diskResources } from './node/disk.js';
import type { Report, ReportOptions } from './report/report.js';

export * from './api.js';
export { loadGeofences } from './node/load.js';
export type { Report, ReportOptions };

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

/** The evidence for a solved scenario's fence, as `beamfence report --json` prints it. */
export const makeReport = async (built: Built, options?: ReportOptions): Promise<Report> =>
  (await import('./report/index.js')).makeReport(built, options);

/** A report that was made from `built`, as one HTML page with no script and nothing to fetch. */
export const reportPage = async (report: Report, built: Built): Promise<string> =>
  (await import('./report/index.js')).reportPage(report, built);
