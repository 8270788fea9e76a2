import { type Dialect, PostgresDialect, type PostgresPool, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import type { Logger } from 'pino';
import { noAnswer, StoreUnavailable, type Supervision, withDeadline } from './unavailable.js';

const DISK_FULL = '53100';
const READ_ONLY = '25006';
/** SQLSTATE classes: connection, rollback, resources, operator intervention and system errors; and a timeout. */
const PASSING_TROUBLE = /^(08|40|53|57|58|25P03)/;

const hangUp = (client: pg.PoolClient): void =>
  void (client as unknown as pg.Client).connection.stream.destroy();

/** A pool in which nothing waits past the deadline, and a connection that gave trouble is never used again. */
class SupervisedPool implements PostgresPool {
  private readonly pool: pg.Pool;
  private readonly clients = new Set<pg.PoolClient>();
  private readonly idle = new Set<pg.PoolClient>();
  private readonly checked = new WeakSet<pg.PoolClient>();

  constructor(
    url: string,
    private readonly supervision: Supervision,
    log: Logger,
  ) {
    // Counts, revisions and times in milliseconds are far below 2^53, and SQLite gives them as numbers.
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.pool = new pg.Pool({
      connectionString: url,
      types,
      application_name: 'beamfence',
      connectionTimeoutMillis: supervision.deadlineMs,
      keepAlive: true,
      // A replica that freezes in the middle of a write must not hold up the others for ever.
      idle_in_transaction_session_timeout: 30_000,
    });
    this.pool.on('connect', (client) => {
      this.clients.add(client);
      client.once('end', () => {
        this.clients.delete(client);
        this.idle.delete(client);
      });
      // A connection that breaks emits an error, which would end the process if nothing listened.
      client.on('error', (error) => log.warn({ reason: error.message }, 'lost a database connection'));
    });
    this.pool.on('acquire', (client) => this.idle.delete(client));
    this.pool.on('release', (discarded, client) => discarded || this.idle.add(client));
    this.pool.on('error', () => undefined);
  }

  async connect(): Promise<PostgresPoolClient> {
    const client = await this.pool.connect().catch((cause) => {
      throw new StoreUnavailable('The database cannot be reached.', cause);
    });
    let trouble: StoreUnavailable | undefined;
    const query = async (sql: string, parameters: unknown[] = []): Promise<pg.QueryResult> => {
      if (trouble) throw trouble;
      try {
        return await withDeadline(client.query(sql, parameters), this.supervision.deadlineMs, noAnswer);
      } catch (error) {
        trouble = this.troubleOf(error);
        if (trouble) hangUp(client);
        // What silenced one connection has probably silenced the rest, and each would cost another deadline.
        if (error instanceof StoreUnavailable) for (const other of this.idle) hangUp(other);
        throw trouble ?? error;
      }
    };
    try {
      if (!this.checked.has(client)) await prepareSession(query, this.supervision.deadlineMs);
      this.checked.add(client);
    } catch (error) {
      client.release(true);
      throw error;
    }
    const release = (discard?: boolean): void => client.release(discard || trouble !== undefined);
    return { query, release } as unknown as PostgresPoolClient;
  }

  async end(): Promise<void> {
    const ended = this.pool.end();
    // Each idle connection has now said goodbye. A frozen server would never answer.
    for (const client of this.clients) hangUp(client);
    await withDeadline(ended, 1000).catch(() => undefined);
  }

  /** Nothing for an error in the statement itself. */
  private troubleOf(error: unknown): StoreUnavailable | undefined {
    if (error instanceof StoreUnavailable) return error;
    if (!(error instanceof pg.DatabaseError)) return new StoreUnavailable('The database was cut off.', error);
    const { code = '' } = error;
    if (code === DISK_FULL || code === READ_ONLY) {
      this.supervision.onRefusedWrite?.();
      return new StoreUnavailable(`The database is ${code === DISK_FULL ? 'full' : 'read-only'}.`, error);
    }
    return PASSING_TROUBLE.test(code)
      ? new StoreUnavailable('The database is in trouble.', error)
      : undefined;
  }
}

async function prepareSession(
  query: (sql: string, parameters: unknown[]) => Promise<pg.QueryResult>,
  deadlineMs: number,
): Promise<void> {
  // PostgreSQL does not notice a hang-up while it waits for a lock, so abandoned sessions would pile up.
  const { rows } = await query(
    "select pg_is_in_recovery() as standby, set_config('statement_timeout', $1, false)",
    [String(Math.ceil(2 * deadlineMs))],
  );
  // A standby may be any number of writes behind, and cannot tell.
  if (rows[0].standby) throw new StoreUnavailable('The database is a standby, whose zones may be stale.');
}

export const postgresDialect = (url: string, supervision: Supervision, log: Logger): Dialect =>
  new PostgresDialect({ pool: new SupervisedPool(url, supervision, log) });
