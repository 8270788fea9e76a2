import { CamelCasePlugin, Kysely, sql } from 'kysely';
import type { Logger } from 'pino';
import { InputError } from '../../base/errors.js';
import type { Database, DialectName, Migration, Tables } from './tables.js';

/** Any number will do, so long as every replica uses the same. */
const MIGRATION_LOCK = 0x6265616d;

export const IN_MEMORY = ':memory:';

export function dialectOf(location: string): DialectName {
  if (/^postgres(ql)?:\/\//i.test(location)) return 'postgres';
  const scheme = /^([a-z][a-z0-9+]+):\/\//i.exec(location)?.[1];
  if (scheme === undefined && location !== '') return 'sqlite';
  const found = scheme === undefined ? 'nothing' : `a ${scheme}:// URL`;
  throw new InputError({ place: 'db', reason: `found ${found}; expected a file or a postgres:// URL` });
}

/** One transaction, so that neither a crash nor a replica starting alongside leaves it half done. */
async function migrate(db: Database, dialect: DialectName, all: Record<string, Migration[]>): Promise<void> {
  await db.transaction().execute(async (transaction) => {
    if (dialect === 'postgres') {
      await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(transaction);
    }
    await transaction.schema
      .createTable('migrations')
      .ifNotExists()
      .addColumn('feature', 'text', (column) => column.primaryKey())
      .addColumn('applied', 'integer', (column) => column.notNull())
      .execute();
    const rows = await transaction.selectFrom('migrations').selectAll().execute();
    for (const [feature, migrations] of Object.entries(all)) {
      const applied = rows.find((row) => row.feature === feature)?.applied ?? 0;
      if (applied > migrations.length) throw new Error('a later release of Beamfence wrote it; upgrade');
      if (applied === migrations.length) continue;
      for (const migration of migrations.slice(applied)) await migration(transaction, dialect);
      await transaction
        .insertInto('migrations')
        .values({ feature, applied: migrations.length })
        .onConflict((conflict) => conflict.column('feature').doUpdateSet({ applied: migrations.length }))
        .execute();
    }
  });
}

/** Opens a SQLite file or a PostgreSQL URL, and brings each feature's tables up to date. */
export async function openDatabase(
  location: string,
  migrations: Record<string, Migration[]>,
  log: Logger,
): Promise<Database> {
  const dialect = dialectOf(location);
  let db: Database | undefined;
  try {
    db = new Kysely<Tables>({
      dialect:
        dialect === 'postgres'
          ? (await import('./postgres.js')).postgresDialect(location, log)
          : (await import('./sqlite.js')).sqliteDialect(location),
      plugins: [new CamelCasePlugin()],
    });
    await migrate(db, dialect, migrations);
    return db;
  } catch (error) {
    await db?.destroy().catch(() => undefined);
    // The URL may hold a password.
    const name = dialect === 'postgres' ? 'the PostgreSQL database' : location;
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`cannot open ${name}: ${message || code}`);
  }
}
