import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type QueryResult,
  SelectQueryNode,
  SqliteDialect,
  SqliteDriver,
} from 'kysely';
import Database from 'libsql';

const BUSY_LIMIT_MS = 10_000;
const BUSY_PAUSE_MS = 5;

/**
 * Lets several processes share a file. libsql does not reset a prepared statement that finds the file locked,
 * after which the connection's writes succeed but are never committed. So no prepared statement may meet a
 * lock: every write happens in a transaction that already holds it.
 */
class SharingDriver extends SqliteDriver {
  constructor(private readonly file: Database.Database) {
    super({ database: file });
  }

  override async init(): Promise<void> {
    await super.init();
    await this.execWhenFree('pragma journal_mode = wal');
    // A commit is then on the disk before it is acknowledged.
    await this.execWhenFree('pragma synchronous = full');
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    const connection = await super.acquireConnection();
    return {
      streamQuery: connection.streamQuery.bind(connection),
      executeQuery: (query) => this.execute(connection, query),
    };
  }

  override beginTransaction(): Promise<void> {
    return this.execWhenFree('begin immediate');
  }

  override async commitTransaction(): Promise<void> {
    this.file.exec('commit');
  }

  override async rollbackTransaction(): Promise<void> {
    // After some errors, such as a full disk, SQLite has already rolled back.
    if (this.file.inTransaction) this.file.exec('rollback');
  }

  /** libsql leaves the file open until it is collected, so the log is folded into it here. */
  override async destroy(): Promise<void> {
    try {
      this.file.exec('pragma busy_timeout = 0; pragma wal_checkpoint(truncate)');
    } finally {
      await super.destroy();
    }
  }

  private async execute<Row>(
    connection: DatabaseConnection,
    query: CompiledQuery,
  ): Promise<QueryResult<Row>> {
    // libsql aborts the whole process when it is given a value that it cannot bind.
    if (query.parameters.some((value) => typeof value === 'boolean' || value === undefined)) {
      throw new TypeError(`SQLite cannot store a boolean or undefined, in: ${query.sql}`);
    }
    if (this.file.inTransaction || SelectQueryNode.is(query.query)) return connection.executeQuery(query);
    await this.beginTransaction();
    try {
      const result = await connection.executeQuery<Row>(query);
      await this.commitTransaction();
      return result;
    } catch (error) {
      await this.rollbackTransaction();
      throw error;
    }
  }

  /** Waits for another's lock without blocking the event loop. Reads, which seldom wait, use SQLite's timeout. */
  private async execWhenFree(statement: string): Promise<void> {
    const deadlineMs = performance.now() + BUSY_LIMIT_MS;
    for (;;) {
      try {
        this.file.exec(`pragma busy_timeout = 0; ${statement}`);
        return;
      } catch (error) {
        const busy = String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY');
        if (!busy || performance.now() > deadlineMs) throw error;
      } finally {
        this.file.exec(`pragma busy_timeout = ${BUSY_LIMIT_MS}`);
      }
      await sleep(BUSY_PAUSE_MS);
    }
  }
}

function openFile(path: string): Database.Database {
  try {
    return new Database(path);
  } catch (cause) {
    throw new Error('expected a file in a folder that exists and can be written', { cause });
  }
}

export function sqliteDialect(path: string): Dialect {
  const database = openFile(path);
  return Object.assign(new SqliteDialect({ database }), { createDriver: () => new SharingDriver(database) });
}
