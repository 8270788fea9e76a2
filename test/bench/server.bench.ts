import { readFileSync } from 'node:fs';
import { packagePath } from '../../src/node/package.js';
import { createLog } from '../../src/server/options.js';
import { openService } from '../../src/server/service.js';
import { median, percentile, show, timeMs } from './measure.js';
import { onEachDatabase, spawnServer } from './served.js';

const ZONES = 1000;
const READERS = 4;
const READ_MS = 8000;
const wallops = JSON.parse(readFileSync(packagePath('test/fixtures/scenarios/wallops.json'), 'utf8'));

/** One solved fence under many ids: reading costs the same as if each were different. */
async function fill(db) {
  const { context, close } = await openService({ db, features: [], log: createLog('warn') });
  const solved = JSON.stringify(await context.solver.solve(wallops));
  const copies = Array.from({ length: ZONES }, (_, n) =>
    JSON.parse(solved.replaceAll('wallops', `zone-${n}`)),
  );
  await context.zones.putMany(copies, 'import');
  await close();
}

async function serve(db) {
  const { url, headers, stop } = await spawnServer(db);
  async function call(path, method = 'GET', body = undefined) {
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    await response.arrayBuffer();
    return response.headers.get('etag');
  }
  return { call, stop };
}

/** Makes the same call again and again until the time is up, and gives the time that each took. */
async function repeat(untilMs, call) {
  const timesMs = [];
  while (performance.now() < untilMs) timesMs.push(await timeMs(() => call(timesMs.length)));
  return timesMs;
}

async function measure(name, db) {
  await fill(db);
  const servers = [];
  try {
    const startMs = await timeMs(async () => servers.push(await serve(db)));
    const put = () => servers[0].call('/api/zones/wallops', 'PUT', wallops);
    const read = (n) => servers[0].call(`/api/zones/zone-${(n * 617) % ZONES}`);
    await put();

    // Two writers, so that a solve is always waiting when one ends.
    const untilMs = performance.now() + READ_MS;
    const writing = Promise.all([repeat(untilMs, put), repeat(untilMs, put)]);
    const readers = Array.from({ length: READERS }, (_, reader) =>
      repeat(untilMs, (n) => read(n * READERS + reader)),
    );
    const readsMs = (await Promise.all(readers)).flat();
    const solves = (await writing).flat().length;
    show(`${name}: reading one of ${ZONES} zones during solves, p99`, percentile(readsMs, 0.99), 'ms', {
      atMost: 50,
    });
    show(`${name}: the same, median of ${readsMs.length} during ${solves} solves`, median(readsMs), 'ms');
    const listsMs = await repeat(performance.now() + 1000, () => servers[0].call('/api/zones'));
    show(`${name}: listing the zones, median`, median(listsMs), 'ms');
    show(`${name}: starting`, startMs, 'ms');

    servers.push(await serve(db));
    const lagsMs = [];
    for (let round = 0; round < 10; round++) {
      const etag = await put();
      lagsMs.push(
        await timeMs(async () => {
          while ((await servers[1].call('/api/zones/wallops')) !== etag);
        }),
      );
    }
    show(`${name}: until another replica serves a write, worst of 10`, Math.max(...lagsMs), 'ms', {
      atMost: 1000,
    });
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

await onEachDatabase(measure);
