import type { Geofence } from '../../src/fence/geofence.js';
import type { Drawing } from '../../src/formats/drawing/types.js';
import { readCollection } from '../../src/input/geofence-collection.js';
import { Emitter } from './emitter.js';
import { type FileSource, fetchJson, fetchOk, RequestError, type Source, type Station } from './source.js';

export interface CatalogEvents {
  /** The ids of the stations that were added, changed or removed. */
  change: string[];
  /** The server cannot be reached, or `undefined` once it can again. */
  connection: Error | undefined;
}

interface Cursor {
  store: string;
  revision: number;
}

interface Changes extends Cursor {
  more: boolean;
  changes: { id: string; zone?: Station }[];
}

interface Entry {
  station: Station;
  /** Where the fence comes from, if it was not given outright. */
  server?: URL;
  geofence?: Promise<Geofence>;
  drawing?: Promise<Drawing | undefined>;
}

const MAX_CACHED = 64;

const isUrl = (given: unknown): given is string | URL => typeof given === 'string' || given instanceof URL;

/**
 * The stations that are known, with their fences loaded on demand. It needs neither Cesium nor WebGL.
 *
 * @example
 * const catalog = new Catalog();
 * await catalog.load({ geoJson: 'http://127.0.0.1:8080/api/export?format=geojson', pollSeconds: 30 });
 * const { prisms } = await catalog.geofence('wallops');
 */
export class Catalog extends Emitter<CatalogEvents> {
  readonly #entries = new Map<string, Entry>();
  readonly #recent = new Set<Entry>();
  readonly #stop = new AbortController();
  readonly #followers: (() => Promise<void>)[] = [];

  get stations(): Station[] {
    return Array.from(this.#entries.values(), ({ station }) => station);
  }

  station(id: string): Station | undefined {
    return this.#entries.get(id)?.station;
  }

  /** Adds a source's stations, replacing any with the same id. After `destroy`, it resolves and adds nothing. */
  async load(source: Source): Promise<void> {
    try {
      if ('server' in source) await this.#followServer(source.server, source.pollSeconds ?? 2);
      else if ('geofences' in source) this.#add(source.geofences, () => undefined);
      else await this.#loadFiles(source);
    } catch (error) {
      if (!this.#stop.signal.aborted) throw error;
    }
  }

  /** Adds or replaces one station. Its fence is drawn at once, and its smooth zone when that is ready. */
  put(geofence: Geofence, drawing?: Drawing | Promise<Drawing | undefined>): void {
    this.#add([geofence], () => drawing);
  }

  remove(id: string): void {
    if (this.#entries.delete(id)) this.#announce([id]);
  }

  geofence(id: string): Promise<Geofence> {
    return this.#part(id, 'geofence', 'geojson', (collection) => readCollection(collection)[0]);
  }

  /** The smooth zone and its baselines, where the source has them. */
  drawing(id: string): Promise<Drawing | undefined> {
    return this.#part(id, 'drawing', 'drawing', (file) => (file as { drawings: Drawing[] }).drawings[0]);
  }

  /** Asks each server and polled file for its changes now, rather than at the next poll. */
  async refresh(): Promise<void> {
    await Promise.all(this.#followers.map((catchUp) => catchUp()));
  }

  override destroy(): void {
    this.#stop.abort();
    this.#entries.clear();
    this.#recent.clear();
    super.destroy();
  }

  #add(geofences: Geofence[], drawingOf: (id: string) => Drawing | Entry['drawing']): void {
    if (this.#stop.signal.aborted) return;
    for (const geofence of geofences) {
      const { id, name, station, reachM, topAboveStationM, period, airspace } = geofence;
      this.#entries.set(id, {
        station: { id, name, station, reachM, topAboveStationM, period, rangeM: airspace.rangeM },
        geofence: Promise.resolve(geofence),
        drawing: Promise.resolve(drawingOf(id)),
      });
    }
    this.#announce(geofences.map(({ id }) => id));
  }

  #announce(ids: string[]): void {
    if (ids.length > 0) this.emit('change', ids);
  }

  async #get<T>(url: string | URL): Promise<T> {
    const answer = await fetchJson<T>(url, { signal: this.#stop.signal });
    this.#stop.signal.throwIfAborted();
    return answer;
  }

  async #part<T>(
    id: string,
    key: 'geofence' | 'drawing',
    format: string,
    read: (file: unknown) => T,
  ): Promise<T> {
    const entry = this.#entries.get(id);
    if (entry === undefined) throw new Error(`There is no station with the id "${id}".`);
    const parts = entry as { [Key in typeof key]?: Promise<T> };
    if (entry.server) this.#keep(entry);
    parts[key] ??= this.#get(new URL(`api/zones/${encodeURIComponent(id)}?format=${format}`, entry.server))
      .then(read)
      .catch((error) => {
        parts[key] = undefined;
        throw error;
      });
    return parts[key];
  }

  #keep(entry: Entry): void {
    this.#recent.delete(entry);
    this.#recent.add(entry);
    if (this.#recent.size <= MAX_CACHED) return;
    const [oldest] = this.#recent;
    this.#recent.delete(oldest);
    oldest.geofence = oldest.drawing = undefined;
  }

  /** A polled file is read again only when its ETag changes, and only the stations that differ are redrawn. */
  async #loadFiles({ geoJson, drawing, pollSeconds }: FileSource): Promise<void> {
    let etag: string | null = null;
    let texts = new Map<string, string>();
    const read = async (): Promise<void> => {
      // The browser's cache then asks with If-None-Match, which from a script would need a preflight.
      const init: RequestInit = { signal: this.#stop.signal, cache: 'no-cache' };
      const response = isUrl(geoJson) ? await fetchOk(geoJson, init) : undefined;
      if (etag !== null && response?.headers.get('ETag') === etag) return response.body?.cancel();
      const [collection, drawn] = await Promise.all([
        response ? response.json() : geoJson,
        isUrl(drawing) ? fetchJson(drawing, init) : drawing,
      ]);
      const geofences = readCollection(collection);
      const drawings = new Map(
        (drawn as { drawings?: Drawing[] } | undefined)?.drawings?.map((each) => [each.id, each]),
      );
      const before = texts;
      texts = new Map(geofences.map((each) => [each.id, pollSeconds ? JSON.stringify(each) : '']));
      etag = response?.headers.get('ETag') ?? null;
      for (const id of before.keys()) if (!texts.has(id)) this.remove(id);
      this.#add(
        geofences.filter(({ id }) => texts.get(id) !== before.get(id)),
        (id) => drawings.get(id),
      );
    };
    await read();
    if (pollSeconds && isUrl(geoJson)) this.#poll(read, pollSeconds);
  }

  async #followServer(address: string | URL, pollSeconds: number): Promise<void> {
    const server = new URL(address, globalThis.location?.href);
    if (!server.pathname.endsWith('/')) server.pathname += '/';
    let cursor = await this.#list(server);
    this.#poll(async () => {
      cursor = await this.#applyChanges(server, cursor);
    }, pollSeconds);
  }

  #poll(read: () => Promise<void>, pollSeconds: number): void {
    let queue = Promise.resolve();
    let failing = false;
    const step = async (): Promise<void> => {
      try {
        await read();
        if (failing) this.emit('connection', undefined);
        failing = false;
      } catch (error) {
        if (!failing) this.emit('connection', error as Error);
        failing = true;
      }
    };
    const catchUp = (): Promise<void> => {
      queue = queue.then(step);
      return queue;
    };
    this.#followers.push(catchUp);
    let timer: ReturnType<typeof setTimeout>;
    const wait = (): void => {
      if (!this.#stop.signal.aborted) timer = setTimeout(() => catchUp().then(wait), pollSeconds * 1000);
    };
    this.#stop.signal.addEventListener('abort', () => clearTimeout(timer));
    wait();
  }

  async #list(server: URL): Promise<Cursor> {
    const { store, revision, zones } = await this.#get<Cursor & { zones: Station[] }>(
      new URL('api/zones', server),
    );
    const old = [...this.#entries].filter(([, entry]) => entry.server === server).map(([id]) => id);
    for (const id of old) this.#entries.delete(id);
    for (const station of zones) this.#entries.set(station.id, { station, server });
    this.#announce([...new Set([...old, ...zones.map(({ id }) => id)])]);
    return { store, revision };
  }

  async #applyChanges(server: URL, { store, revision }: Cursor): Promise<Cursor> {
    const url = new URL(`api/changes?${new URLSearchParams({ since: String(revision), store })}`, server);
    try {
      const page = await this.#get<Changes>(url);
      for (const { id, zone } of page.changes) {
        if (zone) this.#entries.set(id, { station: zone, server });
        else this.#entries.delete(id);
      }
      this.#announce(page.changes.map(({ id }) => id));
      return page.more ? await this.#applyChanges(server, page) : page;
    } catch (error) {
      // The server now has another database, whose revisions mean nothing to us.
      if (error instanceof RequestError && error.status === 410) return this.#list(server);
      throw error;
    }
  }
}
