import { resolve } from 'node:path';
import type { Router } from 'express';
import type { ServerContext } from './context.js';
import { Drafts } from './drafts/store.js';
import { ElementSources } from './elements/sources.js';
import { loadFeatures } from './features.js';
import { Gate, givenCallers } from './http/access.js';
import { Api } from './http/api.js';
import { answerProblems } from './http/problem.js';
import { Metrics } from './metrics.js';
import { resolveOptions, type ServerOptions } from './options.js';
import { addSessionRoutes } from './session-routes.js';
import { SignIn } from './sign-in.js';
import { addStatusRoutes } from './status.js';
import { CORE_MIGRATIONS } from './store/migrations.js';
import { dialectOf, IN_MEMORY, nameOf, openDatabase } from './store/open.js';
import { withDeadline } from './store/unavailable.js';
import { WriteProbe } from './store/write-probe.js';
import { NamedTokens } from './tokens.js';
import { BackgroundJob } from './work/job.js';
import { Pool } from './work/pool.js';
import { ChangeFeed } from './zones/feed.js';
import { Solver } from './zones/solver.js';
import { ZoneStore } from './zones/store.js';
import { Uploads } from './zones/uploads.js';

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
  const callers = givenCallers(options);
  const features = await loadFeatures(options.features);
  const migrations = Object.fromEntries([...features].map(([name, each]) => [name, each.migrations ?? []]));
  const dialect = dialectOf(options.db);
  const path = dialect === 'sqlite' && options.db !== IN_MEMORY ? resolve(options.db) : undefined;
  const probe = new WriteProbe(path);
  const deadlineMs = 1000 * limits.databaseSeconds;
  const db = await openDatabase(options.db, { core: CORE_MIGRATIONS, ...migrations }, log, {
    deadlineMs,
    mustExist: options.dbMustExist,
    onRefusedWrite: () => probe.noteRefusal(),
    onCreated() {
      if (options.db === IN_MEMORY) return;
      const advice = 'if you expected zones in it, check --db, and give --db-must-exist';
      log.warn({ db: path ?? nameOf(options.db) }, `created a new, empty database; ${advice}`);
    },
  });

  const metrics = new Metrics(deadlineMs);
  const api = new Api(options, new Gate(options, callers, new NamedTokens(db, clock)), metrics);
  const jobs: BackgroundJob[] = [];
  // With two threads or more, one slow report does not hold up every download.
  const pools = {
    operator: new Pool(limits),
    public: new Pool({ ...limits, threads: Math.max(2, limits.threads) }),
  };
  const zones = new ZoneStore(db, clock, {
    async during(transaction, change) {
      for (const feature of features.values()) await feature.onZoneWrite?.(transaction, change, context);
    },
    // The write stands whether or not this replica has caught up with it.
    after: () => feed.prove().catch(() => undefined),
  });
  const feed: ChangeFeed = new ChangeFeed(zones, log, deadlineMs);
  const uploads = new Uploads(db);
  const elements = new ElementSources(db, clock);
  const releases: (() => void | Promise<void>)[] = [() => feed.close(), () => uploads.close()];
  const context: ServerContext = {
    options,
    log,
    clock,
    db,
    dialect,
    zones,
    feed,
    solver: new Solver(pools, options, { zones, uploads, elements }),
    drafts: new Drafts(db, clock, zones),
    uploads,
    elements,
    metrics,
    signIn: new SignIn(clock),
    pools,
    router: api.router,
    route: (route) => api.add(route),
    job(spec) {
      const job = new BackgroundJob(spec, context);
      jobs.push(job);
      return job;
    },
    onClose: (release) => void releases.push(release),
  };

  /** The steps share one deadline. Past it each is still started, and nothing waits for it. */
  async function shutDown(): Promise<void> {
    const endMs = performance.now() + 2 * deadlineMs;
    const attempt = (step: () => void | Promise<void>): Promise<void> =>
      withDeadline(
        Promise.resolve().then(step),
        Math.max(0, endMs - performance.now()),
        () => new Error('it ran out of time'),
      ).catch((error) => log.warn({ err: error }, 'a step of the shutdown failed'));
    api.drain();
    await Promise.all([
      ...jobs.map((job) => attempt(() => job.stop())),
      ...Object.values(pools).map((pool) => attempt(() => pool.close())),
    ]);
    for (const release of releases.reverse()) await attempt(release);
    await attempt(() => db.destroy());
  }

  try {
    addStatusRoutes(context, api.routes, probe);
    addSessionRoutes(context);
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
