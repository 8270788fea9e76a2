import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { listen } from './loopback.js';
import { answer, startTokenServer } from './stand-in-auth.js';

const DAY_MS = 86_400_000;
const limit = z.int().min(-9999).max(9999);
export const fenceSchema = z.strictObject({
  type: z.literal('FeatureCollection'),
  features: z.tuple([
    z.strictObject({
      type: z.literal('Feature'),
      properties: z.strictObject({
        name: z.string().max(50),
        upper_limit: limit,
        lower_limit: limit,
        start_time: z.iso.datetime(),
        end_time: z.iso.datetime(),
      }),
      geometry: z.strictObject({
        type: z.literal('Polygon'),
        coordinates: z.array(z.array(z.tuple([z.number(), z.number()]))),
      }),
    }),
  ]),
});

/**
 * Flight Blender's fence routes and its F3548 notification route on loopback, as commit 5d9b953 answers them.
 * `fault(method)` may give a status to fail with, or `'lose-reply'`.
 */
export async function startBlender(tokenServer = undefined) {
  const auth = tokenServer ?? (await startTokenServer());
  const blender = { auth, fences: new Map(), changes: [], fault: (_method) => undefined };

  function act(request, body) {
    const { pathname, searchParams } = new URL(request.url, 'http://blender');
    if (request.method === 'GET' && pathname === '/geo_fence_ops/geo_fence') {
      const [offset, count] = [searchParams.get('offset') ?? 0, searchParams.get('limit') ?? 100].map(Number);
      const [fromMs, toMs] = [
        ['start_date', -DAY_MS],
        ['end_date', DAY_MS],
      ].map(([name, byMs]) =>
        searchParams.has('start_date') && searchParams.has('end_date')
          ? Date.parse(searchParams.get(name))
          : Date.now() + byMs,
      );
      const all = [...blender.fences]
        .filter(
          ([, { properties }]) =>
            !(Date.parse(properties.start_time) > toMs || Date.parse(properties.end_time) < fromMs),
        )
        .map(([id, { properties }]) => ({ id, name: properties.name }));
      return [200, { count: all.length, results: all.slice(offset, offset + count) }];
    }
    blender.changes.push(request.method);
    if (request.method === 'DELETE') {
      return [
        blender.fences.delete(/^\/geo_fence_ops\/geo_fence\/(.+)\/delete$/.exec(pathname)?.[1]) ? 204 : 404,
      ];
    }
    if (request.method !== 'PUT' || pathname !== '/geo_fence_ops/set_geo_fence') return [404];
    if (request.headers['content-type'] !== 'application/json') return [415];
    const { data, error } = fenceSchema.safeParse(JSON.parse(body));
    if (error) return [400, error.issues];
    const id = randomUUID();
    blender.fences.set(id, data.features[0]);
    return [200, { message: 'submitted', id }];
  }

  const { url } = await listen(async (request, response) => {
    const body = await text(request);
    if (request.url === '/uss/v1/constraints') {
      // The standard has the sender use utm.constraint_management.
      const peer = await auth.verify(request, 'localhost');
      blender.changes.push('notified');
      return answer(response, !peer ? 401 : peer.scope === 'utm.constraint_processing' ? 204 : 403);
    }
    const claims = await auth.verify(request, 'testflight.flightblender.com');
    if (!claims) return answer(response, 401);
    if (!claims.scope.split(' ').includes(`flightblender.${request.method === 'GET' ? 'read' : 'write'}`))
      return answer(response, 403);
    const fault = blender.fault(request.method);
    const reply = typeof fault === 'number' ? [fault] : act(request, body);
    if (fault === 'lose-reply') request.socket.destroy();
    else answer(response, ...reply);
  }, tokenServer && 'localhost');
  return Object.assign(blender, { url });
}
