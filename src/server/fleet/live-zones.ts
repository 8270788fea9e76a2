import { FenceIndex } from '../../fence/index/fence-index.js';
import type { ChangeFeed, ZoneChange } from '../zones/feed.js';

/** The zones as they stood at one revision of the store. */
export interface ZoneSnapshot {
  index: FenceIndex;
  revision: number;
  /** When each zone appeared, as far as this replica knows. */
  sinceMs: ReadonlyMap<string, number>;
}

const BY_FEED = new WeakMap<ChangeFeed, LiveZones>();

/** This replica's index, which follows the store. */
export class LiveZones {
  #index = new FenceIndex([]);
  #revision = 0;
  readonly #sinceMs = new Map<string, number>();

  constructor(private readonly feed: ChangeFeed) {
    BY_FEED.set(feed, this);
  }

  /** The fleet's index, which is too large to keep twice. A server without that part makes one when first asked. */
  static async of(feed: ChangeFeed): Promise<LiveZones> {
    const kept = BY_FEED.get(feed);
    if (kept) return kept;
    const zones = new LiveZones(feed);
    await feed.follow(async (changes, head) => zones.apply(changes, head.revision));
    return zones;
  }

  /** @param revision Where the changes bring it. That goes back when the store has lost writes. */
  apply(changes: ZoneChange[], revision: number): void {
    const ids = changes.map(({ id }) => id);
    // A store that has a revision has held a zone, even if it has none now. Removing one tells the index so.
    this.#index = this.#index.with(
      changes.flatMap(({ geofence }) => geofence ?? []),
      revision > 0 && ids.length === 0 ? [''] : ids,
    );
    for (const { id, geofence, time } of changes) {
      if (!geofence) this.#sinceMs.delete(id);
      else if (!this.#sinceMs.has(id)) this.#sinceMs.set(id, Date.parse(time));
    }
    if (revision === 0) this.#index = new FenceIndex([]);
    this.#revision = revision;
  }

  /** Holds every write made before the call. If that cannot be proved, the answer is 503. */
  async current(): Promise<ZoneSnapshot> {
    await this.feed.prove();
    return { index: this.#index, revision: this.#revision, sinceMs: this.#sinceMs };
  }
}
