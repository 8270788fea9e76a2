import { z } from 'zod';
import { packageVersion } from '../node/package.js';
import type { ServerContext } from './context.js';
import { openApiRoute } from './http/openapi.js';
import { HttpError } from './http/problem.js';
import type { Route } from './http/route.js';

const healthSchema = z.object({
  status: z.literal('ok'),
  version: z.string(),
  revision: z.int(),
  failedExtensions: z.int().describe('How many pass schedules could not be extended.'),
});

/** The routes by which a server tells of itself. */
export function addStatusRoutes({ route, feed, zones, log }: ServerContext, routes: Route[]): void {
  const version = packageVersion();
  route({
    method: 'get',
    path: '/healthz',
    operationId: 'getHealth',
    summary: 'Whether this replica can reach its database and is up to date',
    responses: { 200: { description: 'It is.', schema: healthSchema }, 503: { description: 'It is not.' } },
    async handle(): Promise<z.infer<typeof healthSchema>> {
      try {
        await feed.catchUp();
        const { revision } = await zones.head();
        return { status: 'ok', version, revision, failedExtensions: await zones.countFailedExtensions() };
      } catch (error) {
        log.error({ err: error }, 'the health check failed');
        throw new HttpError(503, 'The server cannot read its database.');
      }
    },
  });

  route({
    ...openApiRoute(routes),
    path: '/api/openapi.json',
    operationId: 'getOpenApi',
    summary: 'This document',
  });
}
