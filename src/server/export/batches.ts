import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Geofence } from '../../fence/geofence.js';
import type { FormatOptions } from '../../formats/options.js';
import type { Batch, Layout, Listing } from '../../formats/stream.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { StoreUnavailable } from '../store/unavailable.js';
import type { ZoneEntry } from '../zones/store.js';
import type { BatchTask } from './tasks.js';

/** A quick format writes this many in a millisecond or two, which other requests can wait for. */
const MAX_VERTICES_WITHOUT_THREAD = 4000;
const BUSY_WAIT_MS = 500;

/** Refuses zones that cannot share a file while the answer can still say so, and gives the identifiers they state. */
async function reserveIdentifiers(
  { zones }: ServerContext,
  layout: Layout,
  chosen: ZoneEntry[],
  signal: AbortSignal,
): Promise<Map<string, string>> {
  if (!layout.reserve) return new Map();
  const listings: Listing[] = [];
  for await (const { id, station, publication } of zones.geofences(
    chosen.filter((zone) => zone.prismCount > 0),
  )) {
    signal.throwIfAborted();
    listings.push({ id, station, publication });
    await nextTurn();
  }
  return layout.reserve(listings);
}

export interface ExportJob {
  format: string;
  layout: Layout;
  options: FormatOptions;
  chosen: ZoneEntry[];
  /** For a format that joins neighbours. One that was not asked for still closes air beside those that were. */
  neighboursOf?(zone: ZoneEntry): ZoneEntry[];
  signal: AbortSignal;
}

/** A batch for each zone. Each is made only when the last has been taken, so a slow reader holds no thread. */
export async function* writeBatches(context: ServerContext, job: ExportJob): AsyncGenerator<Batch> {
  const { format, layout, options, chosen, neighboursOf, signal } = job;
  const isChosen = new Set(chosen);
  const owners = await reserveIdentifiers(context, layout, chosen, signal);
  let isBegun = false;

  async function read(entries: ZoneEntry[]): Promise<string[]> {
    const texts: string[] = [];
    for (const { id, revision, etag } of entries) {
      const zone = await context.zones.read(id, revision);
      if (zone?.etag !== etag) throw new StoreUnavailable('The database has lost writes while it was read.');
      texts.push(zone.geojson);
    }
    return texts;
  }

  async function writeInThread(zone: ZoneEntry, takenIdentifiers: string[]): Promise<Batch> {
    const neighbours = neighboursOf?.(zone) ?? [];
    const input: BatchTask = {
      format,
      options,
      zones: await read([zone]),
      neighbours: await read(neighbours),
      leftOutIds: neighbours.filter((other) => !isChosen.has(other)).map(({ id }) => id),
      takenIdentifiers,
    };
    for (;;) {
      try {
        return await context.pools.public.run({ module: 'export', name: 'writeBatch', input }, signal);
      } catch (error) {
        // A file that has begun cannot answer "try again".
        if (!(isBegun && error instanceof HttpError && error.status === 429)) throw error;
        await sleep(BUSY_WAIT_MS, undefined, { signal });
      }
    }
  }

  // A thread's heap would add some 100 MB, so it is kept for the zones that need it.
  const geofences = layout.isQuick && context.zones.geofences(chosen);
  for (const zone of chosen) {
    signal.throwIfAborted();
    const geofence: Geofence | undefined = (await geofences?.next())?.value;
    const isQuick = geofence && zone.vertexCount <= MAX_VERTICES_WITHOUT_THREAD && layout.isQuick?.(geofence);
    const isTaken = (identifier: string): boolean => (owners.get(identifier) ?? zone.id) !== zone.id;
    // Among 100,000 derived identifiers, two are the same in one file out of sixteen. The later takes another.
    const takenIdentifiers: string[] = [];
    let batch: Batch;
    let clashes: string[];
    do {
      batch = await (isQuick
        ? layout.batch([geofence], options, { takenIdentifiers })
        : writeInThread(zone, takenIdentifiers));
      clashes = batch.identifiers?.filter(isTaken) ?? [];
      takenIdentifiers.push(...clashes);
    } while (clashes.length > 0);
    for (const identifier of batch.identifiers ?? []) owners.set(identifier, zone.id);
    isBegun = true;
    yield batch;
    await nextTurn();
  }
}
