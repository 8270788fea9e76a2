import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Geofence } from '../../fence/geofence.js';
import type { Revision, ZoneStore } from './store.js';

export interface ZoneChange extends Revision {
  /** Absent for a deletion. */
  geofence?: Geofence;
}

type Listener = (changes: ZoneChange[]) => void | Promise<void>;

const POLL_MS = 200;
const PAGE = 1000;
/** Fences are read for no longer than this before requests get a turn. */
const TURN_MS = 5;

/**
 * Tells this replica of every replica's writes. It polls one row, which works alike on both databases and
 * through connection poolers, and cannot miss a change as a notification can.
 */
export class ChangeFeed {
  private readonly followers: { listener: Listener; revision: number }[] = [];
  private timer: NodeJS.Timeout | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;
  private failing = false;
  private closed = false;

  constructor(
    private readonly zones: ZoneStore,
    private readonly log: Logger,
  ) {}

  /**
   * Gives the listener every zone there is, before it resolves, and from then on the latest state of each zone
   * that changes. If the listener throws, it gets those changes again. It must not wait for a write to a zone.
   */
  async follow(listener: Listener): Promise<void> {
    this.followers.push({ listener, revision: 0 });
    this.timer ??= setInterval(() => this.poll(), POLL_MS).unref();
    await this.catchUp();
  }

  /** Resolves once the listeners know of every write that was committed before the call. Otherwise it throws. */
  catchUp(): Promise<void> {
    // A pass that has begun may have missed a write, so callers share the one after it.
    this.next ??= this.last.then(() => {
      this.next = undefined;
      return this.deliver();
    });
    this.last = this.next.catch(() => undefined);
    return this.next;
  }

  /** Like `catchUp`, but a failure is logged, once for each outage. */
  async poll(): Promise<void> {
    try {
      await this.catchUp();
      if (this.failing) this.log.info('following changes again');
      this.failing = false;
    } catch (error) {
      if (!this.failing && !this.closed) this.log.error({ err: error }, 'cannot follow changes');
      this.failing = true;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    await this.last;
  }

  private async deliver(): Promise<void> {
    if (this.closed) throw new Error('the server has shut down');
    if (this.followers.length === 0) return;
    const head = await this.zones.head();
    for (const follower of this.followers) {
      if (head.revision < follower.revision) {
        throw new Error('the database has gone back in time, as after a restore; restart the server');
      }
      if (head.revision === follower.revision) continue;
      const changes = await this.readChanges(follower.revision);
      await follower.listener(changes);
      follower.revision = changes.reduce((latest, { revision }) => Math.max(latest, revision), head.revision);
    }
  }

  private async readChanges(since: number): Promise<ZoneChange[]> {
    const latest = new Map<string, ZoneChange>();
    let turnStartMs = performance.now();
    for (let cursor = since, full = true; full; ) {
      const page = await this.zones.changesSince(cursor, PAGE);
      full = page.length === PAGE;
      for (const { zone, ...revision } of page) {
        cursor = revision.revision;
        latest.set(revision.id, {
          ...revision,
          geofence: zone && (await this.zones.geofence(zone.id, cursor)),
        });
        if (performance.now() - turnStartMs < TURN_MS) continue;
        await nextTurn();
        turnStartMs = performance.now();
      }
    }
    return [...latest.values()];
  }
}
