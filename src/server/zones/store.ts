import { createHash } from 'node:crypto';
import type { Geofence } from '../../fence/geofence.js';
import type { Clock } from '../clock.js';
import type { Action, Cause, Database, Tables } from '../store/tables.js';
import { readPublished } from './published.js';
import type { StorableGeofence, Summary } from './solved.js';

/** One change to one zone. Revisions are numbered across the whole store, from 1 and without gaps. */
export interface Revision {
  revision: number;
  id: string;
  action: Action;
  cause: Cause;
  time: string;
  /** With its quotation marks. */
  etag: string;
}

export interface ZoneEntry extends Summary {
  revision: number;
  etag: string;
  updatedAt: string;
  /** Why the pass schedule could not be extended, while that lasts. */
  extensionError?: string;
}

export type StoredZone = Revision & Pick<StorableGeofence, 'scenario' | 'geojson' | 'folder'>;

/** Throws to refuse a write. It gets the zone's present revision, if any, and the number that the write would have. */
type Precondition = (current: Revision | undefined, revision: number) => void;

interface WriteHooks {
  during(transaction: Database, change: Revision): Promise<void>;
  after(): Promise<void>;
}

const REVISION_COLUMNS = ['revisions.revision', 'zoneId as id', 'action', 'cause', 'time', 'etag'] as const;

/** The digest keeps tags apart when the numbers repeat, as in a new database or one restored from a backup. */
function makeEtag(revision: number, solved: StorableGeofence | undefined): string {
  const hash = createHash('sha256')
    .update(solved?.scenario ?? '')
    .update(solved?.geojson ?? '');
  return `"${revision}-${hash.digest('hex').slice(0, 12)}"`;
}

/** Zones and their revisions. Every read goes to the database, so no replica ever serves a stale zone. */
export class ZoneStore {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly hooks?: WriteHooks,
  ) {}

  /** The store's own id, and its latest revision. */
  head(): Promise<Tables['store']> {
    return this.db.selectFrom('store').selectAll().executeTakeFirstOrThrow();
  }

  /** The zones that exist now, in the order of their ids. */
  async list(): Promise<ZoneEntry[]> {
    const rows = await this.db
      .selectFrom('zones')
      .select(['summary', 'extensionError'])
      .where('summary', 'is not', null)
      .execute();
    // Sorted here, because the two databases collate differently.
    return rows.map(toEntry).sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** A zone's present revision, or nothing if it is deleted or never was. */
  current(id: string, db = this.db): Promise<Revision | undefined> {
    return db
      .selectFrom('zones')
      .innerJoin('revisions', 'revisions.revision', 'zones.revision')
      .select(REVISION_COLUMNS)
      .where('zones.id', '=', id)
      .where('action', '=', 'put')
      .executeTakeFirst();
  }

  /** A zone as it is now, or as one of its revisions left it. */
  async read(id: string, revision?: number): Promise<StoredZone | undefined> {
    const row = await this.db
      .selectFrom('revisions')
      .select([...REVISION_COLUMNS, 'scenario', 'geojson', 'folder'])
      .where('revision', '=', revision ?? this.db.selectFrom('zones').select('revision').where('id', '=', id))
      .where('zoneId', '=', id)
      .executeTakeFirst();
    if (!row?.scenario || !row.geojson) return undefined;
    return { ...row, scenario: row.scenario, geojson: row.geojson, folder: row.folder ?? undefined };
  }

  async geofence(id: string, revision?: number): Promise<Geofence | undefined> {
    const zone = await this.read(id, revision);
    return zone && readPublished(zone.geojson);
  }

  /** A zone's revisions, the newest first. */
  async history(id: string, before: number, limit: number): Promise<(Revision & { zone?: ZoneEntry })[]> {
    const rows = await this.db
      .selectFrom('revisions')
      .select([...REVISION_COLUMNS, 'summary'])
      .where('zoneId', '=', id)
      .where('revision', '<', before)
      .orderBy('revision', 'desc')
      .limit(limit)
      .execute();
    return rows.map(withEntry);
  }

  /** The latest revision of each zone that has changed since a revision, the oldest first. */
  async changesSince(revision: number, limit: number): Promise<(Revision & { zone?: ZoneEntry })[]> {
    const rows = await this.db
      .selectFrom('zones')
      .innerJoin('revisions', 'revisions.revision', 'zones.revision')
      .select([...REVISION_COLUMNS, 'zones.summary'])
      .where('zones.revision', '>', revision)
      .orderBy('zones.revision')
      .limit(limit)
      .execute();
    return rows.map(withEntry);
  }

  async countFailedExtensions(): Promise<number> {
    const { count } = await this.db
      .selectFrom('zones')
      .select(({ fn }) => fn.countAll<number>().as('count'))
      .where('extensionError', 'is not', null)
      .executeTakeFirstOrThrow();
    return count;
  }

  async put(solved: StorableGeofence, cause: Cause, precondition?: Precondition): Promise<Written> {
    return (await this.putMany([solved], cause, precondition))[0];
  }

  /** All or none. Reads on SQLite wait for it, so a few dozen zones at a time is about right. */
  putMany(zones: StorableGeofence[], cause: Cause, precondition?: Precondition): Promise<Written[]> {
    return this.transact(async (transaction) => {
      const written: Written[] = [];
      for (const solved of zones) {
        written.push(await this.write(transaction, { id: solved.summary.id, solved, cause, precondition }));
      }
      return written;
    });
  }

  delete(id: string, precondition?: Precondition): Promise<Written> {
    return this.transact((transaction) => this.write(transaction, { id, cause: 'request', precondition }));
  }

  private async transact<Result>(work: (transaction: Database) => Promise<Result>): Promise<Result> {
    const result = await this.db.transaction().execute(work);
    await this.hooks?.after();
    return result;
  }

  private async write(transaction: Database, { id, solved, cause, precondition }: Write): Promise<Written> {
    // This locks the row, so whatever is read from here on stays true until the commit.
    const { revision } = await transaction
      .updateTable('store')
      .set((row) => ({ revision: row('revision', '+', 1) }))
      .returning('revision')
      .executeTakeFirstOrThrow();
    const current = await this.current(id, transaction);
    precondition?.(current, revision);

    const time = new Date(this.clock.nowMs()).toISOString();
    const etag = makeEtag(revision, solved);
    const common = { revision, action: solved ? 'put' : 'delete', cause, time, etag } as const;
    const zone = solved && { ...solved.summary, revision, etag, updatedAt: time };
    const summary = zone ? JSON.stringify(zone) : null;
    const { scenario = null, geojson = null, folder = null, extendAtMs = null } = solved ?? {};
    await transaction
      .insertInto('revisions')
      .values({ ...common, zoneId: id, summary, scenario, geojson, folder })
      .execute();
    const latest = { revision, summary, extendAtMs, extensionError: null };
    await transaction
      .insertInto('zones')
      .values({ id, ...latest })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(latest))
      .execute();
    await this.hooks?.during(transaction, { ...common, id });
    return { ...common, id, zone, created: current === undefined };
  }
}

interface Write {
  id: string;
  /** Absent for a deletion. */
  solved?: StorableGeofence;
  cause: Cause;
  precondition?: Precondition;
}

type Written = Revision & { zone?: ZoneEntry; created: boolean };

function toEntry(row: { summary: string | null; extensionError?: string | null }): ZoneEntry {
  const entry: ZoneEntry = JSON.parse(String(row.summary));
  return row.extensionError ? { ...entry, extensionError: row.extensionError } : entry;
}

function withEntry({
  summary,
  ...revision
}: Revision & { summary: string | null }): Revision & { zone?: ZoneEntry } {
  return summary === null ? revision : { ...revision, zone: toEntry({ summary }) };
}
