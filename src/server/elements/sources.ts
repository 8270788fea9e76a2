import { createHash } from 'node:crypto';
import type { Clock } from '../clock.js';
import type { Database, Tables } from '../store/tables.js';

export type SourceState = Tables['elementSources'];

export const sourceIdOf = (url: string): string =>
  createHash('sha256').update(url).digest('hex').slice(0, 16);

/** What is known of each URL that gives orbital elements. It is in the database, so a restart fetches nothing. */
export class ElementSources {
  /** The operator's URLs. What another URL once gave is not used. */
  urls: string[] = [];

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async states(): Promise<{ url: string; state?: SourceState }[]> {
    if (this.urls.length === 0) return [];
    const rows = await this.db.selectFrom('elementSources').selectAll().execute();
    return this.urls.map((url) => ({ url, state: rows.find(({ id }) => id === sourceIdOf(url)) }));
  }

  /** The last good answer of each source. */
  async contents(): Promise<string[]> {
    return (await this.states()).flatMap(({ state }) => state?.content ?? []);
  }

  /** Takes the one turn to ask a source, if it is due. The turn is spent even if this replica then dies. */
  async takeTurn(url: string, everyMs: number): Promise<boolean> {
    const triedMs = this.clock.nowMs();
    const taken = await this.db
      .insertInto('elementSources')
      .values({ id: sourceIdOf(url), triedMs, stopped: 0 })
      .onConflict((conflict) =>
        conflict
          .column('id')
          .doUpdateSet({ triedMs })
          .where('elementSources.stopped', '=', 0)
          .where('elementSources.triedMs', '<=', triedMs - everyMs),
      )
      .returning('id')
      .executeTakeFirst();
    return taken !== undefined;
  }

  async noteFailure(url: string, error: string, stop: boolean): Promise<void> {
    await this.db
      .updateTable('elementSources')
      .set({ error, stopped: Number(stop) })
      .where('id', '=', sourceIdOf(url))
      .execute();
  }

  /** New elements make every schedule that the server extends due at once. */
  async keep(url: string, content: string): Promise<void> {
    const [id, nowMs] = [sourceIdOf(url), this.clock.nowMs()];
    await this.db.transaction().execute(async (transaction) => {
      const before = await transaction
        .selectFrom('elementSources')
        .select('content')
        .where('id', '=', id)
        .executeTakeFirst();
      await transaction
        .updateTable('elementSources')
        .set({ content, fetchedMs: nowMs, error: null })
        .where('id', '=', id)
        .execute();
      if (before?.content === content) return;
      await transaction
        .updateTable('zones')
        .set({ extendAtMs: nowMs })
        .where('extendAtMs', '>', nowMs)
        .execute();
    });
  }

  async resume(): Promise<void> {
    await this.db.updateTable('elementSources').set({ stopped: 0 }).execute();
  }
}
