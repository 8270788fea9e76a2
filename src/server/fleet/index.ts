import { InputError } from '../../base/errors.js';
import { MS_PER_HOUR } from '../../base/units.js';
import { allowedHosts, Outbound } from '../../publish/outbound.js';
import { ALLOW_HOSTS } from '../../publish/settings.js';
import type { Feature } from '../context.js';
import { addCheckRoute } from './check.js';
import { addColumnRoutes } from './column.js';
import { appendEvents, EventLog } from './event-log.js';
import { LiveZones } from './live-zones.js';
import { WATCH_MS } from './silence.js';
import { addEventsRoute, EventStreams } from './streams.js';
import { MIGRATIONS } from './tables.js';
import { addTelemetryRoute, addVehiclesRoute } from './telemetry.js';
import { Tracker } from './tracker.js';
import { JournalledVehicleStore } from './vehicle-journal.js';
import { VehicleStore } from './vehicle-store.js';
import { addWebhookMetrics } from './webhook-metrics.js';
import { WebhookSender } from './webhook-sender.js';
import { addWebhookRoutes } from './webhooks.js';

const DEFAULT_TTL_SECONDS = '600';
const DEFAULT_LOST_AFTER_SECONDS = '30';
/** A shorter wait would lose vehicles that report every second or two. */
const MIN_LOST_AFTER_SECONDS = 5;
const TIDY_MS = 2000;

function readDurationMs(text: string, place: string, minSeconds: number): number {
  if (/^[1-9]\d{0,8}$/.test(text) && Number(text) >= minSeconds) return 1000 * Number(text);
  throw new InputError({ place, reason: `found "${text}"; expected whole seconds, above ${minSeconds - 1}` });
}

/** Checks, telemetry, and the events that follow from them. */
export const feature: Feature = {
  settings: {
    vehicleTtl: {
      flag: '--vehicle-ttl <seconds>',
      env: 'BEAMFENCE_VEHICLE_TTL',
      help: `forget a vehicle, and ignore a report, once it is this old (default: ${DEFAULT_TTL_SECONDS})`,
    },
    lostAfter: {
      flag: '--lost-after <seconds>',
      env: 'BEAMFENCE_LOST_AFTER',
      help: `report a vehicle lost within this long of its last report, if it is in a zone or approaching one (default: ${DEFAULT_LOST_AFTER_SECONDS})`,
    },
    ...ALLOW_HOSTS,
  },
  migrations: MIGRATIONS,

  async onZoneWrite(transaction, { id, revision, action, time }, { clock }) {
    const type = action === 'put' ? 'zone.updated' : 'zone.deleted';
    await appendEvents(
      transaction,
      [{ type, timestamp: time, data: { zoneId: id, revision } }],
      clock.nowMs(),
    );
  },

  async start(context) {
    const {
      vehicleTtl = DEFAULT_TTL_SECONDS,
      lostAfter = DEFAULT_LOST_AFTER_SECONDS,
      allowHosts,
    } = context.options.settings;
    const ttlMs = readDurationMs(vehicleTtl, '--vehicle-ttl', 1);
    const lostAfterMs = readDurationMs(lostAfter, '--lost-after', MIN_LOST_AFTER_SECONDS);
    const outbound = new Outbound({ allow: allowedHosts({ [ALLOW_HOSTS.allowHosts.env]: allowHosts }) });
    const log = new EventLog(context.db, context.clock);
    const zones = new LiveZones(context.feed);
    const store =
      context.dialect === 'sqlite'
        ? new JournalledVehicleStore(context.db, context.clock, ttlMs)
        : new VehicleStore(context.db, context.dialect);
    const streams = new EventStreams(log);
    const sender = new WebhookSender(context, { log, outbound, onProgress: () => sending.wake() });
    const onEvents = (): void => {
      sending.wake();
      void streams.poll();
    };
    const tracker = new Tracker(context, { zones, store, ttlMs, lostAfterMs, onEvents });
    context.onClose(async () => {
      streams.close();
      await Promise.all([tracker.close(), sender.close()]);
      await outbound.close();
    });

    const sending = context.job({
      name: 'webhooks',
      everyMs: 1000,
      exclusive: true,
      run: () => sender.startDue(),
    });
    // It is woken by each change of zones. Replicas that review the same vehicle raise its event only once.
    const reviewing = context.job({
      name: 'review vehicles',
      everyMs: MS_PER_HOUR,
      run: (signal) => tracker.reviewHovering(signal),
    });
    context.job({
      name: 'watch silent vehicles',
      everyMs: WATCH_MS,
      run: (signal) => tracker.watchSilent(signal),
    });
    const tidying = context.job({
      name: 'expire vehicles and events',
      everyMs: Math.min(ttlMs, TIDY_MS),
      async run() {
        const more = [await tracker.expire(), await log.prune()];
        if (more.includes(true)) tidying.wake();
      },
    });
    await context.feed.follow((changes, head) => {
      zones.apply(changes, head.revision);
      reviewing.wake();
      onEvents();
    });

    addCheckRoute(context, zones);
    addColumnRoutes(context, zones);
    addTelemetryRoute(context, tracker);
    addVehiclesRoute(context, store, ttlMs);
    addEventsRoute(context, streams);
    addWebhookRoutes(context, log, outbound);
    addWebhookMetrics(context);
  },
};
