import { setTimeout as sleep } from 'node:timers/promises';
import type { FormatOptions } from '../../formats/options.js';
import type { Batch, Layout, Listing } from '../../formats/stream.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { StoreUnavailable } from '../store/unavailable.js';
import type { ZoneEntry } from '../zones/store.js';
import type { BatchTask } from './tasks.js';

/** A batch holds a thread for some tens of milliseconds, and a few hundred kilobytes of text. */
const VERTICES_A_BATCH = 8000;
/** What a zone costs besides its prisms, counted in vertices. */
const VERTICES_A_ZONE = 100;
const BUSY_WAIT_MS = 500;

/** The zones that one task writes, and the others that it must know of. */
export interface Share {
  zones: ZoneEntry[];
  neighbours: ZoneEntry[];
}

export function* shareOut({ chosen, neighboursOf }: ExportJob): Generator<Share> {
  let zones: ZoneEntry[] = [];
  let vertices = 0;
  for (const zone of chosen) {
    if (neighboursOf) {
      yield { zones: [zone], neighbours: neighboursOf(zone) };
      continue;
    }
    zones.push(zone);
    vertices += VERTICES_A_ZONE + zone.vertexCount;
    if (vertices < VERTICES_A_BATCH) continue;
    yield { zones, neighbours: [] };
    [zones, vertices] = [[], 0];
  }
  if (zones.length > 0) yield { zones, neighbours: [] };
}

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

/** The batches of one file. Each is made only when the last has been taken, so a slow reader holds no thread. */
export async function* writeBatches(context: ServerContext, job: ExportJob): AsyncGenerator<Batch> {
  const { format, layout, options, chosen, signal } = job;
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

  async function run(input: BatchTask): Promise<Batch> {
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

  for (const share of shareOut(job)) {
    const task = {
      format,
      options,
      zones: await read(share.zones),
      neighbours: await read(share.neighbours),
      leftOutIds: share.neighbours.filter((zone) => !isChosen.has(zone)).map(({ id }) => id),
    };
    const isTaken = (identifier: string): boolean =>
      owners.has(identifier) && !share.zones.some(({ id }) => id === owners.get(identifier));
    // Among 100,000 derived identifiers, two are the same in one file out of sixteen. The later takes another.
    const takenIdentifiers: string[] = [];
    let batch: Batch;
    let clashes: string[];
    do {
      batch = await run({ ...task, takenIdentifiers });
      clashes = batch.identifiers?.filter(isTaken) ?? [];
      takenIdentifiers.push(...clashes);
    } while (clashes.length > 0);
    for (const identifier of batch.identifiers ?? []) owners.set(identifier, '');
    isBegun = true;
    yield batch;
  }
}
