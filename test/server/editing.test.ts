import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadFiles } from '../../src/server/zones/load-files.js';
import { scratchFolder } from '../support/cli.js';
import { startServer, TOKEN, testOnBoth } from '../support/server.js';
import { madeUpFence, writeLevelTile } from './made-up.js';

const features = ['zones'];
const post = (server, path, body) => server.request('POST', path, { token: TOKEN, body });

testOnBoth('a file that is sent to one replica is whole on another, or else refused', async (db) => {
  const [first, second] = [await startServer({ db, features }), await startServer({ db, features })];
  const bytes = randomBytes(2_500_000);
  const { terrainPath } = (await post(first, '/api/terrain?name=hills.tif', bytes)).body;
  const folder = await second.context.uploads.provide(terrainPath);
  expect(readFileSync(join(folder, terrainPath)).equals(bytes)).toBe(true);
  await first.context.db.deleteFrom('uploads').where('part', '=', 2).execute();
  await expect(first.context.uploads.provide(terrainPath)).rejects.toThrow(/upload it again/);
});

test('a scenario is previewed on uploaded terrain, and nothing is stored', async () => {
  const folder = scratchFolder();
  const onTerrain = writeLevelTile(folder, 321);
  const server = await startServer({ features });
  const { terrainPath } = (
    await post(server, '/api/terrain?name=N50E010.hgt', readFileSync(join(folder, 'N50E010.hgt')))
  ).body;
  const { zone, geojson } = (await post(server, '/api/preview', onTerrain(terrainPath))).body;
  expect([Math.round(zone.station.groundAmslM), geojson.features.length]).toEqual([321, zone.prismCount]);
  expect((await server.get('/api/zones')).body.revision).toBe(0);

  const odd = await post(server, `/api/terrain?name=${encodeURIComponent('../a/b.tif')}`, 'no terrain');
  expect(odd.body.terrainPath).toMatch(/^upload-\w+\/[^./][^/]*$/);
  for (const path of [odd.body.terrainPath, `upload-${'0'.repeat(32)}/N50E010.hgt`])
    expect((await server.put(onTerrain(path))).status, path).toBe(422);
});

test('an edit of a zone from the command line keeps its terrain', async () => {
  const folder = scratchFolder();
  const onTerrain = writeLevelTile(folder);
  const scenario = onTerrain('N50E010.hgt');
  writeFileSync(join(folder, 'paper.json'), JSON.stringify(scenario));
  const server = await startServer({ features });
  await loadFiles(server.context, [join(folder, 'paper.json')]);
  expect((await server.put({ ...scenario, name: 'Edited' })).status).toBe(200);
  expect((await server.context.zones.read('paper')).folder).toBe(folder);
  for (const other of [{ ...scenario, id: 'other' }, onTerrain('./N50E010.hgt')])
    expect((await server.put(other)).status).toBe(422);
});

test('exports that solve or cover again count as costly, unless they are in the cache', async () => {
  const server = await startServer({ features, limits: { costlyPerMinute: 1 } });
  await server.store(madeUpFence('a'));
  const statuses = [];
  const flat = 'poly&flightCeilingM=';
  for (const query of [`${flat}50`, `${flat}50`, `${flat}51`, 'drawing', 'spherical-csv', 'kml'])
    statuses.push((await server.get(`/api/zones/a?format=${query}`)).status);
  expect(statuses).toEqual([200, 200, 429, 429, 429, 200]);
  expect((await server.get(`/api/zones/a?format=${flat}51`, { token: TOKEN })).status).toBe(200);
});
