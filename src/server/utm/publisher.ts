import type { SqlBool } from 'kysely';
import type { ConstraintManager } from '../../publish/f3548/manager.js';
import type { Target } from '../../publish/f3548/settings.js';
import { blankStatus, publishZone } from '../../publish/f3548/status.js';
import { retryDelayMs } from '../../publish/service.js';
import type { ServerContext } from '../context.js';
import { withUtmTables } from './store.js';

/** A zone that has not changed is looked at this often, to renew its chain and clear what has ended. */
export const REVIEW_MS = 10 * 60_000;
/** When a deleted zone with nothing left at the DSS is due. */
export const NEVER_MS = Number.MAX_SAFE_INTEGER;
const ZONES_AT_ONCE = 4;
/** The list is read again after this many, so that a changed zone never waits behind a long round of reviews. */
const BATCH_SIZE = 32;

interface Due {
  id: string;
  revision: number;
  deleted: SqlBool;
  failures: number | null;
}

/** Keeps the DSS in line with the zones in the store. All that it knows is there too, so any replica can go on. */
export class Publisher {
  constructor(
    private readonly context: ServerContext,
    private readonly manager: ConstraintManager,
    private readonly target: Target,
  ) {}

  async run(signal: AbortSignal): Promise<void> {
    const startedMs = this.context.clock.nowMs();
    for (let queue = await this.findDue(startedMs); queue.length > 0; queue = await this.findDue(startedMs)) {
      const work = async (): Promise<void> => {
        for (let due = queue.shift(); due; due = queue.shift()) await this.review(due, signal);
      };
      // All must have stopped before the lease is let go.
      const results = await Promise.allSettled(Array.from({ length: ZONES_AT_ONCE }, work));
      for (const result of results) if (result.status === 'rejected') throw result.reason;
    }
  }

  /** Changed zones first. A deleted zone keeps its row in `zones`, so it is found like any other change. */
  private findDue(byMs: number): Promise<Due[]> {
    return withUtmTables(this.context.db)
      .selectFrom('zones')
      .leftJoin('publications', (join) =>
        join
          .onRef('publications.zoneId', '=', 'zones.id')
          .onRef('publications.revision', '=', 'zones.revision'),
      )
      .innerJoin('revisions', 'revisions.revision', 'zones.revision')
      .select((is) => ['zones.id', 'zones.revision', 'failures', is('action', '=', 'delete').as('deleted')])
      .where((is) => is.or([is('dueMs', 'is', null), is('dueMs', '<=', byMs)]))
      .orderBy('dueMs', (order) => order.asc().nullsFirst())
      .limit(BATCH_SIZE)
      .execute();
  }

  private async review({ id, revision, deleted, failures: before }: Due, signal: AbortSignal): Promise<void> {
    const { db, zones, clock, log } = this.context;
    const nowMs = (): number => clock.nowMs();
    let row: { dueMs: number; failures: number; status: string };
    const failures = (before ?? 0) + 1;
    try {
      const goal = deleted ? 'withdraw' : await zones.geofence(id, revision);
      // A failover has taken the revision away, which is no reason to withdraw a zone.
      if (goal === undefined) return;
      const { manager, target } = this;
      const { status, entries, error, notifyAtMs } = await publishZone(id, goal, {
        manager,
        target,
        nowMs,
        signal,
      });
      if (error) log.warn({ zoneId: id, reason: error.message }, 'publishing to the DSS failed');
      else if (before !== 0)
        log.info({ zoneId: id, revision, state: status.state, reason: status.error }, 'publication');
      const finished = goal === 'withdraw' && entries.length === 0;
      const dueMs = Math.min(notifyAtMs, nowMs() + (error ? retryDelayMs(failures) : REVIEW_MS));
      row = {
        dueMs: finished ? NEVER_MS : dueMs,
        failures: error ? failures : 0,
        status: JSON.stringify({ ...status, revision }),
      };
    } catch (error) {
      // One zone that cannot be read must not hold up the others.
      signal.throwIfAborted();
      log.error({ err: error, zoneId: id }, 'publishing to the DSS failed');
      const status = { ...blankStatus(id, 'failing'), revision, error: 'an internal error; see the log' };
      row = { dueMs: nowMs() + retryDelayMs(failures), failures, status: JSON.stringify(status) };
    }
    await withUtmTables(db)
      .insertInto('publications')
      .values({ zoneId: id, revision, ...row })
      .onConflict((conflict) => conflict.column('zoneId').doUpdateSet({ revision, ...row }))
      .execute();
  }
}
