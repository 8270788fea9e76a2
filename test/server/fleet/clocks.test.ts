// What time alone does to a vehicle: a wrong clock, a pass that comes to it, and silence.
import { describe, expect, test } from 'vitest';
import { boxFence } from '../../support/made-up-fences.js';
import { testOnBoth } from '../../support/server.js';
import { reportAt, startFleet, timeAt } from './fleet.js';

const M_PER_DEG = 111_319.49;
const STILL = { velocity: { eastMps: 0, northMps: 0 } };

/** The server's clock starts at 100 s. */
async function withBox(options = {}, [fromS, toS] = []) {
  const fence = boxFence();
  if (fromS !== undefined) Object.assign(fence.prisms[0], { validFrom: timeAt(fromS), validTo: timeAt(toS) });
  const server = await startFleet(options);
  await server.store(fence);
  const logged = async () => {
    const rows = await server.context.db.selectFrom('events').select('body').orderBy('id').execute();
    return rows.map(({ body }) => JSON.parse(body)).filter(({ data }) => data.vehicleId);
  };
  const seconds = ({ timestamp }) => (Date.parse(timestamp) - Date.parse(timeAt(0))) / 1000;
  return {
    ...server,
    logged,
    story: async () => (await logged()).map((event) => [event.type, seconds(event)]),
  };
}

describe('a clock', () => {
  test('that is 60 s slow is told so, and is inside a pass that is under way', async () => {
    const server = await withBox({}, [90, 200]);
    const { results, events } = await server.send([reportAt(40, 10), reportAt(40, 9, { vehicleId: 'away' })]);
    expect(results).toMatchObject([
      { status: 'inside', inside: ['box'], lagSeconds: 60 },
      { status: 'clear', lagSeconds: 60 },
    ]);
    expect(events).toMatchObject([{ type: 'enter' }]);
    expect((await server.call('GET', '/api/vehicles')).body.vehicles[0].lagSeconds).toBe(60);
  });

  test.each([
    ['fast, in the last seconds of a pass', 125, [90, 110], 'inside'],
    ['too slow for its report to count', -600, [90, 200], 'inside'],
    ['right, on a report that was held up since a pass', 40, [30, 50], 'inside'],
    ['slow, before a pass', 40, [101, 200], 'clear'],
    ['slow, after a pass', 40, [0, 39], 'clear'],
  ])('that is %s', async (_, atS, pass, status) => {
    const server = await withBox({}, pass);
    expect((await server.send([reportAt(atS, 10)])).results).toMatchObject([
      { status, lagSeconds: 100 - atS },
    ]);
  });

  test('that is slow hides neither an approach nor a crossing', async () => {
    const server = await withBox({}, [110, 200]);
    const eastward = reportAt(40, 9.99 - 400 / M_PER_DEG, { velocity: { eastMps: 20, northMps: 0 } });
    expect(await server.fly([eastward], { approachSeconds: 30 })).toEqual(['approach']);
    server.clock.jump(25_000);
    expect(await server.fly([reportAt(65, 10.011)])).toEqual(['cross']);
  });

  test('is not thought slow for a backlog that ends in a fresh report', async () => {
    const server = await withBox({}, [90, 200]);
    const { results, events } = await server.send([
      reportAt(40, 10),
      reportAt(60, 10.02),
      reportAt(100, 10.03),
    ]);
    expect(results).toEqual(
      [0, 1, 2].map((index) => ({ index, status: 'clear', inside: [], unassessed: [] })),
    );
    expect(events).toEqual([]);
  });
});

describe('a hovering vehicle', () => {
  testOnBoth(
    'enters a pass as it begins and exits as it ends, with no report, and once for all replicas',
    async (db) => {
      const server = await withBox({ db }, [110, 120]);
      await startFleet({ db, clock: server.clock });
      const moving = { vehicleId: 'moving', velocity: { eastMps: 0, northMps: 20 } };
      await server.send([
        reportAt(100, 10, STILL),
        reportAt(100, 10, moving),
        reportAt(100, 9, { vehicleId: 'away' }),
      ]);
      await server.clock.advance(25_000);
      expect(await server.story()).toEqual([
        ['enter', 110],
        ['exit', 121],
      ]);
    },
  );

  test('enters a pass of a zone that was stored after its report', async () => {
    const server = await withBox({}, [0, 1]);
    await server.send([reportAt(100, 10)]);
    const fence = boxFence();
    Object.assign(fence.prisms[0], { validFrom: timeAt(110), validTo: timeAt(120) });
    await server.store(fence);
    await server.context.feed.catchUp();
    await server.clock.advance(15_000);
    expect(await server.story()).toEqual([['enter', 110]]);
  });

  test('with a slow clock enters once and exits once, however its reports fall', async () => {
    const server = await withBox({}, [105, 115]);
    for (let atS = 100; atS < 135; atS += 7) {
      await server.send([reportAt(atS - 10, 10, STILL)]);
      await server.clock.advance(7000);
    }
    expect((await server.story()).map(([type]) => type)).toEqual(['enter', 'exit']);
  });
});

describe('a silent vehicle', () => {
  testOnBoth('inside is lost within 30 s, once, at the time of that finding', async (db) => {
    const server = await withBox({ db });
    await server.send([reportAt(40, 10)]);
    await server.clock.advance(28_000);
    expect(await server.story()).toEqual([['enter', 40]]);
    await server.clock.advance(5000);
    const [, lost, ...more] = await server.logged();
    expect([lost, more]).toMatchObject([
      { type: 'lost', timestamp: timeAt(129), data: { zoneId: 'box', position: { time: timeAt(40) } } },
      [],
    ]);
    expect((await server.call('GET', '/api/vehicles')).body.vehicles).toMatchObject([{ lost: true }]);

    // Heard from again, it is still inside, and can be lost again. Forgetting it then says nothing new.
    expect(await server.fly([reportAt(133, 10)])).toEqual(['']);
    await server.clock.advance(30_000);
    server.clock.jump(600_000);
    await server.clock.advance(0);
    expect((await server.story()).slice(2)).toEqual([['lost', 162]]);
    expect((await server.call('GET', '/api/vehicles')).body.total).toBe(0);
  });

  test('is lost on approach, and not once it has turned away or where it is clear', async () => {
    const server = await withBox({ settings: { lostAfter: '10' } });
    const heading = (vehicleId, atS, eastMps) =>
      reportAt(atS, 9.99 - 400 / M_PER_DEG, { vehicleId, velocity: { eastMps, northMps: 0 } });
    const reports = [
      heading('on', 100, 20),
      heading('turned', 99, 20),
      heading('turned', 100, -20),
      heading('still', 100, 0),
    ];
    await server.send(reports, { approachSeconds: 30 });
    await server.clock.advance(10_000);
    const lost = (await server.logged()).filter(({ type }) => type === 'lost');
    expect(lost).toMatchObject([{ data: { vehicleId: 'on', zoneId: 'box', status: 'clear' } }]);
  });

  test('cannot be given up on in under 5 s', async () => {
    await expect(startFleet({ settings: { lostAfter: '2' } })).rejects.toThrow('--lost-after: found "2"');
  });
});
