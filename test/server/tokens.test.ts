import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { NamedTokens } from '../../src/server/tokens.js';
import { beamfence } from '../support/cli.js';
import { FLEET_TOKEN, fakeClock, newDatabase, startServer, TOKEN, testOnBoth } from '../support/server.js';
import { openStream } from './fleet/fleet.js';
import { madeUpFence } from './made-up.js';
import { serveProcess } from './process.js';

const tokensOf = ({ context }) => new NamedTokens(context.db, context.clock);

test('a token is made, listed and revoked from the command line, while the server runs', async () => {
  const db = await newDatabase();
  const server = await serveProcess(['--db', db]);
  const command = (...args) => beamfence(['token', ...args, '--db', db]);
  const token = (await command('create', 'night-shift', '--role', 'operator')).stdout.trim();
  const session = async () => (await server.request('GET', '/api/session', { token })).body;
  expect(await session()).toMatchObject({ name: 'night-shift', role: 'operator' });

  expect((await command('revoke', 'night-shift')).code).toBe(0);
  expect((await session()).name).toBeUndefined();
  expect((await server.request('DELETE', '/api/zones/a', { token })).status).toBe(401);
  expect((await command('list')).stdout).toMatch(/^night-shift +operator +made [\d-]+, revoked [\d-]+\n$/);
  expect((await server.request('GET', '/healthz')).status).toBe(200);

  await server.stop('SIGTERM');
  expect(readFileSync(db, 'latin1') + server.output.stderr).not.toContain(token.slice(3));
  const mistyped = await beamfence(['token', 'revoke', 'night-shift', '--db', `${db}x`]);
  expect([mistyped.code, mistyped.stderr]).toEqual([2, expect.stringContaining('no database here')]);
});

testOnBoth('a revision names its author, and a name never comes to mean someone else', async (db) => {
  const server = await startServer({ db, features: ['zones'] });
  const tokens = tokensOf(server);
  const token = await tokens.create('planning', 'operator');
  for (const byWhom of [token, TOKEN]) {
    await server.store(madeUpFence('a'));
    await server.request('DELETE', '/api/zones/a', { token: byWhom });
  }
  await tokens.revoke('planning');
  const { revisions } = (await server.get('/api/zones/a/revisions')).body;
  expect(revisions.map(({ author }) => author)).toEqual(['operator', undefined, 'planning', undefined]);
  for (const name of ['planning', 'operator', 'Planning', 'a b', ''])
    await expect(tokens.create(name, 'reader'), name).rejects.toThrow(/^name: /);
  await expect(tokens.revoke('nobody')).rejects.toThrow(/no token named/);
});

test('each role may do what the manual says, and no more', async () => {
  const server = await startServer({ features: ['zones', 'fleet', 'elements', 'registers'] });
  const roles = ['reader', 'editor', 'operator', 'fleet'];
  const held = await Promise.all(roles.map((role) => tokensOf(server).create(`a-${role}`, role)));
  const allowed = {
    'GET /api/drafts': 'reader editor operator',
    'POST /api/terrain': 'editor operator',
    'DELETE /api/zones/a?draft=true': 'editor operator',
    'POST /api/registers/preview': 'editor operator',
    'DELETE /api/zones/a': 'operator',
    'PUT /api/zones/a?wrong': 'operator',
    'POST /api/drafts/a/approve': 'operator',
    'POST /api/elements/resume': 'operator',
    'POST /api/telemetry': 'operator fleet',
    'GET /api/webhooks': 'operator fleet',
  };
  for (const [call, expected] of Object.entries(allowed)) {
    const statusWith = async (token) => (await server.request(...call.split(' '), { token })).status;
    const statuses = await Promise.all(held.map(statusWith));
    expect(roles.filter((_, index) => statuses[index] !== 403).join(' '), call).toBe(expected);
    expect(await statusWith(`bf_${'A'.repeat(43)}`), call).toBe(401);
  }
});

test('an open stream ends when its token is revoked', async () => {
  const server = await startServer({ features: ['zones', 'fleet'] });
  const token = await tokensOf(server).create('hangar', 'fleet');
  const stream = await openStream(server, '', { authorization: `Bearer ${token}` });
  expect(stream.response.status).toBe(200);
  await tokensOf(server).revoke('hangar');
  expect(await stream.take(1)).toEqual([]);
});

test('a private server keeps scenarios and history to token holders, and fences public', async () => {
  const server = await startServer({ private: true, features: ['zones', 'ogc', 'elements'] });
  const token = await tokensOf(server).create('auditor', 'reader');
  for (const name of ['Earlier', 'Present']) await server.store(madeUpFence('a', { name }), { secret: 1 });
  await server.store(madeUpFence('gone'));
  await server.delete('gone');
  const statusesOf = (path) =>
    Promise.all(
      [undefined, FLEET_TOKEN, token].map(async (token) => (await server.get(path, { token })).status),
    );

  const zone = '/api/zones/a';
  const closed = ['/scenario', '/revisions', '?revision=1'].map((rest) => zone + rest);
  for (const path of [...closed, '/api/zones/gone?revision=3', '/metrics', '/api/elements'])
    expect(await statusesOf(path), path).toEqual([401, 403, 200]);
  for (const path of [`${zone}/report`, `${zone}/difference?from=1`])
    expect((await server.get(path)).status, path).toBe(401);
  expect((await server.request('POST', `${zone}/export?revision=1`)).status).toBe(401);
  expect(await statusesOf('/ogc/collections/zones/items?cursor=a:1:0')).toEqual([400, 400, 200]);

  for (const path of [
    zone,
    `${zone}?revision=2`,
    '/api/zones',
    '/api/changes',
    '/ogc/collections/zones/items',
  ]) {
    const { status, text } = await server.get(path);
    expect([status, /secret|Earlier|author"/.test(text)], path).toEqual([200, false]);
  }
});

test('the link that serve prints signs in once, and neither it nor the log holds the token', async () => {
  const server = await serveProcess(['--db', ':memory:', '--sign-in-link', '--log-level', 'debug']);
  await vi.waitFor(() => expect(server.output.stdout).toContain('#signin='));
  const link = new URL(/http\S+#\S+/.exec(server.output.stdout)[0]);
  expect(link.origin + link.pathname + link.search).toBe(`${server.url}/`);
  const code = link.hash.slice('#signin='.length);
  const signIn = () => server.request('POST', '/api/sign-in', { body: { code } });
  expect((await server.request('DELETE', '/api/zones/a', { token: code })).status).toBe(401);
  const first = await signIn();
  expect([first.body, first.headers.get('cache-control')]).toEqual([{ token: TOKEN }, 'no-store']);
  expect((await signIn()).status).toBe(401);
  await server.stop('SIGTERM');
  expect(server.output.stdout + server.output.stderr).not.toContain(TOKEN);
  expect(server.output.stderr).not.toContain(code);
});

test('a sign-in code lasts an hour', async () => {
  const clock = fakeClock();
  const server = await startServer({ clock, features: [] });
  const codes = [0, 1].map(() => server.context.signIn.issue());
  const statuses = [];
  for (const code of codes) {
    clock.jump(59 * 60_000);
    statuses.push((await server.request('POST', '/api/sign-in', { body: { code } })).status);
  }
  expect(statuses).toEqual([200, 401]);
});
