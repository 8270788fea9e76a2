import { existsSync } from 'node:fs';
import { mkdir, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import { HGT_VOID, hgtName, hgtSize, openHgt } from '../../input/terrain/hgt.js';
import { heightAtM } from '../../input/terrain/window.js';
import { gunzip, isGzip } from '../../input/text/zip.js';
import { Outbound, RefusedUrlError } from '../../publish/outbound.js';
import { atPath } from '../input-file.js';
import { fetchRest, RefusedTileError } from './fetch-file.js';
import type { NeededTiles } from './needed.js';
import { ATTRIBUTION_FILE, attributionText, tileUrl } from './source.js';

/** A tile of 1″ holds 25 MiB before it is packed. */
const MAX_TILE_BYTES = 32 * 2 ** 20;
/** The pauses before each further attempt at a tile. */
const PAUSES_MS = [250, 2000];

export interface DownloadOptions {
  /** Without a final slash. Whoever runs the program chose it, so it may be a private address. */
  baseUrl: string;
  /** Hosts that may use plain http. */
  allow: string[];
  /** Leaves heights below sea level as they are, for a station on such land. */
  keepsDepths?: boolean;
  signal?: AbortSignal;
  /** Tiles done, with the share of the one under way. */
  onProgress?(done: number, name: string): void;
}

export interface Download {
  fetched: string[];
  /** Those that the folder already held. */
  kept: string[];
  /** Those that the service does not have. That is no proof of sea. */
  missing: { name: string; reason: string }[];
}

/** Drones fly above the water, and the tiles hold the bed beneath it. A void stays one. */
function raiseSeaBed(tile: Uint8Array): void {
  const heights = new DataView(tile.buffer, tile.byteOffset, tile.length);
  for (let at = 0; at < tile.length; at += 2) {
    const heightM = heights.getInt16(at);
    if (heightM < 0 && heightM !== HGT_VOID) heights.setInt16(at, 0);
  }
}

/** Gzip's checksum also shows a file that changed between two attempts, so a resumed one can be trusted. */
async function unpackTile(partPath: string): Promise<Uint8Array> {
  const bytes = await readFile(partPath);
  try {
    if (!isGzip(bytes)) throw new InputError({ reason: 'is not a gzip file' });
    const tile = await gunzip(bytes, MAX_TILE_BYTES);
    hgtSize(tile.length);
    return tile;
  } catch (error) {
    await rm(partPath, { force: true });
    throw error instanceof InputError ? new Error(`what was sent ${error.message}`) : error;
  }
}

async function withRetries<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (error instanceof RefusedTileError || error instanceof RefusedUrlError) throw error;
    }
    await setTimeout(pauseMs, undefined, { signal });
  }
  return work();
}

/**
 * Brings the tiles that `folder` lacks. A tile gets its name only once it is whole, so a run that was stopped
 * leaves nothing that a build would read, and the next goes on from the last byte.
 */
export async function downloadTiles(
  names: string[],
  folder: string,
  options: DownloadOptions,
): Promise<Download> {
  const { baseUrl, allow, keepsDepths, signal, onProgress } = options;
  const download: Download = { fetched: [], kept: [], missing: [] };
  const outbound = new Outbound({ allow, trusted: true, maxReplyBytes: MAX_TILE_BYTES });
  async function bring(name: string, index: number): Promise<void> {
    const partPath = join(folder, `.${name}.gz.part`);
    const onShare = (share: number): void => onProgress?.(index + Math.min(share, 0.99), name);
    const tile = await withRetries(async () => {
      await fetchRest(tileUrl(baseUrl, name), partPath, { outbound, signal, onShare });
      return unpackTile(partPath);
    }, signal);
    if (!keepsDepths) raiseSeaBed(tile);
    await writeFile(join(folder, ATTRIBUTION_FILE), attributionText(baseUrl));
    const wholePath = join(folder, `.${name}.${process.pid}.part`);
    await writeFile(wholePath, tile, { flush: true });
    await rename(wholePath, join(folder, name));
    await rm(partPath, { force: true });
  }

  await atPath(folder, () => mkdir(folder, { recursive: true }));
  try {
    for (const [index, name] of names.entries()) {
      try {
        const isThere = existsSync(join(folder, name));
        if (!isThere) await bring(name, index);
        download[isThere ? 'kept' : 'fetched'].push(name);
      } catch (error) {
        const reason = (error as Error).message;
        if (!(error instanceof RefusedTileError))
          throw new Error(`${name}: ${reason}. Try again to go on from there`);
        download.missing.push({ name, reason });
      }
      onProgress?.(index + 1, name);
    }
  } finally {
    await outbound.close();
  }
  return download;
}

/** Whether the tiles put a station at sea level exactly, as they do on land below it once that was raised. */
export async function isAtSeaLevel(folder: string, { lonDeg, latDeg }: NeededTiles): Promise<boolean> {
  const name = hgtName(lonDeg, latDeg);
  const file = await open(join(folder, name));
  try {
    const read = async (offset: number, length: number): Promise<Uint8Array> =>
      (await file.read(new Uint8Array(length), 0, length, offset)).buffer;
    return (
      (await heightAtM(openHgt(name, { sizeBytes: (await file.stat()).size, read }), lonDeg, latDeg)) === 0
    );
  } finally {
    await file.close();
  }
}
