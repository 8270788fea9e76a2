import type { Target } from '../../publish/f3548/settings.js';
import { statusSchema } from '../../publish/f3548/status.js';
import type { ServerContext } from '../context.js';
import { shared } from '../metrics.js';
import { readStatuses } from './state-routes.js';

export function addUtmMetrics(context: ServerContext, { aheadMs }: Target): void {
  const { metrics, zones, clock } = context;
  const statuses = shared(() => readStatuses(context, true));
  async function countStates(): Promise<Record<string, number>> {
    const counts = Object.fromEntries(statusSchema.shape.state.options.map((state) => [state, 0]));
    for (const { state } of await statuses()) counts[state]++;
    return counts;
  }
  metrics.gauge('utm_zones', 'Zones, by how far their publication to the DSS has got.', countStates, 'state');
  metrics.gauge('utm_ahead_seconds', 'How far ahead the DSS should hold each zone.', () => aheadMs / 1000);
  metrics.countdown(
    'utm_cover_remaining_seconds',
    'Time until the DSS no longer holds a fence that is still in force.',
    async () => {
      const [all, entries] = await Promise.all([statuses(), zones.list()]);
      const ends = new Map(entries.map(({ id, period }) => [id, Date.parse(period?.validTo ?? '')]));
      return all.flatMap(({ zoneId, coveredTo }) => {
        if (coveredTo === undefined || Date.parse(coveredTo) >= Number(ends.get(zoneId))) return [];
        return [[zoneId, (Date.parse(coveredTo) - clock.nowMs()) / 1000]];
      });
    },
  );
}
