import type { ServerContext } from '../context.js';
import { shared } from '../metrics.js';
import { fleetTables } from './tables.js';

export function addWebhookMetrics({ metrics, db }: ServerContext): void {
  const hooks = shared(() =>
    fleetTables(db)
      .selectFrom(['webhooks', 'eventHead'])
      .select(['failures', 'deliveredId', 'lastId'])
      .execute(),
  );
  metrics.gauge(
    'webhooks_failing',
    'Webhooks whose last delivery failed, including those that were stopped by a 410.',
    async () => (await hooks()).filter(({ failures }) => failures > 0).length,
  );
  metrics.gauge('webhook_backlog_events', 'How far the slowest webhook is behind.', async () =>
    (await hooks()).reduce((most, { lastId, deliveredId }) => Math.max(most, lastId - deliveredId), 0),
  );
}
