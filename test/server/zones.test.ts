import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { FORMATS } from '../../src/formats/table.js';
import { scratchFolder } from '../support/cli.js';
import { startServer, TOKEN, testOnBoth } from '../support/server.js';
import { madeUpFence, scenario, writeLevelTile } from './made-up.js';

const features = ['zones'];

testOnBoth('a zone is created, replaced and deleted, and every revision stays readable', async (db) => {
  const server = await startServer({ db, features });
  const created = await server.put(scenario());
  expect(created.status).toBe(201);
  expect(created.headers.get('location')).toBe('/api/zones/paper');
  expect(created.body.volumeM3 / 1.5638e7).toBeCloseTo(1, 2);
  const first = await server.get('/api/zones/paper');
  expect(first.headers.get('etag')).toBe(created.headers.get('etag'));

  const smaller = scenario('paper', { protection: { eliminatedFraction: 0.3 } });
  const replaced = await server.put(smaller);
  expect([replaced.status, replaced.body.revision]).toEqual([200, 2]);
  expect(replaced.body.volumeM3).toBeLessThan(created.body.volumeM3 / 2);
  expect((await server.get('/api/zones')).body).toMatchObject({ revision: 2, zones: [replaced.body] });

  expect((await server.delete('paper')).status).toBe(204);
  expect((await server.delete('paper')).status).toBe(404);
  expect((await server.get('/api/zones/paper')).status).toBe(404);
  expect((await server.get('/api/zones')).body).toMatchObject({ revision: 3, zones: [] });

  const { revisions } = (await server.get('/api/zones/paper/revisions')).body;
  expect(revisions.map(({ revision, action }) => `${revision} ${action}`)).toEqual([
    '3 delete',
    '2 put',
    '1 put',
  ]);
  expect((await server.get('/api/zones/paper/revisions?before=3&limit=1')).body).toMatchObject({
    more: true,
    revisions: [{ revision: 2 }],
  });
  expect((await server.get('/api/zones/paper?revision=1')).text).toBe(first.text);
  expect((await server.get('/api/zones/paper/scenario?revision=2')).body).toEqual(smaller);
  expect((await server.get('/api/zones/paper?revision=3')).status).toBe(404);
  expect((await server.get('/api/zones/other?revision=1')).status).toBe(404);
});

testOnBoth('a client that syncs by difference ends with exactly the zones of the server', async (db) => {
  const server = await startServer({ db, features });
  const mirror = new Map();
  let since = 0;
  async function sync() {
    const seen = [];
    for (let more = true; more; ) {
      const { body } = await server.get(`/api/changes?since=${since}&limit=2`);
      for (const { id, action, revision } of body.changes) {
        seen.push(`${action} ${id}`);
        if (action === 'put') mirror.set(id, revision);
        else mirror.delete(id);
      }
      ({ revision: since, more } = body);
    }
    return seen;
  }
  for (const id of ['a', 'b', 'c', 'a', 'd']) await server.store(madeUpFence(id));
  expect(await sync()).toEqual(['put b', 'put c', 'put a', 'put d']);
  await server.delete('b');
  await server.store(madeUpFence('c'));
  expect(await sync()).toEqual(['delete b', 'put c']);
  expect(await sync()).toEqual([]);
  expect(Object.fromEntries(mirror)).toEqual({ a: 4, c: 7, d: 5 });

  expect((await server.get('/api/changes?since=8')).status).toBe(410);
  expect((await server.get('/api/changes?since=1&store=another')).status).toBe(410);
});

testOnBoth('conditions on a write are honoured, and a refused write uses no revision', async (db) => {
  const server = await startServer({ db, features });
  const { etag } = await server.store(madeUpFence('paper'));
  expect((await server.put(scenario(), { 'if-none-match': '*' })).status).toBe(412);
  expect((await server.put(scenario(), { 'if-match': '"0-stale"' })).status).toBe(412);
  expect((await server.delete('paper', { 'if-match': 'W/"0-stale"' })).status).toBe(412);
  expect((await server.delete('absent', { 'if-match': '*' })).status).toBe(412);
  const deleted = await server.delete('paper', { 'if-match': `"other", ${etag}` });
  expect([deleted.status, deleted.headers.get('beamfence-revision')]).toEqual([204, '2']);
});

test('an unchanged zone is answered with 304, and the same revision of another fence is not', async () => {
  const [server, other] = [await startServer({ features }), await startServer({ features })];
  const { etag } = await server.store(madeUpFence('a'));
  await other.store(madeUpFence('a', { layers: 3 }));
  const headers = { 'if-none-match': etag };
  for (const path of ['', '?format=kml', '/scenario', '/report']) {
    expect((await server.get(`/api/zones/a${path}`, { headers })).status).toBe(304);
  }
  expect((await other.get('/api/zones/a', { headers })).status).toBe(200);
});

test('a zone whose terrain has changed or gone is still served from its prisms, but has no report', async () => {
  const terrainFolder = scratchFolder();
  const server = await startServer({ features, terrainFolder });
  await server.put(writeLevelTile(terrainFolder)('N50E010.hgt'));
  const changes = {
    'no longer gives the zone': () => writeLevelTile(terrainFolder, 100),
    'N50E010.hgt': () => rmSync(join(terrainFolder, 'N50E010.hgt')),
  };
  for (const [index, [cause, change]] of Object.entries(changes).entries()) {
    change();
    const flat = await server.get(`/api/zones/paper?format=poly&envelope=true&marginM=${index}`);
    expect(flat.body.content).toMatch(/^50\.\d+ 10\.\d+/m);
    const report = await server.get('/api/zones/paper/report');
    expect(report.body).toMatchObject({ status: 422, detail: expect.stringContaining(cause) });
  }
});

describe('a solved zone', () => {
  const publication = { authority: 'Example authority', contact: { email: 'zones@example.org' } };
  const wallops = scenario('wallops', { name: 'Ünïcode "站" <b>', publication });
  let server: Awaited<ReturnType<typeof startServer>>;
  beforeAll(async () => {
    server = await startServer({ features, keep: true });
    const sent = await server.request('PUT', '/api/zones/wallops', {
      token: TOKEN,
      body: stringify(wallops),
    });
    expect(sent.body).toMatchObject({ name: wallops.name, station: { lonDeg: -75.4621, latDeg: 37.9465 } });
  });
  afterAll(() => server.close());

  test.each(Object.keys(FORMATS))('is served as %s', async (format) => {
    const { status, headers, text } = await server.get(`/api/zones/wallops?format=${format}`);
    expect(status, text).toBe(200);
    expect(headers.get('content-type')).toContain(FORMATS[format].mediaType);
    expect(headers.get('content-disposition')).toMatch(/^inline; filename=/);
    expect(text).toMatch(['spherical-csv', 'drawing'].includes(format) ? /azimuth/i : /-75\.[45]/);
  });

  test("gets a format's options from the query, and its warnings go with the file", async () => {
    const path = '/api/zones/wallops?format=qgc-plan&flightCeilingM=120';
    const { body: envelope } = await server.get(`${path}&envelope=true`);
    expect(envelope.fileName).toBe('wallops.plan');
    expect(envelope.warnings.join()).toContain('120');
    const bare = await server.get(path);
    expect(bare.text).toBe(envelope.content);
    expect(JSON.parse(bare.headers.get('beamfence-warnings'))).toEqual(envelope.warnings);
    expect(bare.text).not.toBe((await server.get('/api/zones/wallops?format=qgc-plan')).text);
  });

  test("is added to the user's own plan, sent as the body", async () => {
    const own = (await server.get('/api/zones/wallops?format=qgc-plan')).body;
    own.geoFence = { version: 2, circles: [], polygons: [] };
    own.mission.cruiseSpeed = 17.5;
    const path = '/api/zones/wallops/export?format=qgc-plan';
    const { body } = await server.request('POST', `${path}&merge=own.plan`, { body: own });
    expect(body.mission.cruiseSpeed).toBe(17.5);
    expect(body.geoFence.polygons.length + body.geoFence.circles.length).toBeGreaterThan(0);

    expect((await server.request('POST', path, { body: own })).status).toBe(400);
    const broken = await server.request('POST', `${path}&merge=own.plan`, { body: '{' });
    expect([broken.status, broken.body.detail]).toEqual([422, expect.stringContaining('own.plan')]);
  });

  test.each([
    ['format=shapefile', 'format'],
    ['format=kml&flightCeilingM=120', 'flightCeilingM'],
    ['format=qgc-plan&flightCeilingM=high', 'flightCeilingM'],
    ['format=qgc-plan&merge=own.plan', 'merge'],
    ['format=kml&format=czml', 'format'],
    ['fromat=kml', 'fromat'],
    ['revision=1.5', 'revision'],
    ['revision=99999999999999999999', 'revision'],
  ])('refuses the query %s, and names the parameter', async (query, place) => {
    const { status, body } = await server.get(`/api/zones/wallops?${query}`);
    expect([status, body.problems[0].place]).toEqual([400, place]);
  });

  test('has a report, in which nothing may run', async () => {
    const { text, headers } = await server.get('/api/zones/wallops/report');
    expect(headers.get('content-type')).toContain('text/html');
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; style-src 'unsafe-inline';/);
    expect(text).toContain('<svg');
    expect(text).toMatch(/站.*&(lt|#60);b/);
  });

  test.each([
    ['a latitude of 95', { station: { ...wallops.station, latDeg: 95 } }, 'station.latDeg'],
    ['another id than the URL has', { id: 'other' }, 'id'],
  ])('is left as it was by a scenario with %s', async (_title, changes, place) => {
    const body = { ...wallops, ...changes };
    const refused = await server.request('PUT', '/api/zones/wallops', { token: TOKEN, body });
    expect(refused.headers.get('content-type')).toContain('application/problem+json');
    expect(refused.body).toMatchObject({ status: 422, problems: [{ place }] });
    expect((await server.get('/api/zones')).body.revision).toBe(1);
  });

  test.each(['', '{"version": 1,', 'null', '[]', '\0\0\x01'])(
    'is left as it was by the body %j',
    async (body) => {
      expect([400, 422]).toContain(
        (await server.request('PUT', '/api/zones/wallops', { token: TOKEN, body })).status,
      );
      expect((await server.get('/api/zones')).body.revision).toBe(1);
    },
  );
});
