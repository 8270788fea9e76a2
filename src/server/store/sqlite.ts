import { setTimeout as sleep } from 'node:timers/promises';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type QueryResult,
  SqliteDialect,
  SqliteDriver,
} from 'kysely';
import Database from 'libsql';

const BUSY_LIMIT_MS = 10_000;
const BUSY_PAUSE_MS = 5;
/** With `synchronous = full` a commit is on the disk before it is acknowledged. */
const PRAGMAS = ['journal_mode = wal', 'synchronous = full'];

/** Waits for another process's lock without blocking the event loop, as SQLite's own busy timeout would. */
function waitingWhileBusy(connection: DatabaseConnection): DatabaseConnection {
  return {
    streamQuery: connection.streamQuery.bind(connection),
    async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
      // libsql aborts the whole process when it is given a value that it cannot bind.
      if (query.parameters.some((value) => typeof value === 'boolean' || value === undefined)) {
        throw new TypeError(`SQLite cannot store a boolean or undefined, in: ${query.sql}`);
      }
      const deadlineMs = performance.now() + BUSY_LIMIT_MS;
      for (;;) {
        try {
          return await connection.executeQuery<Row>(query);
        } catch (error) {
          const busy = String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY');
          if (!busy || performance.now() > deadlineMs) throw error;
          await sleep(BUSY_PAUSE_MS);
        }
      }
    },
  };
}

class PatientDriver extends SqliteDriver {
  override async init(): Promise<void> {
    await super.init();
    const connection = waitingWhileBusy(await super.acquireConnection());
    try {
      for (const pragma of PRAGMAS) await connection.executeQuery(CompiledQuery.raw(`pragma ${pragma}`));
    } finally {
      await this.releaseConnection();
    }
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    return waitingWhileBusy(await super.acquireConnection());
  }

  /** Takes the write lock at once: a transaction that reads first could otherwise never get it. */
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }
}

export function sqliteDialect(path: string): Dialect {
  const config = { database: async () => new Database(path, { timeout: 0 }) };
  return Object.assign(new SqliteDialect(config), { createDriver: () => new PatientDriver(config) });
}
