import { Piscina } from 'piscina';
import type { RegisterStation } from '../../input/register/stations.js';
import { packagePath } from '../package.js';
import { StationCache } from './cache.js';
import { keyMaker } from './cache-key.js';
import { mapInOrder } from './in-order.js';
import type { Job, Outcome, Task } from './worker.js';

/** Enough that a slow station leaves no thread idle, and few enough that results never pile up. */
const AHEAD_PER_THREAD = 16;

/** A solve makes many short-lived objects, and a larger nursery collects them less often. */
const YOUNG_HEAP_MB = 192;

/** Builds stations in worker threads, and yields them in the register's order. */
export async function* solveStations(
  stations: RegisterStation[],
  job: Job,
  threadLimit: number,
): AsyncGenerator<[RegisterStation, Outcome]> {
  if (stations.length === 0) return;
  // If the folder cannot be made, each station says that it was not kept.
  if (job.cacheFolder !== undefined) await new StationCache(job.cacheFolder).prepare().catch(() => undefined);
  const keyOf = keyMaker(job.folder, job.build);
  const threads = Math.min(threadLimit, stations.length);
  const pool = new Piscina<Task, Outcome>({
    filename: packagePath('dist/bin/register-worker.js'),
    minThreads: threads,
    maxThreads: threads,
    stricterFIFO: true,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    workerData: job,
  });
  // A station waits for a twin that is under way, and then finds it in the cache.
  const underWay = new Map<string, Promise<unknown>>();
  async function run(station: RegisterStation): Promise<Outcome> {
    const key = keyOf(station.scenario);
    const twin = job.cacheFolder === undefined ? undefined : underWay.get(key);
    if (twin) return twin.then(() => pool.run({ station, key }));
    const outcome = pool.run({ station, key });
    underWay.set(key, outcome);
    return outcome.finally(() => underWay.delete(key));
  }
  const taken = new Set<string>();
  try {
    for await (const [station, outcome] of mapInOrder(stations, AHEAD_PER_THREAD * threads, run)) {
      const { identifiers = [] } =
        'result' in outcome && 'batch' in outcome.result ? outcome.result.batch : {};
      const clash = identifiers.find((identifier) => taken.has(identifier));
      for (const identifier of identifiers) taken.add(identifier);
      const reason = `its identifier ${clash} is that of an earlier row too; change its id`;
      yield [station, clash ? { failure: { place: station.place, reason } } : outcome];
    }
  } finally {
    await pool.destroy();
  }
}
