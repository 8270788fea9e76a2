// SQLite runs on the thread that answers requests, and rewriting a row costs it more than judging the report does.
// So a group of reports is stored as one row of a journal, in the same transaction as its events. A vehicle's own
// row is rewritten only when a search of that table needs it, or when its last entry leaves the journal.
import type { Clock } from '../clock.js';
import type { Database } from '../store/tables.js';
import { type JournalLine, readLine, writeLine } from './journal-lines.js';
import { type Journalled, RecentVehicles } from './recent-vehicles.js';
import { fleetTables } from './tables.js';
import { vehicleStatus } from './vehicle.js';
import { type Revised, VehicleStore, type Versioned } from './vehicle-store.js';

const MAX_KEEP_MS = 10_000;
/** A row is renewed this long before it falls due, so that a vehicle which keeps reporting is never looked at. */
const RENEW_BEFORE_MS = 5000;

/** The vehicles of an SQLite database. Processes that share the file follow one another through the journal. */
export class JournalledVehicleStore extends VehicleStore {
  readonly #recent = new RecentVehicles();
  /** Entries up to this one have been moved into the vehicles' rows. It stays in the journal, emptied. */
  #foldedId = 0;
  #lastId = 0;

  constructor(
    db: Database,
    private readonly clock: Clock,
    private readonly ttlMs: number,
  ) {
    super(db, 'sqlite');
  }

  override async read(ids: string[]): Promise<Map<string, Versioned>> {
    await this.#follow(this.db);
    const found = new Map<string, Versioned>();
    const others: string[] = [];
    const nowMs = this.clock.nowMs();
    for (const id of ids) {
      const known = this.#recentOf(id, nowMs);
      if (known) found.set(id, known);
      else others.push(id);
    }
    if (others.length > 0) for (const [id, stored] of await super.read(others)) found.set(id, stored);
    return found;
  }

  override async write(transaction: Database, vehicles: Revised[]): Promise<(() => void) | undefined> {
    // The transaction holds the file's one write lock, so nothing comes between this and the commit.
    await this.#follow(transaction);
    const nowMs = this.clock.nowMs();
    const entryId = this.#lastId + 1;
    const [entry, lines, rewritten]: [Journalled[], JournalLine[], Revised[]] = [[], [], []];
    for (const revised of vehicles) {
      const { vehicle, version, dueMs } = revised;
      const before = this.#recentOf(vehicle.id, nowMs);
      if (before && before.version !== version - 1) return undefined;
      const inRow = !before || !this.#rowServes(before, revised, nowMs);
      if (inRow) rewritten.push(revised);
      entry.push({ vehicle, version, dueMs, entryId, row: inRow ? rowOf(revised) : before.row });
      lines.push(writeLine(revised, inRow, nowMs));
    }
    if (rewritten.length > 0 && !(await super.write(transaction, rewritten))) return undefined;
    const values = { id: entryId, storedMs: nowMs, lines: JSON.stringify(lines) };
    await fleetTables(transaction).insertInto('vehicleJournal').values(values).execute();
    return () => this.#remember(entryId, entry);
  }

  /** Moves the vehicles of old entries into their rows, unless they have reported since. */
  override async tidy(): Promise<void> {
    const beforeMs = this.clock.nowMs() - Math.min(MAX_KEEP_MS, this.ttlMs / 4);
    const old = await fleetTables(this.db)
      .selectFrom('vehicleJournal')
      .select('id')
      .where('storedMs', '<', beforeMs)
      .orderBy('id', 'desc')
      .executeTakeFirst();
    if (old && old.id > this.#foldedId)
      await this.db.transaction().execute((transaction) => this.#fold(transaction, old.id));
    await this.#follow(this.db);
  }

  override async list(sinceMs: number, limit: number): ReturnType<VehicleStore['list']> {
    const { vehicles, total } = await super.list(sinceMs, limit);
    const newest = await this.read(vehicles.map(({ id }) => id));
    return { vehicles: vehicles.map((vehicle) => newest.get(vehicle.id)?.vehicle ?? vehicle), total };
  }

  /** A vehicle that is old enough to expire may have been removed from the table, which alone can say. */
  #recentOf(id: string, nowMs: number): Journalled | undefined {
    const known = this.#recent.get(id);
    return known && known.vehicle.fix.timeMs >= nowMs - this.ttlMs ? known : undefined;
  }

  /** Whether every search of the table still finds the vehicle by its old row, and finds it in time. */
  #rowServes({ vehicle: was, row }: Journalled, { vehicle, dueMs }: Revised, nowMs: number): boolean {
    if (!row || row.timeMs < nowMs - this.ttlMs / 2) return false;
    const isDueInTime =
      row.dueMs === null
        ? dueMs === null
        : row.dueMs > nowMs + RENEW_BEFORE_MS && row.dueMs <= (dueMs ?? Infinity);
    // A row that says it hovers only gets it looked at needlessly.
    return (
      isDueInTime && (row.hovering || !vehicle.hovering) && vehicleStatus(was) === vehicleStatus(vehicle)
    );
  }

  async #fold(transaction: Database, upToId: number): Promise<void> {
    await this.#follow(transaction);
    if (upToId <= this.#foldedId) return;
    const behind = this.#recent.upTo(upToId).filter(({ row, version }) => row?.version !== version);
    if (behind.length > 0) await super.write(transaction, behind);
    const db = fleetTables(transaction);
    await db.deleteFrom('vehicleJournal').where('id', '<', upToId).execute();
    await db.updateTable('vehicleJournal').set({ lines: '[]' }).where('id', '=', upToId).execute();
  }

  /** Reads what other processes have added, or at a start, all that there is. */
  async #follow(db: Database): Promise<void> {
    const entries = await fleetTables(db)
      .selectFrom('vehicleJournal')
      .select(['id', 'storedMs', 'lines'])
      .where((entry) =>
        entry.or([
          entry('id', '>', this.#lastId),
          entry(
            'id',
            '=',
            entry.selectFrom('vehicleJournal').select((all) => all.fn.min('id').as('id')),
          ),
        ]),
      )
      .orderBy('id')
      .execute();
    const foldedId = entries[0].id;
    if (foldedId > this.#foldedId) {
      this.#foldedId = foldedId;
      this.#recent.forgetUpTo(foldedId);
    }
    for (const { id: entryId, storedMs, lines } of entries) {
      const entry = (JSON.parse(lines) as JournalLine[]).map((line): Journalled => {
        const { inRow, ...revised } = readLine(line, storedMs);
        return { ...revised, entryId, row: inRow ? rowOf(revised) : undefined };
      });
      this.#remember(entryId, entry);
    }
  }

  #remember(entryId: number, entry: Journalled[]): void {
    if (entryId <= this.#lastId) return;
    this.#lastId = entryId;
    for (const known of entry) this.#recent.set(known);
  }
}

const rowOf = ({ vehicle, version, dueMs }: Revised): Journalled['row'] => ({
  version,
  dueMs,
  timeMs: vehicle.fix.timeMs,
  hovering: vehicle.hovering,
});
