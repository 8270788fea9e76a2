import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { MS_PER_DAY } from '../../base/units.js';
import type { Geofence } from '../../fence/geofence.js';

const KEPT_FOR_MS = 30 * MS_PER_DAY;
/** Nothing else in the folder is ever removed. */
const ENTRY_NAME = /^[\da-f]{64}\.json\.gz(\.[\da-f-]{36})?$/;

export const defaultCacheFolder = (): string =>
  join(process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache'), 'beamfence');

/** Finished stations, one file each, named by the digest of all that went into them. */
export class StationCache {
  constructor(private readonly folder: string) {}

  /** Makes the folder, and removes entries that no run has used for a month. */
  async prepare(): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    for (const name of await readdir(this.folder)) {
      if (!ENTRY_NAME.test(name)) continue;
      const path = join(this.folder, name);
      // Another run may have removed it since it was listed.
      const usedMs = await stat(path).then(
        ({ mtimeMs }) => mtimeMs,
        () => Infinity,
      );
      if (Date.now() - usedMs > KEPT_FOR_MS) await rm(path, { force: true });
    }
  }

  /** A missing or damaged entry gives `undefined`: gzip carries a checksum. */
  async read(key: string): Promise<Geofence | undefined> {
    try {
      const geofence = JSON.parse(gunzipSync(await readFile(this.pathOf(key))).toString());
      await utimes(this.pathOf(key), new Date(), new Date());
      return geofence;
    } catch {
      return undefined;
    }
  }

  /** Whether it was kept. A full or read-only disk costs only the reuse. */
  async write(key: string, geofence: Geofence): Promise<boolean> {
    const draft = `${this.pathOf(key)}.${randomUUID()}`;
    try {
      await writeFile(draft, gzipSync(JSON.stringify(geofence), { level: 1 }));
      await rename(draft, this.pathOf(key));
      return true;
    } catch {
      return false;
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.json.gz`);
  }
}
