import { Piscina } from 'piscina';
import { InputError } from '../../base/errors.js';
import { type BuildOptions, type Built, buildScenario } from '../../build/build.js';
import type { Geofence } from '../../fence/geofence.js';
import type { ZoneSource } from '../../formats/format.js';
import type { FormatOptions } from '../../formats/options.js';
import { writeFormat } from '../../formats/table.js';
import { buildOnAnyGround } from '../../input/register/ground.js';
import { type Failure, type RegisterStation, toFailure } from '../../input/register/stations.js';
import { diskResources } from '../disk.js';
import { StationCache } from './cache.js';
import { type Piece, SPLITTERS } from './pieces.js';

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
  /** A piece of the file, or the geofence itself for a format that is written whole. */
  result: { piece: Piece } | { geofence: Geofence };
}

export type Outcome = Finished | { failure: Failure };

interface SolvedRow {
  built: Built;
  warnings: string[];
}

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
  const solve = (): Promise<SolvedRow> =>
    buildOnAnyGround(station.scenario, (scenario) => buildScenario(scenario, resources, job.build));
  let solved: SolvedRow | undefined;
  let source: Finished['source'] = 'reused';
  let found = await cache?.read(key);
  if (!found) {
    solved = await solve();
    found = { ...solved.built.geofence, warnings: [...solved.warnings, ...solved.built.geofence.warnings] };
    source = !cache || (await cache.write(key, found)) ? 'solved' : 'unkept';
  }
  const warnings = [...station.warnings, ...found.warnings];
  const geofence = { ...found, id: station.id, name: station.name, warnings };
  const { reachM, fenceVolumeM3 } = geofence;
  const common = { source, groundKnown: geofence.station.groundKnown, reachM, fenceVolumeM3 };

  const split = SPLITTERS[job.format];
  if (!split) return { ...common, warnings: found.warnings, result: { geofence } };
  const zonesOf: ZoneSource = async () => (solved ?? (await solve())).built.zones;
  const written = await writeFormat(job.format, [geofence], job.formatOptions, zonesOf);
  const ofFormat = written.warnings.map((warning) => warning.replace(`${station.id}: `, ''));
  return { ...common, warnings: [...found.warnings, ...ofFormat], result: { piece: split(written.content) } };
}
