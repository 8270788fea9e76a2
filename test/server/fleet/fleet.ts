import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { FLEET_TOKEN, fakeClock, startServer } from '../../support/server.js';

const START_MS = Date.parse('2027-01-01T00:00:00Z');
export const timeAt = (seconds) => new Date(START_MS + 1000 * seconds).toISOString();

/** A report on the equator, where `boxFence` spans 9.99° to 10.01° and 100 m to 200 m. */
export const reportAt = (seconds, lonDeg, extra = {}) => ({
  vehicleId: 'drone',
  time: timeAt(seconds),
  lonDeg,
  latDeg: 0,
  heightM: 150,
  ...extra,
});

/** A server whose clock stands 100 s after `timeAt(0)` until it is moved. */
export async function startFleet({ clock = fakeClock(timeAt(100)), ...options } = {}) {
  const server = await startServer({ features: ['zones', 'fleet'], clock, ...options });
  const call = (method, path, body = undefined) => server.request(method, path, { token: FLEET_TOKEN, body });
  const send = async (reports, extra = {}) =>
    (
      await call('POST', '/api/telemetry', {
        heightReference: 'WGS84',
        approachSeconds: 0,
        reports,
        ...extra,
      })
    ).body;
  return {
    ...server,
    clock,
    call,
    send,
    /** Sends each report alone, and gives the types of the events that each raised. */
    async fly(reports, extra = {}) {
      const raised = [];
      for (const report of reports)
        raised.push((await send([report], extra)).events.map(({ type }) => type).join());
      return raised;
    },
  };
}

/** Reads server-sent events as the HTML standard says to. `take(n)` waits for the next n. */
export async function openStream(server, query = '', headers = {}) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const response = await fetch(`${server.url}/api/events${query}`, {
    headers: { authorization: `Bearer ${FLEET_TOKEN}`, ...headers },
    signal: stop.signal,
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const events = [];
  let text = '';
  let id: number;
  return {
    response,
    close: () => stop.abort(),
    async take(count) {
      while (events.length < count) {
        const { value, done } = await reader.read();
        if (done) break;
        const blocks = (text + value).split('\n\n');
        text = blocks.pop();
        for (const block of blocks) {
          const field = (name) => new RegExp(`^${name}: (.*)$`, 'm').exec(block)?.[1];
          id = Number(field('id') ?? id);
          if (field('data')) events.push({ id, event: field('event'), ...JSON.parse(field('data')) });
        }
      }
      return events.splice(0, count);
    },
  };
}

/** A webhook receiver on loopback. `answer(request)` gives a status, or a status and headers. */
export async function startReceiver(answer = (_request) => 204) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const body = Buffer.concat(await incoming.toArray()).toString();
    const request = { path: incoming.url, headers: incoming.headers, body, event: JSON.parse(body) };
    requests.push(request);
    response.writeHead(...[await answer(request)].flat()).end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}/hook`, requests };
}
