import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Geofence } from '../../fence/geofence.js';
import type { Clock } from '../clock.js';
import type { Cause, Database } from '../store/tables.js';
import { StoreUnavailable } from '../store/unavailable.js';
import { type ChangePage, readChanges, readHistory } from './history.js';
import { packGeofence } from './packed.js';
import { loadCopies, saveCopies } from './packed-copies.js';
import { readPublished } from './published.js';
import {
  BEGINNING,
  digestOfFence,
  type Head,
  isSameHead,
  type ListedRevision,
  type Revision,
  type StoredZone,
  type TerrainHome,
  type ZoneEntry,
} from './revision.js';
import { type StorableGeofence, summarise } from './solved.js';
import {
  type Committed,
  currentRevision,
  type Precondition,
  REVISION_COLUMNS,
  RevisionWriter,
  type Write,
} from './writer.js';

export type { Revision, StoredZone, ZoneEntry };

const ENTRIES_A_QUERY = 1000;
const FENCES_A_QUERY = 50;
/** Fences are read for no longer than this before requests get a turn. */
const TURN_MS = 10;

interface WriteHooks {
  during(transaction: Database, change: Revision): Promise<void>;
  after(): Promise<void>;
}

/** The zones that existed at one point in the store's history, in the order of their ids. */
export interface Snapshot {
  head: Head;
  entries: ZoneEntry[];
}

export class DamagedZone extends StoreUnavailable {
  constructor({ id, revision }: Pick<Revision, 'id' | 'revision'>) {
    const remedy = 'Store the zone again, or restore an earlier revision.';
    super(
      `Revision ${revision} of the zone "${id}" has changed in the database since it was written. ${remedy}`,
    );
  }
}

/** Zones and their revisions. Every read asks the database, so no replica ever serves a stale zone. */
export class ZoneStore {
  /** The ETags of the revisions that this replica has found damaged. */
  readonly damaged = new Set<string>();
  private readonly writer: RevisionWriter;
  private latest: Promise<Snapshot> = Promise.resolve({ head: BEGINNING, entries: [] });

  constructor(
    private readonly db: Database,
    clock: Clock,
    private readonly hooks?: WriteHooks,
  ) {
    this.writer = new RevisionWriter(clock);
  }

  head(): Promise<Head> {
    return this.db.selectFrom('store').selectAll().executeTakeFirstOrThrow();
  }

  /** Only what has changed since the last call is read. The result is shared, and must not be changed. */
  async snapshot(): Promise<Snapshot> {
    const head = await this.head();
    const before = this.latest;
    const next = before.then((known) =>
      isSameHead(known.head, head) ? { ...known, head } : this.update(known),
    );
    this.latest = next.catch(() => before);
    return next;
  }

  /** The zones that exist now, in the order of their ids. */
  async list(): Promise<ZoneEntry[]> {
    return (await this.snapshot()).entries;
  }

  /** Why pass schedules could not be extended, by zone. */
  async extensionErrors(): Promise<Map<string, string>> {
    const rows = await this.db
      .selectFrom('zones')
      .select(['id', 'extensionError'])
      .where('extensionError', 'is not', null)
      .execute();
    return new Map(rows.map(({ id, extensionError }) => [id, String(extensionError)]));
  }

  current(id: string): Promise<Revision | undefined> {
    return currentRevision(this.db, id);
  }

  /** A zone as it is now, or as one of its revisions left it. One that is not as it was written is refused. */
  async read(id: string, revision?: number): Promise<StoredZone | undefined> {
    const row = await this.db
      .selectFrom('revisions')
      .select([...REVISION_COLUMNS, 'scenario', 'geojson', 'folder'])
      .where('revision', '=', revision ?? this.db.selectFrom('zones').select('revision').where('id', '=', id))
      .where('zoneId', '=', id)
      .executeTakeFirst();
    if (row === undefined || row.action === 'delete') return undefined;
    const zone = {
      ...row,
      scenario: row.scenario ?? '',
      geojson: row.geojson ?? '',
      folder: row.folder ?? undefined,
    };
    if (zone.etag === `"${zone.revision}-${digestOfFence(zone)}"`) return zone;
    this.damaged.add(zone.etag);
    throw new DamagedZone(zone);
  }

  async geofence(id: string, revision?: number): Promise<Geofence | undefined> {
    const zone = await this.read(id, revision);
    return zone && readPublished(zone.geojson);
  }

  /**
   * The geofences of some revisions, in order, a few in memory at a time. With `repack`, which is for present
   * revisions, one that had no good packed copy gets one.
   */
  async *geofences(
    revisions: Pick<Revision, 'id' | 'revision' | 'etag'>[],
    { repack = false } = {},
  ): AsyncGenerator<Geofence> {
    let turnStartMs = performance.now();
    for (let first = 0; first < revisions.length; first += FENCES_A_QUERY) {
      const some = revisions.slice(first, first + FENCES_A_QUERY);
      const copyOf = await loadCopies(this.db, some);
      const repacked: Parameters<typeof saveCopies>[1] = [];
      for (const { id, revision, etag } of some) {
        let geofence = copyOf({ id, etag });
        if (geofence === undefined) {
          const zone = await this.read(id, revision);
          if (zone?.etag !== etag)
            throw new StoreUnavailable('The database has lost writes while it was read.');
          geofence = readPublished(zone.geojson);
          if (repack) repacked.push({ id, etag, content: packGeofence(geofence) });
        }
        yield geofence;
        if (performance.now() - turnStartMs < TURN_MS) continue;
        await nextTurn();
        turnStartMs = performance.now();
      }
      // The copies only save time, so a database that takes no writes can still be read.
      await saveCopies(this.db, repacked).catch(() => undefined);
    }
  }

  /** Where the present zones that came from the command line find their terrain. */
  async terrainHomes(): Promise<TerrainHome[]> {
    const rows = await this.db
      .selectFrom('zones')
      .innerJoin('revisions', 'revisions.revision', 'zones.revision')
      .select(['id', 'folder', 'scenario'])
      .where('folder', 'is not', null)
      .execute();
    return rows.map(({ id, folder, scenario }) => ({
      id,
      folder: String(folder),
      terrainPath: JSON.parse(String(scenario)).airspace.terrainPath,
    }));
  }

  /** A zone's revisions, the newest first. */
  history(id: string, before: number, limit: number): Promise<ListedRevision[]> {
    return readHistory(this.db, id, before, limit);
  }

  /** Gives nothing if `since` is no part of the store's history. */
  async changesSince(since: Head, limit: number): Promise<ChangePage | undefined> {
    const page = await readChanges(this.db, since, limit);
    // A summary decides which zones a box selects, so a damaged one is made again from its fence.
    for (const change of page?.suspect ?? []) {
      const { id, revision, etag, time } = change;
      this.damaged.add(etag);
      const geofence = await this.geofence(id, revision);
      change.zone = geofence && { ...summarise(geofence), revision, etag, updatedAt: time };
    }
    return page;
  }

  async put(solved: StorableGeofence, cause: Cause, precondition?: Precondition): Promise<Committed> {
    return (await this.putMany([solved], cause, precondition))[0];
  }

  putMany(zones: StorableGeofence[], cause: Cause, precondition?: Precondition): Promise<Committed[]> {
    return this.commit(zones.map((solved) => ({ id: solved.summary.id, solved, cause, precondition })));
  }

  /** All or none. Reads on SQLite wait for it, so a few dozen zones at a time is about right. */
  async commit(writes: Write[]): Promise<Committed[]> {
    const committed: Committed[] = [];
    await this.db.transaction().execute(async (transaction) => {
      for (const write of writes) {
        const made = await this.writer.write(transaction, write);
        await this.hooks?.during(transaction, made);
        committed.push(made);
      }
    });
    await this.hooks?.after();
    return committed;
  }

  private async update({ head, entries }: Snapshot): Promise<Snapshot> {
    const byId = new Map(entries.map((entry) => [entry.id, entry]));
    for (let page: ChangePage | undefined; page?.more !== false; head = page?.head ?? BEGINNING) {
      page = await this.changesSince(head, ENTRIES_A_QUERY);
      if (page === undefined) byId.clear();
      for (const { id, zone } of page?.changes ?? []) {
        if (zone) byId.set(id, zone);
        else byId.delete(id);
      }
      if (page?.more) await nextTurn();
    }
    // Sorted here, because the two databases collate differently.
    return { head, entries: [...byId.values()].sort((a, b) => (a.id < b.id ? -1 : 1)) };
  }
}
