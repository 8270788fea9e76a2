import { Piscina } from 'piscina';
import { InputError } from '../../base/errors.js';
import { type BuildOptions, buildScenario } from '../../build/build.js';
import type { Geofence } from '../../fence/geofence.js';
import type { FormatOptions } from '../../formats/options.js';
import type { Batch } from '../../formats/stream.js';
import { FORMATS } from '../../formats/table.js';
import { buildOnAnyGround } from '../../input/register/ground.js';
import { type Failure, type RegisterStation, toFailure } from '../../input/register/stations.js';
import { diskResources } from '../disk.js';
import { StationCache } from './cache.js';

/** What all the stations of a run share. */
export interface Job {
  /** The template's folder, to which its paths are relative. */
  folder: string;
  build: BuildOptions;
  format: string;
  formatOptions: FormatOptions;
  cacheFolder: string | undefined;
}

export interface Task {
  station: RegisterStation;
  key: string;
}

export interface Finished {
  /** `unkept`: solved, but the cache could not take it. */
  source: 'solved' | 'reused' | 'unkept';
  groundKnown: boolean;
  reachM: number;
  fenceVolumeM3: number;
  warnings: string[];
  /** Its part of the file, or the geofence itself for a format that is written whole. */
  result: { batch: Batch } | { geofence: Geofence };
}

export type Outcome = Finished | { failure: Failure };

const job: Job = Piscina.workerData;
const resources = diskResources(job.folder);
const cache = job.cacheFolder === undefined ? undefined : new StationCache(job.cacheFolder);

export default async function run(task: Task): Promise<Outcome> {
  try {
    return await finish(task);
  } catch (error) {
    if (error instanceof InputError) return { failure: toFailure(task.station.place, error) };
    (error as Error).message = `${task.station.place}: ${(error as Error).message}`;
    throw error;
  }
}

async function finish({ station, key }: Task): Promise<Finished> {
  let source: Finished['source'] = 'reused';
  let found = await cache?.read(key);
  if (!found) {
    const solved = await buildOnAnyGround(station.scenario, (scenario) =>
      buildScenario(scenario, resources, job.build),
    );
    found = { ...solved.built.geofence, warnings: [...solved.warnings, ...solved.built.geofence.warnings] };
    source = !cache || (await cache.write(key, found)) ? 'solved' : 'unkept';
  }
  const warnings = [...station.warnings, ...found.warnings];
  const geofence = { ...found, id: station.id, name: station.name, warnings };
  const { reachM, fenceVolumeM3 } = geofence;
  const common = { source, groundKnown: geofence.station.groundKnown, reachM, fenceVolumeM3 };

  const { layout } = await FORMATS[job.format].load();
  if (!layout || FORMATS[job.format].joinsNeighbours)
    return { ...common, warnings: found.warnings, result: { geofence } };
  const batch = await layout.batch([geofence], job.formatOptions);
  const ofFormat = batch.warnings.map((warning) => warning.replace(`${station.id}: `, ''));
  return { ...common, warnings: [...found.warnings, ...ofFormat], result: { batch } };
}
