import { randomUUID } from 'node:crypto';
import type { Kysely } from 'kysely';

export type Action = 'put' | 'delete';
/** What made a revision: a request, a register, the command line, or the extension of a pass schedule. */
export const CAUSES = ['request', 'import', 'file', 'schedule'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Tables {
  /** One row. Every writer updates it first, so revisions are committed in the order of their numbers. */
  store: { id: string; revision: number };
  /** Rows are only ever added. The last four columns are null for a deletion. */
  revisions: {
    revision: number;
    zoneId: string;
    action: Action;
    cause: Cause;
    time: string;
    etag: string;
    /** Where a scenario from the command line finds its terrain. It is never sent to a client. */
    folder: string | null;
    summary: string | null;
    scenario: string | null;
    /** The fence as published. Its `beamfence.version` member tells later releases how to read it. */
    geojson: string | null;
  };
  /** The latest revision of every zone there has been, deleted ones included. */
  zones: {
    id: string;
    revision: number;
    /** Null once deleted. A copy, so that a list never touches the large rows of `revisions`. */
    summary: string | null;
    /** When a pass schedule is next due to be extended. */
    extendAtMs: number | null;
    extensionError: string | null;
  };
  leases: { name: string; holder: string; expiresMs: number };
  migrations: { feature: string; applied: number };
}

/** The database, or a transaction on it. Names are in camel case here and in snake case in SQL. */
export type Database = Kysely<Tables>;

export type DialectName = 'sqlite' | 'postgres';

/** One step in the life of a feature's tables. A list of them only ever grows at its end. */
export type Migration = (db: Database, dialect: DialectName) => Promise<void>;

export const CORE_MIGRATIONS: Migration[] = [
  async (db) => {
    await db.schema
      .createTable('store')
      .addColumn('id', 'text', (column) => column.primaryKey())
      .addColumn('revision', 'bigint', (column) => column.notNull())
      .execute();
    await db.insertInto('store').values({ id: randomUUID(), revision: 0 }).execute();
    await db.schema
      .createTable('revisions')
      .addColumn('revision', 'bigint', (column) => column.primaryKey())
      .addColumn('zoneId', 'text', (column) => column.notNull())
      .addColumn('action', 'text', (column) => column.notNull())
      .addColumn('cause', 'text', (column) => column.notNull())
      .addColumn('time', 'text', (column) => column.notNull())
      .addColumn('etag', 'text', (column) => column.notNull())
      .addColumn('folder', 'text')
      .addColumn('summary', 'text')
      .addColumn('scenario', 'text')
      .addColumn('geojson', 'text')
      .execute();
    await db.schema.createIndex('revisionsByZone').on('revisions').columns(['zoneId', 'revision']).execute();
    await db.schema
      .createTable('zones')
      .addColumn('id', 'text', (column) => column.primaryKey())
      .addColumn('revision', 'bigint', (column) => column.notNull().unique())
      .addColumn('summary', 'text')
      .addColumn('extendAtMs', 'bigint')
      .addColumn('extensionError', 'text')
      .execute();
    await db.schema
      .createTable('leases')
      .addColumn('name', 'text', (column) => column.primaryKey())
      .addColumn('holder', 'text', (column) => column.notNull())
      .addColumn('expiresMs', 'bigint', (column) => column.notNull())
      .execute();
  },
];
