import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { connect, rehearse } from '../../publish/f3548/connect.js';
import type { ConstraintManager } from '../../publish/f3548/manager.js';
import { planConstraints } from '../../publish/f3548/plan.js';
import { F3548_SETTINGS, readTarget, type Target } from '../../publish/f3548/settings.js';
import { type Goal, publishZone, type Round } from '../../publish/f3548/status.js';
import { describeCall, retryDelayMs } from '../../publish/service.js';
import { readCredentials } from '../../publish/settings.js';
import { systemClock } from '../../server/clock.js';
import { createLog } from '../../server/options.js';
import { LEASE_MS, Lease } from '../../server/store/lease.js';
import { CORE_MIGRATIONS } from '../../server/store/migrations.js';
import { dialectOf, IN_MEMORY, openDatabase } from '../../server/store/open.js';
import type { Database } from '../../server/store/tables.js';
import { StoredLedger, UTM_MIGRATIONS } from '../../server/utm/store.js';
import { defineTarget, loadZones, type Request, warnOf } from './common.js';

const SETTINGS = {
  ...F3548_SETTINGS,
  db: {
    env: 'BEAMFENCE_DB',
    flag: '--db <file|url>',
    help: 'the database of the Beamfence server that will serve the details',
  },
};

type Key = keyof typeof SETTINGS;

export const defineF3548 = (command: Command): void =>
  defineTarget(command, SETTINGS, (request) => (request.flags.dryRun ? show(request) : send(request)));

const open = (location: string): Promise<Database> =>
  openDatabase(location, { core: CORE_MIGRATIONS, utm: UTM_MIGRATIONS }, createLog('warn'));

/** A fence that cannot be published stops the run here, before anything is sent. */
async function readGoals(request: Request<Key>, target: Target): Promise<Map<string, Goal>> {
  const goals = new Map<string, Goal>();
  for (const geofence of await loadZones(request, target.aheadMs)) {
    planConstraints(geofence, target, Date.now());
    goals.set(geofence.id, geofence);
  }
  for (const id of request.flags.withdraw ?? []) goals.set(id, 'withdraw');
  return goals;
}

/** Zones from earlier runs stay as they are, but for constraints that have ended and notifications still owed. */
async function addEarlierZones(goals: Map<string, Goal>, ledger: StoredLedger | undefined): Promise<void> {
  const known = (await ledger?.zoneIds()) ?? [];
  for (const [id, goal] of goals) {
    if (goal === 'withdraw' && !known.includes(id))
      warnOf(id, ['this database holds no constraint of that station.']);
  }
  for (const id of known) if (!goals.has(id)) goals.set(id, 'keep');
}

async function show(request: Request<Key>): Promise<void> {
  const target = readTarget(request.settings);
  const goals = await readGoals(request, target);
  const location = request.settings.optional('db');
  const db =
    location && (dialectOf(location) === 'postgres' || existsSync(location))
      ? await open(location)
      : undefined;
  try {
    const ledger = db && new StoredLedger(db, 'command');
    await addEarlierZones(goals, ledger);
    for (const [id, goal] of goals) {
      const stored = (await ledger?.entriesOf(id)) ?? [];
      const manager = rehearse(target, stored, (call) => process.stdout.write(describeCall(call)));
      warnOf(id, (await publishZone(id, goal, { manager, target, nowMs: Date.now })).status.warnings);
    }
  } finally {
    await db?.destroy();
  }
}

async function send(request: Request<Key>): Promise<void> {
  const { settings, flags } = request;
  const target = readTarget(settings);
  const credentials = readCredentials(settings);
  const location = settings.required('db');
  if (location === IN_MEMORY) settings.refuse('db', 'expected a database that lasts');
  const goals = await readGoals(request, target);
  const db = await open(location);
  const ledger = new StoredLedger(db, 'command');
  const warn = (message: string): void => console.error(`warning: ${message}`);
  const startedMs = Date.now();
  const { manager, close } = connect({
    target,
    credentials,
    allow: settings.allow,
    ledger,
    nowMs: Date.now,
    trustedSinceMs: () => startedMs,
    warn,
  });
  try {
    await exclusively(db, async (signal) => {
      await addEarlierZones(goals, ledger);
      report(goals, await persist(goals, { manager, target, signal, retryMs: flags.retrySeconds * 1000 }));
    });
  } finally {
    await close();
    await db.destroy();
  }
}

/** Only one run at a time may send. One that was killed holds up the next until its lease runs out. */
async function exclusively(db: Database, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const lease = new Lease(db, systemClock, 'f3548 command');
  const giveUpMs = Date.now() + LEASE_MS;
  for (let tries = 0; ; tries++) {
    const last = Date.now() > giveUpMs;
    if (await lease.hold()) break;
    if (last) throw new Error('another run of this command is using the database');
    if (tries === 0) console.error('Waiting for an earlier run to end.');
    await sleep(500);
  }
  const lost = new AbortController();
  const timer = setInterval(async () => {
    if (!(await lease.hold().catch(() => false)))
      lost.abort(new Error('another run of this command took over'));
  }, LEASE_MS / 6);
  try {
    await work(lost.signal);
  } finally {
    clearInterval(timer);
    await lease.release();
  }
}

/** Goes round the zones until nothing is left that another try could mend, or the time is up. */
async function persist(
  goals: Map<string, Goal>,
  { retryMs, ...parts }: { manager: ConstraintManager; target: Target; signal: AbortSignal; retryMs: number },
): Promise<Map<string, Round>> {
  const rounds = new Map<string, Round>();
  let giveUpMs: number | undefined;
  for (let left = [...goals], failures = 1; ; failures++) {
    for (const [id, goal] of left) rounds.set(id, await publishZone(id, goal, { ...parts, nowMs: Date.now }));
    left = left.filter(
      ([id]) => rounds.get(id)?.error?.transient || rounds.get(id)?.status.pendingNotifications,
    );
    giveUpMs ??= Date.now() + retryMs;
    if (left.length === 0 || Date.now() + retryDelayMs(failures) > giveUpMs) return rounds;
    console.error(`Trying ${left.map(([id]) => id).join(', ')} again.`);
    await sleep(retryDelayMs(failures));
  }
}

function report(goals: Map<string, Goal>, rounds: Map<string, Round>): void {
  const faults: string[] = [];
  for (const [id, { status, entries, error }] of rounds) {
    const { coveredFrom, coveredTo, constraints, pendingNotifications } = status;
    const goal = goals.get(id);
    warnOf(id, status.warnings);
    if (status.error) {
      faults.push(`${id}: ${error?.message ?? status.error}`);
    } else if (goal === 'withdraw') {
      if (entries.every(({ deleted }) => deleted)) console.log(`${id}: withdrawn`);
      else faults.push(`${id}: an earlier request may still reach the DSS; wait a minute`);
    } else if (goal !== 'keep') {
      const cover = coveredTo ? `, covering ${coveredFrom} to ${coveredTo}` : '';
      console.log(`${id}: constraints at the DSS: ${constraints.length}${cover}`);
    }
    if (pendingNotifications > 0) faults.push(`${id}: notifications still to send: ${pendingNotifications}`);
  }
  if (faults.length > 0) throw new Error(`${faults.join('\n')}\nRun the command again to finish.`);
}
