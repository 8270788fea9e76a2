import type { Router } from 'express';
import type { Logger } from 'pino';
import type { Clock } from './clock.js';
import type { Drafts } from './drafts/store.js';
import type { ElementSources } from './elements/sources.js';
import type { Route } from './http/route.js';
import type { Metrics } from './metrics.js';
import type { ResolvedOptions } from './options.js';
import type { SignIn } from './sign-in.js';
import type { Database, DialectName, Migration } from './store/tables.js';
import type { BackgroundJob, JobSpec } from './work/job.js';
import type { Pool } from './work/pool.js';
import type { ChangeFeed } from './zones/feed.js';
import type { Solver } from './zones/solver.js';
import type { Revision, ZoneStore } from './zones/store.js';
import type { Uploads } from './zones/uploads.js';

/** All that a feature may use of the server it is part of. */
export interface ServerContext {
  options: ResolvedOptions;
  log: Logger;
  clock: Clock;
  db: Database;
  dialect: DialectName;
  zones: ZoneStore;
  feed: ChangeFeed;
  solver: Solver;
  drafts: Drafts;
  uploads: Uploads;
  elements: ElementSources;
  metrics: Metrics;
  signIn: SignIn;
  /** Callers without a token get threads of their own, so that they cannot hold up the operator. */
  pools: { operator: Pool; public: Pool };
  /** For what is no part of the API, such as static files. */
  router: Router;
  route<Params, Query, Body>(route: Route<Params, Query, Body>): void;
  job(spec: JobSpec): BackgroundJob;
  /** Runs at shutdown, after the jobs have stopped and while the database is still open. */
  onClose(release: () => void | Promise<void>): void;
}

/** A value that the operator gives a feature. It is text, and a flag without a value gives `true`. */
export interface Setting {
  /** Such as `--dss-url <url>`. A secret has none, since other users can read a command line. */
  flag?: string;
  env: string;
  help: string;
}

/** A part of the server, with its own routes, tables, background work and settings. */
export interface Feature {
  /** Their values are in `options.settings`, under the same keys. */
  settings?: Record<string, Setting>;
  migrations?: Migration[];
  /**
   * Runs once for each revision, in the transaction that makes it, so what it writes commits with the zone or
   * not at all. It must use that transaction alone: on SQLite, any other query would wait for it for ever.
   */
  onZoneWrite?(transaction: Database, change: Revision, context: ServerContext): Promise<void>;
  start(context: ServerContext): void | Promise<void>;
}
