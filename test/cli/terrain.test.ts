// Every download here is from a mirror on loopback. No test leaves the address to its default.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { buildGeofence } from '../../src/index.js';
import { packagePath } from '../../src/node/package.js';
import { neededTiles } from '../../src/node/tiles/needed.js';
import { listen } from '../publish/loopback.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { startServer, TOKEN } from '../support/server.js';

const SIZE = 1201;
/** Land at 120 m in the north of each tile, a sea bed at −800 m in the south, and one void. */
const TILE = Buffer.alloc(2 * SIZE * SIZE);
for (let at = 0; at < SIZE * SIZE; at++)
  TILE.writeInt16BE(at === 0 ? -32_768 : at < 600 * SIZE ? 120 : -800, 2 * at);
const PACKED = gzipSync(TILE);

const template = parse(readFileSync(packagePath('test/fixtures/files/template.yaml'), 'utf8'));
/** Its range spans the meridian, and the coast. */
const scenarioAt = (latDeg = 50.505, terrainPath = 'tiles') => ({
  ...template,
  id: 'coast',
  name: 'Coast',
  station: { latDeg, lonDeg: 0.005, antennaHeightM: 6 },
  airspace: { rangeM: 1000, ceilingAglM: 120, terrainPath },
  fence: { layers: 2, maxVertices: 60 },
});

/** `misbehave(request, response, count)` may answer in its place, and then returns true. */
async function mirror(misbehave = (_request, _response, _count) => false) {
  const requests = [];
  const { url } = await listen((request, response) => {
    requests.push([request.url, request.headers.range]);
    if (misbehave(request, response, requests.length)) return;
    const from = Number(/\d+/.exec(request.headers.range ?? '0')[0]);
    const range = from > 0 && { 'content-range': `bytes ${from}-${PACKED.length - 1}/${PACKED.length}` };
    response
      .writeHead(from > 0 ? 206 : 200, { 'content-length': PACKED.length - from, ...range })
      .end(PACKED.subarray(from));
  });
  return { url: `${url}/skadi`, requests };
}

function project(scenario = scenarioAt()) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'coast.json'), JSON.stringify(scenario));
  const run = (url, ...more) =>
    beamfence(['terrain', 'coast.json', '--out', 'tiles', '--url', url, ...more], { cwd });
  return { cwd, run, tiles: join(cwd, 'tiles') };
}

test('the tiles in range are fetched once, with the sea bed raised and the sources named', async () => {
  const [{ url, requests }, { cwd, run, tiles }] = [await mirror(), project()];
  expect((await run(url, '--dry-run')).stdout).toBe(`${url}/N50/N50E000.hgt.gz\n${url}/N50/N50W001.hgt.gz\n`);
  expect([requests, existsSync(tiles)]).toEqual([[], false]);

  const { code, stderr } = await run(url);
  expect([code, readdirSync(tiles).sort()]).toEqual([0, ['ATTRIBUTION.txt', 'N50E000.hgt', 'N50W001.hgt']]);
  expect(stderr).toMatch(/\[.*\] \d+ % of 2 tiles[\s\S]*Geological Survey/);
  const kept = readFileSync(join(tiles, 'N50W001.hgt'));
  expect([0, 1, SIZE * SIZE - 1].map((at) => kept.readInt16BE(2 * at))).toEqual([-32_768, 120, 0]);
  expect((await buildGeofence(scenarioAt(), { folder: cwd })).station.groundAmslM).toBeCloseTo(120, 6);

  expect([(await run(url)).code, requests.length]).toEqual([0, 2]);
});

test('a download that breaks off goes on from its last byte, in that run or the next', async () => {
  const { url, requests } = await mirror((request, response, count) => {
    if (count === 1)
      response
        .writeHead(200, { 'content-length': PACKED.length })
        .write(PACKED.subarray(0, 1000), () => setTimeout(() => request.socket.destroy(), 500));
    else if (count <= 3) response.writeHead(503).end();
    return count <= 3;
  });
  const { run, tiles } = project();
  const failed = await run(url);
  expect([failed.code, readdirSync(tiles)]).toEqual([4, ['.N50E000.hgt.gz.part']]);
  expect(failed.stderr).toContain('answered 503');
  expect((await run(url, '--keep-depths')).code).toBe(0);
  expect(requests.map(([, range]) => range)).toEqual([undefined, ...Array(3).fill('bytes=1000-'), undefined]);
  expect(readFileSync(join(tiles, 'N50E000.hgt')).equals(TILE)).toBe(true);
});

test('a tile that is damaged is fetched afresh, and one that is missing is named and never taken for sea', async () => {
  const { url } = await mirror((request, response, count) => {
    if (count === 1) response.end(Buffer.from(PACKED).fill(7, 200, 300));
    else if (request.url.includes('W001')) response.writeHead(404).end();
    return response.writableEnded;
  });
  const { run, tiles } = project();
  const { code, stderr } = await run(url);
  expect([code, readdirSync(tiles).sort()]).toEqual([4, ['ATTRIBUTION.txt', 'N50E000.hgt']]);
  expect(stderr).toMatch(/N50W001.hgt: 127.0.0.1:\d+ answered 404/);
});

test('a station whose ground was raised must state its own', async () => {
  const { code, stderr } = await project(scenarioAt(50.2)).run((await mirror()).url);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/station.groundM: is missing.*--keep-depths/)]);
});

test.each([
  [64.97, -147.5, 'auto', 128_000],
  [-16.99, 179.99, 5000, 5000],
  [78.23, 15.41, 60_000, 60_000],
])('the tiles for %d, %d hold every point in range', async (latDeg, lonDeg, range, rangeM) => {
  const { names } = await neededTiles({ latDeg, lonDeg, antennaHeightM: 1 }, range);
  const found = new Set();
  for (let at = 0; at < 7200; at++) {
    const { lat2, lon2 } = geographiclib.Geodesic.WGS84.Direct(
      latDeg,
      lonDeg,
      at,
      (rangeM * Math.ceil((at + 1) / 360)) / 20,
    );
    const part = (letters, deg, digits) =>
      letters[+(deg < 0)] + String(Math.abs(Math.floor(deg))).padStart(digits, '0');
    found.add(`${part('NS', lat2, 2)}${part('EW', lon2, 3)}.hgt`);
  }
  expect(names).toEqual(expect.arrayContaining([...found]));
  expect(names.length).toBeLessThan(1.4 * found.size);
});

const ask = (server, token = TOKEN) =>
  server.request('POST', '/api/terrain/download', { token, body: scenarioAt() });

test('a server downloads for an editor only when its operator allows it, and then solves on those tiles', async () => {
  const [{ url, requests }, terrainFolder, features] = [
    await mirror(),
    scratchFolder(),
    ['zones', 'terrain'],
  ];
  expect((await ask(await startServer({ features, terrainFolder }))).status).toBe(403);
  const server = await startServer({ features, terrainFolder, settings: { downloadTerrain: url } });
  expect((await ask(server, '')).status).toBe(401);
  expect((await server.put(scenarioAt(50.505, 'downloaded'))).status).toBe(422);
  expect(requests).toEqual([]);

  const events = (await ask(server)).text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events.slice(-2)).toMatchObject([
    { type: 'progress', done: 2, total: 2 },
    { type: 'end', fetched: 2 },
  ]);
  const { body } = await server.put(scenarioAt(50.505, events.at(-1).terrainPath));
  expect(body.station.groundAmslM).toBeCloseTo(120, 6);
});

test('the outbound policy holds: no redirect is followed, and no URL carries a password', async () => {
  const elsewhere = await mirror();
  const { url } = await mirror((request, response) =>
    Boolean(response.writeHead(302, { location: elsewhere.url + request.url }).end()),
  );
  const start = (downloadTerrain) =>
    startServer({ features: ['terrain'], terrainFolder: scratchFolder(), settings: { downloadTerrain } });
  expect((await ask(await start(url))).text).toMatch(/"failure".*redirects are not followed/);
  await expect(start(url.replace('//', '//me:secret@'))).rejects.toThrow(/--download-terrain.*password/);
  expect(elsewhere.requests).toEqual([]);
});
