import { MS_PER_DAY } from '../../base/units.js';
import type { Clock } from '../clock.js';
import type { Database } from '../store/tables.js';
import type { FleetEvent } from './events.js';
import { isoTime } from './positions.js';
import { fleetTables } from './tables.js';

const KEEP_MS = 7 * MS_PER_DAY;
const ROWS_A_STATEMENT = 1000;

export interface StoredEvent {
  id: number;
  type: string;
  vehicleId: string | null;
  /** JSON, so that every reader gets the same bytes. */
  body: string;
}

/**
 * Adds events within a transaction, and returns the first one's id. It locks the head of the log until the
 * commit, so it should come last.
 */
export async function appendEvents(
  transaction: Database,
  events: FleetEvent[],
  nowMs: number,
): Promise<number> {
  const db = fleetTables(transaction);
  const { lastId } = await db
    .updateTable('eventHead')
    .set((column) => ({ lastId: column('lastId', '+', events.length) }))
    .returning('lastId')
    .executeTakeFirstOrThrow();
  const firstId = lastId - events.length + 1;
  const rows = events.map((event, i) => ({
    id: firstId + i,
    type: event.type,
    vehicleId: 'vehicleId' in event.data ? event.data.vehicleId : null,
    body: JSON.stringify(event),
    storedMs: nowMs,
  }));
  for (let first = 0; first < rows.length; first += ROWS_A_STATEMENT) {
    await db
      .insertInto('events')
      .values(rows.slice(first, first + ROWS_A_STATEMENT))
      .execute();
  }
  return firstId;
}

/** The one ordered list of events that every stream and webhook, on every replica, reads at its own pace. */
export class EventLog {
  readonly #db: ReturnType<typeof fleetTables>;

  constructor(
    db: Database,
    private readonly clock: Clock,
  ) {
    this.#db = fleetTables(db);
  }

  async lastId(): Promise<number> {
    return (await this.#db.selectFrom('eventHead').select('lastId').executeTakeFirstOrThrow()).lastId;
  }

  /**
   * The next events of the chosen types, and the id to go on from. Where the events after `afterId` have
   * been pruned, or never were in this log, it gives a `gap` in their place.
   */
  async read(
    afterId: number,
    limit: number,
    types?: string[],
  ): Promise<{ events: StoredEvent[]; readId: number }> {
    const lastId = await this.lastId();
    if (afterId === lastId) return { events: [], readId: afterId };
    const rows = await this.#db
      .selectFrom('events')
      .select(['id', 'type', 'vehicleId', 'body'])
      .where('id', '>', afterId)
      .orderBy('id')
      .limit(limit)
      .execute();
    const resumeAfterId = rows.length > 0 ? rows[0].id - 1 : lastId;
    if (resumeAfterId !== afterId) {
      const gap: FleetEvent = {
        type: 'gap',
        timestamp: isoTime(this.clock.nowMs()),
        data: { afterId, resumeAfterId },
      };
      const events = [{ id: resumeAfterId, type: gap.type, vehicleId: null, body: JSON.stringify(gap) }];
      return { events, readId: resumeAfterId };
    }
    const unbroken = rows.filter(({ id }, index) => id === afterId + 1 + index);
    return {
      events: unbroken.filter(({ type }) => types?.includes(type) ?? true),
      readId: afterId + unbroken.length,
    };
  }

  /** Removes some of the oldest events, if they are past keeping. It says whether more may be. */
  async prune(): Promise<boolean> {
    const oldest = await this.#db
      .selectFrom('events')
      .select(['id', 'storedMs'])
      .orderBy('id')
      .limit(ROWS_A_STATEMENT)
      .execute();
    const kept = oldest.findIndex(({ storedMs }) => storedMs > this.clock.nowMs() - KEEP_MS);
    const last = kept < 0 ? oldest.at(-1) : oldest[kept - 1];
    if (last) await this.#db.deleteFrom('events').where('id', '<=', last.id).execute();
    return kept < 0 && last !== undefined;
  }
}
