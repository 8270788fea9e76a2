import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ServerContext } from '../context.js';
import { DamagedZone, type ZoneEntry } from './store.js';

const SECONDS_A_DAY = 86_400;
/** At this pace a national register is read through in about six hours. */
const SCRUB = { everyMs: 10 * 60_000, zones: 500 };

/** Reads the stored zones in turn, so that damage is found while a backup from before it is still kept. */
function scrub({ job, zones, db, log }: ServerContext): void {
  let after = 0;
  job({
    name: 'check-stored-zones',
    everyMs: SCRUB.everyMs,
    async run(signal) {
      // A list is made from the one copy of a summary, and a history from the other.
      const rows = await db
        .selectFrom('zones')
        .innerJoin('revisions', 'revisions.revision', 'zones.revision')
        .select(['id', 'zones.revision', 'etag', 'zones.summary as listed', 'revisions.summary as recorded'])
        .where('zones.revision', '>', after)
        .orderBy('zones.revision')
        .limit(SCRUB.zones)
        .execute();
      for (const { id, revision, etag, listed, recorded } of rows) {
        if (signal.aborted) return;
        if (listed !== recorded) zones.damaged.add(etag);
        await zones.read(id, revision).catch((error) => {
          if (!(error instanceof DamagedZone)) throw error;
        });
        if (zones.damaged.has(etag))
          log.error({ zone: id, revision }, 'a stored zone is damaged; store it again');
        await nextTurn();
      }
      after = rows.length < SCRUB.zones ? 0 : rows[rows.length - 1].revision;
    },
  });
}

/** What an operator must know of the zones without asking for each. */
export function watchZones(context: ServerContext): void {
  const { metrics, zones, clock } = context;
  scrub(context);
  const secondsUntil = (time: string | undefined): number =>
    time === undefined ? Infinity : (Date.parse(time) - clock.nowMs()) / 1000;
  const isLapsed = ({ period }: ZoneEntry): boolean => secondsUntil(period?.validTo) <= 0;
  const running = async (): Promise<ZoneEntry[]> => (await zones.list()).filter((zone) => !isLapsed(zone));

  metrics.gauge('zones', 'Zones that are published.', async () => (await zones.list()).length);
  metrics.gauge(
    'damaged_zones',
    'Published zones whose stored text is not as it was written.',
    async () => (await zones.list()).filter(({ etag }) => zones.damaged.has(etag)).length,
  );
  metrics.gauge(
    'failed_extensions',
    'Pass schedules that could not be extended.',
    async () => (await zones.extensionErrors()).size,
  );
  metrics.countdown('schedule_remaining_seconds', "Time until a zone's period ends.", async () =>
    (await running()).flatMap(({ id, period }) =>
      period?.validTo ? [[id, secondsUntil(period.validTo)]] : [],
    ),
  );
  metrics.countdown(
    'elements_remaining_seconds',
    "Time until a zone's orbital elements are stale, and below 0 once they are.",
    async () =>
      (await running()).flatMap(({ id, elements }) =>
        elements ? [[id, secondsUntil(elements.earliestEpoch) + elements.maxAgeDays * SECONDS_A_DAY]] : [],
      ),
  );
  metrics.gauge(
    'lapsed_zones',
    'Zones whose period has ended, so that their airspace is unassessed.',
    async () => (await zones.list()).filter(isLapsed).length,
  );
}
