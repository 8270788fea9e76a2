import { copyFileSync, existsSync, renameSync, rmSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { beamfence } from '../support/cli.js';
import { at, boxFence } from '../support/made-up-fences.js';
import { testWith } from '../support/needs.js';
import { fakeClock, newDatabase, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { madeUpFence } from './made-up.js';

const features = ['zones', 'fleet'];
const check = (server) =>
  server.request('POST', '/api/check', { body: { heightReference: 'WGS84', positions: [at(10, 0, 150)] } });
const statuses = async (server, ...paths) =>
  (await Promise.all(paths.map((path) => server.get(path)))).map(({ status }) => status);
const warnings = ({ logs }) => logs.filter(({ level }) => level === 40).map(({ msg }) => msg);

test('a new database is announced, and refused if one was expected', async () => {
  const db = await newDatabase();
  const refused = await beamfence(['serve', '--port', '0', '--db', db, '--db-must-exist']);
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('no database here')]);
  expect([db, `${db}-token`].filter(existsSync)).toEqual([]);
  const first = await startServer({ db, features });
  expect(warnings(first)).toEqual([expect.stringContaining('created a new, empty database')]);
  expect((await check(first)).body.positions[0].unassessed).toMatchObject([{ cause: 'no-zones' }]);
  expect(warnings(await startServer({ db, features, dbMustExist: true }))).toEqual([]);
});

testWith('postgres')(
  'an empty PostgreSQL database is refused if one was expected, and left empty',
  async () => {
    const db = await newDatabase('postgres');
    for (const _ of [1, 2])
      await expect(startServer({ db, dbMustExist: true })).rejects.toThrow(/no database here/);
  },
);

test.each([
  ['deleted', (db) => rmSync(db)],
  ['without its log', (db) => rmSync(`${db}-wal`)],
  ['moved', (db) => renameSync(db, `${db}.moved`)],
  ['replaced', (db) => copyFileSync(db, `${db}.copy`) ?? renameSync(`${db}.copy`, db)],
])('with the SQLite file %s, nothing is acknowledged or called clear', async (_, harm) => {
  const db = await newDatabase();
  const server = await startServer({ db, features });
  await server.store(boxFence('box', 20));
  harm(db);
  const deleted = await server.delete('box');
  expect([deleted.status, deleted.body.detail]).toEqual([
    503,
    expect.stringContaining('deleted or replaced'),
  ]);
  expect((await check(server)).status).toBe(503);
  expect(await statuses(server, '/healthz', '/livez')).toEqual([503, 200]);
});

test.each([
  ['full', 'max_page_count = 1', 'max_page_count = 1000000'],
  ['read-only', 'query_only = 1', 'query_only = 0'],
])(
  'a SQLite database that is %s is not ready until that is mended, and can still be read',
  async (state, harm, mend) => {
    const server = await startServer({ db: await newDatabase(), features });
    const pragma = (text) =>
      server.context.db.connection().execute(async (db) => {
        // As a select, it is run outside a transaction, which a read-only database could not begin.
        const query = sql.raw(`pragma ${text}`).compile(db);
        await db.executeQuery({ ...query, query: db.selectFrom('store').toOperationNode() });
      });
    await server.store(boxFence('box', 10));
    await pragma(harm);
    await expect(server.store(madeUpFence('large', { layers: 100 }))).rejects.toMatchObject({ status: 503 });
    expect((await server.get('/healthz')).body).toMatchObject({
      status: 503,
      detail: `The database is ${state}.`,
    });
    expect((await check(server)).body.positions[0].status).toBe('inside');
    await pragma(mend);
    expect((await server.get('/healthz')).body).toMatchObject({ status: 'ok', revision: 1 });
  },
);

testWith('postgres')(
  'a PostgreSQL database that becomes read-only is not ready, before any write',
  async () => {
    const db = await newDatabase('postgres');
    const server = await startServer({ db, features: ['zones'], clock: fakeClock() });
    await server.store(boxFence('box', 10));
    // The pool has no more than ten sessions.
    const readOnly = sql`select set_config('default_transaction_read_only', 'on', false), pg_sleep(0.2)`;
    await Promise.all(Array.from({ length: 10 }, () => readOnly.execute(server.context.db)));
    expect((await server.get('/healthz')).body).toMatchObject({
      status: 503,
      detail: 'The database is read-only.',
    });
    expect((await server.delete('box')).status).toBe(503);
    expect(await statuses(server, '/api/zones/box')).toEqual([200]);
  },
);

testOnBoth('a write that cannot get its lock in time gets 503, and the next succeeds', async (db) => {
  const [server, other] = [
    await startServer({ db, features: ['zones'], limits: { databaseSeconds: 1 } }),
    await startServer({ db, features: [] }),
  ];
  await other.store(boxFence('box', 10));
  const holding = await other.context.db.startTransaction().execute();
  await holding.updateTable('store').set({ revision: 1 }).execute();
  const refused = await server.delete('box');
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
  await holding.rollback().execute();
  expect((await server.delete('box')).headers.get('beamfence-revision')).toBe('2');
});

test('probes are never rate-limited', async () => {
  const server = await startServer({ features, limits: { requestsPerMinute: 1 } });
  await server.get('/api/zones');
  expect(await statuses(server, '/api/zones', '/healthz', '/healthz', '/livez')).toEqual([
    429, 200, 200, 200,
  ]);
});

test('a token that could be guessed is warned of, and not logged', async () => {
  const server = await startServer({ features: [], token: 'Q', fleetToken: 'z'.repeat(40) });
  expect(warnings(server)).toEqual(
    ['operator', 'fleet'].map((role) => expect.stringContaining(`${role} token is weak`)),
  );
  expect(JSON.stringify(server.logs)).not.toContain('zzz');
});

const corrupt = ({ context }, table, column, from, to) =>
  sql`update ${sql.table(table)} set ${sql.ref(column)} = replace(${sql.ref(column)}, ${from}, ${to})`.execute(
    context.db,
  );

testOnBoth(
  'a changed digit in a stored fence is never served, and storing the zone again mends it',
  async (db) => {
    const first = await startServer({ db, features });
    await first.store(boxFence('box', 10));
    await corrupt(first, 'revisions', 'geojson', '10.01,', '9.991,');
    const clock = fakeClock();
    const server = await startServer({ db, clock, features: [...features, 'ogc'] });
    // The scrub finds it before anyone asks.
    await clock.advance(0);
    expect((await server.get('/metrics')).text).toContain('beamfence_damaged_zones 1\n');
    const paths = ['', '?format=kml', '/report'].map((rest) => `/api/zones/box${rest}`);
    expect(await statuses(server, ...paths)).toEqual([503, 503, 503]);
    // These come from the packed copy, which is sound.
    expect((await server.get('/ogc/collections/zones/items')).text).toContain('10.01,');
    expect((await check(server)).body.positions[0].status).toBe('inside');

    // With the packed copy damaged too, nothing is left to answer from.
    await corrupt(first, 'packedFences', 'content', '200', '120');
    const blind = await startServer({ db, features });
    expect((await check(blind)).body).toMatchObject({
      status: 503,
      detail: expect.stringContaining('"box"'),
    });
    expect(await statuses(blind, '/healthz')).toEqual([503]);
    await blind.store(boxFence('box', 10));
    expect((await check(blind)).body.positions[0].status).toBe('inside');
    expect((await server.get('/metrics')).text).toContain('beamfence_damaged_zones 0\n');
  },
);

testOnBoth('a damaged packed copy or summary is made again from the fence', async (db) => {
  const first = await startServer({ db, features });
  const { zone } = await first.store(boxFence('box', 10));
  await corrupt(first, 'packedFences', 'content', '200', '120');
  await corrupt(first, 'zones', 'summary', 'Deg":10', 'Deg":70');
  const server = await startServer({ db, features });
  expect((await check(server)).body.positions[0].status).toBe('inside');
  expect((await server.get('/api/zones?bbox=9,-1,11,1', { token: TOKEN })).body.zones).toEqual([zone]);
});
