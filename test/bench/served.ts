// A real `beamfence serve` process, on each kind of database.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import pg from 'pg';
import { packagePath } from '../../src/node/package.js';

const TOKEN = 'token-for-the-benchmark';

export async function spawnServer(db, env = {}) {
  const args = ['serve', '--port', '0', '--db', db, '--log-level', 'error'];
  const child = spawn(process.execPath, [packagePath('dist/bin/main.js'), ...args], {
    env: { BEAMFENCE_TOKEN: TOKEN, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof url !== 'string') throw new Error('the server did not start');
  return {
    url,
    pid: child.pid,
    headers: { authorization: `Bearer ${TOKEN}` },
    stop: (signal = 'SIGTERM') => child.kill(signal) && exited,
  };
}

/** Calls `measure(name, db)` with an empty SQLite file, and with PostgreSQL if BEAMFENCE_TEST_POSTGRES is set. */
export async function onEachDatabase(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'beamfence-'));
  await measure('SQLite', join(folder, 'zones.db')).finally(() => rmSync(folder, { recursive: true }));
  if (!process.env.BEAMFENCE_TEST_POSTGRES) return;

  const url = new URL(process.env.BEAMFENCE_TEST_POSTGRES);
  const client = new pg.Client(url.href);
  const schema = `bench_${process.pid}`;
  await client.connect();
  await client.query(`create schema ${schema}`);
  url.searchParams.set('options', `-c search_path=${schema}`);
  await measure('PostgreSQL', url.href).finally(async () => {
    await client.query(`drop schema ${schema} cascade`);
    await client.end();
  });
}
