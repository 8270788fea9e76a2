// Each release leaves a database in test/fixtures/databases, and every later one must open it whole.
// To add one, with its name: BEAMFENCE_WRITE_DATABASE=0.2.0 npx vitest run test/server/releases.test.ts
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { booleanPointInPolygon } from '@turf/turf';
import Database from 'libsql';
import pg from 'pg';
import { Webhook } from 'standardwebhooks';
import { expect, test, vi } from 'vitest';
import { packagePath } from '../../src/node/package.js';
import { loadFeatures } from '../../src/server/features.js';
import { CORE_MIGRATIONS } from '../../src/server/store/migrations.js';
import { startUtm } from '../publish/f3548/stand-in-dss.js';
import { scratchFolder } from '../support/cli.js';
import { fakeClock, newDatabase, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { startReceiver } from './fleet/fleet.js';
import { followingPasses, PATTERN_CSV, quickScenario, withPatternFile, writeLevelTile } from './made-up.js';

const FOLDER = packagePath('test/fixtures/databases');
const NOW = '2027-01-01T06:00:00Z';
const WEBHOOK_SECRET = `whsec_${btoa('made up for the tests alone')}`;
const SMALL = { layers: 2, maxVertices: 12 };
/** 20 m above the antenna of the paper's station, which looks straight up. */
const IN_THE_BEAM = { lonDeg: -80.4139, latDeg: 37.2296, heightM: 620 };

const report = (server, position, time) =>
  server.request('POST', '/api/telemetry', {
    token: TOKEN,
    body: {
      heightReference: 'WGS84',
      approachSeconds: 0,
      reports: [{ vehicleId: 'drone', time, ...position }],
    },
  });

/** A server with every feature, on level terrain, which publishes to a stand-in DSS. */
async function startWhole(db) {
  const [clock, terrainFolder] = [fakeClock(NOW), scratchFolder()];
  const onTerrain = writeLevelTile(terrainFolder)('N50E010.hgt');
  const utm = await startUtm({ nowMs: clock.nowMs });
  utm.subscriberUrls.length = 0;
  const settings = { ...utm.settings, aheadHours: '1', allowHosts: '127.0.0.1' };
  return { clock, utm, onTerrain, server: await startServer({ db, clock, terrainFolder, settings }) };
}

/** Statements that both SQLite and PostgreSQL take. */
function dump(path) {
  const file = new Database(path);
  const literal = (value) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value));
  const rowsOf = (table) =>
    file
      .prepare(`select * from "${table}"`)
      .raw()
      .all()
      .map((row) => `insert into "${table}" values (${row.map(literal).join(', ')})`);
  return file
    .prepare('select type, name, sql from sqlite_schema where sql is not null')
    .all()
    .flatMap(({ type, name, sql }) => [sql, ...(type === 'table' ? rowsOf(name) : [])])
    .map((statement) => `${statement};\n`)
    .join('');
}

async function load(db, statements) {
  if (!db.startsWith('postgres')) return new Database(db).exec(statements);
  const client = new pg.Client(db);
  await client.connect();
  await client.query(statements).finally(() => client.end());
}

async function writeRelease() {
  const db = await newDatabase();
  const { server, clock, utm, onTerrain } = await startWhole(db);
  const publication = { authority: 'Example authority', contact: { email: 'zones@example.org' } };
  const scenarios = [
    quickScenario({ protection: { eliminatedFraction: 0.3 } }),
    quickScenario({ name: 'Ünïcode "站" l\'antenne', publication }),
    { ...withPatternFile('dish.csv'), id: 'gone', files: { 'dish.csv': PATTERN_CSV } },
    { ...onTerrain, id: 'on-terrain' },
    { ...followingPasses(), id: 'passes' },
  ];
  for (const each of scenarios)
    expect((await server.put({ ...each, fence: SMALL })).body.revision).toBeDefined();
  await server.delete('gone');
  await report(server, IN_THE_BEAM, NOW);
  await clock.advance(0);
  // The clock stands still from here on, so nothing is sent to this URL.
  await server.request('POST', '/api/webhooks', {
    token: TOKEN,
    body: { url: 'https://fleet.example/hook' },
  });
  await server.context.db.updateTable('webhooks').set({ secret: WEBHOOK_SECRET }).execute();

  const paths = ['zones', 'changes', 'vehicles', 'webhooks', 'publications', 'zones/gone/revisions'];
  for (const [index, { id }] of scenarios.entries())
    paths.push(`zones/${id}?revision=${index + 1}`, `zones/${id}/scenario?revision=${index + 1}`);
  const answers = {};
  for (const path of paths)
    answers[`/api/${path}`] = (await server.get(`/api/${path}`, { token: TOKEN })).body;
  await server.close();
  const stem = join(FOLDER, process.env.BEAMFENCE_WRITE_DATABASE);
  writeFileSync(`${stem}.sql`, dump(db));
  writeFileSync(`${stem}.json`, `${JSON.stringify({ answers, atDss: [...utm.constraints] })}\n`);
}

if (process.env.BEAMFENCE_WRITE_DATABASE) test("this release's database is written", writeRelease);

const releases = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.sql'))
  .map((name) => name.slice(0, -'.sql'.length));
const read = (name) => readFileSync(join(FOLDER, name), 'utf8');

test('some stored database has been through every migration', async () => {
  const features = [['core', { migrations: CORE_MIGRATIONS }], ...(await loadFeatures())];
  const rows = features
    .filter(([, { migrations }]) => migrations)
    .map(([name, { migrations }]) => `insert into "migrations" values ('${name}', ${migrations.length});`);
  expect(releases.filter((release) => rows.every((row) => read(`${release}.sql`).includes(row)))).not.toEqual(
    [],
  );
});

for (const release of releases) {
  testOnBoth(
    `a database of release ${release} opens whole, and all of it can be carried on with`,
    async (db) => {
      const { answers, atDss } = JSON.parse(read(`${release}.json`));
      await load(db, read(`${release}.sql`));
      const { server, clock, utm } = await startWhole(db);
      for (const [id, constraint] of atDss) utm.constraints.set(id, constraint);
      for (const [path, answer] of Object.entries(answers)) {
        const { status, body } = await server.get(path, { token: TOKEN });
        expect({ status, body }, path).toMatchObject({ status: 200, body: answer });
      }

      // Old fences can be written in other formats, and old scenarios solved.
      for (const id of ['paper', 'on-terrain', 'passes'])
        expect((await server.get(`/api/zones/${id}?format=czml`)).status, id).toBe(200);
      const restored = await server.put((await server.get('/api/zones/gone/scenario?revision=3')).body);
      expect([restored.status, restored.body.revision]).toEqual([201, 7]);

      // The vehicle is remembered as inside, and the webhook still signs with its secret.
      const receiver = await startReceiver();
      await server.context.db.updateTable('webhooks').set({ url: receiver.url }).execute();
      clock.jump(60_000);
      await report(server, { ...IN_THE_BEAM, heightM: 5000 }, '2027-01-01T06:01:00Z');
      await server.delete('paper');
      await vi.waitFor(async () => {
        await clock.advance(0);
        expect(receiver.requests.map(({ event }) => `${event.type} ${event.data.zoneId}`)).toContain(
          'exit paper',
        );
      }, 20_000);
      const [{ headers, body }] = receiver.requests;
      const sentAt = new Date(1000 * headers['webhook-timestamp']);
      expect(headers['webhook-signature']).toBe(
        new Webhook(WEBHOOK_SECRET).sign(headers['webhook-id'], sentAt, body),
      );

      // The old constraints are still this server's to withdraw, and the old schedule to extend.
      expect(utm.log).toContain('delete 200');
      clock.jump(12 * 3_600_000);
      await clock.advance(0);
      const { revisions } = (await server.get('/api/zones/passes/revisions')).body;
      expect(revisions.map(({ cause }) => cause)).toEqual(['schedule', 'request']);
      expect(utm.faults).toEqual([]);
    },
  );
}

// `beamfence serve` of release 0.1.0 stored these three scenarios, and `sqlite3 .dump` wrote them out.
testOnBoth(
  'zones that an earlier solver drew give reports and flat fences, and say if it fell short',
  async (db) => {
    await load(db, readFileSync(packagePath('test/fixtures/server/solved-by-0.1.0.sql'), 'utf8'));
    const server = await startServer({ db, features: ['zones', 'fleet'] });
    const { zones } = (await server.get('/api/zones')).body;
    expect(zones.map(({ id }) => id)).toEqual(['margin-ceiling120', 'mask', 'wallops']);
    for (const { id, station } of zones) {
      const { lonDeg, latDeg, antennaHeightM: heightM } = station;
      const body = { heightReference: 'AGL', positions: [{ lonDeg, latDeg, heightM }] };
      expect((await server.request('POST', '/api/check', { body })).body.positions[0].inside).toContain(id);
      const plan = (await server.get(`/api/zones/${id}?format=qgc-plan&flightCeilingM=100`)).body;
      const rings = plan.geoFence.polygons.map(({ polygon }) => [...polygon, polygon[0]]);
      const holds = (ring) =>
        booleanPointInPolygon([latDeg, lonDeg], { type: 'Polygon', coordinates: [ring] });
      expect(rings.some(holds), id).toBe(true);
    }
    // That release stopped at the ceiling, and left out the margin above it.
    const [id, changed] = db.startsWith('postgres') ? ['wallops', false] : ['margin-ceiling120', true];
    const { status, text } = await server.get(`/api/zones/${id}/report`);
    expect([status, text.includes('now gives a larger zone')]).toEqual([200, changed]);
  },
);
