import { randomBytes } from 'node:crypto';
import { statfs } from 'node:fs/promises';
import type { Database } from './tables.js';
import { StoreUnavailable } from './unavailable.js';

/** A success stands for this long, so that frequent probes cost little. */
const TRUSTED_MS = 1000;
/** After a refusal, a write the size of a large zone must succeed: a small one may fit where a zone does not. */
const LARGE_BYTES = 2 ** 19;
const MIN_FREE_BYTES = 16 * 2 ** 20;

/** Finds out whether the database takes writes, by making one. */
export class WriteProbe {
  private provedMs = -Infinity;
  private refused = false;

  /** @param path The SQLite file, whose disk can be looked at before a write fails. */
  constructor(private readonly path: string | undefined) {}

  noteRefusal(): void {
    this.refused = true;
  }

  async prove(db: Database): Promise<void> {
    if (!this.refused && performance.now() - this.provedMs < TRUSTED_MS) return;
    // Random text, since PostgreSQL compresses.
    const content = randomBytes(this.refused ? LARGE_BYTES : 8).toString('base64');
    await db
      .insertInto('probes')
      .values({ id: 0, content })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ content }))
      .execute();
    const disk = this.path === undefined ? undefined : await statfs(this.path).catch(() => undefined);
    if (disk && disk.blocks > 0 && disk.bavail * disk.bsize < MIN_FREE_BYTES) {
      throw new StoreUnavailable("The database's disk is full.");
    }
    this.refused = false;
    this.provedMs = performance.now();
  }
}
