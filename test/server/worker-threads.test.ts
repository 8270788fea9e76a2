// The GeoTIFF reader loads a package that behaves differently in a worker thread.
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/node/package.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { startServer, TOKEN } from '../support/server.js';
import { serveProcess } from './process.js';

const FOLDER = packagePath('test/fixtures/server');
const whole = JSON.parse(readFileSync(join(FOLDER, 'valley.json'), 'utf8'));
const valley = { ...whole, airspace: { ...whole.airspace, rangeM: 500 }, fence: { layers: 2 } };
/** Without a ground of its own, the station takes the terrain's, which is 400 m at the bottom of the valley. */
const { groundM: _, groundReference: __, ...station } = valley.station;
const onTerrain = { ...valley, station };
const { id: _id, name: _name, ...template } = { ...valley, station: { antennaHeightM: 5 } };
const REGISTER = 'Name,Lat,Lon\nvalley,47.0001,8.0001\n';
const expectValleyFloor = ({ groundAmslM }) => expect(Math.abs(groundAmslM - 400)).toBeLessThan(2);

function folderWith(files) {
  const folder = scratchFolder();
  copyFileSync(join(FOLDER, 'valley.tif'), join(folder, 'valley.tif'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

test('serve stores a named scenario on GeoTIFF terrain', async () => {
  const cwd = folderWith({ 'valley.json': JSON.stringify({ ...whole, station }) });
  const server = await serveProcess(['valley.json'], { cwd });
  expectValleyFloor((await server.request('GET', '/api/zones')).body.zones[0].station);
});

test('a PUT, an export and an import read GeoTIFF terrain', async () => {
  const server = await startServer({ features: ['zones', 'registers'], terrainFolder: FOLDER });
  expectValleyFloor((await server.put(onTerrain)).body.station);
  const drawing = await server.get('/api/zones/valley?format=drawing&envelope=true');
  expect([drawing.status, drawing.body.warnings]).toEqual([200, []]);
  const body = { fileName: 'register.csv', content: btoa(REGISTER), template };
  await server.request('POST', '/api/registers', { token: TOKEN, body });
  const [imported] = (await server.get('/api/zones')).body.zones;
  expect(imported.revision).toBe(2);
  expectValleyFloor(imported.station);
});

test("a register's workers read GeoTIFF terrain", async () => {
  const cwd = folderWith({ 'register.csv': REGISTER, 'template.json': JSON.stringify(template) });
  await beamfence(['build', 'register.csv', '--template', 'template.json', '-o', 'out.geojson'], { cwd });
  expectValleyFloor(JSON.parse(readFileSync(join(cwd, 'out.geojson'), 'utf8')).beamfence.zones[0].station);
});

test("the library reads GeoTIFF terrain in its user's own thread", async () => {
  const script = `
    import { parentPort } from 'node:worker_threads';
    import { buildGeofence } from '${pathToFileURL(packagePath('dist/index.js'))}';
    parentPort.postMessage((await buildGeofence(...${JSON.stringify([onTerrain, { folder: FOLDER }])})).station);`;
  const worker = new Worker(join(folderWith({ 'own.mjs': script }), 'own.mjs'), { execArgv: [] });
  expectValleyFloor((await once(worker, 'message'))[0]);
});
