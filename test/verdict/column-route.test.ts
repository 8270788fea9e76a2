import { expect, test } from 'vitest';
import { boxFence } from '../support/made-up-fences.js';
import { fakeClock, startServer } from '../support/server.js';

const options = { airspace: { ceilingAglM: 300 }, warnings: ['Made up.'] };

test('/api/column gives the bands above a point, and the warnings of the zones in range', async () => {
  const server = await startServer();
  expect((await server.get('/api/column?latDeg=0&lonDeg=10')).body).toMatchObject({
    clearUpToAglM: 0,
    bands: [{ status: 'unassessed', unassessed: [{ cause: 'no-zones' }] }],
  });
  await server.store(boxFence('box', 10, options));
  const { body } = await server.get('/api/column?latDeg=0&lonDeg=10');
  expect(body).toMatchObject({ clearUpToAglM: 100, warnings: [{ zoneId: 'box', warnings: ['Made up.'] }] });
  expect(body.bands.slice(0, 4).map(({ status, fromAglM }) => [status, fromAglM])).toEqual([
    ['clear', 0],
    ['inside', 100],
    ['clear', 200],
    ['unassessed', 300],
  ]);
  expect((await server.get('/api/column?latDeg=0&lonDeg=11')).body).toMatchObject({
    clearUpToAglM: null,
    warnings: [],
  });
});

test("`now` is the server's time, and no time is judged by it once the period has ended", async () => {
  const clock = fakeClock('2027-01-01T00:00:00Z');
  const server = await startServer({ clock });
  await server.store(boxFence('box', 10, { period: { validTo: '2027-01-02T00:00:00Z' } }));
  const ask = async (time = '') => (await server.get(`/api/column?latDeg=0&lonDeg=10${time}`)).body;
  expect(await ask('&time=now')).toMatchObject({
    time: '2027-01-01T00:00:00.000Z',
    clearUpToAglM: 100,
    nextChange: '2027-01-02T00:00:00.001Z',
  });
  clock.jump(2 * 86_400_000);
  expect((await ask()).bands[0].unassessed).toEqual([{ zoneId: 'box', cause: 'outside-period' }]);
});

test('a point that is missing or mistyped is refused, never read as 0', async () => {
  const server = await startServer();
  for (const query of ['latDeg=&lonDeg=10', 'lonDeg=10', 'latDeg=91&lonDeg=0', 'latDeg=0x1&lonDeg=0'])
    expect((await server.get(`/api/column?${query}`)).text).toMatch(/latDeg.*from -90 to 90/);
  expect((await server.get('/api/column?latDeg=0&lonDeg=0&time=2027-01-01')).status).toBe(400);
});

test('/api/nearby lists the zones that bear on a box, across 180° too', async () => {
  const server = await startServer();
  await server.store(boxFence('west', 179.9));
  await server.store(boxFence('far', 10));
  const near = async (bbox) => (await server.get(`/api/nearby?bbox=${bbox}`)).body.zoneIds;
  expect(await near('179.92,0,-179,1')).toEqual(['west']);
  expect(await near('20,0,21,1')).toEqual([]);
  for (const bbox of ['1,2,3', '0,1,1,0', 'a,b,c,d'])
    expect((await server.get(`/api/nearby?bbox=${bbox}`)).status).toBe(400);
});
