import { rmSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { geoidHeightM } from '../../../src/geo/geoid.js';
import { boxFence } from '../../support/made-up-fences.js';
import { FLEET_TOKEN, newDatabase, TOKEN, testOnBoth } from '../../support/server.js';
import { openStream, reportAt, startFleet, timeAt } from './fleet.js';

const M_PER_DEG = 111_319.49;

async function withBox(options = {}, fence = boxFence()) {
  const server = await startFleet(options);
  await server.store(fence);
  return server;
}

testOnBoth('a vehicle enters once, exits once, and crosses between two reports', async (db) => {
  const server = await withBox({ db });
  const flight = [9.98, 9.995, 10.005, 10.02].map((lonDeg, i) => reportAt(10 * i, lonDeg));
  expect(await server.fly(flight)).toEqual(['', 'enter', '', 'exit']);
  const { events } = await server.send([reportAt(70, 9.98)]);
  expect(events).toEqual([
    {
      id: 4,
      type: 'cross',
      timestamp: timeAt(70),
      data: {
        vehicleId: 'drone',
        zoneId: 'box',
        status: 'clear',
        position: { lonDeg: 9.98, latDeg: 0, heightM: 150, heightReference: 'WGS84', time: timeAt(70) },
        entry: {
          lonDeg: expect.closeTo(10.01, 9),
          latDeg: 0,
          heightM: 150,
          heightReference: 'WGS84',
          time: timeAt(40),
        },
        lengthM: expect.closeTo(0.02 * M_PER_DEG, 1),
      },
    },
  ]);
});

test('passing under a zone raises nothing, and a change of height reference hides no crossing', async () => {
  const server = await withBox();
  expect(
    await server.fly([reportAt(0, 9.98, { heightM: 90 }), reportAt(10, 10.02, { heightM: 90 })]),
  ).toEqual(['', '']);
  const amsl = { heightReference: 'AMSL', heightM: 150 - geoidHeightM(9.98, 0) };
  expect(await server.fly([reportAt(20, 10.02), reportAt(30, 9.98, amsl)])).toEqual(['', 'cross']);
});

testOnBoth('late, repeated and out-of-order reports are answered but raise no event', async (db) => {
  const server = await withBox({ db });
  expect(await server.fly([reportAt(50, 10)])).toEqual(['enter']);
  const { results, events } = await server.send([
    reportAt(50, 10),
    reportAt(50, 9),
    reportAt(40, 9.98),
    reportAt(-501, 10, { vehicleId: 'other' }),
  ]);
  expect(events).toEqual([]);
  expect(results.map(({ status, ignored }) => [status, ignored])).toEqual([
    ['inside', 'repeated'],
    ['clear', 'repeated'],
    ['clear', 'out-of-order'],
    ['inside', 'too-old'],
  ]);
  expect(await server.fly([reportAt(60, 10)])).toEqual(['']);
});

test('reports in one batch count in the order of their times', async () => {
  const server = await withBox();
  const { events, results } = await server.send([
    reportAt(20, 10.02),
    reportAt(0, 9.98),
    reportAt(10, 10),
    reportAt(10, 10),
  ]);
  expect(events.map(({ type, timestamp }) => [type, timestamp])).toEqual([
    ['enter', timeAt(10)],
    ['exit', timeAt(20)],
  ]);
  expect(results.map(({ status }) => status)).toEqual(['clear', 'clear', 'inside', 'inside']);
});

testOnBoth('a bad report is named by its index, moves no vehicle, and spoils no other', async (db) => {
  const server = await withBox({ db });
  const odd = `"'\\ {NaN} 🛸\u2028`;
  const bad = [
    reportAt(1, null),
    reportAt(131, 9),
    reportAt(1, 9, { vehicleId: 'a\0' }),
    reportAt(1, 9, { vehicleId: '\ud800' }),
    reportAt(1, 9, { time: undefined }),
  ];
  const { results, events } = await server.send([
    ...bad,
    reportAt(0, 10),
    reportAt(0, 10, { vehicleId: odd }),
  ]);
  expect(results.map(({ index, error, status }) => [index, error?.split(':')[0] ?? status])).toEqual(
    ['lonDeg', 'time', 'vehicleId', 'vehicleId', 'time', 'inside', 'inside'].map((text, i) => [i, text]),
  );
  expect(events.map(({ data }) => data.vehicleId)).toEqual(['drone', odd]);
  expect(await server.fly([reportAt(1, 10, { vehicleId: odd })])).toEqual(['']);
  expect((await server.call('POST', '/api/telemetry', { reports: [reportAt(2, 10)] })).status).toBe(422);
});

test('approach comes once, when the zone is within the look-ahead at the given velocity', async () => {
  const server = await withBox();
  const eastward = (seconds, shortM, eastMps = 20) =>
    reportAt(seconds, 9.99 - shortM / M_PER_DEG, { velocity: { eastMps, northMps: 0 } });
  const ahead = { approachSeconds: 30 };
  expect(await server.fly([eastward(0, 500, -20), eastward(1, 610)], ahead)).toEqual(['', '']);
  const { events } = await server.send([eastward(2, 500)], ahead);
  expect(events).toMatchObject([
    { type: 'approach', data: { secondsToEntry: expect.closeTo(25, 3), entry: { time: timeAt(27) } } },
  ]);
  const wavering = [eastward(3, 480), eastward(4, 480, -20), eastward(5, 480)];
  expect(await server.fly(wavering, ahead)).toEqual(['', '', '']);
  // Still heading for it after a long silence is no news; turning away for longer than the look-ahead is.
  expect(await server.fly([eastward(40, 300), eastward(41, 300, -20), eastward(75, 300)], ahead)).toEqual([
    '',
    '',
    'approach',
  ]);
});

test('without a velocity it is taken from the last two reports, climbs included, but not from a jump', async () => {
  const server = await withBox();
  const ahead = { approachSeconds: 10 };
  const climb = [20, 25, 60].map((heightM, i) => reportAt(5 * i, 10, { heightM }));
  expect(await server.fly(climb, ahead)).toEqual(['', '', 'approach']);
  const jump = [9.9, 9.98].map((lonDeg, i) => reportAt(i, lonDeg, { vehicleId: 'glitch' }));
  expect(await server.fly(jump, ahead)).toEqual(['', '']);
});

test('a pass that is about to begin round a hovering vehicle raises approach, enter and exit', async () => {
  const fence = boxFence('box', 10, { period: { validTo: timeAt(90) } });
  Object.assign(fence.prisms[0], { validFrom: timeAt(50), validTo: timeAt(70) });
  const server = await withBox({}, fence);
  const raised = [];
  for (const seconds of [0, 10, 25, 50, 75, 95, 96]) {
    server.clock.jump(Date.parse(timeAt(seconds)) - server.clock.nowMs());
    raised.push(...(await server.fly([reportAt(seconds, 10)], { approachSeconds: 30 })));
  }
  expect(raised).toEqual(['', '', 'approach', 'enter', 'exit', 'unassessed', '']);
});

test('climbing out through the ceiling is an exit into the unassessed, not into the clear', async () => {
  const server = await withBox({}, boxFence('box', 10, { airspace: { ceilingAglM: 200 } }));
  const { events } = await server.send([reportAt(0, 10), reportAt(1, 10, { heightM: 210 })]);
  expect(events.slice(1)).toMatchObject([
    { type: 'exit', data: { status: 'unassessed' } },
    { type: 'unassessed', data: { cause: 'above-ceiling' } },
  ]);
});

testOnBoth('a zone that appears round a hovering vehicle raises enter at once, and only once', async (db) => {
  const one = await startFleet({ db });
  const other = await startFleet({ db, clock: one.clock });
  const moving = { vehicleId: 'moving', velocity: { eastMps: 20, northMps: 0 } };
  await one.send([reportAt(0, 10), reportAt(1, 10), reportAt(1, 10, moving)]);
  const stream = await openStream(other);
  await one.store(boxFence());
  await other.context.feed.catchUp();
  await one.clock.advance(0);
  expect(await other.fly([reportAt(2, 10), reportAt(2, 10.0002, moving)])).toEqual(['', 'enter']);
  await one.delete('box');
  await one.clock.advance(0);
  const events = await stream.take(5);
  expect(events.map(({ type, data }) => `${type} ${data.vehicleId ?? data.zoneId}`)).toEqual([
    'zone.updated box',
    'enter drone',
    'enter moving',
    'zone.deleted box',
    'exit drone',
  ]);
});

test('a zone made after a vehicle flew through its place was not crossed', async () => {
  const server = await startFleet();
  await server.send([reportAt(100, 9.98), reportAt(100, 9.9, { vehicleId: 'later' })]);
  server.clock.jump(80_000);
  await server.store(boxFence());
  server.clock.jump(20_000);
  expect(await server.fly([reportAt(200, 10.02), reportAt(200, 10.02, { vehicleId: 'later' })])).toEqual([
    '',
    'cross',
  ]);
});

testOnBoth(
  'a silent vehicle is forgotten, is reported lost if inside, and its old report stays harmless',
  async (db) => {
    const server = await withBox({ db, settings: { vehicleTtl: '60' } });
    await server.send([reportAt(100, 9, { vehicleId: 'away' }), reportAt(100, 10)]);
    expect((await server.call('GET', '/api/vehicles?limit=1')).body).toEqual({
      total: 2,
      vehicles: [{ ...reportAt(100, 10), heightReference: 'WGS84', status: 'inside', inside: ['box'] }],
    });
    const stream = await openStream(server);
    server.clock.jump(61_000);
    await server.clock.advance(0);
    expect(await stream.take(1)).toMatchObject([
      { type: 'lost', data: { vehicleId: 'drone', zoneId: 'box' } },
    ]);
    expect(await server.context.db.selectFrom('vehicles').selectAll().execute()).toEqual([]);
    expect(await server.fly([reportAt(100, 10), reportAt(161, 10)])).toEqual(['', 'enter']);
  },
);

testOnBoth('a vehicle may report to either replica, or to one that has restarted', async (db) => {
  const servers = [await withBox({ db }), await startFleet({ db })];
  const raised = [];
  for (const [i, lonDeg] of [9.98, 10, 10, 10.02, 9.98, 10].entries())
    raised.push(...(await servers[i % 2].fly([reportAt(i, lonDeg)])));
  expect(raised).toEqual(['', 'enter', '', 'exit', 'cross', 'enter']);
  await Promise.all(servers.map((server) => server.close()));
  expect(await (await startFleet({ db })).fly([reportAt(9, 10), reportAt(10, 9.98)])).toEqual(['', 'exit']);
});

testOnBoth('the same batches sent to two replicas at once raise each event exactly once', async (db) => {
  const servers = [await withBox({ db }), await startFleet({ db })];
  const ids = [];
  for (let second = 0; second < 10; second++) {
    const reports = Array.from({ length: 50 }, (_, i) =>
      reportAt(second, second % 2 ? 9.98 : 10, { vehicleId: `v${i}` }),
    );
    const receipts = await Promise.all([
      servers[0].send(reports),
      servers[1].send(reports.toReversed()),
      servers[0].send(reports.slice(10, 30)),
    ]);
    const events = receipts.flatMap((receipt) => receipt.events);
    expect(events.map(({ type, data }) => type + data.vehicleId).sort()).toEqual(
      reports.map(({ vehicleId }) => (second % 2 ? 'exit' : 'enter') + vehicleId).sort(),
    );
    ids.push(...events.map(({ id }) => id));
  }
  const streamed = await (await openStream(servers[1], '?after=1')).take(500);
  expect(streamed.map(({ id }) => id)).toEqual(ids.sort((a, b) => a - b));
});

test("telemetry, vehicles, events and webhooks need a token, and a fleet's token cannot change zones", async () => {
  const server = await withBox();
  const calls = [
    'POST /api/telemetry',
    'GET /api/vehicles',
    'GET /api/events',
    'GET /api/webhooks',
    'POST /api/webhooks',
    'DELETE /api/webhooks/1',
  ];
  for (const token of [undefined, 'wrong']) {
    for (const call of calls)
      expect([call, (await server.request(...call.split(' '), { token })).status]).toEqual([call, 401]);
  }
  expect((await server.get('/api/vehicles', { token: TOKEN })).status).toBe(200);
  for (const method of ['PUT', 'DELETE'])
    expect((await server.request(method, '/api/zones/box', { token: FLEET_TOKEN })).status).toBe(403);
});

test('a server that has never held a zone calls no vehicle clear, and one whose zones were deleted does', async () => {
  const db = await newDatabase();
  const server = await startFleet({ db });
  const { results, events } = await server.send([reportAt(100, 10)]);
  expect(results).toMatchObject([{ status: 'unassessed', unassessed: [{ cause: 'no-zones' }] }]);
  expect(events).toMatchObject([{ type: 'unassessed', data: { status: 'unassessed', cause: 'no-zones' } }]);
  expect((await server.call('GET', '/api/vehicles')).body.vehicles[0].status).toBe('unassessed');
  await server.store(boxFence());
  await server.delete('box');
  await server.close();
  expect((await (await startFleet({ db })).send([reportAt(101, 10)])).results[0].status).toBe('clear');
});

test('an answer carries the warnings of the zones in range of its own reports', async () => {
  const server = await withBox({}, boxFence('box', 10, { warnings: ['Level ground.'] }));
  await server.store(boxFence('far', 20, { warnings: ['Far away.'] }));
  const answers = await Promise.all(
    [10.02, 15].map((lonDeg) => server.send([reportAt(100, lonDeg, { vehicleId: `${lonDeg}` })])),
  );
  expect(answers.map(({ warnings }) => warnings)).toEqual([
    [{ warning: 'Level ground.', zoneIds: ['box'] }],
    [],
  ]);
});

test.each([
  ['is read-only', ({ context }) => sql`pragma query_only = 1`.execute(context.db)],
  ['has been deleted', (_, db) => rmSync(db)],
  ['cannot show its zones', ({ context }) => context.db.schema.dropTable('store').execute()],
])('when the database %s, telemetry gets 503 and no verdict', async (_, spoil) => {
  const db = await newDatabase();
  const server = await withBox({ db });
  await spoil(server, db);
  const body = { heightReference: 'WGS84', reports: [reportAt(100, 9)] };
  const answer = await server.call('POST', '/api/telemetry', body);
  expect([answer.status, answer.headers.get('retry-after'), answer.body.results]).toEqual([
    503,
    '1',
    undefined,
  ]);
});
