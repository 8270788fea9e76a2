import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { scratchFolder } from '../../support/cli.js';
import { TEMPLATE } from '../../support/registers.js';
import { FLEET_TOKEN, startServer, TOKEN } from '../../support/server.js';
import { writeHgt } from '../../support/terrain.js';

const LIST =
  'Name;Lat;Lon;Elev\nWallops;37,9465;−75,4621;31\nSwapped;-105,2642;39,9906;\nGuam;13,5811;144,9244;\nOmaha;41,3489;-95,9594;';
const base64 = (text, encoding: BufferEncoding = 'utf8') => Buffer.from(text, encoding).toString('base64');

async function importer(options = {}) {
  const server = await startServer({ features: ['zones', 'registers'], ...options });
  const post = (path, body, token = TOKEN) => server.request('POST', path, { token, body });
  async function send(body, signal = undefined) {
    const headers = { authorization: `Bearer ${TOKEN}` };
    return fetch(`${server.url}/api/registers`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
      signal,
    });
  }
  const run = async (body) =>
    (await (await send(body)).text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const stored = () => server.context.zones.list();
  return { ...server, post, send, run, stored };
}

test('an import stores the good rows, names the bad ones, and can be repeated from a stored zone', async () => {
  const { run, post, stored } = await importer();
  const body = {
    content: base64(`\ufeff${LIST}`, 'utf16le'),
    template: stringify(TEMPLATE),
    columns: { 'ground:ft': 'Elev' },
  };
  expect((await post('/api/registers/preview', body)).body).toMatchObject({
    rows: 4,
    replaces: 0,
    stations: [
      { id: 'wallops', lonDeg: -75.4621, groundKnown: true },
      { id: 'guam' },
      { id: 'omaha', groundKnown: false },
    ],
    failures: [{ place: 'line 3', reason: expect.stringContaining('swapped') }],
  });
  expect(await stored()).toEqual([]);

  const events = await run(body);
  expect(events.slice(1, -1).map(({ done }) => done)).toEqual([1, 2, 3, 4]);
  expect(events).toContainEqual(
    expect.objectContaining({ place: 'line 4', reason: expect.stringContaining('horizon') }),
  );
  expect(events.at(-1)).toEqual({ type: 'end', stored: 2, failed: 2 });

  const again = await run({
    content: base64('Name,Lat,Lon\nOmaha,41.3489,-95.9594'),
    templateZone: 'wallops',
  });
  expect(again[1]).toMatchObject({ type: 'station', id: 'omaha', replaced: true });
  expect(await stored()).toMatchObject([
    { id: 'omaha', station: { groundKnown: false } },
    { id: 'wallops', station: { groundKnown: true, groundAmslM: expect.closeTo(31 * 0.3048, 1) } },
  ]);
});

test("ground comes from the server's terrain, and is unknown beyond it", async () => {
  const terrainFolder = scratchFolder();
  writeHgt(terrainFolder, () => 250, [[-76, 37]]);
  const { run, stored } = await importer({ terrainFolder });
  const template = { ...TEMPLATE, airspace: { rangeM: 5000, terrainPath: 'N37W076.hgt' } };
  await run({ content: base64('Name,Lat,Lon\nA,37.701,-75.701\nB,39.434,-80.193'), template });
  expect(await stored()).toMatchObject([
    { id: 'a', station: { groundKnown: true, groundAmslM: expect.closeTo(250, 1) } },
    { id: 'b', station: { groundKnown: false } },
  ]);
});

test('a bad request is refused whole, with its cause', async () => {
  const { post, stored } = await importer();
  const good = { content: base64(LIST), template: TEMPLATE };
  for (const [change, cause] of [
    [{ content: LIST }, /base64/],
    [{ content: base64('A,B\n1,2') }, /no columns of latitude/],
    [{ template: { ...TEMPLATE, airspace: { rangeM: -1 } } }, /airspace\.rangeM/],
    [{ template: undefined, templateZone: 'none' }, /there is no zone/],
    [{ templateZone: 'both' }, /either template or templateZone/],
  ]) {
    expect(await post('/api/registers', { ...good, ...change })).toMatchObject({
      status: 422,
      text: expect.stringMatching(cause),
    });
  }
  for (const path of ['/api/registers', '/api/registers/preview']) {
    expect([(await post(path, good, '')).status, (await post(path, good, FLEET_TOKEN)).status]).toEqual([
      401, 403,
    ]);
  }
  expect(await stored()).toEqual([]);
});

test('a column cannot make the server open a file', async () => {
  const { run } = await importer();
  const antenna = { ...TEMPLATE.antenna, pattern: { type: 'file', path: 'own.csv' } };
  const content = base64(`Lat,Lon,antenna.pattern.path\n37.9465,-75.4621,${import.meta.filename}`);
  const [, failure] = await run({ content, template: { ...TEMPLATE, antenna } });
  expect(failure).toMatchObject({
    type: 'failure',
    reason: expect.stringContaining('No file can be opened'),
  });
});

test('closing the connection keeps every station that was reported, and logs no error', async () => {
  const { send, stored, run, logs } = await importer();
  const rows = Array.from({ length: 2000 }, (_, row) => `S${row},${37.001 + row / 500},-75.4621`);
  const stop = new AbortController();
  const response = await send(
    { content: base64(`Name,Lat,Lon\n${rows.join('\n')}`), template: TEMPLATE },
    stop.signal,
  );
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text.includes('"station"')) break;
  }
  stop.abort();
  expect((await run({ content: base64(LIST), template: TEMPLATE })).at(-1).type).toBe('end');
  const ids = (await stored()).map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining([...text.matchAll(/"id":"(s\d+)"/g)].map(([, id]) => id)));
  expect(ids.length).toBeLessThan(rows.length);
  expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
});
