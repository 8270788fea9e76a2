import type { Kysely } from 'kysely';
import type { Entry, Ledger } from '../../publish/f3548/ledger.js';
import type { Constraint } from '../../publish/f3548/messages.js';
import type { Database, Migration, Tables } from '../store/tables.js';

/** The server and the command each answer for their own constraints, and leave the other's alone. */
export type Sender = 'server' | 'command';

type UtmTables = {
  constraints: { id: string; sender: Sender; zoneId: string; serial: number; entry: string };
  /** How the server's last attempt at each zone went, and when the next is due. */
  publications: { zoneId: string; revision: number; dueMs: number; failures: number; status: string };
};

export const withUtmTables = (db: Database): Kysely<Tables & UtmTables> => db.withTables<UtmTables>();

export const UTM_MIGRATIONS: Migration[] = [
  async ({ schema }) => {
    await schema
      .createTable('constraints')
      .addColumn('id', 'text', (column) => column.primaryKey())
      .addColumn('sender', 'text', (column) => column.notNull())
      .addColumn('zoneId', 'text', (column) => column.notNull())
      .addColumn('serial', 'integer', (column) => column.notNull())
      .addColumn('entry', 'text', (column) => column.notNull())
      .execute();
    await schema.createIndex('constraintsByZone').on('constraints').columns(['sender', 'zoneId']).execute();
    await schema
      .createTable('publications')
      .addColumn('zoneId', 'text', (column) => column.primaryKey())
      .addColumn('revision', 'bigint', (column) => column.notNull())
      .addColumn('dueMs', 'bigint', (column) => column.notNull())
      .addColumn('failures', 'integer', (column) => column.notNull())
      .addColumn('status', 'text', (column) => column.notNull())
      .execute();
  },
];

/** The last version that the DSS confirmed, whoever sent it. */
export async function readConstraint(db: Database, id: string): Promise<Constraint | undefined> {
  const row = await withUtmTables(db)
    .selectFrom('constraints')
    .select('entry')
    .where('id', '=', id)
    .executeTakeFirst();
  return row && (JSON.parse(row.entry) as Entry).constraint;
}

export class StoredLedger implements Ledger {
  private readonly db: Kysely<Tables & UtmTables>;

  constructor(
    db: Database,
    private readonly sender: Sender,
  ) {
    this.db = withUtmTables(db);
  }

  async zoneIds(): Promise<string[]> {
    const rows = await this.db
      .selectFrom('constraints')
      .select('zoneId')
      .distinct()
      .where('sender', '=', this.sender)
      .execute();
    return rows.map(({ zoneId }) => zoneId);
  }

  async entriesOf(zoneId: string): Promise<Entry[]> {
    const rows = await this.db
      .selectFrom('constraints')
      .select('entry')
      .where('sender', '=', this.sender)
      .where('zoneId', '=', zoneId)
      .execute();
    return rows.map(({ entry }): Entry => JSON.parse(entry)).sort((a, b) => a.startMs - b.startMs);
  }

  async save(entry: Entry): Promise<void> {
    const { id, zoneId, serial } = entry;
    const next = { serial: serial + 1, entry: JSON.stringify({ ...entry, serial: serial + 1 }) };
    const write =
      serial === 0
        ? this.db
            .insertInto('constraints')
            .values({ id, zoneId, sender: this.sender, ...next })
            .returning('id')
        : this.db
            .updateTable('constraints')
            .set(next)
            .where('id', '=', id)
            .where('serial', '=', serial)
            .returning('id');
    if (!(await write.executeTakeFirst())) throw new Error(`another sender has taken over constraint ${id}`);
    entry.serial = next.serial;
  }

  async remove({ id, serial }: Entry): Promise<void> {
    await this.db.deleteFrom('constraints').where('id', '=', id).where('serial', '=', serial).execute();
  }
}
