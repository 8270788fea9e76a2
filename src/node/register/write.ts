import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { buildScenario } from '../../build/build.js';
import type { Geofence } from '../../fence/geofence.js';
import type { ZoneSource } from '../../formats/format.js';
import type { Batch, Layout } from '../../formats/stream.js';
import { FORMATS, STREAMED_FORMATS, writeFormat } from '../../formats/table.js';
import { buildOnAnyGround } from '../../input/register/ground.js';
import type { RegisterStation } from '../../input/register/stations.js';
import { LIMITS } from '../../input/text/limits.js';
import { diskResources } from '../disk.js';
import { joinBatches } from '../join.js';
import { writeOutput } from '../output.js';
import type { Finished, Job } from './worker.js';

/** The most stations for a format that must hold them all in memory. */
const MAX_UNSTREAMED = 1000;

type Results = AsyncIterable<Finished['result']>;

/** Writes results to `out`, or to standard output, and returns the warnings about the file as a whole. */
export async function writeResults(
  results: Results,
  stations: RegisterStation[],
  job: Job,
  out: string | undefined,
): Promise<string[]> {
  const { layout } = await FORMATS[job.format].load();
  // A row is written as soon as it is solved, when its neighbours may not be.
  return layout && !FORMATS[job.format].joinsNeighbours
    ? writeStreamed(results, layout, job, out)
    : writeWhole(results, stations, job, out);
}

/** `out` may be a folder to write in. */
async function fileFor(
  out: string | undefined,
  format: string,
  name = `zones${FORMATS[format].extension}`,
): Promise<string | undefined> {
  const isFolder = out !== undefined && (await stat(out).catch(() => undefined))?.isDirectory();
  return isFolder ? join(out, name) : out;
}

async function writeStreamed(
  results: Results,
  layout: Layout,
  { format, formatOptions }: Job,
  out: string | undefined,
): Promise<string[]> {
  let sizeBytes = 0;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const result of results) {
      if (!('batch' in result)) continue;
      for (const list of result.batch.lists) sizeBytes += list.length;
      yield result.batch;
    }
  }
  await writeOutput(await fileFor(out, format), joinBatches(layout, formatOptions, batches()));
  if (format !== 'geojson' || sizeBytes <= LIMITS.fileBytes) return [];
  return [
    `The file is larger than the ${LIMITS.fileBytes / 2 ** 20} MiB that beamfence reads back. ` +
      'To check missions against it, lower --max-vertices or split the register.',
  ];
}

async function writeWhole(
  results: Results,
  stations: RegisterStation[],
  job: Job,
  out: string | undefined,
): Promise<string[]> {
  if (stations.length > MAX_UNSTREAMED) {
    throw new InputError({
      place: '--format',
      reason: `${job.format} takes at most ${MAX_UNSTREAMED} stations; keep only the rows that you need, or use one of ${STREAMED_FORMATS.filter((name) => !FORMATS[name].joinsNeighbours).join(', ')}`,
    });
  }
  const geofences: Geofence[] = [];
  for await (const result of results) if ('geofence' in result) geofences.push(result.geofence);

  const resources = diskResources(job.folder);
  const scenarios = new Map(stations.map(({ id, scenario }) => [id, scenario]));
  // Zones are functions, which can be neither cached nor sent between threads.
  const zonesOf: ZoneSource = async ({ id }) => {
    const { built } = await buildOnAnyGround(scenarios.get(id) ?? {}, (scenario) =>
      buildScenario(scenario, resources, job.build),
    );
    return built.zones;
  };
  const { content, warnings, fileName } = await writeFormat(
    job.format,
    geofences,
    job.formatOptions,
    zonesOf,
  );
  const path = await fileFor(out, job.format, fileName);
  await writeOutput(path, content);
  return fileName && !path?.endsWith(fileName)
    ? [...warnings, `The file must be named ${fileName}.`]
    : warnings;
}
