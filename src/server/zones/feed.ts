import type { Logger } from 'pino';
import type { Geofence } from '../../fence/geofence.js';
import { StoreUnavailable, withDeadline } from '../store/unavailable.js';
import { BEGINNING, type Head, isSameHead, type Revision } from './revision.js';
import type { ZoneStore } from './store.js';

export interface ZoneChange extends Pick<Revision, 'id' | 'revision' | 'time'> {
  /** Absent for a deletion. */
  geofence?: Geofence;
}

/** `head` is where the changes bring the listener. It goes back when the store has lost writes. */
type ChangeListener = (changes: ZoneChange[], head: Head) => void | Promise<void>;

interface Follower {
  listener: ChangeListener;
  head: Head;
  /** The zones that the listener holds. */
  etags: Map<string, string>;
  /** After a lost history, those of them that the store has not yet been seen to hold. */
  unconfirmed?: Set<string>;
}

const POLL_MS = 200;
/** So many fences are in memory at once. Many more would outlive V8's young generation, and swell the heap. */
const PAGE = 50;

/**
 * Tells this replica of every replica's writes. It polls one row, which works alike on both databases and
 * through connection poolers, and cannot miss a change as a notification can.
 */
export class ChangeFeed {
  private readonly followers: Follower[] = [];
  private readonly lossListeners: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;
  private provedMs = performance.now();
  private failing = false;
  private closed = false;

  constructor(
    private readonly zones: ZoneStore,
    private readonly log: Logger,
    private readonly deadlineMs: number,
  ) {}

  /** The time since the listeners were last known to hold the store's zones. */
  get lagSeconds(): number {
    return this.followers.length === 0 ? 0 : (performance.now() - this.provedMs) / 1000;
  }

  /**
   * Gives the listener every zone there is, and from then on the latest state of each zone that changes. If the
   * listener throws, it gets those changes again. It must not wait for a write to a zone.
   *
   * A zone that cannot be read does not stop the start, since the operator needs the server to replace it. Until
   * then `prove` refuses.
   */
  async follow(listener: ChangeListener): Promise<void> {
    this.followers.push({ listener, head: BEGINNING, etags: new Map() });
    this.timer ??= setInterval(() => this.poll(), POLL_MS).unref();
    await this.poll();
  }

  /** For a failover or a restore that has lost writes which this replica had seen. */
  onLostHistory(listener: () => void): void {
    this.lossListeners.push(listener);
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

  /** Like `catchUp`, for a request: it has a deadline, and fails only with a 503. */
  async prove(): Promise<void> {
    const unproved = (): StoreUnavailable => new StoreUnavailable('The zones cannot be read just now.');
    await withDeadline(this.catchUp(), this.deadlineMs, unproved).catch((error) => {
      throw error instanceof StoreUnavailable ? error : unproved();
    });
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
    const startMs = performance.now();
    const head = await this.zones.head();
    for (const follower of this.followers) {
      let more = follower.unconfirmed !== undefined || !isSameHead(follower.head, head);
      while (more) more = await this.deliverPage(follower);
    }
    this.provedMs = startMs;
  }

  /** Says whether more is to come. */
  private async deliverPage(follower: Follower): Promise<boolean> {
    const { etags, unconfirmed } = follower;
    const page = await this.zones.changesSince(follower.head, PAGE);
    if (page === undefined) {
      this.log.error(
        { seen: follower.head.revision },
        'the database has lost writes; reading every zone again',
      );
      Object.assign(follower, { head: BEGINNING, unconfirmed: new Set(etags.keys()) });
      for (const listener of this.lossListeners) listener();
      return true;
    }
    const changed = page.changes.filter(({ id, etag }) => etags.get(id) !== etag);
    const geofences = new Map<string, Geofence>();
    const stored = changed.filter(({ zone }) => zone);
    for await (const geofence of this.zones.geofences(stored, { repack: true })) {
      geofences.set(stored[geofences.size].id, geofence);
    }
    for (const { id } of page.changes) unconfirmed?.delete(id);
    const lost = page.more ? [] : [...(unconfirmed ?? [])];
    if (unconfirmed) {
      const zones = [...changed.map(({ id }) => id).filter((id) => etags.has(id)), ...lost];
      if (zones.length > 0)
        this.log.error({ zones }, 'these zones are no longer as this replica last saw them');
    }
    await follower.listener(
      [
        ...changed.map(({ id, revision, time }) => ({ id, revision, time, geofence: geofences.get(id) })),
        ...lost.map((id) => ({ id, revision: page.head.revision, time: new Date().toISOString() })),
      ],
      page.head,
    );
    for (const { id, etag } of changed) etags.set(id, etag);
    for (const id of lost) etags.delete(id);
    follower.head = page.head;
    if (!page.more) follower.unconfirmed = undefined;
    return page.more;
  }
}
