import { copyFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { LEASE_MS, Lease } from '../../src/server/store/lease.js';
import { testWith } from '../support/needs.js';
import { administer, fakeClock, newDatabase, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { madeUpFence, quickScenario } from './made-up.js';
import { serveProcess } from './process.js';

const twoReplicas = (options) =>
  Promise.all([0, 1].map(() => startServer({ features: ['zones'], ...options })));

testOnBoth('of two writers with the same ETag, one gets 412', async (db) => {
  const replicas = await twoReplicas({ db });
  let { etag } = await replicas[0].store(madeUpFence('paper'));
  for (let round = 0; round < 3; round++) {
    const answers = await Promise.all(
      replicas.map((replica, index) =>
        replica.put(quickScenario({ name: `by ${index}` }), { 'if-match': etag }),
      ),
    );
    const statuses = answers.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([200, 412]);
    const stored = await replicas[0].get('/api/zones/paper/scenario');
    expect(stored.body.name).toBe(`by ${statuses.indexOf(200)}`);
    etag = stored.headers.get('etag');
  }
});

testOnBoth('writers on two replicas get numbers without gaps, and a follower misses nothing', async (db) => {
  const replicas = await twoReplicas({ db });
  await replicas[0].store(madeUpFence('z0'));
  const followed = new Map();
  await replicas[1].context.feed.follow((changes) => {
    for (const { id, geofence } of changes) followed.set(id, geofence?.name);
  });
  expect([...followed]).toEqual([['z0', 'Station z0']]);

  const written = await Promise.all(
    Array.from({ length: 30 }, (_, n) =>
      replicas[n % 2].store(madeUpFence(`z${n % 7}`, { name: `write ${n}` })),
    ),
  );
  written.sort((a, b) => a.revision - b.revision);
  expect(written.map(({ revision }) => revision)).toEqual(Array.from({ length: 30 }, (_, n) => n + 2));
  expect((await replicas[1].get('/api/zones')).body.zones).toHaveLength(7);

  await replicas[0].delete('z3');
  expect((await replicas[1].get('/api/zones/z3')).status).toBe(404);
  const expected = new Map([...written.map(({ id, zone }) => [id, zone.name]), ['z3', undefined]]);
  await vi.waitFor(() => expect(followed).toEqual(expected), 10_000);
});

test('a follower that fails is given the same changes again, and the write stands', async () => {
  const server = await startServer({ features: ['zones'] });
  const seen = [];
  let failing = true;
  await server.context.feed.follow((changes) => {
    if (failing) throw new Error('out of order');
    seen.push(...changes.map(({ id }) => id));
  });
  await server.store(madeUpFence('a'));
  expect((await server.get('/healthz')).status).toBe(503);
  failing = false;
  expect((await server.get('/healthz')).body).toMatchObject({ status: 'ok', revision: 1 });
  expect(seen).toEqual(['a']);
});

testOnBoth('after SIGKILL during a stream of writes, every acknowledged revision is there', async (db) => {
  const server = await serveProcess(['--db', db]);
  const acknowledged = [];
  const write = async (writer) => {
    for (let n = 0; ; n++) {
      const body = quickScenario({ id: `w${writer}-${n % 2}`, name: `write ${n}` });
      const answer = await server
        .request('PUT', `/api/zones/${body.id}`, { token: TOKEN, body })
        .catch(() => {});
      if (answer === undefined) return;
      expect(answer.status).toBeLessThan(300);
      // The kill follows an acknowledgement at once, with the other writers in full flow.
      if (acknowledged.push(answer.body) === 12) await server.stop('SIGKILL');
    }
  };
  await Promise.all([0, 1, 2].map(write));

  const restarted = await startServer({ db, features: ['zones'] });
  expect(acknowledged.length).toBeGreaterThanOrEqual(12);
  for (const { id, revision, etag, name } of acknowledged) {
    const { headers, body } = await restarted.get(`/api/zones/${id}?revision=${revision}`);
    expect([headers.get('etag'), body.beamfence.zones[0].name]).toEqual([etag, name]);
  }
  const { revision } = await restarted.context.zones.head();
  expect((await restarted.store(madeUpFence('after'))).revision).toBe(revision + 1);
});

testOnBoth("a write that has waited for another replica's lock is committed", async (db) => {
  const [first, second] = (await twoReplicas({ db, features: [] })).map(({ context }) => context.db);
  const addOne = (to) =>
    to
      .updateTable('store')
      .set((row) => ({ revision: row('revision', '+', 1) }))
      .execute();
  const holding = await first.startTransaction().execute();
  await addOne(holding);
  const waiting = addOne(second);
  await sleep(50);
  await holding.commit().execute();
  await waiting;
  expect(await first.selectFrom('store').select('revision').execute()).toEqual([{ revision: 2 }]);
});

test('after a clean shutdown, the SQLite file alone holds every zone', async () => {
  const db = await newDatabase();
  const server = await startServer({ db, features: [] });
  await server.store(madeUpFence('a'));
  await server.close();
  copyFileSync(db, `${db}.copy`);
  expect(
    (await (await startServer({ db: `${db}.copy`, features: ['zones'] })).get('/api/zones/a')).status,
  ).toBe(200);
});

testOnBoth('a lease has one holder, until it is released or runs out', async (db) => {
  const clock = fakeClock();
  const replicas = await twoReplicas({ db, features: [] });
  const leases = replicas.map(({ context }) => new Lease(context.db, clock, 'work'));
  const held = await Promise.all(leases.map((lease) => lease.hold()));
  expect(held.toSorted()).toEqual([false, true]);
  const [first, second] = held[0] ? leases : leases.toReversed();

  clock.jump(LEASE_MS - 1);
  expect([await second.hold(), await first.hold()]).toEqual([false, true]);
  clock.jump(LEASE_MS);
  expect([await second.hold(), await first.hold()]).toEqual([true, false]);
  await first.release();
  expect(await first.hold()).toBe(false);
  await second.release();
  expect(await first.hold()).toBe(true);
});

testOnBoth('an exclusive job runs on one replica, outlives its errors, and moves at shutdown', async (db) => {
  const clock = fakeClock();
  const replicas = await twoReplicas({ db, clock, features: [] });
  const runs = [];
  for (const [index, { context }] of replicas.entries()) {
    const run = async () => {
      if (runs.push(index) === 2) throw new Error('a bad run');
    };
    context.job({ name: 'work', everyMs: 20_000, exclusive: true, run });
  }
  await clock.advance(60_000);
  expect(runs).toEqual([0, 0, 0, 0]);
  expect(replicas[0].logs).toContainEqual(expect.objectContaining({ job: 'work', level: 50 }));
  await replicas[0].close();
  await clock.advance(20_000);
  expect(runs).toEqual([0, 0, 0, 0, 1]);
});

test('a long job keeps its lease, and is told when it has lost it', async () => {
  const clock = fakeClock();
  const { context } = await startServer({ clock, features: [] });
  const rival = new Lease(context.db, clock, 'work');
  const seen = [];
  async function run(signal) {
    await clock.advance(3 * LEASE_MS);
    seen.push(await rival.hold(), signal.aborted);
    clock.jump(LEASE_MS);
    seen.push(await rival.hold());
    await clock.advance(0);
    seen.push(signal.aborted);
  }
  context.job({ name: 'work', everyMs: 1e9, exclusive: true, run });
  await clock.advance(0);
  expect(seen).toEqual([false, false, true, true]);
});

testOnBoth('a database that a later release wrote is refused', async (db) => {
  const { context, close } = await startServer({ db, features: [] });
  await context.db.updateTable('migrations').set({ applied: 99 }).execute();
  await close();
  await expect(startServer({ db, features: [] })).rejects.toThrow(/a later release/);
});

testWith('postgres')('the server carries on after PostgreSQL drops its connections', async () => {
  const db = await newDatabase('postgres');
  const server = await startServer({ db, features: ['zones'] });
  await server.store(madeUpFence('a'));
  await administer('select pg_terminate_backend(pid) from pg_stat_activity where application_name = $1', [
    new URL(db).searchParams.get('application_name'),
  ]);
  await vi.waitFor(
    () => expect(server.logs.map(({ msg }) => msg)).toContain('lost a database connection'),
    10_000,
  );
  await vi.waitFor(async () => expect((await server.get('/api/zones/a')).status).toBe(200), 10_000);
});
