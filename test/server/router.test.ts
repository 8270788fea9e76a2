import { once } from 'node:events';
import Ajv from 'ajv';
import express from 'express';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { createRouter } from '../../src/server/index.js';
import { clientOf, startServer, TOKEN } from '../support/server.js';
import { madeUpFence, quickScenario, scenario } from './made-up.js';

test("the router works under a sub-path, behind the host's body parser, and leaves the host's routes alone", async () => {
  const router = await createRouter({ db: ':memory:', token: TOKEN, log: pino({ enabled: false }) });
  const app = express().set('query parser', false).use(express.json()).use('/deep/er', router);
  app.get('/deep/er/own', (_request, response) => response.send('own'));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(async () => {
    await router.close();
    server.close().closeAllConnections();
  });
  const base = `http://127.0.0.1:${server.address().port}/deep/er`;
  const request = clientOf(base);

  const created = await request('PUT', '/api/zones/paper', { token: TOKEN, body: quickScenario() });
  expect([created.status, created.headers.get('location')]).toEqual([201, '/deep/er/api/zones/paper']);
  expect((await request('GET', '/api/zones/paper?revision=2')).status).toBe(404);
  expect((await request('GET', '/api/openapi.json')).body.servers).toEqual([{ url: base }]);
  const { links } = (await request('GET', '/ogc/collections/zones/items?limit=1')).body;
  expect(links.map(({ href }) => href.startsWith(`${base}/ogc/`))).toEqual([true, true, true]);
  const own = await request('GET', '/own');
  expect([own.text, own.headers.get('content-security-policy')]).toEqual(['own', null]);
});

test('the OpenAPI document is whole, and describes what is really sent and answered', async () => {
  const server = await startServer();
  await server.store(madeUpFence('a'));
  const { body: document, text } = await server.get('/api/openapi.json');
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.values(methods).map((operation) => ({ path, ...operation })),
  );
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { path, parameters } of operations) {
    const described = parameters
      .filter((parameter) => parameter.in === 'path')
      .map(({ name }) => `{${name}}`);
    expect(described, path).toEqual(path.match(/\{\w+\}/g) ?? []);
  }
  for (const [, target] of text.matchAll(/"\$ref":"(.*?)"/g)) {
    expect(document.components.schemas).toHaveProperty([target.replace('#/components/schemas/', '')]);
  }

  // OpenAPI 3.0 marks an exclusive bound with a flag, where JSON Schema gives the bound itself.
  const asJsonSchema = (schema) =>
    JSON.parse(JSON.stringify({ ...schema, components: document.components }), (key, value) =>
      key.startsWith('exclusiveM') ? undefined : value,
    );
  const passes = ({ content }, value) =>
    new Ajv({ strict: false, validateFormats: false }).validate(
      asJsonSchema(content['application/json'].schema),
      value,
    );
  for (const path of ['/api/zones', '/api/changes', '/api/zones/{id}/revisions', '/healthz']) {
    const { body } = await server.get(path.replace('{id}', 'a'));
    expect(passes(document.paths[path].get.responses[200], body), path).toBe(true);
  }
  const { requestBody, security } = document.paths['/api/zones/{id}'].put;
  expect(security).toEqual([{ operator: [] }]);
  expect([
    passes(requestBody, scenario('wallops')),
    passes(requestBody, scenario('wallops', { id: 7 })),
  ]).toEqual([true, false]);
});
