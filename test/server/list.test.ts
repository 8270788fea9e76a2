import { expect, test } from 'vitest';
import { packGeofence, unpackGeofence } from '../../src/server/zones/packed.js';
import { toSolved } from '../../src/server/zones/solved.js';
import { boxFence, boxRing, fenceOf, prismOf } from '../support/made-up-fences.js';
import { startServer, testOnBoth } from '../support/server.js';
import { madeUpFence } from './made-up.js';

const idsOf = ({ body }) => body.zones.map(({ id }) => id);

testOnBoth('pages give each zone once, even as zones come and go', async (db) => {
  const server = await startServer({ db, features: ['zones'] });
  for (const id of ['e', 'B', 'a-2', 'a', 'c']) await server.store(boxFence(id));
  const first = await server.get('/api/zones?limit=2');
  expect([idsOf(first), first.body.total]).toEqual([['B', 'a'], 5]);
  await server.delete('a');
  await server.store(boxFence('d'));
  const second = await server.get(`/api/zones?limit=4&after=${first.body.next}`);
  expect([idsOf(second), second.body.next]).toEqual([['a-2', 'c', 'd', 'e'], undefined]);
});

test('zones are found by words, and by a box that meets their range', async () => {
  const server = await startServer({ features: ['zones'] });
  await server.store(boxFence('mlg', 10, { name: 'Malargüe deep space', station: { country: 'ARG' } }));
  await server.store(fenceOf('date-line', [179.99, 0], [], { name: '100% clear' }));
  const found = async (query) => idsOf(await server.get(`/api/zones?${query}`)).join();
  const expected = {
    'q=SPACE+malargue': 'mlg',
    'q=arg+mlg': 'mlg',
    'q=space+clear': '',
    'q=%25': 'date-line',
    // The range is 5 km, which is 0.045°.
    'bbox=10.04,-1,11,1': 'mlg',
    'bbox=10.05,-1,11,1': '',
    'bbox=-179.99,-1,-179,1': 'date-line',
    'bbox=170,-1,10,1': 'date-line,mlg',
    'bbox=170,-1,10,1&q=deep': 'mlg',
  };
  for (const [query, ids] of Object.entries(expected)) expect(await found(query), query).toBe(ids);
  for (const query of ['bbox=1,2,3', 'limit=0'])
    expect((await server.get(`/api/zones?${query}`)).status).toBe(400);
});

test('a long list is whole, and counts as costly where a page of it does not', async () => {
  const server = await startServer({ features: ['zones'], limits: { costlyPerMinute: 1 } });
  const ids = Array.from({ length: 1001 }, (_, n) => `z${1000 + n}`);
  const solved = toSolved({}, boxFence());
  const copies = ids.map((id) => ({ ...solved, summary: { ...solved.summary, id } }));
  await server.context.zones.putMany(copies, 'import');
  const whole = await server.get('/api/zones');
  expect([idsOf(whole), whole.body.total, whole.headers.get('content-encoding')]).toEqual([
    ids,
    1001,
    'gzip',
  ]);
  expect((await server.get('/api/zones')).status).toBe(429);
  expect((await server.get('/api/zones?limit=1000')).body.zones).toEqual(whole.body.zones.slice(0, 1000));
});

test('answers are compressed for a client that asks', async () => {
  const server = await startServer({ features: ['zones'] });
  await server.store(madeUpFence('a', { layers: 20 }));
  const [plain, zipped] = await Promise.all(
    ['identity', 'gzip'].map((encoding) =>
      server.get('/api/zones/a', { headers: { 'accept-encoding': encoding } }),
    ),
  );
  expect([plain, zipped].map(({ headers }) => headers.get('content-encoding'))).toEqual([null, 'gzip']);
  expect(zipped.text).toBe(plain.text);
});

test('packing a fence loses nothing, on the grid of seven decimals or off it', () => {
  const period = { validFrom: '2027-01-01T00:00:00Z', validTo: '2027-01-01T00:10:00Z' };
  const geofence = fenceOf(
    'a',
    [0, 0],
    [
      prismOf(
        [boxRing(-179.9999999, -89.1234567, 180, 0.0000001), boxRing(1, -2, 3, -1).reverse()],
        -0.05,
        1e4,
      ),
      prismOf([boxRing(0.123456789, 0.3, 1 / 3, 0.7)], 1, 2, period),
    ],
  );
  expect(unpackGeofence(packGeofence(geofence))).toStrictEqual(geofence);
});
