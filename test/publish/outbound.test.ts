import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { Outbound, RefusedUrlError } from '../../src/publish/outbound.js';
import { listen } from './loopback.js';

/** Every name leads to loopback, where only the test's own server is called. */
function client(options = {}) {
  const outbound = new Outbound({ resolve: async () => [{ address: '127.0.0.1', family: 4 }], ...options });
  onTestFinished(() => outbound.close());
  return outbound;
}

test('never connects to a name that resolves to a private address', async () => {
  const { server, port } = await listen((_, response) => response.end());
  let connections = 0;
  server.on('connection', () => connections++);
  for (const host of ['uss.example', '127.0.0.1']) {
    await expect(client().send({ method: 'GET', url: `https://${host}:${port}/` })).rejects.toThrow(
      RefusedUrlError,
    );
  }
  expect(connections).toBe(0);
});

test('calls an allowed host at the address that was checked', async () => {
  const { port } = await listen(async (request, response) =>
    response.writeHead(418).end(`${request.headers.host} ${request.url} ${await text(request)}`),
  );
  const url = `http://uss.example:${port}/a?b=c`;
  expect(await client({ allow: ['uss.example'] }).send({ method: 'POST', url, body: 'é' })).toMatchObject({
    status: 418,
    text: `uss.example:${port} /a?b=c é`,
  });
});

test('does not follow a redirect', async () => {
  const paths = [];
  const { url } = await listen((request, response) => {
    paths.push(request.url);
    response.writeHead(307, { location: '/next' }).end();
  });
  expect((await client({ allow: ['127.0.0.1'] }).send({ method: 'GET', url })).status).toBe(307);
  expect(paths).toEqual(['/']);
});

test('gives up on a reply that never ends, and on a name that never resolves', async () => {
  const { url, port } = await listen((_, response) => response.write('a'));
  await expect(client({ allow: ['127.0.0.1'] }).send({ method: 'GET', url, timeoutMs: 50 })).rejects.toThrow(
    /timed out/,
  );
  const stuck = client({ resolve: () => new Promise(() => {}) });
  await expect(
    stuck.send({ method: 'GET', url: `https://uss.example:${port}`, timeoutMs: 50 }),
  ).rejects.toThrow(/timed out/);
});

test('refuses a reply over 1 MB', async () => {
  const { url } = await listen((_, response) => response.end(Buffer.alloc(2 ** 20 + 1)));
  await expect(client({ allow: ['127.0.0.1'] }).send({ method: 'GET', url })).rejects.toThrow(/exceeded/);
});
