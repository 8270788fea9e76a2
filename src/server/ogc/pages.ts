import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Feature } from 'geojson';
import { HttpError } from '../http/problem.js';
import type { ZoneEntry, ZoneStore } from '../zones/store.js';
import type { Collection } from './collections.js';
import { type Filter, makeFilter, meetsBounds } from './filter.js';

/** A zone's id, its revision, and the index of a feature in it. */
export const CURSOR = /^(.+):(\d{1,15}):(\d{1,9})$/;

interface PageRequest {
  filter: Filter;
  limit: number;
  cursor: string | undefined;
  signal: AbortSignal;
  /** Whether the caller may read earlier revisions. */
  mayReadPrivate: boolean;
}

/** Reads collections out of the store, a page at a time. */
export class Pages {
  constructor(private readonly store: ZoneStore) {}

  zones(): Promise<ZoneEntry[]> {
    return this.store.list();
  }

  async page(collection: Collection, request: PageRequest): Promise<{ features: Feature[]; next?: string }> {
    const { filter, limit, cursor, signal } = request;
    const { zones, firstIndex } = await this.resume(cursor, request.mayReadPrivate);
    const features: Feature[] = [];
    for (const zone of zones) {
      const bounds = collection.bounds(zone);
      if (bounds === undefined || !meetsBounds(filter, bounds)) continue;
      signal.throwIfAborted();
      for (const [index, feature] of (await collection.read(zone, filter, this.store)).entries()) {
        if (feature === undefined || (zone === zones[0] && index < firstIndex)) continue;
        if (features.length === limit) return { features, next: `${zone.id}:${zone.revision}:${index}` };
        features.push(feature);
      }
      // SQLite answers at once, so a long scan would otherwise keep every other request waiting.
      await nextTurn();
    }
    return { features };
  }

  async find(collection: Collection, featureId: string): Promise<Feature | undefined> {
    for (const zone of (await this.zones()).filter(({ id }) => featureId.startsWith(id))) {
      const features = await collection.read(zone, makeFilter(), this.store);
      const found = features.find((feature) => feature?.id === featureId);
      if (found) return found;
    }
    return undefined;
  }

  /** A zone that changes between two pages is finished at the revision it began with, so no prism is lost. */
  private async resume(
    cursor: string | undefined,
    mayReadPrivate: boolean,
  ): Promise<{ zones: ZoneEntry[]; firstIndex: number }> {
    const zones = await this.zones();
    if (cursor === undefined) return { zones, firstIndex: 0 };
    const [, id, revision, index] = CURSOR.exec(cursor) ?? [];
    if (!mayReadPrivate && !zones.some((zone) => zone.id === id && zone.revision === Number(revision))) {
      throw new HttpError(400, 'cursor: its zone has changed since; start again without it');
    }
    const [begun] = await this.store.history(id, Number(revision) + 1, 1);
    if (begun?.zone?.revision !== Number(revision)) {
      throw new HttpError(400, 'cursor: it is not one that this server gave; start again without it');
    }
    return { zones: [begun.zone, ...zones.filter((zone) => zone.id > id)], firstIndex: Number(index) };
  }
}
