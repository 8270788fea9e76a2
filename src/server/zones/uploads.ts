import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { appendFile, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import type { Database } from '../store/tables.js';

/** A row is small enough to be written well within the database's deadline. */
const PART_BYTES = 2 ** 20;
const DIGEST_LENGTH = 32;
const UPLOAD_PATH = /upload-([0-9a-f]{32})/g;

export interface Upload {
  /** What a scenario gives as `airspace.terrainPath`. */
  terrainPath: string;
  name: string;
}

const toUpload = ({ digest, name }: { digest: string; name: string }): Upload => ({
  terrainPath: `upload-${digest}/${name}`,
  name,
});

/**
 * Terrain files that were sent over HTTP. They are in the database, so every replica and every backup has them.
 * A file's path holds its digest, so no upload can change the ground under a fence that is already published.
 */
export class Uploads {
  /** Where this replica keeps the files that its threads have needed. */
  private folder: Promise<string> | undefined;
  private copying: Promise<unknown> = Promise.resolve();

  constructor(private readonly db: Database) {}

  async add(fileName: string, bytes: Uint8Array): Promise<Upload> {
    const name = fileName.replace(/^\.|[^\w.+-]/g, '_');
    const digest = createHash('sha256')
      .update(`${name}/`)
      .update(bytes)
      .digest('hex')
      .slice(0, DIGEST_LENGTH);
    // The first part goes in last, and shows that the rest is there.
    for (let part = Math.ceil(bytes.length / PART_BYTES) - 1; part >= 0; part--) {
      const content = Buffer.from(bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES)).toString(
        'base64',
      );
      await this.db
        .insertInto('uploads')
        .values({ digest, part, name, content })
        .onConflict((conflict) => conflict.columns(['digest', 'part']).doUpdateSet({ content }))
        .execute();
      await nextTurn();
    }
    return toUpload({ digest, name });
  }

  async list(): Promise<Upload[]> {
    const rows = await this.db
      .selectFrom('uploads')
      .select(['digest', 'name'])
      .where('part', '=', 0)
      .execute();
    return rows.map(toUpload).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Copies the uploads that a scenario's text names to the disk, and gives the folder that holds them. */
  async provide(text: string): Promise<string | undefined> {
    const digests = new Set([...text.matchAll(UPLOAD_PATH)].map(([, digest]) => digest));
    if (digests.size === 0) return undefined;
    this.folder ??= mkdtemp(join(tmpdir(), 'beamfence-uploads-'));
    const folder = await this.folder;
    for (const digest of digests) {
      const copied = this.copying.then(() => this.copyOut(digest, folder));
      this.copying = copied.catch(() => undefined);
      await copied;
    }
    return folder;
  }

  async close(): Promise<void> {
    if (this.folder) await rm(await this.folder, { recursive: true, force: true });
  }

  private async copyOut(digest: string, folder: string): Promise<void> {
    const readPart = (part: number) =>
      this.db
        .selectFrom('uploads')
        .selectAll()
        .where('digest', '=', digest)
        .where('part', '=', part)
        .executeTakeFirst();
    const home = join(folder, `upload-${digest}`);
    if (existsSync(home)) return;
    let row = await readPart(0);
    if (row === undefined) return;
    const { name } = row;
    const partial = join(folder, 'partial');
    await rm(partial, { recursive: true, force: true });
    await mkdir(partial, { recursive: true });
    const hash = createHash('sha256').update(`${name}/`);
    for (; row; row = await readPart(row.part + 1)) {
      const bytes = Buffer.from(row.content, 'base64');
      hash.update(bytes);
      await appendFile(join(partial, name), bytes);
    }
    if (!hash.digest('hex').startsWith(digest)) {
      const reason = `${name} has changed in the database since it was uploaded; upload it again`;
      throw new InputError({ place: 'airspace.terrainPath', reason });
    }
    await rename(partial, home);
  }
}
