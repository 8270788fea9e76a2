import { z } from 'zod';
import { packageVersion } from '../node/package.js';
import type { ServerContext } from './context.js';
import { openApiRoute } from './http/openapi.js';
import type { Route } from './http/route.js';
import { shared } from './metrics.js';
import { StoreUnavailable, withDeadline } from './store/unavailable.js';
import type { WriteProbe } from './store/write-probe.js';

const healthSchema = z.object({
  status: z.literal('ok'),
  version: z.string(),
  revision: z.int(),
  failedExtensions: z.int().describe('How many pass schedules could not be extended.'),
});

/** The routes by which a server tells of itself. */
export function addStatusRoutes(context: ServerContext, routes: Route[], probe: WriteProbe): void {
  const { route, feed, zones, log, db, metrics, options, pools } = context;
  const version = packageVersion();

  async function examine(): Promise<z.infer<typeof healthSchema>> {
    const [{ revision }, failures] = await Promise.all([
      zones.head(),
      zones.extensionErrors(),
      feed.prove(),
      probe.prove(db),
    ]);
    return { status: 'ok', version, revision, failedExtensions: failures.size };
  }

  let wasReady = true;
  const health = shared(async () => {
    try {
      const answer = await withDeadline(examine(), 1000 * options.limits.databaseSeconds);
      if (!wasReady) log.info('ready again');
      wasReady = true;
      return answer;
    } catch (error) {
      if (wasReady) log.error({ err: error }, 'the health check failed');
      wasReady = false;
      throw error instanceof StoreUnavailable
        ? error
        : new StoreUnavailable('The server cannot use its database.');
    }
  });

  route({
    method: 'get',
    path: '/healthz',
    operationId: 'getHealth',
    summary: "Readiness: whether this replica holds the store's zones, and can write",
    access: 'probe',
    responses: {
      200: { description: 'It does.', schema: healthSchema },
      503: { description: 'It does not.' },
    },
    handle: health,
  });

  route({
    method: 'get',
    path: '/livez',
    operationId: 'getLiveness',
    summary: 'Liveness: whether the process answers, whatever the state of its database',
    access: 'probe',
    responses: { 200: { description: 'It does.', schema: z.object({ status: z.literal('ok') }) } },
    handle: () => ({ status: 'ok' }),
  });

  metrics.gauge('build_info', 'Always 1.', () => ({ [version]: 1 }), 'version');
  metrics.gauge('ready', '1 if /healthz answers 200.', () =>
    health().then(
      () => 1,
      () => 0,
    ),
  );
  metrics.gauge('store_revision', "The store's latest revision.", async () => (await zones.head()).revision);
  metrics.gauge(
    'replica_lag_seconds',
    "Time since this replica last held the store's zones.",
    () => feed.lagSeconds,
  );
  metrics.gauge('resident_memory_bytes', 'Memory that the process holds.', () => process.memoryUsage.rss());
  metrics.gauge(
    'tasks',
    'Solves and exports that are running or waiting.',
    () => ({ operator: pools.operator.load, public: pools.public.load }),
    'pool',
  );
  const lostHistories = metrics.counter(
    'lost_histories_total',
    'Times that the store lost writes it had made.',
  );
  feed.onLostHistory(() => lostHistories.inc());
  const scrape = shared(() => metrics.registry.metrics());

  route({
    method: 'get',
    path: '/metrics',
    operationId: 'getMetrics',
    summary: 'Metrics for Prometheus',
    private: true,
    responses: { 200: { description: "Prometheus's text format.", mediaTypes: ['text/plain'] } },
    async handle({ response }) {
      const text = await scrape();
      response.setHeader('Content-Type', metrics.registry.contentType).end(text);
    },
  });

  route({
    ...openApiRoute(routes),
    path: '/api/openapi.json',
    operationId: 'getOpenApi',
    summary: 'This document',
  });
}
