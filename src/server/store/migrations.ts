import { randomUUID } from 'node:crypto';
import { type ColumnDefinitionBuilder, sql } from 'kysely';
import type { Migration } from './tables.js';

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
  async (db) => {
    const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();
    const key = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.primaryKey();
    const tables = [
      db.schema
        .createTable('provenance')
        .addColumn('revision', 'bigint', key)
        .addColumn('store', 'text', required)
        .addColumn('author', 'text')
        .addColumn('approver', 'text')
        .addColumn('restoredFrom', 'bigint'),
      db.schema
        .createTable('packedFences')
        .addColumn('zoneId', 'text', key)
        .addColumn('checksum', 'text', required)
        .addColumn('content', 'text', required),
      db.schema
        .createTable('tokens')
        .addColumn('name', 'text', key)
        .addColumn('role', 'text', required)
        .addColumn('digest', 'text', (column) => column.notNull().unique())
        .addColumn('createdMs', 'bigint', required)
        .addColumn('revokedMs', 'bigint'),
      db.schema
        .createTable('drafts')
        .addColumn('id', 'text', key)
        .addColumn('zoneId', 'text', required)
        .addColumn('author', 'text', required)
        .addColumn('time', 'text', required)
        .addColumn('note', 'text')
        .addColumn('baseEtag', 'text')
        .addColumn('restoredFrom', 'bigint')
        .addColumn('digest', 'text', required)
        .addColumn('extendAtMs', 'bigint')
        .addColumn('folder', 'text')
        .addColumn('summary', 'text')
        .addColumn('scenario', 'text')
        .addColumn('geojson', 'text'),
      db.schema
        .createTable('uploads')
        .addColumn('digest', 'text', required)
        .addColumn('part', 'integer', required)
        .addColumn('name', 'text', required)
        .addColumn('content', 'text', required)
        .addPrimaryKeyConstraint('uploadParts', ['digest', 'part']),
      db.schema
        .createTable('elementSources')
        .addColumn('id', 'text', key)
        .addColumn('triedMs', 'bigint', required)
        .addColumn('fetchedMs', 'bigint')
        .addColumn('error', 'text')
        .addColumn('stopped', 'integer', required)
        .addColumn('content', 'text'),
      db.schema.createTable('probes').addColumn('id', 'bigint', key).addColumn('content', 'text', required),
    ];
    for (const table of tables) await table.execute();
    await db.schema
      .createIndex('zonesThatFailed')
      .on('zones')
      .column('id')
      .where(sql.ref('extensionError'), 'is not', null)
      .execute();
    const { id } = await db.selectFrom('store').select('id').executeTakeFirstOrThrow();
    await db.insertInto('provenance').values({ revision: 0, store: id }).execute();
  },
];
