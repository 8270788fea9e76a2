import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import type { Geofence } from '../../fence/geofence.js';
import type { ConstraintManager, Outcome } from './manager.js';
import { type Plan, planConstraints } from './plan.js';
import type { Target } from './settings.js';

const count = z.number().int();

export const statusSchema = z.object({
  zoneId: z.string(),
  state: z.enum(['off', 'pending', 'published', 'failing', 'refused', 'withdrawing']),
  revision: count.optional().describe('The revision that the other members describe.'),
  checkedAt: z.string().optional(),
  coveredFrom: z.string().optional().describe('From then until coveredTo, the DSS holds all of the fence.'),
  coveredTo: z.string().optional(),
  constraints: z.array(z.object({ id: z.string(), version: count, from: z.string(), to: z.string() })),
  pendingNotifications: count,
  failedNotifications: count,
  error: z.string().optional(),
  warnings: z.array(z.string()),
});

export type Status = z.infer<typeof statusSchema>;

export const blankStatus = (zoneId: string, state: Status['state']): Status => ({
  zoneId,
  state,
  constraints: [],
  pendingNotifications: 0,
  failedNotifications: 0,
  warnings: [],
});

/** A geofence to publish; or delete all of a zone's constraints; or only those that have ended. */
export type Goal = Geofence | 'withdraw' | 'keep';

export interface Round extends Outcome {
  status: Status;
  /** When a notification is next due. */
  notifyAtMs: number;
}

const iso = (timeMs: number): string => new Date(timeMs).toISOString();

/** Does what can be done now for one zone, and says where that leaves it. */
export async function publishZone(
  zoneId: string,
  goal: Goal,
  {
    manager,
    target,
    nowMs,
    signal,
  }: { manager: ConstraintManager; target: Target; nowMs(): number; signal?: AbortSignal },
): Promise<Round> {
  let plan: Plan | undefined;
  let refusal: string | undefined;
  try {
    if (typeof goal !== 'string') plan = planConstraints(goal, target, nowMs());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal = error.message;
  }
  // A refused fence leaves the last one in force until it runs out, which is safer than none.
  const outcome = await manager.sync(zoneId, goal === 'withdraw' ? [] : (plan?.wanted ?? 'keep'), signal);
  const { entries, gaps, error } = outcome;
  const notifications = entries.flatMap((entry) => entry.notifications);
  const checkedMs = nowMs();
  const noticeEndsMs = Math.max(checkedMs, ...gaps.flatMap((gap) => (gap.unavoidable ? gap.endMs : [])));
  const fromMs = Math.max(noticeEndsMs, plan?.span.startMs ?? -Infinity);
  const toMs = Math.min(
    plan?.span.endMs ?? -Infinity,
    ...gaps.flatMap((gap) => (gap.unavoidable ? [] : gap.startMs)),
  );
  const status: Status = {
    zoneId,
    state: refusal ? 'refused' : error ? 'failing' : goal === 'withdraw' ? 'withdrawing' : 'published',
    checkedAt: iso(checkedMs),
    ...(fromMs < toMs && { coveredFrom: iso(fromMs), coveredTo: iso(toMs) }),
    constraints: entries
      .flatMap(({ constraint }) => constraint?.reference ?? [])
      .map(({ id, version, time_start, time_end }) => ({
        id,
        version,
        from: time_start.value,
        to: time_end.value,
      }))
      .sort((a, b) => Date.parse(a.from) - Date.parse(b.from)),
    pendingNotifications: notifications.length,
    failedNotifications: entries.reduce((sum, { undelivered }) => sum + undelivered, 0),
    error: refusal ?? error?.summary,
    warnings: [
      ...(plan?.warnings ?? []),
      ...(noticeEndsMs > checkedMs
        ? [`F3548 asks for 10 minutes' notice, so this fence is not in force until ${iso(noticeEndsMs)}.`]
        : []),
    ],
  };
  return { ...outcome, status, notifyAtMs: Math.min(...notifications.map(({ dueMs }) => dueMs)) };
}
