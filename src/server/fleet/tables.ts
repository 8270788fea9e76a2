import type { Kysely } from 'kysely';
import type { Database, Migration, Tables } from '../store/tables.js';
import { skipLostIds } from './skip-lost-ids.js';

interface FleetTables {
  /** One row. Whoever adds events updates it first, so events are committed in the order of their ids. */
  eventHead: { lastId: number };
  /** A hole in the ids tells a reader that events were pruned, or lost in a failover. */
  events: { id: number; type: string; vehicleId: string | null; body: string; storedMs: number };
  vehicles: {
    id: string;
    /** Goes up by one with each write, which is how two replicas notice each other. */
    version: number;
    timeMs: number;
    urgency: number;
    hovering: number;
    /** From when it must be looked at although it has not reported. Null: never. */
    dueMs: number | null;
    state: string;
  };
  /** Used on SQLite alone. Each entry holds the vehicles of one transaction, as a JSON list. */
  vehicleJournal: { id: number; storedMs: number; lines: string };
  webhooks: {
    id: string;
    url: string;
    secret: string;
    /** A JSON list, or null for every type. */
    types: string | null;
    /** Every event up to this one has been delivered, or is of another type. */
    deliveredId: number;
    failures: number;
    /** Null once the receiver has answered 410. */
    dueMs: number | null;
    lastError: string | null;
    createdMs: number;
  };
}

export type WebhookRow = FleetTables['webhooks'];

export const fleetTables = (db: Database): Kysely<Tables & FleetTables> =>
  db.withTables<{ [Name in keyof FleetTables]: FleetTables[Name] }>();

export const MIGRATIONS: Migration[] = [
  async (db) => {
    await db.schema
      .createTable('eventHead')
      .addColumn('lastId', 'bigint', (column) => column.notNull())
      .execute();
    await fleetTables(db).insertInto('eventHead').values({ lastId: 0 }).execute();
    await db.schema
      .createTable('events')
      .addColumn('id', 'bigint', (column) => column.primaryKey())
      .addColumn('type', 'text', (column) => column.notNull())
      .addColumn('vehicleId', 'text')
      .addColumn('body', 'text', (column) => column.notNull())
      .addColumn('storedMs', 'bigint', (column) => column.notNull())
      .execute();
    // No other column is indexed: each changes with every report, and the table is seldom searched.
    await db.schema
      .createTable('vehicles')
      .addColumn('id', 'text', (column) => column.primaryKey())
      .addColumn('version', 'bigint', (column) => column.notNull())
      .addColumn('timeMs', 'bigint', (column) => column.notNull())
      .addColumn('urgency', 'integer', (column) => column.notNull())
      .addColumn('hovering', 'integer', (column) => column.notNull())
      .addColumn('state', 'text', (column) => column.notNull())
      .execute();
    await db.schema
      .createTable('webhooks')
      .addColumn('id', 'text', (column) => column.primaryKey())
      .addColumn('url', 'text', (column) => column.notNull())
      .addColumn('secret', 'text', (column) => column.notNull())
      .addColumn('types', 'text')
      .addColumn('deliveredId', 'bigint', (column) => column.notNull())
      .addColumn('failures', 'integer', (column) => column.notNull())
      .addColumn('dueMs', 'bigint')
      .addColumn('lastError', 'text')
      .addColumn('createdMs', 'bigint', (column) => column.notNull())
      .execute();
  },
  async (db) => {
    await db.schema.alterTable('vehicles').addColumn('dueMs', 'bigint').execute();
    await fleetTables(db).updateTable('vehicles').set({ dueMs: 0 }).execute();
  },
  skipLostIds,
  async (db) => {
    await db.schema
      .createTable('vehicleJournal')
      .addColumn('id', 'bigint', (column) => column.primaryKey())
      .addColumn('storedMs', 'bigint', (column) => column.notNull())
      .addColumn('lines', 'text', (column) => column.notNull())
      .execute();
    await fleetTables(db).insertInto('vehicleJournal').values({ id: 0, storedMs: 0, lines: '[]' }).execute();
  },
];
