import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { appendEvents } from '../../../src/server/fleet/event-log.js';
import { boxFence } from '../../support/made-up-fences.js';
import { FLEET_TOKEN, testOnBoth } from '../../support/server.js';
import { openStream, reportAt, startFleet } from './fleet.js';

const summary = (events) => events.map(({ id, event }) => `${id} ${event}`);

testOnBoth('a stream starts now, and resumes after Last-Event-ID on another replica', async (db) => {
  const [one, other] = [await startFleet({ db }), await startFleet({ db })];
  await one.store(boxFence());
  const first = await openStream(one);
  expect(first.response.headers.get('content-type')).toBe('text/event-stream');
  await one.fly([reportAt(0, 10)]);
  expect(summary(await first.take(1))).toEqual(['2 enter']);
  first.close();
  await one.fly([reportAt(1, 9.98), reportAt(2, 10.02)]);
  const resumed = await openStream(other, '?after=0', { 'Last-Event-ID': '2' });
  expect(summary(await resumed.take(2))).toEqual(['3 exit', '4 cross']);
  await one.delete('box');
  expect(await resumed.take(1)).toMatchObject([
    { id: 5, type: 'zone.deleted', data: { zoneId: 'box', revision: 2 } },
  ]);
});

test('a stream can be limited to some types, and a wrong type or id is refused', async () => {
  const server = await startFleet();
  await server.store(boxFence());
  await server.fly([reportAt(0, 10), reportAt(1, 9.98), reportAt(2, 10.02)]);
  const stream = await openStream(server, '?after=0&types=cross,zone.updated');
  expect(summary(await stream.take(2))).toEqual(['1 zone.updated', '4 cross']);
  expect((await server.call('GET', '/api/events?types=entered')).status).toBe(400);
  expect((await openStream(server, '', { 'Last-Event-ID': 'x' })).response.status).toBe(400);
});

testOnBoth(
  'a reader is told of a gap when its events were pruned, or its id is from another store',
  async (db) => {
    const server = await startFleet({ db });
    await server.store(boxFence('a'));
    await server.store(boxFence('b'));
    server.clock.jump(6 * 86_400_000);
    await server.store(boxFence('c'));
    server.clock.jump(2 * 86_400_000);
    await server.clock.advance(0);
    const events = await (await openStream(server, '?after=1')).take(2);
    expect(events).toMatchObject([
      { type: 'gap', data: { afterId: 1, resumeAfterId: 2 } },
      { id: 3, data: { zoneId: 'c' } },
    ]);
    expect(await (await openStream(server, '?after=99')).take(1)).toMatchObject([{ id: 3, type: 'gap' }]);
  },
);

test('a reader that stops reading holds up neither another reader, nor telemetry, nor the shutdown', async () => {
  const server = await startFleet();
  const { port } = new URL(server.url);
  const stalled = connect(Number(port), '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void stalled.destroy());
  stalled.write(
    `GET /api/events HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nAuthorization: Bearer ${FLEET_TOKEN}\r\n\r\n`,
  );
  await once(stalled, 'readable');
  const reader = await openStream(server);
  // Far more than the buffers of a socket hold.
  const bulky = Array(4000).fill({
    type: 'zone.updated',
    timestamp: '',
    data: { zoneId: 'x'.repeat(4000), revision: 0 },
  });
  await server.context.db.transaction().execute((transaction) => appendEvents(transaction, bulky, 0));
  await server.store(boxFence());
  expect(await server.fly([reportAt(0, 10)])).toEqual(['enter']);
  expect((await reader.take(4002)).at(-1)).toMatchObject({ id: 4002, type: 'enter' });
  await server.close();
  expect(await reader.take(1)).toEqual([]);
});
