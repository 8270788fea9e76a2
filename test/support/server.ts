import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { listen } from '../../src/server/listen.js';
import { openService } from '../../src/server/service.js';
import { toSolved } from '../../src/server/zones/solved.js';
import { scratchFolder } from './cli.js';
import { postgresUrl, testWith } from './needs.js';

export const TOKEN = 'operator-token-for-tests';
export const FLEET_TOKEN = 'fleet-token-for-tests';

/** Runs one statement on the PostgreSQL server of the tests. */
export async function administer(statement, values = []) {
  const client = new pg.Client(postgresUrl);
  await client.connect();
  await client.query(statement, values).finally(() => client.end());
}

/** A value for `db` that names a new, empty database, which is removed when the current test ends. */
export async function newDatabase(kind: 'sqlite' | 'postgres' = 'sqlite') {
  if (kind === 'sqlite') return join(scratchFolder(), 'zones.db');
  // A schema is as private as a database, and far quicker to make.
  const schema = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`create schema ${schema}`);
  onTestFinished(() => administer(`drop schema ${schema} cascade`));
  const url = new URL(postgresUrl);
  url.searchParams.set('options', `-c search_path=${schema}`);
  url.searchParams.set('application_name', schema);
  return url.href;
}

/** The same test on SQLite and on PostgreSQL. The body gets a value for `db`. */
export function testOnBoth(title, body) {
  testWith()(`${title} (SQLite)`, async () => body(await newDatabase('sqlite')));
  testWith('postgres')(`${title} (PostgreSQL)`, async () => body(await newDatabase('postgres')));
}

/** `request('PUT', path, { token, body, headers })`. A body that is not text or bytes is sent as JSON. */
export function clientOf(url) {
  return async (method, path, { token = undefined, body = undefined, headers = {} } = {}) => {
    const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(!raw && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = text !== '' && /\bjson/.test(response.headers.get('content-type') ?? '');
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : text,
    };
  };
}

/**
 * A server in this process, on loopback, which stops when the current test ends. It takes the options of
 * `createRouter`. With `keep: true`, as in `beforeAll`, it runs until `close`.
 */
export async function startServer({ keep = false, ...options } = {}) {
  const logs = [];
  const log = pino({ level: 'debug' }, { write: (line) => logs.push(JSON.parse(line)) });
  const service = await openService({
    db: ':memory:',
    token: TOKEN,
    fleetToken: FLEET_TOKEN,
    log,
    ...options,
    // No test may fail because the machine is slow.
    limits: { taskSeconds: 3600, ...options.limits },
  });
  const { url, close } = await listen(service, { host: '127.0.0.1', port: 0 });
  if (!keep) onTestFinished(close);
  const request = clientOf(url);
  return {
    url,
    close,
    logs,
    request,
    context: service.context,
    get: (path, options = {}) => request('GET', path, options),
    /** Solves a scenario and stores it, over HTTP. */
    put: (scenario, headers = {}) =>
      request('PUT', `/api/zones/${scenario.id}`, { token: TOKEN, body: scenario, headers }),
    delete: (id, headers = {}) => request('DELETE', `/api/zones/${id}`, { token: TOKEN, headers }),
    /** Stores a ready geofence, with no solve and no worker thread. */
    store: (geofence, scenario = {}) => service.context.zones.put(toSolved(scenario, geofence), 'request'),
  };
}

/** A clock that moves only in `advance`, which runs each job that falls due, in order and to its end. */
export function fakeClock(start = '2027-01-01T00:00:00Z') {
  let nowMs = Date.parse(start);
  const timers = new Set<{ atMs: number; work: () => Promise<void> }>();
  return {
    nowMs: () => nowMs,
    after(delayMs, work) {
      const timer = { atMs: nowMs + delayMs, work };
      timers.add(timer);
      return () => void timers.delete(timer);
    },
    async advance(byMs) {
      const untilMs = nowMs + byMs;
      for (;;) {
        const [next] = [...timers].filter(({ atMs }) => atMs <= untilMs).sort((a, b) => a.atMs - b.atMs);
        if (!next) break;
        timers.delete(next);
        nowMs = Math.max(nowMs, next.atMs);
        await next.work();
      }
      nowMs = untilMs;
    },
    /** Moves on without running anything, as while a machine sleeps. */
    jump(byMs) {
      nowMs += byMs;
    },
  };
}
