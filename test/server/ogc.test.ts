import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { sharedPath, testWith } from '../support/needs.js';
import { startServer, testOnBoth } from '../support/server.js';
import { madeUpFence, square } from './made-up.js';

const ITEMS = '/ogc/collections/zones/items';

async function serverWith(geofences, db = ':memory:') {
  const server = await startServer({ db, features: ['zones', 'ogc'] });
  for (const geofence of geofences) await server.store(geofence);
  return server;
}

const inARow = (count) =>
  Array.from({ length: count }, (_, n) => madeUpFence(`z${n}`, { lonDeg: n, layers: 3 }));

/** The ids of the features on a page and on all that follow it. */
async function idsFrom(url) {
  const { features, links } = await (await fetch(url)).json();
  const next = links.find(({ rel }) => rel === 'next');
  return [...features.map(({ id }) => id), ...(next ? await idsFrom(next.href) : [])];
}

testOnBoth('pages give every prism once, whatever their size', async (db) => {
  const server = await serverWith([...inARow(2), madeUpFence('z-none', { layers: 0 })], db);
  for (const limit of [1, 2, 3, 6, 99_999]) {
    expect(await idsFrom(`${server.url}${ITEMS}?limit=${limit}`)).toEqual([
      'z0.0',
      'z0.1',
      'z0.2',
      'z1.0',
      'z1.1',
      'z1.2',
    ]);
  }
  expect((await server.get(`${ITEMS}?limit=4`)).body).toMatchObject({ numberMatched: 6, numberReturned: 4 });
  expect(await idsFrom(`${server.url}/ogc/collections/stations/items?limit=2`)).toEqual([
    'z-none',
    'z0',
    'z1',
  ]);
});

test('a zone that changes between two pages is finished as it was', async () => {
  const server = await serverWith(inARow(2));
  const { links } = (await server.get(`${ITEMS}?limit=2`)).body;
  await server.store(madeUpFence('z0', { layers: 1 }));
  expect(await idsFrom(links.find(({ rel }) => rel === 'next').href)).toEqual([
    'z0.2',
    'z1.0',
    'z1.1',
    'z1.2',
  ]);
  expect(await idsFrom(server.url + ITEMS)).toEqual(['z0.0', 'z1.0', 'z1.1', 'z1.2']);
});

test('bbox and datetime select by geometry, height and time', async () => {
  const validity = { validFrom: '2027-03-01T10:00:00.000Z', validTo: '2027-03-01T11:00:00.000Z' };
  const unknown = madeUpFence('unknown', { lonDeg: 30, layers: 1 });
  const server = await serverWith([
    madeUpFence('ring', { prism: { rings: [square(10, 50, 0.01), square(10, 50, 0.005).reverse()] } }),
    madeUpFence('timed', { lonDeg: 179.5, layers: 1, prism: validity }),
    { ...unknown, station: { ...unknown.station, groundKnown: false } },
  ]);
  const cases = {
    'bbox=9,49,11,51': 'ring.0 ring.1',
    'bbox=9.999,49.999,10.001,50.001': '',
    'bbox=10.008,50,10.008,50': 'ring.0 ring.1',
    'bbox=9,50.007,11,50.008': 'ring.0 ring.1',
    'bbox=9,50.007,11,50.007': 'ring.0 ring.1',
    'bbox=10.01,50.01,11,51': 'ring.0 ring.1',
    'bbox=179,49,-179,51': 'timed.0',
    'bbox=9,49,150,11,51,160': 'ring.1',
    'bbox=9,49,-90,11,51,-80': 'ring.0',
    'bbox=0,49,5000,40,51,6000': 'unknown.0',
    'datetime=2027-03-01T12:30:00%2B02:00': 'ring.0 ring.1 timed.0 unknown.0',
    'datetime=2027-03-01T11:00:01Z/..': 'ring.0 ring.1 unknown.0',
    'datetime=/2027-03-01T09:00:00Z&bbox=179,49,180,51': '',
    'datetime=2027-03-01&bbox=179,49,180,51': 'timed.0',
  };
  for (const [query, ids] of Object.entries(cases)) {
    expect((await idsFrom(`${server.url}${ITEMS}?limit=1&${query}`)).join(' '), query).toBe(ids);
  }
});

test('a bad parameter gets 400, and an unknown collection or feature 404', async () => {
  const server = await serverWith(inARow(1));
  const bad = [
    'limit=0',
    'limit=x',
    'bbox=1,2,3',
    'bbox=1,2,3,4,5',
    'bbox=0,5,1,4',
    'bbox=0,,1,4',
    'bbox=0,0,1,95',
    'datetime=soon',
    'datetime=../..',
    'datetime=2027-02-30T00:00:00Z',
    'cursor=z0:7:0',
    'colour=red',
  ];
  for (const query of bad) expect((await server.get(`${ITEMS}?${query}`)).status, query).toBe(400);
  for (const path of ['/ogc/collections/roads', `${ITEMS}/z0.3`, `${ITEMS}/z0`]) {
    expect((await server.get(path)).status, path).toBe(404);
  }
});

testWith('shared')(
  "every document passes OGC's schema, and every link leads to its stated type",
  async () => {
    const server = await serverWith(inARow(2));
    const ajv = addFormats(new Ajv({ strict: false }));
    ajv.addSchema(parse(readFileSync(sharedPath('data/utm/ogc/ogcapi-features-1.yaml'), 'utf8')), 'ogc');
    const schemas = {
      '/ogc': 'landingPage',
      '/ogc/conformance': 'confClasses',
      '/ogc/collections': 'collections',
      '/ogc/collections/zones': 'collection',
      [`${ITEMS}?limit=2`]: 'featureCollectionGeoJSON',
      '/ogc/collections/stations/items': 'featureCollectionGeoJSON',
      [`${ITEMS}/z1.2`]: 'featureGeoJSON',
      [`${ITEMS}?limit=0`]: 'exception',
    };
    for (const [path, name] of Object.entries(schemas)) {
      const { body } = await server.get(path);
      expect(ajv.validate(`ogc#/components/schemas/${name}`, body), `${path}: ${ajv.errorsText()}`).toBe(
        true,
      );
      for (const { href, type } of body.links ?? []) {
        const answer = await fetch(href);
        expect([answer.status, answer.headers.get('content-type').replace('; charset=utf-8', '')]).toEqual([
          200,
          type,
        ]);
      }
    }
    expect((await server.get('/ogc/collections/zones')).body.extent.spatial.bbox).toEqual([
      [-0.01, 49.99, 1.01, 50.01],
    ]);
  },
);

test('the schema types every property of every feature, even one that starts with nulls', async () => {
  const validity = { validFrom: '2027-03-01T10:00:00.000Z', validTo: '2027-03-01T11:00:00.000Z' };
  const unknown = madeUpFence('unknown');
  const server = await serverWith([
    madeUpFence('first'),
    madeUpFence('timed', { prism: validity, period: validity }),
    { ...unknown, station: { ...unknown.station, groundKnown: false } },
  ]);
  expect((await server.get('/ogc/conformance')).body.conformsTo).toContain(
    'http://www.opengis.net/spec/ogcapi-features-5/1.0/conf/schemas',
  );
  const ajv = addFormats(new Ajv({ strict: false }));
  for (const { id, links } of (await server.get('/ogc/collections')).body.collections) {
    const { href } = links.find(({ rel }) => rel === 'http://www.opengis.net/def/rel/ogc/1.0/schema');
    const { geometry, ...columns } = (await (await fetch(href)).json()).properties;
    const { features } = (await server.get(`/ogc/collections/${id}/items`)).body;
    expect(geometry.format).toBe(`geometry-${features[0].geometry.type.toLowerCase()}`);
    for (const { properties } of features)
      expect(Object.keys(properties).sort()).toEqual(Object.keys(columns).sort());
    for (const [name, schema] of Object.entries(columns)) {
      const values = features.map(({ properties }) => properties[name]).filter((value) => value !== null);
      expect(ajv.validate({ type: 'array', minItems: 1, items: schema }, values), name).toBe(true);
    }
  }
  expect((await server.get('/ogc/collections/zones/schema')).body.properties).toMatchObject({
    upperAglM: { type: 'number' },
    validTo: { type: 'string', format: 'date-time' },
  });
});

testWith('gdal')("GDAL's OAPIF driver lists the layers, pages through them and filters them", async () => {
  // Every height on the first page is whole, and this one must still not be cut down.
  const last = madeUpFence('z8', {
    lonDeg: 8,
    layers: 3,
    prism: { upperEllipsoidM: 300.9, upperAmslM: 252.9 },
  });
  const server = await serverWith([...inARow(8), last]);
  const source = `OAPIF:${server.url}/ogc`;
  const run = async (command, ...args) =>
    (await promisify(execFile)(command, args, { env: { PATH: process.env.PATH } })).stdout;
  expect(await run('ogrinfo', '-ro', source)).toMatch(/1: zones.*\n2: stations/);

  const read = async (...args) =>
    JSON.parse(
      await run('ogr2ogr', '-f', 'GeoJSON', '/vsistdout/', '-oo', 'PAGE_SIZE=4', ...args, source, 'zones'),
    ).features;
  const features = await read();
  expect(new Set(features.map(({ properties }) => `${properties.stationId} ${properties.layer}`)).size).toBe(
    27,
  );
  expect(features[26]).toMatchObject({
    properties: { stationId: 'z8', upperEllipsoidM: 300.9, upperAmslM: 252.9 },
    geometry: { coordinates: [square(8, 50, 0.01)] },
  });
  expect(server.logs.filter(({ path }) => path === ITEMS).length).toBeGreaterThanOrEqual(7);
  expect(await read('-spat', '2.5', '49', '4.5', '51')).toHaveLength(6);
});
