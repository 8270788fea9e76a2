// The ED-318 feed of a large store: the memory that it adds to the server, and what it does to other readers.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { packagePath } from '../../src/node/package.js';
import { createLog } from '../../src/server/options.js';
import { openService } from '../../src/server/service.js';
import { readPublished } from '../../src/server/zones/published.js';
import { toSolved } from '../../src/server/zones/solved.js';
import { percentile, show, timeMs } from './measure.js';
import { onEachDatabase, spawnServer } from './served.js';

const ZONES = Number(process.env.BEAMFENCE_BENCH_ZONES ?? 3000);
const READERS = 4;

/** One solved fence under many ids: writing costs the same as if each were different. */
async function fill(db) {
  const wallops = JSON.parse(readFileSync(packagePath('test/fixtures/scenarios/wallops.json'), 'utf8'));
  const scenario = {
    ...wallops,
    station: { ...wallops.station, country: 'USA' },
    publication: { authority: 'Example authority' },
  };
  const { context, close } = await openService({ db, features: [], log: createLog('warn') });
  const geofence = readPublished((await context.solver.solve(scenario)).geojson);
  for (let first = 0; first < ZONES; first += 100) {
    const copies = Array.from({ length: Math.min(100, ZONES - first) }, (_, n) =>
      toSolved(scenario, { ...geofence, id: `zone-${first + n}` }),
    );
    await context.zones.putMany(copies, 'import');
  }
  await close();
}

/** The times of single reads, from a few readers at once, for as long as `work` takes. */
async function readsDuring(url, work) {
  let isDone = false;
  const timesMs = [];
  const readers = Array.from({ length: READERS }, async () => {
    while (!isDone) {
      const path = `/api/zones/zone-${(timesMs.length * 617) % ZONES}`;
      timesMs.push(await timeMs(async () => (await fetch(url + path)).arrayBuffer()));
    }
  });
  await work().finally(() => {
    isDone = true;
  });
  await Promise.all(readers);
  return timesMs;
}

async function measure(name, db) {
  await fill(db);
  const { url, pid, stop } = await spawnServer(db);
  const residentMb = async () =>
    Number((await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)])).stdout) / 1024;
  try {
    await readsDuring(url, () => sleep(1000));
    const quietMs = await readsDuring(url, () => sleep(3000));
    const beforeMb = await residentMb();
    let [peakMb, bytes, last, feedMs] = [beforeMb, 0, undefined, 0];
    const sampler = setInterval(async () => {
      const nowMb = await residentMb().catch(() => 0);
      peakMb = Math.max(peakMb, nowMb);
    }, 500);
    const busyMs = await readsDuring(url, async () => {
      feedMs = await timeMs(async () => {
        for await (last of (await fetch(`${url}/api/export?format=ed318`)).body) bytes += last.length;
      });
    }).finally(() => clearInterval(sampler));
    if (!Buffer.from(last).toString().endsWith('}\n') || bytes < 1000 * ZONES)
      throw new Error('the feed is not whole');
    show(`${name}: ED-318 of ${ZONES} zones, ${Math.round(bytes / 1e6)} MB`, feedMs / 1000, 's');
    show(`${name}: resident memory that it adds`, peakMb - beforeMb, 'MB', { atMost: 100 });
    show(`${name}: reading one zone before, p99`, percentile(quietMs, 0.99), 'ms');
    show(`${name}: reading one zone meanwhile, p99`, percentile(busyMs, 0.99), 'ms', { atMost: 50 });
  } finally {
    await stop();
  }
}

await onEachDatabase(measure);
