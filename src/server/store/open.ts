import { existsSync } from 'node:fs';
import { CamelCasePlugin, Kysely, sql } from 'kysely';
import type { Logger } from 'pino';
import { InputError } from '../../base/errors.js';
import type { Database, DialectName, Migration, Tables } from './tables.js';
import { StoreUnavailable, type Supervision } from './unavailable.js';

/** Any number will do, so long as every replica uses the same. */
const MIGRATION_LOCK = 0x6265616d;

/** A migration may index a large table, or wait for another replica that does. */
const MIGRATION_DEADLINE_MS = 60_000;
const DEFAULT_DEADLINE_MS = 5000;

export const IN_MEMORY = ':memory:';
export const DEFAULT_DB = 'beamfence.db';

export function dialectOf(location: string): DialectName {
  if (/^postgres(ql)?:\/\//i.test(location)) return 'postgres';
  const scheme = /^([a-z][a-z0-9+]+):\/\//i.exec(location)?.[1];
  if (scheme === undefined && location !== '') return 'sqlite';
  const found = scheme === undefined ? 'nothing' : `a ${scheme}:// URL`;
  throw new InputError({ place: 'db', reason: `found ${found}; expected a file or a postgres:// URL` });
}

/**
 * One transaction, so that neither a crash nor a replica starting alongside leaves it half done.
 * It says whether the database is new.
 */
function migrate(
  db: Database,
  dialect: DialectName,
  all: Record<string, Migration[]>,
  beforeCreating: () => void,
): Promise<boolean> {
  return db.transaction().execute(async (transaction) => {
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
    if (rows.length === 0) beforeCreating();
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
    return rows.length === 0;
  });
}

export interface OpenOptions extends Partial<Supervision> {
  /** Refuse a database that Beamfence has never used, which is what a mistyped name gives. */
  mustExist?: boolean;
  onCreated?(): void;
}

/** A URL may hold a password, so it is never shown. */
export const nameOf = (location: string): string =>
  dialectOf(location) === 'postgres' ? 'the PostgreSQL database' : location;

function noDatabase(location: string): InputError {
  const reason = 'Beamfence has no database here. Check the name, or start a server on it once to make one';
  return new InputError({ reason }, nameOf(location));
}

/** Opening a SQLite file that is not there would make it. */
export function requireFile(location: string): void {
  if (dialectOf(location) === 'sqlite' && !existsSync(location)) throw noDatabase(location);
}

/** Opens a SQLite file or a PostgreSQL URL, and brings each feature's tables up to date. */
export async function openDatabase(
  location: string,
  migrations: Record<string, Migration[]>,
  log: Logger,
  { deadlineMs = DEFAULT_DEADLINE_MS, onRefusedWrite, mustExist, onCreated }: OpenOptions = {},
): Promise<Database> {
  const dialect = dialectOf(location);
  const supervision: Supervision = { deadlineMs, onRefusedWrite };
  const refuseIfNew = (): void => {
    if (mustExist) throw noDatabase(location);
  };
  if (mustExist) requireFile(location);
  let db: Database | undefined;
  try {
    const path = location === IN_MEMORY ? undefined : location;
    db = new Kysely<Tables>({
      dialect:
        dialect === 'postgres'
          ? (await import('./postgres.js')).postgresDialect(location, supervision, log)
          : (await import('./sqlite.js')).sqliteDialect(path, supervision),
      plugins: [new CamelCasePlugin()],
    });
    supervision.deadlineMs = Math.max(deadlineMs, MIGRATION_DEADLINE_MS);
    if (await migrate(db, dialect, migrations, refuseIfNew)) onCreated?.();
    supervision.deadlineMs = deadlineMs;
    return db;
  } catch (error) {
    await db?.destroy().catch(() => undefined);
    if (error instanceof InputError) throw error;
    const cause = error instanceof StoreUnavailable ? (error.cause ?? error) : error;
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Error(`cannot open ${nameOf(location)}: ${message || code}`);
  }
}
