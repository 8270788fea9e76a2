import { randomUUID } from 'node:crypto';
import { ServiceError } from '../service.js';
import type { Dss } from './dss.js';
import { type Entry, isSettled, type Ledger } from './ledger.js';
import { LEAD_MS } from './limits.js';
import type { Reference, Subscriber } from './messages.js';
import { type Notifier, notify } from './notify.js';
import { detailsOf, type TimeSpan, type Wanted } from './plan.js';

/** A request that timed out may still reach the DSS, but not after this long. */
const IN_FLIGHT_MS = 60_000;

/** A time when a wanted constraint is not in force. */
export interface Gap extends TimeSpan {
  /** The lead time causes it, so sending again would not close it. */
  unavoidable: boolean;
}

export interface Outcome {
  entries: Entry[];
  gaps: Gap[];
  /** The first failure at the DSS. */
  error?: ServiceError;
}

export interface ManagerParts {
  dss: Dss;
  ledger: Ledger;
  notifier: Notifier;
  nowMs(): number;
  /** A constraint that the DSS last confirmed before this time is looked up again, in case it was lost. */
  trustedSinceMs(): number;
}

/** Brings the DSS into line with what is wanted. It can be stopped at any instant, and run again. */
export class ConstraintManager {
  constructor(private readonly parts: ManagerParts) {}

  /** New constraints come before old ones go. With `'keep'`, only those that have ended are deleted. */
  async sync(zoneId: string, wanted: Wanted[] | 'keep', signal?: AbortSignal): Promise<Outcome> {
    const { ledger, nowMs, trustedSinceMs } = this.parts;
    const entries = await ledger.entriesOf(zoneId);
    const { pairs, spare } = match(wanted === 'keep' ? [] : wanted, entries, nowMs());
    const errors: ServiceError[] = [];
    // After a failure that may pass, the rest would fail too. A refusal holds up nothing else.
    const attempt = async (work: () => Promise<void>): Promise<void> => {
      if (errors.some(({ transient }) => transient)) return;
      await work().catch((error) => {
        if (!(error instanceof ServiceError)) throw error;
        errors.push(error);
      });
    };

    const gaps: Gap[] = [];
    for (const [each, found] of pairs) {
      let entry = found ?? newEntry(zoneId, each);
      const isDone = (): boolean => isSettled(entry) && entry.digest === each.digest;
      const tooLate = (): boolean => entry.constraint === undefined && each.endMs <= nowMs() + LEAD_MS;
      if (!isDone()) await attempt(() => this.put(entry, each, signal));
      else if (entry.confirmedMs < trustedSinceMs()) await attempt(() => this.lookUp(entry, signal));
      if (entry.deleted) {
        // Under the same id its versions would start again, and subscribers ignore an older version.
        entry = newEntry(zoneId, each);
        await attempt(() => this.put(entry, each, signal));
      }
      const startMs = Math.max(each.startMs, nowMs());
      const endMs = isDone() ? entry.startMs : each.endMs;
      if (startMs < endMs) gaps.push({ startMs, endMs, unavoidable: isDone() || tooLate() });
    }
    for (const entry of spare) {
      const standsIn = gaps.some((gap) => gap.startMs < entry.endMs && entry.startMs < gap.endMs);
      if (entry.endMs <= nowMs() || !(wanted === 'keep' || standsIn))
        await attempt(() => this.delete(entry, signal));
    }
    for (const entry of await ledger.entriesOf(zoneId)) await this.tell(entry, signal);
    return { entries: await ledger.entriesOf(zoneId), gaps, error: errors[0] };
  }

  private put(entry: Entry, wanted: Wanted, signal?: AbortSignal): Promise<void> {
    const { dss, nowMs } = this.parts;
    // Even if a lost request did arrive it is sent again, as only a reply lists the subscribers.
    return this.withReference(entry, signal, async (reference) => {
      if (entry.constraint && !reference) return this.confirmGone(entry);
      const announcedMs = reference ? Date.parse(reference.time_start.value) : Infinity;
      const startMs = Math.max(wanted.startMs, Math.min(announcedMs, nowMs() + LEAD_MS));
      if (startMs >= wanted.endMs) return;
      const details = detailsOf(wanted, startMs);
      await this.save(entry, {
        startMs,
        endMs: wanted.endMs,
        whole: wanted.whole,
        digest: wanted.digest,
        sentMs: nowMs(),
      });
      const change = await dss.put({ id: entry.id, ovn: reference?.ovn }, details.volumes, signal);
      await this.confirm(
        entry,
        { constraint: { reference: change.constraint_reference, details } },
        change.subscribers,
      );
      await this.tell(entry, signal);
    });
  }

  private delete(entry: Entry, signal?: AbortSignal): Promise<void> {
    const { dss, nowMs } = this.parts;
    return this.withReference(entry, signal, async (reference) => {
      const mayYetAppear = !reference && !entry.constraint && nowMs() < (entry.sentMs ?? 0) + IN_FLIGHT_MS;
      if (mayYetAppear) return;
      if (reference) await this.save(entry, { sentMs: nowMs() });
      const change = reference && (await dss.delete(reference, signal));
      await this.confirmGone(entry, change?.subscribers);
      await this.tell(entry, signal);
    });
  }

  private async lookUp(entry: Entry, signal?: AbortSignal): Promise<void> {
    const { dss, nowMs } = this.parts;
    if (await dss.get(entry.id, signal)) await this.save(entry, { confirmedMs: nowMs() });
    else await this.confirmGone(entry);
  }

  /** Runs `change` with the reference that we hold or, if that is in doubt or proves stale, with the DSS's. */
  private async withReference(
    entry: Entry,
    signal: AbortSignal | undefined,
    change: (reference: Reference | undefined) => Promise<void>,
  ): Promise<void> {
    signal?.throwIfAborted();
    try {
      if (entry.sentMs === undefined) return await change(entry.constraint?.reference);
    } catch (error) {
      // The InterUSS DSS answers 409 to the update of an unknown id too; others may answer 404.
      if (!(error instanceof ServiceError && (error.status === 409 || error.status === 404))) throw error;
    }
    await change(await this.parts.dss.get(entry.id, signal));
  }

  /** The outcome and the duty to notify are saved in one write. */
  private confirm(entry: Entry, outcome: Partial<Entry>, subscribers: Subscriber[]): Promise<void> {
    const confirmedMs = this.parts.nowMs();
    const notifications = subscribers.map((subscriber) => ({ subscriber, failures: 0, dueMs: confirmedMs }));
    return this.save(entry, {
      ...outcome,
      sentMs: undefined,
      confirmedMs,
      subscribers,
      notifications,
      undelivered: 0,
    });
  }

  /** Only the reply to a deletion lists its subscribers. Without one, the list before is the best there is. */
  private confirmGone(entry: Entry, subscribers = entry.subscribers.map(withNextIndex)): Promise<void> {
    return this.confirm(entry, { constraint: undefined, deleted: true }, subscribers);
  }

  private async tell(entry: Entry, signal?: AbortSignal): Promise<void> {
    const { ledger, notifier, nowMs } = this.parts;
    const due = entry.notifications.some(({ dueMs }) => dueMs <= nowMs());
    if (due) await notify(entry, notifier, signal);
    if (entry.deleted && entry.notifications.length === 0) await ledger.remove(entry);
    else if (due) await ledger.save(entry);
  }

  private save(entry: Entry, changes: Partial<Entry>): Promise<void> {
    return this.parts.ledger.save(Object.assign(entry, changes));
  }
}

/** Finds for each wanted constraint the entry that is it or, failing that, one that can become it. */
function match(
  wanted: Wanted[],
  entries: Entry[],
  nowMs: number,
): { pairs: [Wanted, Entry | undefined][]; spare: Entry[] } {
  const spare = entries.filter(({ deleted }) => !deleted);
  const take = (fits: (entry: Entry) => boolean): Entry | undefined => {
    const index = spare.findIndex(fits);
    return index < 0 ? undefined : spare.splice(index, 1)[0];
  };
  const same = wanted.map(({ digest }) => take((entry) => entry.digest === digest));
  const pairs = wanted.map((each, index): [Wanted, Entry | undefined] => [
    each,
    same[index] ??
      take(
        (entry) =>
          each.whole &&
          entry.whole &&
          entry.endMs === each.endMs &&
          each.startMs <= Math.max(entry.startMs, nowMs),
      ),
  ]);
  return { pairs, spare };
}

function newEntry(zoneId: string, { startMs, endMs, whole, digest }: Wanted): Entry {
  const id = randomUUID();
  return {
    id,
    zoneId,
    serial: 0,
    startMs,
    endMs,
    whole,
    digest,
    confirmedMs: 0,
    subscribers: [],
    notifications: [],
    undelivered: 0,
  };
}

const withNextIndex = (subscriber: Subscriber): Subscriber => ({
  ...subscriber,
  subscriptions: subscriber.subscriptions.map((each) => ({
    ...each,
    notification_index: each.notification_index + 1,
  })),
});
