// Kills a busy server again and again, and then looks for everything that it had acknowledged.
//   npm run build && npx tsx test/soak/kills.ts [KILLS] [SQLite|PostgreSQL]
// It uses SQLite, and then PostgreSQL if BEAMFENCE_TEST_POSTGRES is set. 200 kills take some minutes on each.
// SIGTERM ends the kills early, and the count is of those that were made.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { show } from '../bench/measure.js';
import { onEachDatabase, spawnServer } from '../bench/served.js';
import { quickScenario } from '../server/made-up.js';

const KILLS = Number(process.argv[2] ?? 200);
const ENV = { BEAMFENCE_ALLOW_HOSTS: '127.0.0.1', BEAMFENCE_VEHICLE_TTL: '86400' };
/** The kill comes at a random time up to this long after the first write of a run has been acknowledged. */
const LONGEST_RUN_MS = 1000;
/** The dead server's lease on the webhooks must run out first. */
const WEBHOOK_WAIT_MS = 300_000;
const VEHICLES = 10;
/** The paper's station looks straight up: 620 m is in its beam, and 5,000 m is over its fence. */
const ABOVE_THE_DISH = { lonDeg: -80.4139, latDeg: 37.2296 };

let isStopped = false;
process.once('SIGTERM', () => (isStopped = true));

class Killed extends Error {}

async function start(db) {
  const { url, headers, stop } = await spawnServer(db, ENV);
  async function call(method, path, body = undefined) {
    const answer = await fetch(url + path, { method, headers, body: JSON.stringify(body) })
      .then(async (response) => ({
        status: response.status,
        headers: response.headers,
        text: await response.text(),
      }))
      .catch(() => Promise.reject(new Killed()));
    if (answer.status >= 300 && answer.status !== 404) throw new Error(`${method} ${path}: ${answer.text}`);
    return { ...answer, body: answer.text && JSON.parse(answer.text) };
  }
  return { url, headers, stop, call };
}

/** Each of these runs until the server dies, and notes only what was acknowledged. */
function workers(server, acknowledged, onWrite) {
  const note = (id, { status, headers }, name = undefined) => {
    if (status !== 404)
      acknowledged.writes.push({ id, revision: Number(headers.get('beamfence-revision')), name });
  };
  async function edit(id) {
    const name = `write ${acknowledged.writes.length}`;
    note(id, await server.call('PUT', `/api/zones/${id}`, quickScenario({ id, name })), name);
    onWrite();
    note(id, await server.call('DELETE', `/api/zones/${id}`));
  }
  async function review() {
    const { body: draft } = await server.call('POST', '/api/zones/reviewed/restore?draft=true', {
      revision: 2,
    });
    acknowledged.drafts.add(draft.draftId);
    if (Math.random() < 0.2) return;
    // If the answer to this is lost, the draft may rightly be there or gone.
    acknowledged.drafts.delete(draft.draftId);
    const { body } = await server.call('POST', `/api/drafts/${draft.draftId}/approve`);
    acknowledged.writes.push({ id: 'reviewed', revision: body.revision, name: 'reviewed' });
    onWrite();
  }
  async function fly() {
    await sleep(20);
    const reports = Array.from({ length: VEHICLES }, (_, n) => ({
      vehicleId: `drone-${n}`,
      time: new Date().toISOString(),
      ...ABOVE_THE_DISH,
      heightM: Math.random() < 0.5 ? 620 : 5000,
    }));
    const batch = { heightReference: 'WGS84', approachSeconds: 0, reports };
    acknowledged.events.push(...(await server.call('POST', '/api/telemetry', batch)).body.events);
  }
  return [() => edit('a'), () => edit('b'), review, fly].map(async (step) => {
    try {
      for (;;) await step();
    } catch (error) {
      if (!(error instanceof Killed)) throw error;
    }
  });
}

/** The whole event log, by id. It ends with the deletion of the zone `paper`. */
async function readLog({ url, headers }) {
  const { body } = await fetch(`${url}/api/events?after=0`, { headers });
  const log = new Map();
  let rest = '';
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    const blocks = (rest + text).split('\n\n');
    rest = blocks.pop();
    for (const block of blocks) {
      const [, id, data] = /^id: (\d+)\nevent: .*\ndata: (.*)$/.exec(block) ?? [];
      if (data === undefined) continue;
      const event = JSON.parse(data);
      log.set(Number(id), event);
      if (event.type === 'zone.deleted' && event.data.zoneId === 'paper') return log;
    }
  }
  throw new Error('the stream of events ended early');
}

async function audit(name, server, { writes, events, drafts }, delivered) {
  await server.call('DELETE', '/api/zones/paper');
  const log = await readLog(server);
  const announced = new Set([...log.values()].map(({ data }) => `${data.zoneId} ${data.revision}`));
  let lostWrites = writes.length - new Set(writes.map(({ revision }) => revision)).size;
  for (const { id, revision, name: zoneName } of writes) {
    const path = `/api/zones/${id}`;
    const [stored] = (await server.call('GET', `${path}/revisions?before=${revision + 1}&limit=1`)).body
      .revisions;
    const fence = (await server.call('GET', `${path}?revision=${revision}`)).body.beamfence?.zones[0];
    if (stored?.revision !== revision || fence?.name !== zoneName || !announced.has(`${id} ${revision}`))
      lostWrites++;
  }
  for (const id of drafts) if ((await server.call('GET', `/api/drafts/${id}`)).status !== 200) lostWrites++;
  const lostEvents = events.filter(({ id, ...event }) => !isDeepStrictEqual(log.get(id), event)).length;

  const last = new Map();
  let outOfTurn = 0;
  for (const { type, data } of log.values()) {
    if (data.zoneId !== 'paper' || !['enter', 'exit'].includes(type)) continue;
    if (type === (last.get(data.vehicleId) ?? 'exit')) outOfTurn++;
    last.set(data.vehicleId, type);
  }
  const undelivered = () => [...log.keys()].filter((id) => !delivered.has(id)).length;
  for (const endMs = Date.now() + WEBHOOK_WAIT_MS; undelivered() > 0 && Date.now() < endMs; )
    await sleep(1000);

  const none = { atMost: 0 };
  show(`${name}: lost of ${writes.length + drafts.size} acknowledged writes`, lostWrites, '', none);
  show(`${name}: lost of ${events.length} acknowledged events`, lostEvents, '', none);
  show(`${name}: entries and exits out of turn`, outOfTurn, '', none);
  show(`${name}: never sent to the webhook, of ${log.size} events`, undelivered(), '', none);
}

await onEachDatabase(async (name, db) => {
  if (name !== (process.argv[3] ?? name)) return;
  const delivered = new Set();
  const receiver = createServer((request, response) => {
    delivered.add(Number(String(request.headers['webhook-id']).split('_').at(-1)));
    request.resume().on('end', () => response.writeHead(204).end());
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  const acknowledged = { writes: [], events: [], drafts: new Set() };
  let server = await start(db);
  try {
    await server.call('POST', '/api/webhooks', { url: `http://127.0.0.1:${receiver.address().port}/` });
    for (const id of ['paper', 'reviewed'])
      await server.call('PUT', `/api/zones/${id}`, quickScenario({ id, name: id }));
    let kills = 0;
    while (kills < KILLS && !isStopped) {
      let running: Promise<unknown>;
      await new Promise((resolve, reject) => {
        running = Promise.all(workers(server, acknowledged, resolve));
        running.then(() => reject(new Error('the server died by itself')), reject);
      });
      await sleep(LONGEST_RUN_MS * Math.random());
      await server.stop('SIGKILL');
      await running;
      server = await start(db);
      if (++kills % 20 === 0) console.error(`${name}: ${kills} kills`);
    }
    await audit(`${name}, ${kills} kills`, server, acknowledged, delivered);
  } finally {
    await server.stop();
    receiver.close();
  }
});
