import { ecfToLookAngles, eciToEcf, gstime, json2satrec, propagate } from 'satellite.js';
import { expect, test } from 'vitest';
import { fakeClock, startServer, testOnBoth } from '../support/server.js';
import { ELEMENTS, followingPasses, quickScenario } from './made-up.js';

const HOUR_MS = 3_600_000;
const START = '2027-01-01T00:20:00Z';
const features = ['zones', 'fleet'];

const listed = async (server) => (await server.get('/api/zones')).body.zones[0];
const hoursOf = ({ period }) =>
  [period.validFrom, period.validTo].map((time) => (Date.parse(time) - Date.parse('2027-01-01')) / HOUR_MS);

/** Lets time pass, with the server running only at the end of it. */
async function pass(clock, hours) {
  clock.jump(hours * HOUR_MS);
  await clock.advance(0);
}

/** The minutes at which the satellite is well above the dish's least elevation, straight from SGP4. */
function minutesUp({ latDeg, lonDeg }, fromMs, toMs) {
  const orbit = json2satrec(ELEMENTS);
  const observer = { latitude: (latDeg * Math.PI) / 180, longitude: (lonDeg * Math.PI) / 180, height: 0 };
  return Array.from({ length: (toMs - fromMs) / 60_000 }, (_, n) => new Date(fromMs + 60_000 * n)).filter(
    (time) =>
      ecfToLookAngles(observer, eciToEcf(propagate(orbit, time).position, gstime(time))).elevation >
      (21 * Math.PI) / 180,
  );
}

testOnBoth('a pass schedule is extended as time passes, by one of two replicas', async (db) => {
  const clock = fakeClock(START);
  const replicas = [await startServer({ db, clock, features }), await startServer({ db, clock, features })];
  const sent = followingPasses();
  expect(hoursOf((await replicas[0].put(sent)).body)).toEqual([-1, 36]);
  await pass(clock, 11);
  expect((await listed(replicas[1])).revision).toBe(1);
  await pass(clock, 1);
  const extended = await listed(replicas[1]);
  expect([extended.revision, ...hoursOf(extended)]).toEqual([2, 11, 48]);
  const { revisions } = (await replicas[1].get(`/api/zones/${sent.id}/revisions`)).body;
  expect(revisions.map(({ cause }) => cause)).toEqual(['schedule', 'request']);
  expect((await replicas[1].get(`/api/zones/${sent.id}/scenario`)).body).toEqual(sent);

  const { features: prisms } = (await replicas[1].get(`/api/zones/${sent.id}`)).body;
  const endMs = Date.parse(extended.period.validTo);
  const added = minutesUp(sent.station, endMs - 12 * HOUR_MS, endMs);
  expect(added.length).toBeGreaterThan(0);
  for (const time of added) {
    const inForce = ({ properties }) =>
      new Date(properties.validFrom) <= time && time < new Date(properties.validTo);
    expect(prisms.some(inForce), time.toISOString()).toBe(true);
  }
});

test('a schedule that ran out while the server was down is unassessed until it is extended', async () => {
  const clock = fakeClock(START);
  const server = await startServer({ clock, features });
  const { station } = (await server.put(followingPasses())).body;
  const check = async () => {
    const position = {
      lonDeg: station.lonDeg + 0.005,
      latDeg: station.latDeg,
      heightM: station.groundEllipsoidM + 10,
    };
    const body = { heightReference: 'WGS84', positions: [{ ...position, time: '2027-01-04T00:20:00Z' }] };
    return (await server.request('POST', '/api/check', { body })).body.positions[0].status;
  };
  clock.jump(72 * HOUR_MS);
  expect(await check()).toBe('unassessed');
  await clock.advance(0);
  expect(await check()).toBe('clear');
});

test('a period that the scenario states is kept, and a deleted zone stays deleted', async () => {
  const clock = fakeClock(START);
  const server = await startServer({ clock, features });
  await server.put({ ...followingPasses({ from: '2027-01-02T00:00:00Z' }), id: 'fixed' });
  await server.put(followingPasses());
  await server.delete(followingPasses().id);
  await pass(clock, 100);
  const { revision, zones } = (await server.get('/api/zones')).body;
  expect([revision, zones.map(hoursOf)]).toEqual([3, [[24, 48]]]);
});

test('a schedule keeps within the time for which the zone is published', async () => {
  const clock = fakeClock(START);
  const server = await startServer({ clock, features });
  const publication = { validFrom: '2027-01-03T00:00:00Z', validTo: '2027-01-04T16:00:00Z' };
  expect(hoursOf((await server.put({ ...followingPasses(), publication })).body)).toEqual([48, 84]);
  await pass(clock, 60);
  await pass(clock, 60);
  const last = await listed(server);
  expect([last.revision, last.extensionError, ...hoursOf(last)]).toEqual([2, undefined, 59, 88]);
});

test('a write made while a schedule is being extended is not overwritten', async () => {
  const clock = fakeClock(START);
  const server = await startServer({ clock, features });
  const { id } = (await server.put(followingPasses())).body;
  const { solver } = server.context;
  const extend = solver.extend.bind(solver);
  solver.extend = async (...args) => {
    await server.put(quickScenario({ id, name: 'Replaced' }));
    return extend(...args);
  };
  await pass(clock, 12);
  expect(await listed(server)).toMatchObject({ revision: 2, name: 'Replaced' });
  expect((await server.get('/healthz')).body.failedExtensions).toBe(0);
});

test('an extension that fails is shown, keeps the old fence, and is tried again until it is mended', async () => {
  const clock = fakeClock(START);
  const server = await startServer({ clock, features });
  const tries = () => server.logs.filter(({ msg }) => msg === 'could not extend a pass schedule').length;
  // By SGP4, this satellite comes down after about 41 hours.
  await server.put(followingPasses({}, { ...ELEMENTS, MEAN_MOTION: 16.1, BSTAR: 0.0059 }));
  await pass(clock, 24);
  expect(await listed(server)).toMatchObject({
    revision: 1,
    extensionError: expect.stringContaining('decay'),
  });
  expect((await server.get('/healthz')).body.failedExtensions).toBe(1);
  await pass(clock, 0.2);
  expect(tries()).toBe(1);
  await pass(clock, 0.1);
  expect(tries()).toBe(2);

  expect((await server.put(followingPasses())).body.revision).toBe(2);
  expect((await server.get('/healthz')).body.failedExtensions).toBe(0);
});
