import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { geofenceOf, passesOf, prismOf, ringAround } from '../../formats/utm/made-up.js';
import { sphereHolds } from '../../formats/utm/sphere.js';
import { HOUR_MS, MINUTE_MS, msOf, ringOf } from '../../publish/f3548/stand-in-dss.js';
import { CLIENT_SECRET } from '../../publish/stand-in-auth.js';
import { testOnBoth } from '../../support/server.js';
import { heardAndHeld, startPublishing, stateOf } from './setup.js';

const withRadius = (radiusM, rest = {}) =>
  geofenceOf({ prisms: [prismOf({ rings: [ringAround([10, 50], radiusM)] })], ...rest });
const covers = (extents, place) => extents.some((extent) => sphereHolds([ringOf(extent)])(place));
const once = (kind, fault) => {
  let left = 1;
  return (request) => (request.kind === kind && left-- > 0 ? fault : undefined);
};

function expectSubscriberInStep(utm) {
  const [heard, held] = heardAndHeld(utm);
  expect(heard).toEqual(held);
}

test('creates, updates and deletes constraints as a zone changes, and tells the subscriber each time', async () => {
  const { server, utm, pass } = await startPublishing();
  await server.store(withRadius(1000));
  expect((await stateOf(server)).state).toBe('pending');
  await pass();
  expect(utm.log).toEqual(['create 201', 'create 201', 'create 201']);
  expectSubscriberInStep(utm);
  expect(await stateOf(server)).toMatchObject({
    state: 'published',
    revision: 1,
    coveredFrom: '2027-01-01T06:11:01.000Z',
    coveredTo: '2027-01-03T06:00:01.000Z',
    warnings: [expect.stringContaining("10 minutes' notice")],
  });
  expect(utm.auth.requests.map(({ form }) => form.audience)).toEqual(['127.0.0.1', 'localhost']);

  await pass(15 * MINUTE_MS);
  await server.store(withRadius(2000));
  await pass();
  expect(utm.log.slice(3)).toEqual(['update 200', 'update 200', 'update 200']);
  expect(covers(utm.inForce(), [10, 50.015])).toBe(true);
  expectSubscriberInStep(utm);

  await server.delete('site');
  expect((await stateOf(server)).state).toBe('pending');
  await pass();
  expect([utm.constraints.size, utm.heard.size]).toEqual([0, 0]);
  expect((await server.get('/api/publications')).body).toEqual({ publications: [] });
  expect((await server.get('/api/zones/site/publication')).status).toBe(404);
});

test.each([
  ['create', 'lose-reply'],
  ['create', 'lose-request'],
  ['update', 'lose-reply'],
  ['update', 500],
  ['delete', 'lose-reply'],
  ['delete', 500],
])('recovers when a %s meets %s, across a restart', async (kind, fault) => {
  const { server: first, utm, pass, startReplica } = await startPublishing();
  let server = first;
  utm.fault = once(kind, fault);
  const steps = {
    create: () => server.store(withRadius(1000)),
    update: () => server.store(withRadius(2000)),
    delete: () => server.delete('site'),
  };
  for (const [step, change] of Object.entries(steps)) {
    await change();
    await pass();
    if (step === kind) {
      expect(await stateOf(server)).toMatchObject({
        state: 'failing',
        error: expect.stringContaining('the DSS'),
      });
      await server.close();
      server = await startReplica();
      await pass(2000);
    }
    expect(utm.constraints.size).toBe(step === 'delete' ? 0 : 3);
    expectSubscriberInStep(utm);
  }
});

test('deletes a constraint whose creation was never confirmed', async () => {
  const { server, utm, pass } = await startPublishing();
  utm.fault = once('create', 'lose-reply');
  await server.store(geofenceOf());
  await pass();
  expect(utm.constraints.size).toBe(1);
  await server.delete('site');
  await pass();
  expect(utm.constraints.size).toBe(0);
});

test('reads back a stale OVN, replaces an expired token, and makes anew what the DSS has lost', async () => {
  const { server, utm, pass } = await startPublishing({ settings: { aheadHours: '1' } });
  await server.store(withRadius(1000));
  await pass();
  utm.changeOvns();
  utm.auth.expireAll();
  await server.store(withRadius(2000));
  await pass();
  expect(utm.log.slice(1)).toEqual(['update 401', 'update 409', 'read 200', 'update 200']);
  expectSubscriberInStep(utm);
  utm.constraints.clear();
  await server.store(withRadius(3000));
  await pass();
  expect(utm.log.slice(5)).toEqual(['update 409', 'read 404', 'create 201']);
  expectSubscriberInStep(utm);
});

test('finds within the hour that the DSS has lost a constraint that did not change, and says what that cost', async () => {
  const { server, utm, pass } = await startPublishing({ settings: { aheadHours: '1' } });
  await server.store(geofenceOf());
  await pass();
  await pass(61 * MINUTE_MS);
  utm.constraints.clear();
  await pass(30 * MINUTE_MS);
  await pass(31 * MINUTE_MS);
  expect(utm.log).toEqual(['create 201', 'read 200', 'read 404', 'create 201']);
  expectSubscriberInStep(utm);
  expect((await stateOf(server)).coveredFrom).toBe('2027-01-01T08:13:01.000Z');
});

test('keeps the old fence in force until a fence split in two has had its notice', async () => {
  const { server, utm, pass } = await startPublishing({ settings: { aheadHours: '1' } });
  await server.store(withRadius(1000));
  await pass();
  await pass(HOUR_MS);
  const [oldId] = utm.constraints.keys();
  await server.store(geofenceOf({ prisms: [prismOf({ rings: [ringAround([10, 50], 3000, 1200)] })] }));
  for (let minute = 0; minute < 25; minute++) {
    await pass(MINUTE_MS);
    expect([covers(utm.inForce(), [9.995, 50]), covers(utm.inForce(), [10.005, 50])]).toEqual([true, true]);
  }
  expect([utm.constraints.size, utm.constraints.has(oldId)]).toEqual([2, false]);
});

test('publishes each pass for its own time, says which come too soon, and leaves them be when the schedule grows', async () => {
  const at = (time) => `2027-01-01T${time}:00.000Z`;
  const passes = [
    [at('06:02'), at('06:09')],
    [at('07:00'), at('07:12')],
    [at('07:05'), at('07:20')],
  ];
  const { server, utm, pass } = await startPublishing();
  await server.store(passesOf([at('06:00'), at('08:00')], passes));
  await pass();
  expect((await stateOf(server)).constraints.map(({ from, to }) => [from, to])).toEqual(passes.slice(1));
  expect(await stateOf(server)).toMatchObject({ coveredFrom: at('06:09'), coveredTo: at('08:00') });
  await server.store(passesOf([at('06:00'), at('10:00')], [...passes, [at('09:00'), at('09:10')]]));
  await pass();
  expect(utm.log).toEqual(['create 201', 'create 201', 'create 201']);
  await pass(5 * HOUR_MS);
  expect(utm.constraints.size).toBe(0);
  expect(await stateOf(server)).toMatchObject({
    state: 'refused',
    error: expect.stringContaining('only until'),
  });
});

test('claims no cover for a time whose passes were not computed', async () => {
  const at = (time) => `2027-01-01T${time}:00.000Z`;
  const { server, pass } = await startPublishing();
  await server.store(passesOf([at('09:00'), at('12:00')], [[at('10:00'), at('10:10')]]));
  await pass();
  expect(await stateOf(server)).toMatchObject({
    coveredFrom: at('09:00'),
    coveredTo: at('12:00'),
    warnings: [],
  });
});

test('refuses a fence that is too high, and leaves the one before in force', async () => {
  const { server, utm, pass } = await startPublishing();
  await server.store(geofenceOf());
  await pass();
  await server.store(geofenceOf({ prisms: [prismOf({ upperAmslM: 100_000 })] }));
  await pass();
  expect(await stateOf(server)).toMatchObject({
    state: 'refused',
    error: expect.stringContaining('airspace.ceilingAglM'),
  });
  expect(utm.log).toEqual(['create 201', 'create 201', 'create 201']);
});

test('tries a busy subscriber again, and never calls a private one that is not listed', async () => {
  const { server, utm, pass, startReplica } = await startPublishing({ settings: { aheadHours: '1' } });
  // The stand-in DSS's own address: trusting it as a DSS must not open it to subscribers.
  utm.subscriberUrls.push(utm.settings.dssUrl.replace('http:', 'https:'));
  utm.subscriberFault = () => 503;
  await server.store(geofenceOf());
  await pass();
  expect(await stateOf(server)).toMatchObject({
    state: 'published',
    pendingNotifications: 1,
    failedNotifications: 1,
  });
  expect(JSON.stringify(server.logs)).toContain('is not a public address');
  await server.close();
  utm.subscriberFault = () => undefined;
  const next = await startReplica();
  await pass(2000);
  expectSubscriberInStep(utm);
  expect((await stateOf(next)).pendingNotifications).toBe(0);
});

test('logs neither a secret nor a token, even when a service quotes them', async () => {
  const wrong = await startPublishing({ settings: { clientSecret: 'the-wrong-secret' } });
  const right = await startPublishing();
  right.utm.fault = () => 500;
  for (const { server, pass } of [wrong, right]) {
    await server.store(geofenceOf());
    await pass();
  }
  const shown = JSON.stringify([
    wrong.server.logs,
    right.server.logs,
    await stateOf(wrong.server),
    await stateOf(right.server),
  ]);
  expect(shown).toMatch(/invalid_client.*the DSS answered 500/);
  for (const secret of ['the-wrong-secret', CLIENT_SECRET, ...right.utm.auth.issued])
    expect(shown).not.toContain(secret);
  expect(wrong.utm.auth.requests).toHaveLength(1);
});

testOnBoth('only one replica sends, and the other takes over', async (db) => {
  const { server: first, utm, pass, startReplica } = await startPublishing({ db });
  await pass();
  const second = await startReplica();
  await second.store(withRadius(1000));
  await pass();
  await pass();
  expect(utm.log).toEqual(['create 201', 'create 201', 'create 201']);
  expect(await stateOf(second)).toEqual(await stateOf(first));
  expect([first, second].map(({ logs }) => logs.some(({ zoneId, state }) => zoneId && state))).toEqual([
    true,
    false,
  ]);
  await first.close();
  await second.store(withRadius(2000));
  await pass();
  expect(utm.log.slice(3)).toEqual(['update 200', 'update 200', 'update 200']);
});

testOnBoth('seven days of faults, edits and restarts leave no gap and no orphan', async (db) => {
  const { server: first, utm, clock, pass, startReplica } = await startPublishing({ db });
  const random = seededRandom(7);
  const seen = new Set();
  const pick = (choices) => (random() < 0.3 ? choices[Math.floor(random() * choices.length)] : undefined);
  let server = first;
  await server.store(withRadius(1000));
  await pass();
  const STEP_MS = 30 * MINUTE_MS;
  await pass(STEP_MS);
  for (let step = 1; step <= 7 * 48; step++) {
    const outage = step >= 200 && step < 240;
    utm.fault = () => {
      const fault = outage ? 500 : pick([500, 'lose-request', 'lose-reply']);
      seen.add(fault);
      return fault;
    };
    utm.subscriberFault = () => pick([503]);
    if (step % 13 === 0) await server.store(withRadius(1000 + step));
    if (step % 31 === 0) utm.changeOvns();
    if (step % 39 === 0) utm.auth.expireAll();
    if (step % 100 === 0) {
      await server.close();
      server = await startReplica();
    }
    // What is at the DSS now must bridge the whole of the time until the server next runs.
    for (let aheadMs = 0; aheadMs <= STEP_MS; aheadMs += MINUTE_MS) {
      expect(covers(utm.inForce(clock.nowMs() + aheadMs), [10, 50.005]), `step ${step}`).toBe(true);
    }
    await pass(STEP_MS);
  }
  expect(seen.size).toBe(4);
  expect(utm.log.join()).toMatch(/(?=.*409)(?=.*401)/);

  utm.fault = utm.subscriberFault = () => undefined;
  await pass(STEP_MS);
  const { state, constraints } = await stateOf(server);
  expect(state).toBe('published');
  expect(constraints.map(({ id }) => id).sort()).toEqual([...utm.constraints.keys()].sort());
  expect(constraints.length).toBeLessThanOrEqual(4);
  for (const { reference } of utm.constraints.values())
    expect(msOf(reference.time_end)).toBeGreaterThan(clock.nowMs());
  expectSubscriberInStep(utm);
  await server.delete('site');
  await pass();
  expect([utm.constraints.size, utm.heard.size]).toEqual([0, 0]);
});
