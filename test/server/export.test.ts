import { get } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Catalog } from '../../plugin/cesium/catalog.js';
import { STREAMED_FORMATS, writeFormat } from '../../src/formats/table.js';
import { fromGeoJson } from '../../src/input/geofence.js';
import { readZones } from '../formats/utm/readers.js';
import { startServer, testOnBoth } from '../support/server.js';
import { madeUpFence } from './made-up.js';

const AUTHORITY = { authority: 'Example authority', contact: { email: 'zones@example.org' } };

function zone(id, { country = 'DEU', ...changes } = {}) {
  const fence = madeUpFence(id, { publication: AUTHORITY, ...changes });
  return { ...fence, station: { ...fence.station, country: country ?? undefined } };
}

const many = (count = 60) =>
  Array.from({ length: count }, (_, n) =>
    zone(`z${String(n).padStart(3, '0')}`, { lonDeg: n / 2 - 100, latDeg: 10 }),
  );

async function serverWith(geofences, options = {}) {
  const server = await startServer({ features: ['zones', 'export'], ...options });
  for (const geofence of geofences) await server.store(geofence);
  return server;
}

const idsIn = async (server, query) =>
  fromGeoJson((await server.get(`/api/export?${query}`)).body)
    .map(({ id }) => id)
    .join(' ');

test('a file of small and large zones is the one that the library writes whole, in every format that streams', async () => {
  const geofences = [zone('a-none', { layers: 0 }), ...many(3), zone('zz-large', { layers: 1100 })];
  const server = await serverWith(geofences.toReversed());
  for (const format of STREAMED_FORMATS.filter((name) => name !== 'ceilings')) {
    const { status, text, headers } = await server.get(`/api/export?format=${format}`);
    expect([status, headers.get('transfer-encoding')], format).toEqual([200, 'chunked']);
    const read = (content) => (/^[[{]/.test(content) ? JSON.parse(content) : content.split(/\n+/));
    expect(read(text), format).toEqual(read((await writeFormat(format, geofences)).content));
  }
});

test('options apply, and the InterUSS profile is dated by the latest zone', async () => {
  const server = await serverWith(many(10));
  const { body } = await server.get('/api/export?format=ed269&profile=interuss&oneZonePerPrism=true');
  expect(body.UASZoneList).toHaveLength(20);
  expect(body.features).toEqual(body.UASZoneList);
  expect(body.createdAt).toBe((await server.get('/api/zones')).body.zones.at(-1).updatedAt);
});

testOnBoth('the ETag changes with the file and only with it, on any replica', async (db) => {
  const server = await serverWith([zone('here'), zone('there', { country: 'FRA' })], { db });
  const replica = await serverWith([], { db });
  const path = '/api/export?format=ed318&country=DEU';
  const etag = (await server.get(path)).headers.get('etag');
  const statusOf = async (asked = path) =>
    (await replica.get(asked, { headers: { 'If-None-Match': etag } })).status;
  expect((await server.request('HEAD', path)).headers.get('etag')).toBe(etag);
  await server.store(zone('there', { country: 'FRA', layers: 3 }));
  expect(await statusOf()).toBe(304);
  expect(await statusOf(`${path}&oneZonePerPrism=true`)).toBe(200);
  expect(await statusOf(path.replace('318', '269'))).toBe(200);
  await server.store(zone('new'));
  expect(await statusOf()).toBe(200);
  await server.delete('new');
  expect(await statusOf()).toBe(304);
  await server.store(zone('here', { layers: 1 }));
  expect(await statusOf()).toBe(200);
});

test('bbox and country select zones, and one with no country is not passed over in silence', async () => {
  const server = await serverWith([
    zone('de'),
    zone('fj', { country: 'FJI', lonDeg: 179.9, latDeg: -17 }),
    zone('fr', { country: 'FRA', lonDeg: 2 }),
    zone('nowhere', { country: null, lonDeg: 11 }),
  ]);
  const cases = {
    '': 'de fj fr nowhere',
    'country=fra,FJI': 'fj fr',
    'country=NOR': '',
    // Outside the fence, and inside the range.
    'bbox=2.3,50,2.4,51': 'fr',
    'bbox=-180,-18,-179,-16': 'fj',
    'bbox=170,-20,-170,60': 'fj',
    'bbox=0,40,20,60&country=DEU': 'de',
  };
  for (const [query, ids] of Object.entries(cases)) expect(await idsIn(server, query), query).toBe(ids);
  expect((await server.get('/api/export?country=DEU')).headers.get('beamfence-warnings')).toMatch(
    /station.country: 1 zone, such as nowhere/,
  );
  const mistyped = (await server.get('/api/export?country=FRA,GER')).headers.get('beamfence-warnings');
  expect(mistyped.match(/has the country \w+/g)).toEqual(['has the country GER']);
  expect((await server.get('/api/export?format=qgc-plan')).body.detail).toMatch(
    /format: expected one of geojson, .*got "qgc-plan"/,
  );
  for (const query of [
    'format=qgc-plan',
    'country=DE',
    'bbox=1,2,3',
    'format=kml&profile=interuss',
    'marginM=5',
  ]) {
    expect((await server.get(`/api/export?${query}`)).status, query).toBe(400);
  }
});

test('the plugin follows it', async () => {
  const server = await serverWith([zone('a'), zone('b'), zone('abroad', { country: 'FRA' })]);
  const catalog = new Catalog();
  onTestFinished(() => catalog.destroy());
  await catalog.load({ geoJson: `${server.url}/api/export?country=DEU`, pollSeconds: 3600 });
  expect(catalog.stations.map(({ id }) => id)).toEqual(['a', 'b']);
  await server.delete('a');
  await server.store(zone('b', { layers: 5 }));
  await catalog.refresh();
  expect(catalog.stations.map(({ id }) => id)).toEqual(['b']);
  expect((await catalog.geofence('b')).prisms).toHaveLength(5);
});

describe('ED-318', () => {
  test('is refused before its first byte when the last zone lacks a key', async () => {
    const server = await serverWith([...many(10), zone('zz', { publication: undefined, country: 'FRA' })]);
    const { status, body, headers } = await server.get('/api/export?format=ed318');
    expect([status, body.detail, headers.get('etag')]).toEqual([
      422,
      'publication.authority: this format needs it; add it to zz',
      null,
    ]);
    expect((await server.get('/api/export?format=ed318&country=DEU')).body.features).toHaveLength(10);
  });

  test('keeps identifiers apart across batches, and leaves a stated one to its owner', async () => {
    // These two ids have the same code. That of `site` is F8DDE4L.
    const geofences = [
      zone('s181724'),
      zone('s90777'),
      zone('site'),
      zone('zz', { publication: { ...AUTHORITY, identifier: 'F8DDE4L' } }),
    ];
    const server = await serverWith(geofences);
    const zones = readZones('ed318', (await server.get('/api/export?format=ed318')).text);
    expect(zones.at(-1).identifier).toBe('F8DDE4L');
    expect(zones).toEqual(readZones('ed318', (await writeFormat('ed318', geofences)).content));
    await server.store(zone('a', { publication: { ...AUTHORITY, identifier: 'F8DDE4L' } }));
    expect((await server.get('/api/export?format=ed318')).body.detail).toContain('a and zz both have');
  });
});

test('a zone that is damaged on the way breaks the connection', async () => {
  const server = await serverWith(many());
  await server.context.db
    .updateTable('revisions')
    .set({ geojson: '{}' })
    .where('zoneId', '=', 'z059')
    .execute();
  await expect(server.get('/api/export')).rejects.toThrow(/terminated/);
});

test('a zone that changes during an export is written as it was, and a reader may leave', async () => {
  const server = await serverWith(many());
  const response = await fetch(`${server.url}/api/export`);
  await server.delete('z059');
  expect(fromGeoJson(await response.json())).toHaveLength(60);

  await new Promise((resolve) =>
    get(`${server.url}/api/export`, (answer) => answer.destroy().on('close', resolve)),
  );
  expect((await server.get('/api/export')).status).toBe(200);
  expect(server.logs.filter(({ level }) => level >= 40)).toEqual([]);
});
