import { statSync } from 'node:fs';
import { resolve } from 'node:path';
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
import { noAnswer, StoreUnavailable, type Supervision, withDeadline } from './unavailable.js';

const BUSY_PAUSE_MS = 5;

/** The errors that are no fault of the statement, and what each says of the database. */
const TROUBLES: [code: string, state: string][] = [
  ['SQLITE_FULL', 'full'],
  ['SQLITE_READONLY', 'read-only'],
  ['SQLITE_IOERR', 'on a disk that is full or failing'],
  ['SQLITE_CANTOPEN', 'on a disk that is full or failing'],
  ['SQLITE_CORRUPT', 'damaged'],
  ['SQLITE_NOTADB', 'damaged'],
];

const codeOf = (error: unknown): string => String((error as { code?: unknown }).code);
const inodeOf = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

/**
 * Lets several processes share a file. libsql does not reset a prepared statement that finds the file locked,
 * after which the connection's writes succeed but are never committed. So no prepared statement may meet a
 * lock: every write happens in a transaction that already holds it.
 */
class SharingDriver extends SqliteDriver {
  /** The file and its write-ahead log, as they were opened. */
  private inodes: [path: string, inode: bigint | undefined][] = [];

  constructor(
    private readonly file: Database.Database,
    private readonly path: string | undefined,
    private readonly supervision: Supervision,
  ) {
    super({ database: file });
  }

  override async init(): Promise<void> {
    await super.init();
    await this.execWhenFree('pragma journal_mode = wal');
    // A commit is then on the disk before it is acknowledged.
    await this.execWhenFree('pragma synchronous = full');
    // The first read makes the log.
    await this.execWhenFree('select count(*) from sqlite_schema');
    if (this.path) this.inodes = [this.path, `${this.path}-wal`].map((path) => [path, inodeOf(path)]);
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    this.requireSameFiles();
    const acquiring = super.acquireConnection();
    const connection = await withDeadline(acquiring, this.supervision.deadlineMs, (deadlineMs) => {
      void acquiring.then(() => this.releaseConnection());
      return noAnswer(deadlineMs);
    });
    return {
      streamQuery: connection.streamQuery.bind(connection),
      executeQuery: (query) => this.execute<never>(connection, query).catch((error) => this.fail(error)),
    };
  }

  override beginTransaction(): Promise<void> {
    return this.execWhenFree('begin immediate').catch((error) => this.fail(error));
  }

  override async commitTransaction(): Promise<void> {
    try {
      this.file.exec('commit');
    } catch (error) {
      this.fail(error);
    }
    this.requireSameFiles();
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

  /** SQLite goes on using a file that was deleted or replaced, and what it writes there is lost. */
  private requireSameFiles(): void {
    if (this.inodes.every(([path, inode]) => inodeOf(path) === inode)) return;
    throw new StoreUnavailable("The database's file was deleted or replaced. Put it back, and restart.");
  }

  private fail(error: unknown): never {
    if (codeOf(error).startsWith('SQLITE_BUSY')) throw noAnswer(this.supervision.deadlineMs);
    const [, state] = TROUBLES.find(([code]) => codeOf(error).startsWith(code)) ?? [];
    if (state === undefined) throw error;
    this.supervision.onRefusedWrite?.();
    throw new StoreUnavailable(`The database is ${state}.`, error);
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
    const deadlineMs = performance.now() + this.supervision.deadlineMs;
    for (;;) {
      try {
        this.file.exec(`pragma busy_timeout = 0; ${statement}`);
        return;
      } catch (error) {
        if (!codeOf(error).startsWith('SQLITE_BUSY') || performance.now() > deadlineMs) throw error;
      } finally {
        this.file.exec(`pragma busy_timeout = ${Math.ceil(this.supervision.deadlineMs)}`);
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

/** Without a path, the database is in memory. */
export function sqliteDialect(path: string | undefined, supervision: Supervision): Dialect {
  const database = openFile(path ?? ':memory:');
  const createDriver = (): SharingDriver => new SharingDriver(database, path && resolve(path), supervision);
  return Object.assign(new SqliteDialect({ database }), { createDriver });
}
