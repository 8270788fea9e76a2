import type { Router } from 'express';
import type { ServerContext } from './context.js';
import { loadFeatures } from './features.js';
import { Api } from './http/api.js';
import { answerProblems } from './http/problem.js';
import { resolveOptions, type ServerOptions } from './options.js';
import { addStatusRoutes } from './status.js';
import { dialectOf, openDatabase } from './store/open.js';
import { CORE_MIGRATIONS } from './store/tables.js';
import { Job } from './work/job.js';
import { Pool } from './work/pool.js';
import { ChangeFeed } from './zones/feed.js';
import { Solver } from './zones/solver.js';
import { ZoneStore } from './zones/store.js';

/** Everything but the listening socket. */
export interface Service {
  router: Router;
  context: ServerContext;
  /** Refuses new requests, and ends open streams. */
  drain(): void;
  /** Stops the background work and the threads, and closes the database. */
  close(): Promise<void>;
}

export async function openService(given: ServerOptions): Promise<Service> {
  const options = resolveOptions(given);
  const { log, clock, limits } = options;
  const features = await loadFeatures(options.features);
  const api = new Api(options, log);
  const migrations = Object.fromEntries([...features].map(([name, each]) => [name, each.migrations ?? []]));
  const db = await openDatabase(options.db, { core: CORE_MIGRATIONS, ...migrations }, log);

  const jobs: Job[] = [];
  const releases: (() => void | Promise<void>)[] = [];
  // With two threads or more, one slow report does not hold up every download.
  const pools = {
    operator: new Pool(limits),
    public: new Pool({ ...limits, threads: Math.max(2, limits.threads) }),
  };
  const zones = new ZoneStore(db, clock, {
    async during(transaction, change) {
      for (const feature of features.values()) await feature.onZoneWrite?.(transaction, change, context);
    },
    after: () => feed.poll(),
  });
  const feed: ChangeFeed = new ChangeFeed(zones, log);
  const context: ServerContext = {
    options,
    log,
    clock,
    db,
    dialect: dialectOf(options.db),
    zones,
    feed,
    solver: new Solver(pools, options),
    pools,
    router: api.router,
    route: (route) => api.add(route),
    job(spec) {
      const job = new Job(spec, context);
      jobs.push(job);
      return job;
    },
    onClose: (release) => void releases.push(release),
  };

  async function shutDown(): Promise<void> {
    const warn = (error: unknown): void => log.warn({ err: error }, 'a step of the shutdown failed');
    api.drain();
    const stopping = [...jobs.map((job) => job.stop()), pools.operator.close(), pools.public.close()];
    await Promise.all(stopping.map((step) => step.catch(warn)));
    for (const release of releases.reverse()) await Promise.resolve().then(release).catch(warn);
    await feed.close();
    await db.destroy();
  }

  try {
    addStatusRoutes(context, api.routes);
    for (const feature of features.values()) await feature.start(context);
  } catch (error) {
    await shutDown();
    throw error;
  }
  api.finish();
  api.router.use(answerProblems(log));

  let closing: Promise<void> | undefined;
  return { router: api.router, context, drain: () => api.drain(), close: () => (closing ??= shutDown()) };
}
