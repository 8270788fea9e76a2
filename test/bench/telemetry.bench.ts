// Every vehicle circles over or beside a fence. The load comes from this process, which shares the machine with
// the server. A batch's time counts from when it was due, so a server that falls behind cannot hide it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'undici';
import { seededRandom } from '../../src/base/random.js';
import { RAD_PER_DEG } from '../../src/base/units.js';
import { createLog } from '../../src/server/options.js';
import { openService } from '../../src/server/service.js';
import { toSolved } from '../../src/server/zones/solved.js';
import { median, percentile, show } from './measure.js';
import { buildFences, footprintOf, spreadAlongParallels, stockIndex } from './scattered-fences.js';
import { onEachDatabase, spawnServer } from './served.js';

const BATCH = 100;
/** Each vehicle reports once a second. A server that cannot hold a rate falls behind by more with every second. */
const USUAL = { vehicles: 10_000, seconds: 30, p99Ms: 100 };
const PEAK = { vehicles: 40_000, seconds: 20, p99Ms: 1000 };
/** The fleet joins over this time. Its events are counted, but its batches are not timed. */
const JOINING_SECONDS = 10;
/** As from a few gateways. Batches wait for a connection in order, and that wait is in their time. */
const CONNECTIONS = 32;
const WRITING_MS = 4000;
const SPEED_MPS = 15;
const M_PER_DEG = 111_320;

const random = seededRandom(6);
const fences = spreadAlongParallels(await buildFences(), 1000, random);
const footprints = fences.map(footprintOf);
const flights = Array.from({ length: PEAK.vehicles }, (_, n) => {
  const { westDeg, southDeg, eastDeg, northDeg } = footprints[n % fences.length];
  const lonDeg = westDeg + (eastDeg - westDeg) * (2 * random() - 0.5);
  const latDeg = southDeg + (northDeg - southDeg) * (2 * random() - 0.5);
  const heightM = fences[n % fences.length].station.groundEllipsoidM + 20 + Math.round(95 * random());
  const [radiusM, phase] = [200 + 800 * random(), 2 * Math.PI * random()];
  return (second) => {
    const angle = phase + (SPEED_MPS * second) / radiusM;
    const eastDeg = (radiusM * Math.cos(angle)) / M_PER_DEG / Math.cos(latDeg * RAD_PER_DEG);
    const northDeg = (radiusM * Math.sin(angle)) / M_PER_DEG;
    return [Math.round(1e7 * (lonDeg + eastDeg)) / 1e7, Math.round(1e7 * (latDeg + northDeg)) / 1e7, heightM];
  };
});
const firstSecondOf = (vehicle) => Math.floor(vehicle / BATCH) % JOINING_SECONDS;

/** The entries and exits that Turf finds in the same reports. */
function expectedEvents({ vehicles, seconds }) {
  const stock = stockIndex(fences);
  const expected = [];
  for (const [vehicle, flight] of flights.slice(0, vehicles).entries()) {
    let before = new Set();
    for (let second = firstSecondOf(vehicle); second < JOINING_SECONDS + seconds; second++) {
      const now = stock.zonesAt(...flight(second));
      for (const id of now) if (!before.has(id)) expected.push(`enter v${vehicle} ${id} ${second}`);
      for (const id of before) if (!now.has(id)) expected.push(`exit v${vehicle} ${id} ${second}`);
      before = now;
    }
  }
  return expected;
}

/** Written beforehand, so that the load takes as little as it can from the server. */
function writeBatches({ vehicles, seconds }, epochMs) {
  const batches = [];
  for (let second = 0; second < JOINING_SECONDS + seconds; second++) {
    const time = new Date(epochMs + 1000 * second).toISOString();
    for (let first = 0; first < vehicles; first += BATCH) {
      if (second < firstSecondOf(first)) continue;
      const reports = flights.slice(first, first + BATCH).map((flight, i) => {
        const [lonDeg, latDeg, heightM] = flight(second);
        return { vehicleId: `v${first + i}`, time, lonDeg, latDeg, heightM };
      });
      const body = Buffer.from(JSON.stringify({ heightReference: 'WGS84', reports }));
      batches.push({ second, dueAfterMs: 1000 * (second + first / vehicles), body });
    }
  }
  return batches;
}

/** Sends every batch when it is due, and gives the time that each took and the events in the answers. */
async function fly(batches, post, keyOf, epochMs) {
  const [timesMs, raised, requests] = [[], [], []];
  const startMs = performance.now() + epochMs - Date.now();
  for (const { second, dueAfterMs, body } of batches) {
    const dueMs = startMs + dueAfterMs;
    if (dueMs > performance.now()) await sleep(Math.ceil(dueMs - performance.now()));
    const answered = ({ events }) => {
      if (second >= JOINING_SECONDS) timesMs.push(performance.now() - dueMs);
      raised.push(...events.map(keyOf));
    };
    // A batch that fails counts as never answered.
    const failed = () => timesMs.push(Infinity);
    requests.push(post('/api/telemetry', body).then(answered, failed));
  }
  await Promise.all(requests);
  return { timesMs, raised };
}

async function measure(load, expected, name, db) {
  const { context, close } = await openService({ db, features: [], log: createLog('warn') });
  await context.zones.putMany(
    fences.map((fence) => toSolved({}, fence)),
    'import',
  );
  await close();

  const { url, headers, stop } = await spawnServer(db, { BEAMFENCE_ALLOW_HOSTS: '127.0.0.1' });
  const pool = new Pool(url, { connections: CONNECTIONS });
  async function post(path, sent) {
    const { statusCode, body } = await pool.request({ method: 'POST', path, headers, body: sent });
    if (statusCode >= 300) throw new Error(await body.text());
    return body.json();
  }
  const epochMs = Date.now() + WRITING_MS;
  const batches = writeBatches(load, epochMs);
  const keyOf = ({ type, timestamp, data }) =>
    `${type} ${data.vehicleId} ${data.zoneId} ${(Date.parse(timestamp) - epochMs) / 1000}`;
  const [streamed, delivered] = [new Set(), new Set()];
  const receiver = createServer(async (request, response) => {
    delivered.add(keyOf(JSON.parse(Buffer.concat(await request.toArray()))));
    response.writeHead(204).end();
  }).listen(0, '127.0.0.1');
  try {
    await once(receiver, 'listening');
    await post('/api/webhooks', JSON.stringify({ url: `http://127.0.0.1:${receiver.address().port}/` }));
    const stream = await pool.request({ method: 'GET', path: '/api/events', headers });
    createInterface(stream.body).on('line', (line) => {
      if (line.startsWith('data: ')) streamed.add(keyOf(JSON.parse(line.slice(6))));
    });

    const { timesMs, raised } = await fly(batches, post, keyOf, epochMs);
    let lost = [...new Set([...expected, ...raised])];
    const dueCount = lost.length;
    for (let wait = 0; wait < 300 && lost.length > 0; wait++) {
      await sleep(100);
      lost = lost.filter((key) => !streamed.has(key) || !delivered.has(key));
    }
    const extra = raised.filter((key) => /^(enter|exit) /.test(key)).length - expected.length;
    show(`${name}: ${load.vehicles} reports a second, in ${BATCH}s, p99`, percentile(timesMs, 0.99), 'ms', {
      atMost: load.p99Ms,
    });
    show(`${name}: the same, median of ${timesMs.length} batches`, median(timesMs), 'ms');
    show(`${name}: of ${dueCount} events, missed by stream or webhook`, lost.length, '', { atMost: 0 });
    show(`${name}: entries and exits beyond Turf's ${expected.length}`, extra, '', { atMost: 0 });
  } finally {
    await stop();
    await pool.close();
    receiver.close();
  }
}

const usualEvents = expectedEvents(USUAL);
await onEachDatabase((name, db) => measure(USUAL, usualEvents, name, db));
await onEachDatabase(async (name, db) => name === 'SQLite' && measure(PEAK, expectedEvents(PEAK), name, db));
