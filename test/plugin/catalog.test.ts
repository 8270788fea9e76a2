// The plugin's catalog, which needs no browser.
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { Catalog } from '../../plugin/cesium/catalog.js';
import { toGeoJson } from '../../src/formats/geojson.js';
import { boxFence } from '../support/made-up-fences.js';
import { startServer } from '../support/server.js';

async function serve(handle) {
  const server = createServer(handle);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}/`;
}

test.each(['server', 'geoJson'])('destroy() while a %s loads ends the load quietly', async (kind) => {
  const catalog = new Catalog();
  const url = await serve(() => catalog.destroy());
  await expect(catalog.load({ [kind]: url })).resolves.toBeUndefined();
  await catalog.load({ geofences: [boxFence()] });
  expect(catalog.stations).toEqual([]);
});

test('a load that fails for another reason still says why', async () => {
  const url = await serve((_request, response) => response.writeHead(503).end());
  await expect(new Catalog().load({ geoJson: url })).rejects.toThrow(/503/);
});

test('a polled file adds, changes and removes stations, and keeps them while it is down', async () => {
  let file = { etag: '"1"', geofences: [boxFence('a', 10), boxFence('b', 11), boxFence('c', 12)] };
  const url = await serve((_request, response) =>
    file
      ? response.writeHead(200, { etag: file.etag }).end(JSON.stringify(toGeoJson(file.geofences)))
      : response.writeHead(502).end(),
  );
  const catalog = new Catalog();
  onTestFinished(() => catalog.destroy());
  await catalog.load({ geoJson: url, pollSeconds: 3600 });
  const [changed, connections] = [[], []];
  catalog.on('change', (ids) => changed.push(...ids));
  catalog.on('connection', (error) => connections.push(error?.status));

  await catalog.refresh();
  expect(changed).toEqual([]);
  file = { etag: '"2"', geofences: [boxFence('a', 10), boxFence('b', 20), boxFence('d', 13)] };
  await catalog.refresh();
  expect(changed.sort()).toEqual(['b', 'c', 'd']);
  expect(await catalog.geofence('b')).toMatchObject({ prisms: boxFence('b', 20).prisms });

  const last = file;
  file = undefined;
  await catalog.refresh();
  file = last;
  await catalog.refresh();
  expect(connections).toEqual([502, undefined]);
  expect(catalog.stations.map(({ id }) => id)).toEqual(['a', 'b', 'd']);
});

test("a server's export can be polled, from before its first station", async () => {
  const server = await startServer();
  const catalog = new Catalog();
  onTestFinished(() => catalog.destroy());
  await catalog.load({ geoJson: `${server.url}/api/export?format=geojson`, pollSeconds: 3600 });
  const ids = async () => {
    await catalog.refresh();
    return catalog.stations.map(({ id }) => id);
  };
  await server.store(boxFence('a'));
  await server.store(boxFence('b', 20));
  expect(await ids()).toEqual(['a', 'b']);
  await server.delete('a');
  expect(await ids()).toEqual(['b']);
  await server.delete('b');
  expect(await ids()).toEqual([]);
});
