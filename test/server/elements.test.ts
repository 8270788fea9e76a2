import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { fakeClock, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { ELEMENTS, followingPasses } from './made-up.js';

const HOUR_MS = 3_600_000;
const features = ['zones', 'elements', 'fleet'];
const setOf = (day, changes = {}) =>
  JSON.stringify([{ ...ELEMENTS, EPOCH: `${day}T00:00:00.000000`, ...changes }]);

/** A catalogue on loopback, which gives `source.answer`. */
async function startSource(body) {
  const source = { answer: [200, body], requests: [] };
  const server = createServer((request, response) => {
    source.requests.push(request.headers['user-agent']);
    response.writeHead(source.answer[0], { location: '/moved' }).end(source.answer[1]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const elementsUrl = `http://127.0.0.1:${server.address().port}/gp.php?GROUP=weather&key=secret-key`;
  return Object.assign(source, { settings: { elementsUrl, elementsHours: '2' } });
}

/** Lets time pass, and then the jobs run: first the fetch, and then the extensions that it makes due. */
async function pass(clock, hours) {
  clock.jump(hours * HOUR_MS);
  await clock.advance(60_000);
}

test('fresh elements bring a stale station back, and its scenario then holds them', async () => {
  const [clock, source] = [fakeClock(), await startSource(setOf('2026-12-01'))];
  const server = await startServer({ clock, features, settings: source.settings });
  const sent = followingPasses({}, JSON.parse(setOf('2026-12-20'))[0]);
  const fromServer = followingPasses({ tlePath: 'fetched' });
  expect((await server.put(fromServer)).body.detail).toContain('fetched no orbital elements');
  await server.put(sent);
  async function state() {
    const positions = [
      { lonDeg: 20.05, latDeg: 10, heightM: 1, time: new Date(clock.nowMs()).toISOString() },
    ];
    const { body } = await server.request('POST', '/api/check', {
      body: { heightReference: 'AGL', positions },
    });
    const seconds = /^beamfence_elements_remaining_seconds{zone=.*} (.*)/m.exec(
      (await server.get('/metrics')).text,
    )[1];
    return [body.revision, body.positions[0].unassessed?.[0]?.cause, Math.round(seconds / 86_400)];
  }

  // Older elements never replace the scenario's own.
  await pass(clock, 0);
  expect(await state()).toEqual([1, 'stale-elements', -5]);
  source.answer = [200, setOf('2027-01-01', { MEAN_ANOMALY: 123.4567 })];
  await pass(clock, 2);
  expect(await state()).toEqual([2, undefined, 7]);
  const { files } = (await server.get(`/api/zones/${sent.id}/scenario`)).body;
  expect(JSON.parse(files['orbit.json'])).toMatchObject([
    { NORAD_CAT_ID: 99_001, MEAN_ANOMALY: 123.4567, MEAN_MOTION: 14.2, INCLINATION: 98.7 },
  ]);
  const { body } = await server.put({ ...fromServer, id: 'new', files: undefined });
  expect(body.elements.earliestEpoch).toMatch(/^2027-01-01T00:00/);
});

testOnBoth(
  'replicas and restarts ask once a turn, stop at an error, and keep the last good set',
  async (db) => {
    const [clock, source] = [fakeClock(), await startSource(setOf('2027-01-01'))];
    const start = () => startServer({ db, clock, features: ['elements'], settings: source.settings });
    const server = await start();
    await start();
    await pass(clock, 0);
    await start();
    await pass(clock, 1.9);
    expect(source.requests).toEqual([expect.stringMatching(/^Beamfence\//)]);

    async function afterAnswering(...answer) {
      source.answer = answer;
      await pass(clock, 2);
      const { sources, satellites } = (await server.get('/api/elements')).body;
      expect(satellites).toEqual([
        { catalogueNumber: 99_001, name: 'EXAMPLESAT', epoch: '2027-01-01T00:00:00.000Z' },
      ]);
      return { requests: source.requests.length, ...sources[0] };
    }
    const unreadable = expect.stringContaining('could not be read');
    expect(await afterAnswering(200, 'No GP data found')).toMatchObject({ requests: 2, error: unreadable });
    expect(await afterAnswering(200, setOf('2027-01-02').slice(0, -40))).toMatchObject({ error: unreadable });
    expect(await afterAnswering(301, '')).toMatchObject({ requests: 4, stopped: true });
    expect((await server.get('/metrics')).text).toContain('beamfence_element_sources_failing 1\n');
    expect(await afterAnswering(200, setOf('2027-01-01'))).toMatchObject({ requests: 4, stopped: true });
    await server.request('POST', '/api/elements/resume', { token: TOKEN });
    const resumed = await afterAnswering(200, setOf('2027-01-01'));
    expect([resumed.requests, resumed.stopped, resumed.error]).toEqual([5, false, undefined]);
    expect(JSON.stringify([server.logs, resumed])).not.toContain('secret-key');
  },
);

test('a source that is asked too often, or that the outbound policy forbids, stops the start', async () => {
  const { settings, requests } = await startSource('');
  const start = (changes) => startServer({ features: ['elements'], settings: { ...settings, ...changes } });
  await expect(start({ elementsHours: '1' })).rejects.toThrow(/--elements-hours/);
  await expect(start({ elementsUrl: settings.elementsUrl.replace('http', 'ftp') })).rejects.toThrow(
    /--elements-url/,
  );
  expect(requests).toEqual([]);
});
