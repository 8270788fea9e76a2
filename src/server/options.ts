import { availableParallelism } from 'node:os';
import { type Logger, pino } from 'pino';
import { InputError } from '../base/errors.js';
import { type Clock, systemClock } from './clock.js';

export const DEFAULT_LIMITS = {
  bodyBytes: 16 * 2 ** 20,
  /** One terrain file. */
  uploadBytes: 128 * 2 ** 20,
  /** Solves that run at once. One core is left for answering requests. */
  threads: Math.min(8, Math.max(1, availableParallelism() - 1)),
  queueLength: 64,
  /** A schedule of passes over terrain is some dozens of solves, each of up to ten seconds. */
  taskSeconds: 600,
  taskMegabytes: 1024,
  /** One statement, or the wait for a connection. */
  databaseSeconds: 5,
  /** The rates are for each client address, on each replica. */
  requestsPerMinute: 30_000,
  tokenRequestsPerMinute: 600_000,
  costlyPerMinute: 120,
};

/** What a server allows each request, task and client. */
export type Limits = typeof DEFAULT_LIMITS;

/** The options of `createRouter`. */
export interface ServerOptions {
  /** A SQLite file, a postgres:// URL, or `:memory:` to keep nothing. */
  db: string;
  /** Refuse to start on a database that Beamfence has never used, as a mistyped name would give. */
  dbMustExist?: boolean;
  /** A token with the role `operator`. Without it, only named tokens can change a zone. */
  token?: string;
  /** A token for telemetry, events and webhooks, which cannot change zones. */
  fleetToken?: string;
  /** Scenarios, reports and history need a token. Fences stay public. */
  private?: boolean;
  /** Every change over HTTP is a draft, which another token than its author's must approve. */
  requireApproval?: boolean;
  /** The URL at which clients reach the router, if a proxy hides it. */
  publicUrl?: string;
  /** Origins whose pages may call the API, or `*`. Pages on loopback always may. */
  allowOrigins?: string[];
  /** Where a scenario's `terrainPath` is looked up. */
  terrainFolder?: string;
  limits?: Partial<Limits>;
  /** Names from the table of features. By default, all of them. */
  features?: string[];
  /** Values for the settings that features declare. */
  settings?: Record<string, string | undefined>;
  /** By default, JSON lines on standard error. */
  log?: Logger;
  clock?: Clock;
}

export type ResolvedOptions = ServerOptions &
  Required<Pick<ServerOptions, 'allowOrigins' | 'settings' | 'log' | 'clock'>> & { limits: Limits };

/** A database error carries the row that it refused, and so perhaps a secret: only these parts are logged. */
const errorParts = ({ name, message, stack, code, cause }: NodeJS.ErrnoException): object => ({
  name,
  message,
  code,
  cause: (cause as Error | undefined)?.message,
  stack,
});

export const createLog = (level = 'info'): Logger =>
  pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: errorParts },
    },
    process.stderr,
  );

function webUrl(text: string, place: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new InputError({ place, reason: `found "${text}"; expected an http:// or https:// URL` });
}

function resolveLimits(given: Partial<Limits> = {}): Limits {
  for (const [name, value] of Object.entries(given)) {
    const place = `limit ${name}`;
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new InputError({ place, reason: `unknown; expected ${Object.keys(DEFAULT_LIMITS).join(', ')}` });
    }
    const [valid, expected] = name.endsWith('Seconds')
      ? [value > 0 && value <= 86_400, 'a number above 0, up to 86400']
      : [Number.isSafeInteger(value) && value > 0, 'a whole number above 0'];
    if (!valid) throw new InputError({ place, reason: `found ${value}; expected ${expected}` });
  }
  return { ...DEFAULT_LIMITS, ...given };
}

export function resolveOptions(options: ServerOptions): ResolvedOptions {
  const { publicUrl, allowOrigins = [] } = options;
  return {
    ...options,
    publicUrl: publicUrl && webUrl(publicUrl, 'public URL').href.replace(/\/$/, ''),
    allowOrigins: allowOrigins.map((origin) => (origin === '*' ? origin : webUrl(origin, 'origin').origin)),
    limits: resolveLimits(options.limits),
    settings: options.settings ?? {},
    log: options.log ?? createLog(),
    clock: options.clock ?? systemClock,
  };
}
