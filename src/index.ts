import { type BuildOptions, type Built, buildScenario } from './build/build.js';
import type { Geofence } from './fence/geofence.js';
import type { ScenarioInput } from './input/scenario/schema.js';
import { diskResources } from './node/disk.js';
import type { Report, ReportOptions } from './report/report.js';

export * from './api.js';
export { loadGeofences } from './node/load.js';
export type { Report, ReportOptions };

/** The options of a build that may read files. */
export interface DiskBuildOptions extends BuildOptions {
  /** What the scenario's paths are relative to. By default, the working folder. */
  folder?: string;
}

/**
 * A scenario's geofence, with the zones and the model behind it, which the report needs.
 * @example
 * const { geofence, zones } = await solveScenario(scenario, { folder: 'samples/stations' });
 */
export const solveScenario = (
  scenario: ScenarioInput,
  { folder = '.', ...options }: DiskBuildOptions = {},
): Promise<Built> => buildScenario(scenario, diskResources(folder), options);

/**
 * The geofence of a scenario, given as the plain object that its YAML or JSON holds.
 * @throws InputError when the scenario, or a file that it names, is at fault.
 * @example
 * const geofence = await buildGeofence(scenario, { layers: 'auto', method: 'direct', marginM: 10 });
 */
export const buildGeofence = async (
  scenario: ScenarioInput,
  options: DiskBuildOptions = {},
): Promise<Geofence> => (await solveScenario(scenario, options)).geofence;

/**
 * The evidence for a solved scenario's fence, as `beamfence report --json` prints it.
 * @example
 * const { findings } = await makeReport(await solveScenario(scenario), { seed: 7 });
 * const failed = findings.filter(({ verdict }) => verdict === 'exceeded');
 */
export const makeReport = async (built: Built, options?: ReportOptions): Promise<Report> =>
  (await import('./report/index.js')).makeReport(built, options);

/**
 * A report that was made from `built`, as one HTML page with no script and nothing to fetch.
 * @example
 * const built = await solveScenario(scenario);
 * writeFileSync('report.html', await reportPage(await makeReport(built), built));
 */
export const reportPage = async (report: Report, built: Built): Promise<string> =>
  (await import('./report/index.js')).reportPage(report, built);
