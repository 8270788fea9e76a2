import { type Dialect, PostgresDialect } from 'kysely';
import pg from 'pg';
import type { Logger } from 'pino';

export function postgresDialect(url: string, log: Logger): Dialect {
  // Counts, revisions and times in milliseconds are far below 2^53, and SQLite gives them as numbers.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    types,
    application_name: 'beamfence',
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    // A replica that freezes in the middle of a write must not hold up the others for ever.
    idle_in_transaction_session_timeout: 30_000,
  });
  // A connection that breaks emits an error, which would end the process if nothing listened.
  pool.on('connect', (client) =>
    client.on('error', (error) => log.warn({ reason: error.message }, 'lost a database connection')),
  );
  pool.on('error', () => undefined);
  return new PostgresDialect({ pool });
}
