import { expect, test } from 'vitest';
import { NamedTokens } from '../../src/server/tokens.js';
import { compareFences, compareScenarios } from '../../src/server/zones/difference.js';
import { at, boxFence, boxRing, fenceOf, geodesic, prismOf } from '../support/made-up-fences.js';
import { fakeClock, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { followingPasses, quickScenario } from './made-up.js';
import { startPublishing } from './utm/setup.js';

/** `as(name, role)` gives a client that holds a new token. */
async function startReviewed(options) {
  const server = await startServer({ features: ['zones', 'fleet', 'registers'], ...options });
  async function as(name, role) {
    const token = await new NamedTokens(server.context.db, server.context.clock).create(name, role);
    return (method, path, body = undefined, headers = {}) =>
      server.request(method, path, { token, body, headers });
  }
  return { ...server, as };
}

/** 20 m above the antenna of the paper's station, which looks straight up. */
const IN_THE_BEAM = at(-80.4139, 37.2296, 620);
const verdictOf = async (server) =>
  (
    await server.request('POST', '/api/check', {
      body: { heightReference: 'WGS84', positions: [IN_THE_BEAM] },
    })
  ).body.positions[0].status;

testOnBoth(
  'a draft is seen and compared, and reaches fleets only when a second token approves it',
  async (db) => {
    const server = await startReviewed({ db, requireApproval: true });
    const [author, second] = [await server.as('author', 'operator'), await server.as('second', 'operator')];
    await server.store(boxFence('paper', 10), { id: 'paper', name: 'Old' });
    const row = { content: btoa('id,lat,lon\nb,1,2\n'), template: quickScenario() };
    for (const call of [
      ['PUT', '/api/zones/paper', quickScenario()],
      ['DELETE', '/api/zones/paper'],
      ['POST', '/api/zones/paper/restore', { revision: 1 }],
      ['POST', '/api/registers', row],
    ])
      expect((await author(...call)).body).toMatchObject({
        status: 403,
        detail: expect.stringContaining('draft'),
      });

    const made = await author('POST', '/api/drafts?note=Moved', quickScenario({ name: 'New' }));
    expect(made.body).toMatchObject({ zoneId: 'paper', author: 'author', note: 'Moved', outdated: false });
    const draft = made.headers.get('location');
    const fence = (await second('GET', `${draft}/fence`)).text;
    expect((await second('GET', `${draft}/scenario`)).body.name).toBe('New');
    expect((await second('GET', `${draft}/fence?format=poly&flightCeilingM=120`)).status).toBe(200);
    const difference = (await second('GET', `${draft}/difference`)).body;
    expect(difference.addedM3 / made.body.zone.fenceVolumeM3).toBeCloseTo(1, 1);
    expect(difference.scenario).toContainEqual({ path: 'name', before: 'Old', after: 'New' });
    expect((await server.get(`${draft}/fence`)).status).toBe(401);

    expect((await author('POST', `${draft}/approve`)).status).toBe(403);
    expect([await verdictOf(server), (await server.get('/api/changes?since=1')).body.changes]).toEqual([
      'clear',
      [],
    ]);
    const approvals = await Promise.all([0, 1].map(() => second('POST', `${draft}/approve`)));
    expect(approvals.map(({ status }) => status).sort()).toEqual([200, 404]);
    expect([await verdictOf(server), (await server.get('/api/zones/paper')).text]).toEqual(['inside', fence]);
    expect((await server.get('/api/zones/paper/revisions')).body.revisions).toMatchObject([
      { revision: 2, author: 'author', approver: 'second' },
      { revision: 1 },
    ]);

    await author('POST', '/api/registers', { ...row, draft: true });
    expect((await second('GET', '/api/drafts')).body).toMatchObject({ total: 1, drafts: [{ zoneId: 'b' }] });
    expect((await server.get('/api/zones/b')).status).toBe(404);
  },
);

testOnBoth('a draft cannot undo an edit that its author never saw', async (db) => {
  const server = await startReviewed({ db });
  const [editor, other] = [await server.as('drawer', 'editor'), await server.as('other', 'editor')];
  const { etag } = await server.store(boxFence('box', 10));
  const withdraw = (headers) => editor('DELETE', '/api/zones/box?draft=true', undefined, headers);
  const [first, second] = [await withdraw(), await withdraw()].map(({ body }) => body.draftId);
  await server.store(boxFence('box', 11));
  expect((await withdraw({ 'if-match': etag })).status).toBe(412);

  const page = (await editor('GET', '/api/drafts?zoneId=box&limit=1')).body;
  expect(page).toMatchObject({ total: 2, drafts: [{ draftId: first, outdated: true }] });
  expect((await editor('GET', `/api/drafts?after=${page.next}`)).body.drafts).toMatchObject([
    { draftId: second },
  ]);
  expect((await server.request('POST', `/api/drafts/${first}/approve`, { token: TOKEN })).status).toBe(409);
  expect((await server.get('/api/zones')).body).toMatchObject({ revision: 2, total: 1 });
  expect((await other('DELETE', `/api/drafts/${first}`)).status).toBe(403);
  expect((await editor('DELETE', `/api/drafts/${first}`)).status).toBe(204);
  expect((await editor('GET', `/api/drafts/${first}`)).status).toBe(404);
});

test('a drafted withdrawal leaves the DSS alone until it is approved', async () => {
  const { server, utm, pass } = await startPublishing();
  await server.store(boxFence('site', 10));
  await pass();
  const published = utm.constraints.size;
  const draft = await server.request('DELETE', '/api/zones/site?draft=true', { token: TOKEN });
  await pass();
  expect([published > 0, utm.constraints.size]).toEqual([true, published]);
  await server.request('POST', `${draft.headers.get('location')}/approve`, { token: TOKEN });
  await pass();
  expect(utm.constraints.size).toBe(0);
});

test('an earlier fence is restored byte for byte, and a schedule for the present', async () => {
  const clock = fakeClock();
  const server = await startServer({ clock, features: ['zones'] });
  const restore = (id, revision, headers = {}) =>
    server.request('POST', `/api/zones/${id}/restore`, { token: TOKEN, body: { revision }, headers });
  const first = await server.store(boxFence('box', 10));
  await server.store(boxFence('box', 11));
  expect((await restore('box', 1, { 'if-match': first.etag })).status).toBe(412);
  await server.delete('box');
  expect([(await restore('box', 3)).status, (await restore('other', 1)).status]).toEqual([404, 404]);
  expect((await restore('box', 1)).status).toBe(201);
  expect((await server.get('/api/zones/box')).text).toBe(
    (await server.get('/api/zones/box?revision=1')).text,
  );
  const [latest] = (await server.get('/api/zones/box/revisions')).body.revisions;
  expect(latest).toMatchObject({ revision: 4, restoredFrom: 1, author: 'operator' });

  const { id, revision } = (await server.put(followingPasses())).body;
  clock.jump(48 * 3_600_000);
  expect((await restore(id, revision)).body.period.validTo).toMatch(/^2027-01-04T12:00/);
});

test('the difference of two fences is the airspace that each alone closes', () => {
  const areaM2 = (...sides) => {
    const polygon = geodesic.Polygon(false);
    for (const [lonDeg, latDeg] of boxRing(...sides).slice(1)) polygon.AddPoint(latDeg, lonDeg);
    return polygon.Compute(false, true).area;
  };
  const hole = boxRing(10.002, 60.002, 10.004, 60.004).reverse();
  const before = fenceOf('a', [10, 60], [prismOf([boxRing(10, 60, 10.02, 60.01), hole], 0, 100)]);
  const after = fenceOf('a', [10, 60], [prismOf([boxRing(10.01, 60, 10.04, 60.01)], 40, 150)]);
  const [west, both, east] = [
    areaM2(10, 60, 10.01, 60.01) - areaM2(10.002, 60.002, 10.004, 60.004),
    areaM2(10.01, 60, 10.02, 60.01),
    areaM2(10.02, 60, 10.04, 60.01),
  ];
  const { addedM3, removedM3, footprint } = compareFences(before, after);
  expect(addedM3 / (110 * east + 50 * both)).toBeCloseTo(1, 4);
  expect(removedM3 / (100 * west + 40 * both)).toBeCloseTo(1, 4);
  const westEdges = footprint.features.map(({ properties, geometry }) => [
    properties.change,
    Math.min(...geometry.coordinates[0].map(([lonDeg]) => lonDeg)),
  ]);
  expect(Object.fromEntries(westEdges)).toEqual({ removed: 10, kept: 10.01, added: 10.02 });
  expect(compareFences(before, before)).toMatchObject({ addedM3: 0, removedM3: 0 });
  expect(compareFences(before, undefined).removedM3 / (100 * (west + both))).toBeCloseTo(1, 4);
});

test('the difference of two scenarios names each key, and gives a file by its length', () => {
  const before = { a: { b: 1, c: [1, 2] }, files: { 'dish.csv': 'x'.repeat(300) } };
  expect(compareScenarios(before, { a: { c: [1, 2], d: 0 } })).toEqual([
    { path: 'a.b', before: 1 },
    { path: 'a.d', after: 0 },
    { path: 'files.dish.csv', before: '(300 characters)' },
  ]);
});
