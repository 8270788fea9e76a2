import { randomUUID } from 'node:crypto';
import type { Clock } from '../clock.js';
import type { Database } from './tables.js';

export const LEASE_MS = 30_000;

/** A name that one replica holds at a time. A holder that dies loses it within `LEASE_MS`. */
export class Lease {
  private readonly holder = randomUUID();
  private expiresMs = -Infinity;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly name: string,
  ) {}

  /** Takes or renews the lease. When true, it is ours for at least two thirds of `LEASE_MS`. */
  async hold(): Promise<boolean> {
    const nowMs = this.clock.nowMs();
    if (this.expiresMs - nowMs > (LEASE_MS * 2) / 3) return true;
    const claim = { holder: this.holder, expiresMs: nowMs + LEASE_MS };
    const won = await this.db
      .insertInto('leases')
      .values({ name: this.name, ...claim })
      .onConflict((conflict) =>
        conflict
          .column('name')
          .doUpdateSet(claim)
          .where((is) => is.or([is('leases.holder', '=', this.holder), is('leases.expiresMs', '<=', nowMs)])),
      )
      .returning('name')
      .executeTakeFirst();
    this.expiresMs = won ? claim.expiresMs : -Infinity;
    return won !== undefined;
  }

  async release(): Promise<void> {
    this.expiresMs = -Infinity;
    await this.db
      .deleteFrom('leases')
      .where('name', '=', this.name)
      .where('holder', '=', this.holder)
      .execute();
  }
}
