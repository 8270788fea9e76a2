import { mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { FLEET_TOKEN, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { madeUpFence, PATTERN_CSV, quickScenario, withPatternFile, writeLevelTile } from './made-up.js';

const features = ['zones'];

test("only the operator's token changes a zone, and no token reaches the log", async () => {
  const server = await startServer({ features });
  await server.store(madeUpFence('paper'));
  for (const method of ['PUT', 'DELETE']) {
    const send = (token) =>
      server.request(method, `/api/zones/paper?token=${TOKEN}`, { token, body: quickScenario() });
    const answers = await Promise.all([undefined, `${TOKEN}x`, TOKEN.slice(0, -1), FLEET_TOKEN].map(send));
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 401, 403]);
    expect(answers[0].headers.get('www-authenticate')).toMatch(/^Bearer/);
  }
  expect((await server.get('/api/zones')).body.revision).toBe(1);
  expect((await server.delete('paper')).status).toBe(204);
  await server.close();
  expect(server.logs).toContainEqual(
    expect.objectContaining({ method: 'DELETE', path: '/api/zones/paper', status: 204 }),
  );
  expect(JSON.stringify(server.logs)).not.toContain('token-for-test');
});

test('a server without a token takes no write', async () => {
  const server = await startServer({ features, token: undefined });
  for (const token of ['undefined', ' ']) {
    expect((await server.request('DELETE', '/api/zones/a', { token })).status).toBe(401);
  }
});

test.each([
  [{ fleetToken: TOKEN }, /fleet token/],
  [{ token: '' }, /operator token/],
  [{ limits: { threads: 0 } }, /limit threads: found 0/],
  [{ limits: { thread: 1 } }, /limit thread: unknown/],
  [{ publicUrl: 'zones.example.org' }, /public URL/],
  [{ features: ['zonez'] }, /zonez/],
  [
    { db: 'mysql://user:secret@127.0.0.1/zones' },
    /^db: found a mysql:\/\/ URL; expected a file or a postgres:\/\/ URL$/,
  ],
])('the options %j are refused', async (options, message) => {
  await expect(startServer({ features, ...options })).rejects.toThrow(message);
});

test('a scenario sent over HTTP can name no file on the server, but may carry its own', async () => {
  const path = join(scratchFolder(), 'dish.csv');
  writeFileSync(path, PATTERN_CSV);
  const server = await startServer({ features });
  const [named, absent] = [
    await server.put(withPatternFile(path)),
    await server.put(withPatternFile(`${path}x`)),
  ];
  expect(named.status).toBe(422);
  // The answer does not even tell whether the file exists.
  expect(absent.text.replaceAll(`${path}x`, path)).toBe(named.text);
  expect(
    (await server.put({ ...withPatternFile('dish.csv'), files: { 'dish.csv': PATTERN_CSV } })).status,
  ).toBe(201);
});

test("terrain comes from the operator's folder alone", async () => {
  const outside = scratchFolder();
  const terrainFolder = join(outside, 'terrain');
  mkdirSync(terrainFolder);
  const [onTerrain] = [terrainFolder, outside].map((folder) => writeLevelTile(folder));
  const server = await startServer({ features, terrainFolder });
  expect((await server.put(onTerrain('N50E010.hgt'))).body.station.groundAmslM).toBeCloseTo(300, 0);
  for (const path of ['../N50E010.hgt', join(outside, 'N50E010.hgt'), '..']) {
    expect((await server.put(onTerrain(path))).status, path).toBe(422);
  }
  expect((await server.put(onTerrain('absent.hgt'))).text).not.toContain(terrainFolder);
  const without = await startServer({ features });
  expect((await without.put(onTerrain(join(terrainFolder, 'N50E010.hgt')))).status).toBe(422);
});

test('a body over the limit is answered with 413, even if it is small when compressed', async () => {
  const server = await startServer({ features, limits: { bodyBytes: 2000 } });
  const large = JSON.stringify(quickScenario({ name: 'n'.repeat(2000) }));
  const send = (body, headers = {}) =>
    server.request('PUT', '/api/zones/paper', { token: TOKEN, body, headers });
  expect((await send(large)).body).toMatchObject({
    status: 413,
    detail: expect.stringContaining('2000 bytes'),
  });
  expect((await send(gzipSync(large), { 'content-encoding': 'gzip' })).status).toBe(413);
});

test('a solve over the time limit gets 422, and one that finds the queue full gets 429', async () => {
  const server = await startServer({ features, limits: { threads: 1, queueLength: 1, taskSeconds: 0.001 } });
  const outcomes = await Promise.allSettled(
    [0, 1, 2].map(() => server.context.solver.solve(quickScenario())),
  );
  expect(outcomes.map(({ reason }) => reason.status)).toEqual([422, 422, 429]);
  expect((await server.put(quickScenario())).body).toMatchObject({
    status: 422,
    detail: expect.stringContaining('0.001 s'),
  });
  expect((await server.get('/api/zones')).body.zones).toEqual([]);
});

test('a solve over the memory limit gets 422, and the server lives', async () => {
  const server = await startServer({ features, limits: { taskMegabytes: 8 } });
  expect((await server.put(quickScenario())).body).toMatchObject({
    status: 422,
    detail: expect.stringContaining('8 MB'),
  });
  expect((await server.get('/healthz')).status).toBe(200);
});

test('a caller over the rate gets 429 and a time to wait, while the holder of a token is served', async () => {
  const server = await startServer({ features, limits: { requestsPerMinute: 4, costlyPerMinute: 1 } });
  const statuses = [];
  for (const path of ['/a/report', '/a/report', '', '', ''])
    statuses.push((await server.get(`/api/zones${path}`)).status);
  expect(statuses).toEqual([404, 429, 200, 200, 429]);
  expect(Number((await server.get('/api/zones')).headers.get('retry-after'))).toBeGreaterThan(0);
  expect((await server.get('/api/zones', { token: TOKEN })).status).toBe(200);
});

test('on loopback, only its own names are taken in the Host header', async () => {
  const server = await startServer({ features, publicUrl: 'https://zones.example.org/base/' });
  const statusFor = (host) =>
    new Promise((resolve) =>
      get(`${server.url}/healthz`, { headers: { host } }, (answer) => resolve(answer.resume().statusCode)),
    );
  for (const host of ['localhost:8080', '127.0.0.1', '[::1]:80', 'Zones.example.org'])
    expect(await statusFor(host)).toBe(200);
  for (const host of ['example.org', 'localhost.example.org', '127.0.0.1.example.org'])
    expect(await statusFor(host)).toBe(403);
  expect((await server.get('/api/openapi.json')).body.servers).toEqual([
    { url: 'https://zones.example.org/base' },
  ]);
});

test('pages on loopback and from allowed origins may call the API, and no others', async () => {
  const server = await startServer({ features, allowOrigins: ['https://maps.example.org/'] });
  const allowed = async (origin, method = 'GET') =>
    (await server.request(method, '/api/zones', { headers: { origin } })).headers.get(
      'access-control-allow-origin',
    );
  for (const origin of ['http://localhost:5173', 'https://maps.example.org']) {
    expect([await allowed(origin), await allowed(origin, 'OPTIONS')]).toEqual([origin, origin]);
  }
  for (const origin of ['https://example.org', 'null']) expect(await allowed(origin)).toBeNull();
});

test('every answer has the security headers, and every error is a problem document', async () => {
  const server = await startServer({ features });
  for (const [method, path, status] of [
    ['GET', '/nothing', 404],
    ['PATCH', '/api/zones/a', 405],
    ['GET', '/api/zones/%E0', 400],
  ]) {
    const { headers, body } = await server.request(method, path);
    expect(body).toMatchObject({ status, type: 'about:blank' });
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-type': expect.stringContaining('application/problem+json'),
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'x-content-type-options': 'nosniff',
    });
    expect(headers.has('x-powered-by')).toBe(false);
  }
});

test('a fault is answered with 500, and its cause goes only to the log', async () => {
  const server = await startServer({ features });
  await server.context.db.schema.dropTable('zones').execute();
  const { status, text } = await server.get('/api/zones');
  expect([status, text.includes('table')]).toEqual([500, false]);
  expect(JSON.stringify(server.logs)).toContain('no such table');
});

testOnBoth('no text in a path or a query makes the server fail', async (db) => {
  const server = await startServer({ db, features: ['zones', 'ogc'] });
  await server.store(madeUpFence('a'));
  const items = '/ogc/collections/zones/items';
  const starts = [
    '/api/zones/',
    '/api/zones/a?revision=',
    '/api/changes?since=',
    '/api/changes?store=',
    `${items}/`,
  ];
  const start = fc.constantFrom(
    ...starts,
    ...['bbox', 'datetime', 'limit', 'cursor'].map((name) => `${items}?${name}=`),
  );
  const piece = fc.constantFrom(
    'a',
    ':',
    ',',
    '/',
    '..',
    '1',
    '-1',
    '1e999',
    '9'.repeat(15),
    '\0',
    "'",
    '2027-02-30',
  );
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: piece }));
  const answers = fc.asyncProperty(start, text, async (path, value) => {
    expect((await server.get(path + encodeURIComponent(value))).status).toBeLessThan(500);
  });
  await fc.assert(answers, {
    seed: 5,
    numRuns: 150,
    examples: [[`${items}?cursor=`, `a:${'9'.repeat(15)}:0`]],
  });
});
