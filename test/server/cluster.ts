// PostgreSQL clusters of the test's own, on loopback, which it may stop, promote and freeze.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chownSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { postgresPrograms } from '../support/needs.js';

/** A process whose client has gone may end at any moment. */
function signal(pid, name) {
  try {
    process.kill(pid, name);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** PostgreSQL refuses to run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function clusterIn(folder, port) {
  const data = join(folder, 'data');
  const run = (program, ...args) =>
    promisify(execFile)(join(postgresPrograms, program), args, {
      ...NOBODY,
      cwd: folder,
      env: { LC_ALL: 'C' },
    });
  const control = (...args) => run('pg_ctl', '-D', data, '-w', '-t', '150', ...args);
  const frozen = new Set<number>();
  const cluster = {
    run,
    data,
    port,
    get url() {
      return `postgres://beamfence@127.0.0.1:${cluster.port}/postgres`;
    },
    /** On another cluster's port, it stands in for an address that has been moved to it. */
    start(on = cluster.port) {
      cluster.port = on;
      return control('-l', join(folder, 'log'), '-o', `-p ${on}`, 'start');
    },
    crash: () => control('-m', 'immediate', 'stop'),
    promote: () => control('promote'),
    async query(statement) {
      const client = new pg.Client(cluster.url);
      await client.connect();
      return (await client.query(statement).finally(() => client.end())).rows;
    },
    /** Stops the processes behind Beamfence's connections, and with `whole` the one that accepts new ones. */
    async freeze({ whole }) {
      const rows = await cluster.query(
        "select pid from pg_stat_activity where application_name = 'beamfence'",
      );
      const postmaster = Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8'), 10);
      for (const pid of [...(whole ? [postmaster] : []), ...rows.map((row) => row.pid)]) {
        signal(pid, 'SIGSTOP');
        frozen.add(pid);
      }
    },
    thaw() {
      for (const pid of frozen) signal(pid, 'SIGCONT');
      frozen.clear();
    },
  };
  onTestFinished(async () => {
    cluster.thaw();
    await cluster.crash().catch(() => {});
    rmSync(folder, { recursive: true, force: true });
  });
  return cluster;
}

async function newCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'beamfence-postgres-'));
  if (NOBODY) chownSync(folder, NOBODY.uid, NOBODY.gid);
  return clusterIn(folder, await freePort());
}

export async function startPrimary() {
  const primary = await newCluster();
  await primary.run(
    'initdb',
    '-D',
    primary.data,
    '-U',
    'beamfence',
    '-A',
    'trust',
    '-E',
    'UTF8',
    '--no-sync',
  );
  const settings = ["listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", 'fsync = off'];
  appendFileSync(join(primary.data, 'postgresql.conf'), `${settings.join('\n')}\n`);
  await primary.start();
  return primary;
}

/** A streaming standby, which has caught up. */
export async function startStandby(primary) {
  const standby = await newCluster();
  await standby.run('pg_basebackup', '-D', standby.data, '-d', primary.url, '-R', '-c', 'fast', '--no-sync');
  await standby.start();
  return standby;
}
