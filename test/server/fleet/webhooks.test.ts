import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook } from 'standardwebhooks';
import { expect, test, vi } from 'vitest';
import { systemClock } from '../../../src/server/clock.js';
import { boxFence } from '../../support/made-up-fences.js';
import { newDatabase, testOnBoth } from '../../support/server.js';
import { reportAt, startFleet, startReceiver } from './fleet.js';

const settings = { allowHosts: '127.0.0.1' };
const subscribe = async (server, url, extra = {}) =>
  (await server.call('POST', '/api/webhooks', { url, ...extra })).body;
const hooks = async (server) => (await server.call('GET', '/api/webhooks')).body.webhooks;
const types = (receiver) => receiver.requests.map(({ event }) => event.type);

/** Runs the jobs that are due, without moving the clock, until the webhooks are as expected. */
const settle = (server, expected) =>
  vi.waitFor(
    async () => {
      await server.clock.advance(0);
      expect(await hooks(server)).toMatchObject(expected);
    },
    { timeout: 10_000, interval: 10 },
  );

testOnBoth(
  'the reference library accepts the signature of each delivery, and two replicas send it once',
  async (db) => {
    const servers = [
      await startFleet({ db, settings, clock: systemClock }),
      await startFleet({ db, settings, clock: systemClock }),
    ];
    const receiver = await startReceiver();
    const { secret } = await subscribe(servers[0], receiver.url);
    await servers[1].store(boxFence());
    await servers[1].send([reportAt(0, 10, { time: new Date().toISOString(), vehicleId: 'Drohne ü' })]);
    await vi.waitFor(async () => expect(await hooks(servers[1])).toMatchObject([{ deliveredId: 2 }]), {
      timeout: 10_000,
    });
    const verified = receiver.requests.map(
      ({ body, headers }) => new Webhook(secret).verify(body, headers).type,
    );
    expect(verified.sort()).toEqual(['enter', 'zone.updated']);
    const shown = JSON.stringify([await hooks(servers[0]), servers.map(({ logs }) => logs)]);
    expect(shown).not.toContain(secret.slice(6));
  },
);

testOnBoth(
  'a failed delivery is tried again with the same id, ever more slowly, and survives a restart',
  async (db) => {
    let status = 500;
    const receiver = await startReceiver(() => status);
    const first = await startFleet({ db, settings });
    const { clock } = first;
    await first.store(boxFence());
    await subscribe(first, receiver.url);
    await first.fly([reportAt(0, 10), reportAt(1, 9.98)]);
    for (let failures = 1; failures <= 4; failures++) {
      await settle(first, [
        { state: 'retrying', failures, deliveredId: 1, lastError: 'the receiver answered 500' },
      ]);
      const waitMs = Date.parse((await hooks(first))[0].retryAt) - clock.nowMs();
      expect(waitMs / 2 ** (failures - 1)).toSatisfy((firstMs) => firstMs >= 1000 && firstMs <= 1250);
      expect(receiver.requests).toHaveLength(failures);
      if (failures === 4) await first.close();
      clock.jump(waitMs + 1000);
    }
    status = 200;
    await settle(await startFleet({ db, settings, clock }), [{ state: 'active', deliveredId: 3 }]);
    expect(types(receiver)).toEqual([...Array(5).fill('enter'), 'exit']);
    expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(2);
  },
);

test('a receiver that never answers holds up no other, and is sent its event again after a shutdown', async () => {
  const db = await newDatabase();
  const [stuck, quick] = [await startReceiver(() => new Promise(() => undefined)), await startReceiver()];
  const server = await startFleet({ db, settings });
  await server.store(boxFence());
  await subscribe(server, stuck.url);
  server.clock.jump(1);
  await subscribe(server, quick.url);
  for (const [i, lonDeg] of [10, 9.98].entries()) {
    await server.fly([reportAt(i, lonDeg)]);
    await settle(server, [{ deliveredId: 1 }, { deliveredId: i + 2 }]);
  }
  await server.close();
  await (await startFleet({ db, settings, clock: server.clock })).clock.advance(0);
  await vi.waitFor(
    () =>
      expect([types(stuck), types(quick)]).toEqual([
        ['enter', 'enter'],
        ['enter', 'exit'],
      ]),
    { timeout: 10_000 },
  );
});

test("vehicles are sent side by side, each one's events in order, and none is lost when some requests fail", async () => {
  const open = new Set();
  const accepted = new Map();
  let [mostOpen, overlaps] = [0, 0];
  const receiver = await startReceiver(async ({ event }) => {
    const { vehicleId } = event.data;
    const fails = receiver.requests.length % 37 === 0;
    overlaps += Number(open.has(vehicleId));
    mostOpen = Math.max(mostOpen, open.add(vehicleId).size);
    await sleep(5);
    open.delete(vehicleId);
    if (!fails) accepted.set(vehicleId, (accepted.get(vehicleId) ?? new Set()).add(event.type));
    return fails ? 503 : 200;
  });
  const server = await startFleet({ settings });
  await server.store(boxFence());
  await subscribe(server, receiver.url);
  const ids = Array.from({ length: 30 }, (_, i) => `v${i}`);
  await server.send(
    ids.flatMap((vehicleId) => [10, 9.98, 10.02].map((lonDeg, i) => reportAt(i, lonDeg, { vehicleId }))),
  );
  await vi.waitFor(
    async () => {
      await server.clock.advance(1000);
      expect(await hooks(server)).toMatchObject([{ deliveredId: 91 }]);
    },
    { timeout: 20_000, interval: 10 },
  );
  expect(ids.map((id) => [...accepted.get(id)].join())).toEqual(ids.map(() => 'enter,exit,cross'));
  expect([overlaps, mostOpen > 1, mostOpen <= 8]).toEqual([0, true, true]);
});

test('410 ends a webhook, Retry-After is heeded, and a redirect is a failure that is not followed', async () => {
  const server = await startFleet({ settings });
  const target = await startReceiver();
  for (const answer of [410, [429, { 'retry-after': '120' }], [307, { location: target.url }]]) {
    await subscribe(server, (await startReceiver(() => answer)).url);
    server.clock.jump(1);
  }
  await server.store(boxFence());
  const retryAt = new Date(server.clock.nowMs() + 120_000).toISOString();
  await settle(server, [{ state: 'gone' }, { retryAt }, { lastError: 'the receiver answered 307' }]);
  expect(target.requests).toEqual([]);
});

test('a webhook gets only its types, can start in the past, and gets nothing once deleted', async () => {
  const server = await startFleet({ settings });
  const [receiver, witness] = [await startReceiver(), await startReceiver()];
  await server.store(boxFence());
  await server.fly([reportAt(0, 10), reportAt(1, 9.98)]);
  const { id } = await subscribe(server, receiver.url, { types: ['enter'], after: 0 });
  await settle(server, [{ deliveredId: 3 }]);
  const remove = async () => (await server.call('DELETE', `/api/webhooks/${id}`)).status;
  expect([await remove(), await remove()]).toEqual([204, 404]);
  await subscribe(server, witness.url);
  await server.fly([reportAt(2, 10)]);
  await settle(server, [{ deliveredId: 4 }]);
  expect([types(receiver), types(witness)]).toEqual([['enter'], ['enter']]);
});

test('plain http and private addresses are refused unless allowed, also for a webhook made while they were', async () => {
  const db = await newDatabase();
  const receiver = await startReceiver();
  const lenient = await startFleet({ db, settings });
  await subscribe(lenient, receiver.url);
  await lenient.close();
  const strict = await startFleet({ db });
  for (const url of [receiver.url, receiver.url.replace('http:', 'https:'), 'not a URL']) {
    expect(await subscribe(strict, url)).toMatchObject({ status: 422, problems: [{ place: 'url' }] });
  }
  await strict.store(boxFence());
  await settle(strict, [{ state: 'retrying', lastError: expect.stringContaining('BEAMFENCE_ALLOW_HOSTS') }]);
  expect(receiver.requests).toEqual([]);
});
