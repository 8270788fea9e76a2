import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { beamfence, scratchFolder } from '../support/cli.js';
import { startServer, TOKEN } from '../support/server.js';
import { PATTERN_CSV, quickScenario, scenario, withPatternFile, writeLevelTile } from './made-up.js';
import { serveProcess } from './process.js';

function folderOf(scenarios) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'stations'));
  for (const each of scenarios) writeFileSync(join(cwd, 'stations', `${each.id}.json`), JSON.stringify(each));
  return cwd;
}

const idsOf = async (server) => (await server.request('GET', '/api/zones')).body.zones.map(({ id }) => id);

test('a first start seeds the database and makes a private token, and a second does neither again', async () => {
  const cwd = folderOf([quickScenario({ id: 'a' }), quickScenario({ id: 'b' })]);
  const start = () => serveProcess(['--seed', 'stations'], { cwd, env: { BEAMFENCE_TOKEN: '' } });
  const first = await start();
  expect(await idsOf(first)).toEqual(['a', 'b']);
  const tokenPath = join(cwd, 'beamfence.db-token');
  const token = readFileSync(tokenPath, 'utf8').trim();
  expect([token.length, statSync(tokenPath).mode & 0o777]).toEqual([43, 0o600]);
  expect((await first.request('DELETE', '/api/zones/a', { token })).status).toBe(204);
  expect(await first.stop('SIGINT')).toBe(0);

  expect(first.output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/);
  expect(first.output.stderr).not.toContain(token);
  const logs = first.output.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(logs).toContainEqual(expect.objectContaining({ level: 'info', file: tokenPath }));

  const second = await start();
  expect(await idsOf(second)).toEqual(['b']);
  expect((await second.request('DELETE', '/api/zones/b', { token })).status).toBe(204);
});

test('a named scenario is stored with its files inlined, and keeps its terrain', async () => {
  const cwd = folderOf([withPatternFile('dish.csv')]);
  const stations = join(cwd, 'stations');
  writeFileSync(join(stations, 'dish.csv'), Buffer.from(PATTERN_CSV, 'latin1'));
  writeFileSync(
    join(stations, 'hill.json'),
    JSON.stringify({ ...writeLevelTile(stations)('N50E010.hgt'), id: 'hill' }),
  );
  const args = ['stations/paper.json', 'stations/hill.json', '--db', 'zones.db'];
  await (await serveProcess(args, { cwd })).stop('SIGTERM');
  const server = await serveProcess(args, { cwd });
  const list = await server.request('GET', '/api/zones');
  expect(list.body.revision).toBe(2);
  expect(list.text + (await server.request('GET', '/api/zones/hill/scenario')).text).not.toContain(cwd);
  expect((await server.request('GET', '/api/zones/hill?format=drawing')).status).toBe(200);

  rmSync(stations, { recursive: true });
  const gone = await server.request('GET', '/api/zones/hill/report');
  expect([gone.status, gone.body.detail]).toEqual([422, expect.stringMatching(/^N50E010\.hgt: /)]);
  const { body } = await server.request('GET', '/api/zones/paper/scenario');
  expect(body.files).toEqual({ 'dish.csv': PATTERN_CSV });
  const again = await server.request('PUT', '/api/zones/paper', { token: TOKEN, body });
  expect(again.body.fenceVolumeM3).toBe(list.body.zones[1].fenceVolumeM3);
});

test('a write in progress at SIGTERM is finished, and named scenarios leave no file behind', async () => {
  const cwd = folderOf([quickScenario()]);
  const server = await serveProcess(['stations/paper.json', '--limit', 'threads=1'], { cwd });
  const put = (id) =>
    server.request('PUT', `/api/zones/${id}`, { token: TOKEN, body: scenario('wallops', { id }) });
  const writes = ['a', 'b'].map(put);
  // With one thread, the second solve has begun by the time that the first is answered.
  await Promise.race(writes);
  const stopped = server.stop('SIGTERM');
  expect((await Promise.all(writes)).map(({ status }) => status)).toEqual([201, 201]);
  expect(await stopped).toBe(0);
  await vi.waitFor(() => expect(server.output.stderr).toContain('give --db to keep them'));
  expect(readdirSync(cwd)).toEqual(['stations']);
});

test('what cannot be served is refused by name, with no URL and no stack trace', async () => {
  const paper = quickScenario();
  const cwd = folderOf([paper, { ...paper, id: 'bad', station: { ...paper.station, latDeg: 95 } }]);
  writeFileSync(join(cwd, 'copy.json'), JSON.stringify(paper));
  writeFileSync(join(cwd, 'notes.txt'), 'These are notes, and no database. '.repeat(50));
  const busyPort = new URL((await startServer({ features: [] })).url).port;
  const cases = [
    [['stations/bad.json'], 2, /bad\.json: .*station\.latDeg/],
    [['stations/paper.json', 'copy.json'], 2, /copy\.json: id: "paper" is also the id of stations/],
    [['--port', '70000'], 2, /0 to 65535/],
    [['--db', ':memory:', '--seed', 'absent'], 2, /absent: expected a folder/],
    [['--db', 'notes.txt'], 4, /cannot open notes\.txt: file is not a database/],
    [['--db', ':memory:', '--port', busyPort], 4, /in use; choose another with --port/],
  ];
  for (const [args, code, message] of cases) {
    const result = await beamfence(['serve', '--port', '0', ...args], {
      cwd,
      env: { BEAMFENCE_TOKEN: TOKEN },
    });
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
  }
});
