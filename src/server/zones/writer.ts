import { randomUUID } from 'node:crypto';
import type { Clock } from '../clock.js';
import type { Cause, Database } from '../store/tables.js';
import { saveCopies } from './packed-copies.js';
import { digestOfFence, type Head, type ListedRevision, type Provenance, type Revision } from './revision.js';
import type { StorableGeofence } from './solved.js';

export const REVISION_COLUMNS = [
  'revisions.revision',
  'zoneId as id',
  'action',
  'cause',
  'time',
  'etag',
] as const;

/**
 * Throws to refuse a write. It gets the zone's present revision, if any, the number that the write would have, and
 * the write's transaction, which holds the store's lock.
 */
export type Precondition = (
  current: Revision | undefined,
  revision: number,
  transaction: Database,
) => unknown;

export interface Write extends Provenance {
  id: string;
  /** Absent for a deletion. */
  solved?: StorableGeofence;
  cause: Cause;
  precondition?: Precondition;
}

export type Committed = ListedRevision & { created: boolean };

/** A zone's present revision, or nothing if it is deleted or never was. */
export const currentRevision = (db: Database, id: string): Promise<Revision | undefined> =>
  db
    .selectFrom('zones')
    .innerJoin('revisions', 'revisions.revision', 'zones.revision')
    .select(REVISION_COLUMNS)
    .where('zones.id', '=', id)
    .where('action', '=', 'put')
    .executeTakeFirst();

/** Makes revisions, each within a transaction that its caller commits. */
export class RevisionWriter {
  /** The last revision that this writer tried to commit. */
  private last: Head | undefined;

  constructor(private readonly clock: Clock) {}

  async write(transaction: Database, write: Write): Promise<Committed> {
    const { id, solved, cause, precondition, author, approver, restoredFrom } = write;
    // This locks the row, so whatever is read from here on stays true until the commit.
    const head = await transaction
      .updateTable('store')
      .set((row) => ({ revision: row('revision', '+', 1) }))
      .returningAll()
      .executeTakeFirstOrThrow();
    const { revision } = head;
    const current = await currentRevision(transaction, id);
    await precondition?.(current, revision, transaction);

    const continues = this.last?.id === head.id && this.last.revision === revision - 1;
    const store = continues ? head.id : randomUUID();
    if (!continues) await transaction.updateTable('store').set({ id: store }).execute();
    this.last = { id: store, revision };

    const time = new Date(this.clock.nowMs()).toISOString();
    const etag = `"${revision}-${digestOfFence(solved)}"`;
    const common = { revision, action: solved ? 'put' : 'delete', cause, time, etag } as const;
    const zone = solved && { ...solved.summary, revision, etag, updatedAt: time };
    const summary = zone ? JSON.stringify(zone) : null;
    const { scenario = null, geojson = null, folder = null, extendAtMs = null } = solved ?? {};
    await transaction
      .insertInto('revisions')
      .values({ ...common, zoneId: id, summary, scenario, geojson, folder })
      .execute();
    await transaction
      .insertInto('provenance')
      .values({ revision, store, author, approver, restoredFrom })
      .execute();
    const latest = { revision, summary, extendAtMs, extensionError: null };
    await transaction
      .insertInto('zones')
      .values({ id, ...latest })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(latest))
      .execute();
    if (solved) await saveCopies(transaction, [{ id, etag, content: solved.packed }]);
    else await transaction.deleteFrom('packedFences').where('zoneId', '=', id).execute();
    return { ...common, id, author, approver, restoredFrom, zone, created: current === undefined };
  }
}
