import { copyFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { at, boxFence } from '../support/made-up-fences.js';
import { testWith } from '../support/needs.js';
import { FLEET_TOKEN, newDatabase, startServer } from '../support/server.js';
import { startPrimary, startStandby } from './cluster.js';
import { openStream } from './fleet/fleet.js';
import { serveProcess } from './process.js';

const features = ['zones', 'fleet', 'ogc'];
const PATIENCE_MS = 60_000;

/** The verdict in the middle of the `boxFence` at a longitude, or the HTTP status of a refusal. */
async function verdictAt(server, lonDeg) {
  const body = { heightReference: 'WGS84', positions: [at(lonDeg, 0, 150)] };
  const answer = await server.request('POST', '/api/check', { body });
  return answer.status === 200 ? answer.body.positions[0].status : answer.status;
}

const statusOf = async (server, path) => (await server.request('GET', path)).status;
const untilReady = (server) =>
  vi.waitFor(async () => expect(await statusOf(server, '/healthz')).toBe(200), PATIENCE_MS);
const changesSince = (server, { revision, store }) =>
  server.get(`/api/changes?since=${revision}&store=${store}`);
const cursorOf = async (server) => (await server.get('/api/changes')).body;

testWith('initdb')(
  'after a failover that loses a write, no replica answers from the lost history',
  async () => {
    const primary = await startPrimary();
    const start = () => startServer({ db: primary.url, features, limits: { databaseSeconds: 30 } });
    const [writer, asleep] = [await start(), await start()];
    await writer.store(boxFence('kept', 10));
    const shared = await cursorOf(asleep);
    const standby = await startStandby(primary);
    await standby.crash();
    await writer.store(boxFence('lost', 11));
    const lost = await cursorOf(asleep);
    expect([lost.revision, await verdictAt(asleep, 11)]).toEqual([2, 'inside']);
    await asleep.get('/ogc/collections/stations/items');

    await primary.crash();
    expect([await verdictAt(writer, 12), await statusOf(writer, '/healthz')]).toEqual([503, 503]);
    await standby.start(primary.port);
    expect(await verdictAt(writer, 11)).toBe(503);
    expect((await writer.get('/healthz')).body.detail).toContain('standby');

    // One replica sees the revision go back to 1. The other never does, and finds it at 2 as before.
    const looking = vi.spyOn(asleep.context.zones, 'head').mockRejectedValue(new Error('asleep'));
    await standby.promote();
    await untilReady(writer);
    expect((await changesSince(writer, lost)).status).toBe(410);
    expect((await writer.store(boxFence('new', 12))).revision).toBe(2);
    expect(await verdictAt(asleep, 12)).toBe(503);
    looking.mockRestore();

    for (const replica of [writer, asleep]) {
      expect(await Promise.all([12, 10, 11].map((lonDeg) => verdictAt(replica, lonDeg)))).toEqual([
        'inside',
        'inside',
        'clear',
      ]);
      expect((await replica.get('/api/zones')).body.zones.map(({ id }) => id)).toEqual(['kept', 'new']);
      const { features: stations } = (await replica.get('/ogc/collections/stations/items')).body;
      expect(stations.map(({ id }) => id)).toEqual(['kept', 'new']);
      expect((await changesSince(replica, lost)).status).toBe(410);
      expect((await changesSince(replica, shared)).body.changes.map(({ id }) => id)).toEqual(['new']);
      // Event 2 was lost, so a reader that had it must not be given the next one as if nothing had happened.
      const resumed = await openStream(replica, '', { 'last-event-id': '2' });
      expect(await resumed.take(2)).toMatchObject([{ event: 'gap' }, { data: { zoneId: 'new' } }]);
      const whole = await (await openStream(replica, '?after=0')).take(3);
      expect(whole.map(({ event }) => event)).toEqual(['zone.updated', 'gap', 'zone.updated']);
      expect((await replica.get('/metrics')).text).toContain('beamfence_lost_histories_total 1\n');
      expect(replica.logs).toContainEqual(expect.objectContaining({ level: 50, zones: ['lost'] }));
    }
  },
);

testWith('initdb')('a frozen database hangs no request, and does not hold up SIGTERM', async () => {
  const cluster = await startPrimary();
  const filler = await startServer({ db: cluster.url, features });
  await filler.store(boxFence('box', 10));
  await filler.close();
  const server = await serveProcess(['--db', cluster.url], { env: { BEAMFENCE_FLEET_TOKEN: FLEET_TOKEN } });
  const reports = [{ vehicleId: 'drone', time: new Date().toISOString(), ...at(11, 0, 150) }];
  const askAll = () =>
    Promise.all([
      statusOf(server, '/healthz'),
      verdictAt(server, 11),
      server
        .request('POST', '/api/telemetry', {
          token: FLEET_TOKEN,
          body: { heightReference: 'WGS84', reports },
        })
        .then(({ status }) => status),
      statusOf(server, '/api/zones/box'),
      statusOf(server, '/livez'),
    ]);
  const WELL = [200, 'clear', 200, 200, 200];
  expect(await askAll()).toEqual(WELL);

  // The connections freeze, and the server replaces them by itself.
  await cluster.freeze({ whole: false });
  await vi.waitFor(async () => expect(await askAll()).toEqual(WELL), PATIENCE_MS);
  cluster.thaw();

  await cluster.freeze({ whole: true });
  const startMs = performance.now();
  const [answers, metrics] = await Promise.all([askAll(), server.request('GET', '/metrics')]);
  expect(answers).toEqual([503, 503, 503, 503, 200]);
  // This measures deadlines, and not speed.
  expect(performance.now() - startMs).toBeLessThan(10_000);
  expect(metrics.text).toContain('beamfence_ready 0\n');
  expect(Number(/^beamfence_replica_lag_seconds (.+)/m.exec(metrics.text)[1])).toBeGreaterThan(0);
  expect(await server.stop('SIGTERM')).toBe(0);
});

test('a cursor from before a restore gets 410 once its number is used again, and an older one goes on', async () => {
  const db = await newDatabase();
  const live = async (path, ids) => {
    const server = await startServer({ db: path, features: ['zones'] });
    for (const id of ids) await server.store(boxFence(id, 10));
    return { ...server, cursor: await cursorOf(server) };
  };
  const first = await live(db, ['a']);
  await first.close();
  copyFileSync(db, `${db}.backup`);
  const second = await live(db, ['b']);
  expect((await changesSince(second, first.cursor)).body.changes).toMatchObject([{ id: 'b' }]);

  const restored = await live(`${db}.backup`, ['c', 'd']);
  expect((await changesSince(restored, second.cursor)).status).toBe(410);
  expect((await changesSince(restored, first.cursor)).body.changes).toMatchObject([{ id: 'c' }, { id: 'd' }]);
  expect((await changesSince(restored, { revision: 0, store: 'another' })).status).toBe(410);
});
