import { FenceIndex } from '../../fence/index/fence-index.js';
import type { ChangeFeed, ZoneChange } from '../zones/feed.js';
import { Pacer } from './pacer.js';

const ZONES_A_TURN = 500;

/** The zones as they stood at one revision of the store. */
export interface ZoneSnapshot {
  index: FenceIndex;
  revision: number;
  /** When each zone appeared, as far as this replica knows. */
  sinceMs: ReadonlyMap<string, number>;
}

/** This replica's index, which follows the store. */
export class LiveZones {
  #snapshot: ZoneSnapshot = { index: new FenceIndex([]), revision: 0, sinceMs: new Map() };

  constructor(private readonly feed: ChangeFeed) {}

  async apply(changes: ZoneChange[]): Promise<void> {
    let { index, revision } = this.#snapshot;
    const sinceMs = new Map(this.#snapshot.sinceMs);
    const pacer = new Pacer();
    for (let first = 0; first < changes.length; first += ZONES_A_TURN) {
      const some = changes.slice(first, first + ZONES_A_TURN);
      index = index.with(
        some.flatMap(({ geofence }) => geofence ?? []),
        some.map(({ id }) => id),
      );
      if (pacer.due) await pacer.pause();
    }
    for (const change of changes) {
      if (!change.geofence) sinceMs.delete(change.id);
      else if (!sinceMs.has(change.id)) sinceMs.set(change.id, Date.parse(change.time));
      revision = Math.max(revision, change.revision);
    }
    this.#snapshot = { index, revision, sinceMs };
  }

  /** Holds every write made before the call. An index that may be stale gives no answers. */
  async current(): Promise<ZoneSnapshot> {
    await this.feed.prove();
    return this.#snapshot;
  }
}
