import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { packagePath } from '../../src/node/package.js';
import { scratchFolder } from '../support/cli.js';
import { nginxPath, testWith } from '../support/needs.js';
import { clientOf, startServer, TOKEN } from '../support/server.js';
import { freePort } from './cluster.js';
import { openStream } from './fleet/fleet.js';
import { quickScenario } from './made-up.js';

/** The configuration that the manual gives, on loopback and without TLS. */
function startNginx(port, upstream) {
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  const site = readFileSync(packagePath('samples/deploy/nginx.conf'), 'utf8')
    .replace('listen 443 ssl', `listen 127.0.0.1:${port}`)
    .replace(/^ *ssl_.*$/gm, '')
    .replace('127.0.0.1:8080', upstream);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  const config = `daemon off; pid nginx.pid; events {} http { access_log off; ${temporary.join(' ')}\n${site} }`;
  writeFileSync(join(folder, 'nginx.conf'), config);
  const child = spawn(nginxPath, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  const exited = once(child, 'exit');
  onTestFinished(async () => void (child.kill() && (await exited)));
}

testWith('nginx')('a zone is made and edited through nginx, with gzip and a sub-path', async () => {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const server = await startServer({ publicUrl: `${origin}/zones`, features: ['zones', 'fleet', 'ogc'] });
  startNginx(port, new URL(server.url).host);
  const request = clientOf(origin);
  await vi.waitFor(async () => expect((await request('GET', '/zones/healthz')).status).toBe(200), 30_000);
  const events = await openStream({ url: `${origin}/zones` });
  const put = (body, headers = {}) =>
    request('PUT', '/zones/api/zones/paper', { token: TOKEN, body, headers });

  const location = (await put(quickScenario())).headers.get('location');
  expect(location).toBe('/zones/api/zones/paper');
  const stored = await request('GET', `${location}/scenario`);
  const etag = stored.headers.get('etag');
  expect([stored.headers.get('content-encoding'), etag.slice(0, 2)]).toEqual(['gzip', 'W/']);
  expect((await request('GET', location, { headers: { 'if-none-match': etag } })).status).toBe(304);

  const edited = await put({ ...stored.body, name: 'Edited' }, { 'if-match': etag });
  expect([edited.status, edited.body.name]).toEqual([200, 'Edited']);
  expect((await put({ ...stored.body, name: 'Too late' }, { 'if-match': etag })).status).toBe(412);
  expect((await events.take(2)).map(({ data }) => data.revision)).toEqual([1, 2]);

  const draft = await request('DELETE', `${location}?draft=true`, { token: TOKEN });
  expect((await request('GET', draft.headers.get('location'), { token: TOKEN })).body.action).toBe('delete');
  for (const { href } of (await request('GET', '/zones/ogc')).body.links)
    expect(href).toContain(`${origin}/zones/`);
  for (const path of ['/zones/metrics', '/zones/Metrics/'])
    expect((await request('GET', path)).status).toBe(404);
});
