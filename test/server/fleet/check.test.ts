import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { InputError } from '../../../src/base/errors.js';
import { readBatch, readItem } from '../../../src/server/fleet/batch.js';
import { positionSchema } from '../../../src/server/fleet/positions.js';
import { HttpError } from '../../../src/server/http/problem.js';
import { at, boxFence } from '../../support/made-up-fences.js';
import { testOnBoth } from '../../support/server.js';
import { startFleet, timeAt } from './fleet.js';

async function startChecking(fence = boxFence('box', 10, { airspace: { ceilingAglM: 300 } })) {
  const server = await startFleet();
  await server.store(fence);
  return (body) => server.request('POST', '/api/check', { body });
}

const statuses = (items) => items.map(({ status }) => status);

test('positions are answered without a token, each in its own height reference', async () => {
  const check = await startChecking();
  const positions = [
    at(10, 0, 150),
    at(10, 0, 80),
    at(10, 0, 80, { heightReference: 'AMSL' }),
    at(10, 0, 400),
  ];
  const { body } = await check({ heightReference: 'WGS84', nearest: true, positions });
  expect(body.positions).toMatchObject([
    { index: 0, status: 'inside', inside: ['box'] },
    { index: 1, status: 'clear', nearest: { zoneId: 'box', distanceM: 20 } },
    { index: 2, status: 'inside' },
    { index: 3, status: 'unassessed', unassessed: [{ zoneId: 'box', cause: 'above-ceiling' }] },
  ]);
  expect(body.causes).toEqual({
    'above-ceiling': expect.objectContaining({ remedy: expect.stringContaining('ceilingAglM') }),
  });
});

test('a route gives its entries by leg, or its least clearance', async () => {
  const check = await startChecking();
  const route = (heightM) => ({
    positions: [at(9.9, 0, heightM), at(9.98, 0, heightM), at(10.02, 0, heightM)],
  });
  const { body } = await check({
    heightReference: 'WGS84',
    nearest: true,
    routes: [route(150), route(75), route(400)],
  });
  expect(statuses(body.routes)).toEqual(['inside', 'clear', 'unassessed']);
  expect(body.routes[0].entries).toMatchObject([
    { zoneId: 'box', leg: 1, from: { heightM: 150, heightReference: 'WGS84' } },
  ]);
  expect(body.routes[0].entries[0].lengthM).toBeCloseTo(2226.39, 1);
  expect(body.routes[1].nearest).toMatchObject({ leg: 1, distanceM: expect.closeTo(25) });
});

test('with suggest, a route that enters is told what would clear it, and that is clear', async () => {
  const fence = boxFence('box', 10, { warnings: ['Level ground.'] });
  Object.assign(fence.prisms[0], { validFrom: timeAt(0), validTo: timeAt(600) });
  const check = await startChecking(fence);
  const route = (heightM, startMs) => ({
    positions: [9.98, 10.02].map((lonDeg, i) =>
      at(lonDeg, 0, heightM, { time: new Date(startMs + 200_000 * i).toISOString() }),
    ),
  });
  const startMs = Date.parse(timeAt(100));
  const { body } = await check({
    heightReference: 'WGS84',
    suggest: true,
    routes: [route(150, startMs), route(50, startMs)],
  });
  expect(body.warnings).toEqual([{ zoneId: 'box', warnings: ['Level ground.'] }]);
  // The route meets the box 50 s after its start.
  expect(body.routes.map(({ suggestions }) => suggestions)).toMatchObject([
    [
      { kind: 'height', maxHeightM: 99, legs: [0] },
      { kind: 'start', start: '2027-01-01T00:10:00Z' },
    ],
    [],
  ]);
  const [{ maxHeightM }, { start }] = body.routes[0].suggestions;
  const routes = [route(maxHeightM, startMs), route(150, Date.parse(start))];
  expect(statuses((await check({ heightReference: 'WGS84', routes })).body.routes)).toEqual([
    'clear',
    'clear',
  ]);
});

test('a height without a reference is refused', async () => {
  const check = await startChecking();
  const none = await check({ positions: [at(10, 0, 150)] });
  expect([none.status, none.body.problems[0].place]).toEqual([422, 'heightReference']);
  const given = at(10, 0, 150, { heightReference: 'WGS84' });
  const some = await check({
    positions: [given, at(10, 0, 150)],
    routes: [{ positions: [given, at(10, 0, 0)] }],
  });
  expect(statuses([...some.body.positions, ...some.body.routes])).toEqual(['inside', 'invalid', 'invalid']);
  expect(some.body.positions[1].error).toMatch(/needs its reference/);
});

test('a bad item is reported by its index while the rest are answered, and NaN is never clear', async () => {
  const check = await startChecking();
  const items = [
    '1, "latDeg": 0, "heightM": 0',
    '1, "latDeg": NaN, "heightM": 0',
    '1, "latDeg": 0, "heightM": -Infinity',
    '"NaN", "latDeg": 0, "heightM": 0',
    '181, "latDeg": 0, "heightM": 0',
    '1, "latDeg": 0, "heightM": 1e999',
    '1, "latDeg": 0, "heightM": 0, "time": "2027-01-01 12:00"',
    '1, "latDeg": 0, "heightM": 0, "heightRef": "AGL"',
    '10, "latDeg": 0, "heightM": 150',
  ];
  const { body } = await check(
    `{"heightReference": "WGS84", "positions": [${items.map((item) => `{"lonDeg": ${item}}`)}, null], "routes": [{"positions": []}, 7]}`,
  );
  expect(statuses(body.positions)).toEqual(['clear', ...Array(7).fill('invalid'), 'inside', 'invalid']);
  expect(body.positions[1]).toEqual({
    index: 1,
    status: 'invalid',
    error: 'latDeg: expected a number from -90 to 90',
  });
  expect(statuses(body.routes)).toEqual(['invalid', 'invalid']);
});

test('a time picks the fences in force, and without one the answer says that all count', async () => {
  const fence = boxFence('box', 10, { period: { validFrom: timeAt(0), validTo: timeAt(100) } });
  Object.assign(fence.prisms[0], { validFrom: timeAt(10), validTo: timeAt(20) });
  const check = await startChecking(fence);
  const times = [timeAt(5), '2027-01-01T01:00:15+01:00', timeAt(101)];
  const timed = await check({
    heightReference: 'WGS84',
    positions: times.map((time) => at(10, 0, 150, { time })),
  });
  expect([statuses(timed.body.positions), timed.body.notes]).toEqual([['clear', 'inside', 'unassessed'], []]);
  const untimed = await check({
    heightReference: 'WGS84',
    positions: [at(10, 0, 150)],
    routes: [{ positions: [at(10, 0, 0, { time: times[0] }), at(10, 0, 1)] }],
  });
  expect(untimed.body).toMatchObject({
    positions: [{ status: 'inside' }],
    routes: [{ status: 'invalid' }],
    notes: [expect.stringMatching(/no time/)],
  });
});

test('a body that is not a batch, or is too large, is refused whole', async () => {
  const check = await startChecking();
  const many = { heightReference: 'AGL', routes: [{ positions: Array(10_001).fill(at(0, 0, 0)) }] };
  const answers = await Promise.all(
    ['{"positions": [', '[]', { points: [] }, many, ' '.repeat(5e6)].map(check),
  );
  expect(statuses(answers)).toEqual([400, 422, 422, 413, 413]);
});

testOnBoth('a zone written to one replica counts in the very next check on another', async (db) => {
  const [one, other] = [await startFleet({ db }), await startFleet({ db })];
  const body = { heightReference: 'WGS84', positions: [at(10, 0, 150)] };
  const status = async () => (await other.call('POST', '/api/check', body)).body.positions[0].status;
  expect(await status()).toBe('unassessed');
  await one.store(boxFence());
  expect(await status()).toBe('inside');
  await one.delete('box');
  expect(await status()).toBe('clear');
});

test('when the zones cannot be read, nothing is called clear', async () => {
  const server = await startFleet();
  await server.context.db.schema.dropTable('store').execute();
  const { status } = await server.call('POST', '/api/check', {
    heightReference: 'WGS84',
    positions: [at(0, 0, 0)],
  });
  expect(status).toBe(503);
});

test('any bytes give a batch or a refusal, and text that spells NaN stays text', () => {
  const pieces = fc.array(
    fc.constantFrom('NaN', '-Infinity', '"', '\\', '[', ']', '{', '}', ',', ':', '1', '"lonDeg"'),
  );
  const texts = fc.oneof(
    fc.json(),
    pieces.map((list) => list.join('')),
  );
  const property = fc.property(
    fc.oneof(
      fc.uint8Array(),
      texts.map((text) => Buffer.from(text)),
    ),
    (bytes) => {
      try {
        expect(readItem(readBatch(bytes, z.unknown()), 0, positionSchema).status).toBe('invalid');
      } catch (error) {
        if (!(error instanceof InputError || error instanceof HttpError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 1000 });
  expect(readBatch(Buffer.from('["a\\"NaN\\\\", NaN, "Infinity"]'), z.unknown())).toEqual([
    'a"NaN\\',
    null,
    'Infinity',
  ]);
});
