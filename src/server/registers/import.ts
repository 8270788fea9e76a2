import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import type { Register } from '../../input/register/register.js';
import { type Failure, type RegisterStation, toFailure } from '../../input/register/stations.js';
import { mapInOrder } from '../../node/register/in-order.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import type { StorableGeofence } from '../zones/solved.js';
import { runTask } from './run-task.js';
import type { ImportEvent } from './schemas.js';

/** Each commit waits for the disk, so zones are stored in batches: but often enough to show progress. */
const BATCH = { zones: 25, waitMs: 500 };
const BUSY_WAIT_MS = 1000;

interface Ready {
  place: string;
  solved: StorableGeofence;
  warnings: string[];
}

type ImportedZone = { id: string; solved: StorableGeofence; author: string };
type Kept = { revision?: number; draftId?: string; replaced: boolean };

async function publish({ zones }: ServerContext, changes: ImportedZone[]): Promise<Kept[]> {
  const committed = await zones.commit(changes.map((change) => ({ ...change, cause: 'import' })));
  return committed.map(({ revision, created }) => ({ revision, replaced: !created }));
}

async function storeDrafts({ zones, drafts }: ServerContext, changes: ImportedZone[]): Promise<Kept[]> {
  const kept: Kept[] = [];
  for (const change of changes) {
    const { draftId } = await drafts.create(change);
    kept.push({ draftId, replaced: (await zones.current(change.id)) !== undefined });
  }
  return kept;
}

/** Solves and stores a register's stations. A station is reported only once it is committed. */
export async function* importStations(
  { mapping, notes, stations, failures }: Register,
  context: ServerContext,
  { signal, author, draft }: { signal: AbortSignal; author: string; draft?: boolean },
): AsyncGenerator<ImportEvent> {
  const total = stations.length + failures.length;
  let [stored, failed] = [0, 0];
  const failure = (problem: Failure): ImportEvent => ({
    type: 'failure',
    done: stored + ++failed,
    total,
    ...problem,
  });
  yield { type: 'start', total, mapping, notes };
  yield* failures.map(failure);

  const batch: Ready[] = [];
  let storedAtMs = performance.now();
  async function* store(): AsyncGenerator<ImportEvent> {
    const ready = batch.splice(0);
    const changes = ready.map(({ solved }) => ({ id: solved.summary.id, solved, author }));
    const outcomes = await (draft ? storeDrafts : publish)(context, changes);
    storedAtMs = performance.now();
    for (const [index, outcome] of outcomes.entries()) {
      const { place, solved, warnings } = ready[index];
      yield {
        type: 'station',
        done: ++stored + failed,
        total,
        place,
        id: solved.summary.id,
        ...outcome,
        warnings,
      };
    }
  }
  const ahead = context.pools.operator.threads + 1;
  for await (const [, outcome] of mapInOrder(stations, ahead, (station) => solve(station, context, signal))) {
    if ('reason' in outcome) yield failure(outcome);
    else if (batch.push(outcome) >= BATCH.zones || performance.now() - storedAtMs > BATCH.waitMs)
      yield* store();
  }
  if (batch.length > 0) yield* store();
  yield { type: 'end', stored, failed };
}

async function solve(
  station: RegisterStation,
  context: ServerContext,
  signal: AbortSignal,
): Promise<Ready | Failure> {
  const { place, scenario } = station;
  try {
    const setting = await context.solver.settingFor(scenario);
    const { built, warnings } = await runTask(context, 'solve', { ...setting, scenario }, signal);
    return { place, solved: built, warnings: [...station.warnings, ...warnings, ...built.summary.warnings] };
  } catch (error) {
    if (error instanceof InputError || (error instanceof HttpError && error.status === 422))
      return toFailure(place, error);
    if (!(error instanceof HttpError && error.status === 429)) throw error;
    // Other requests have filled the queue, which is no fault of this row.
    await sleep(BUSY_WAIT_MS, undefined, { signal });
    return solve(station, context, signal);
  }
}
