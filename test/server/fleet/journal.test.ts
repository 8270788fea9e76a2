// On SQLite, vehicles pass through a journal. Nothing that a client can see may depend on that.
import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { boxFence } from '../../support/made-up-fences.js';
import { newDatabase } from '../../support/server.js';
import { reportAt, startFleet, timeAt } from './fleet.js';

test('two processes and their restarts raise the entries and exits of the reports, and list the newest', async () => {
  const random = seededRandom(9);
  const db = await newDatabase();
  const options = { db, settings: { vehicleTtl: '120' } };
  const servers = [await startFleet(options)];
  const { clock } = servers[0];
  servers.push(await startFleet({ ...options, clock }));
  await servers[0].store(boxFence());

  const last = new Map<string, { atS: number; lonDeg: number }>();
  const isInside = (lonDeg) => Math.abs(lonDeg - 10) <= 0.01;
  let raised = 0;
  for (let atS = 100, step = 0; step < 80; step++) {
    const turn = random() < 0.7 ? 0 : 1;
    // Vehicle n reports in one step of n + 1, so some stay in the journal and some keep leaving it.
    const reports = [0, 1, 2, 3, 4, 5]
      .filter((n) => step % (n + 1) === 0)
      .map((n) => reportAt(atS, (random() < 0.8 ? 9.98 : 10) + 0.005 * random(), { vehicleId: `v${n}` }));
    const expected = reports.flatMap(({ vehicleId, lonDeg }) => {
      const changed = isInside(lonDeg) !== isInside(last.get(vehicleId)?.lonDeg);
      last.set(vehicleId, { atS, lonDeg });
      return changed ? `${isInside(lonDeg) ? 'enter' : 'exit'} ${vehicleId}` : [];
    });
    const { events } = await servers[turn].send(reports);
    expect(events.map(({ type, data }) => `${type} ${data.vehicleId}`)).toEqual(expected);
    raised += events.length;

    if (step % 17 === 16) {
      await servers[1 - turn].close();
      servers[1 - turn] = await startFleet({ ...options, clock });
    }
    const other = servers[1 - turn];
    expect((await other.send(reports)).results.map(({ ignored }) => ignored)).toEqual(
      reports.map(() => 'repeated'),
    );
    const { vehicles } = (await other.call('GET', '/api/vehicles')).body;
    expect(vehicles.map(({ vehicleId, time, lonDeg }) => [vehicleId, time, lonDeg]).sort()).toEqual(
      [...last].map(([id, state]) => [id, timeAt(state.atS), state.lonDeg]).sort(),
    );
    clock.jump(3000);
    await clock.advance(0);
    atS += 3;
  }
  expect(raised).toBeGreaterThan(30);
  expect(
    (await servers[0].context.db.selectFrom('vehicleJournal').select('id').execute()).length,
  ).toBeLessThan(10);
});

test('a large fleet that flies on is remembered, each in its own place, through a restart and a change of fleet', async () => {
  const db = await newDatabase();
  let server = await startFleet({ db });
  const { clock } = server;
  await server.store(boxFence());
  // Odd vehicles fly level with the box, and even ones above it.
  const fleetAt = (name, atS, lonDeg) =>
    Array.from({ length: 1500 }, (_, n) =>
      reportAt(atS, lonDeg, {
        vehicleId: `${name}${n}`,
        latDeg: n / 1e6,
        heightM: n % 2 ? 150 : 250,
        velocity: { eastMps: 9, northMps: 0 },
      }),
    );
  for (const [name, atS, restarts] of [
    ['a', 100, true],
    ['b', 130, false],
  ]) {
    await server.send(fleetAt(name, atS - 2, 9.97));
    await server.send(fleetAt(name, atS - 1, 9.98));
    if (restarts) {
      await server.close();
      server = await startFleet({ db, clock });
    }
    const { events } = await server.send(fleetAt(name, atS, 10.02));
    const crossed = events.map(({ type, data: { vehicleId, entry } }) => [
      type,
      vehicleId,
      entry.latDeg,
      entry.time,
    ]);
    // A quarter of the way from its last report.
    const expected = Array.from({ length: 750 }, (_, half) => 2 * half + 1).map((n) => [
      'cross',
      `${name}${n}`,
      expect.closeTo(n / 1e6, 7),
      timeAt(atS - 0.75),
    ]);
    expect(crossed).toEqual(expected);
    await clock.advance(30_000);
  }
});

test('a vehicle that has long reported from inside is lost on time, at its last position', async () => {
  const server = await startFleet();
  await server.store(boxFence());
  const moving = { velocity: { eastMps: 5, northMps: 0 } };
  for (let atS = 100; atS <= 160; atS += 4) {
    await server.send([reportAt(atS, 10 + atS / 1e5, moving)]);
    await server.clock.advance(4000);
  }
  await server.clock.advance(30_000);
  const rows = await server.context.db
    .selectFrom('events')
    .select('body')
    .where('type', '=', 'lost')
    .execute();
  expect(rows.map(({ body }) => JSON.parse(body))).toMatchObject([
    { timestamp: timeAt(189), data: { position: { time: timeAt(160) } } },
  ]);
});

test('a vehicle that stops to hover is found when a zone appears round it, and one that has set off is not', async () => {
  const server = await startFleet();
  await server.store(boxFence('far', 20));
  const flying = (vehicleId, atS, eastMps) =>
    reportAt(atS, 10, { vehicleId, velocity: { eastMps, northMps: 0 } });
  await server.send([flying('stops', 99, 9), flying('sets off', 99, 0)]);
  await server.send([flying('stops', 100, 0), flying('sets off', 100, 9)]);
  await server.store(boxFence());
  await server.context.feed.catchUp();
  await server.clock.advance(0);
  const entered = await server.context.db
    .selectFrom('events')
    .select('vehicleId')
    .where('type', '=', 'enter')
    .execute();
  expect(entered).toEqual([{ vehicleId: 'stops' }]);
});
