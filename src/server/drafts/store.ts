import { v7 as timeOrderedUuid } from 'uuid';
import { z } from 'zod';
import type { Clock } from '../clock.js';
import { HttpError } from '../http/problem.js';
import type { Database } from '../store/tables.js';
import { StoreUnavailable } from '../store/unavailable.js';
import { digestOfFence, type StoredFence } from '../zones/revision.js';
import { type StorableGeofence, summarySchema } from '../zones/solved.js';
import type { ZoneStore } from '../zones/store.js';
import type { Committed, Write } from '../zones/writer.js';

export const draftSchema = z.object({
  draftId: z.string(),
  zoneId: z.string(),
  action: z.enum(['put', 'delete']),
  author: z.string(),
  time: z.string(),
  note: z.string().optional(),
  restoredFrom: z.int().optional(),
  outdated: z.boolean().describe('The zone was edited after the draft was made, so it cannot be approved.'),
  zone: summarySchema.optional().describe('Absent for a deletion.'),
});

export type ZoneDraft = z.infer<typeof draftSchema>;

export const noSuchDraft = (): HttpError =>
  new HttpError(404, 'There is no such draft. It may have been approved or discarded.');

/** The extension of a pass schedule is no edit: nobody decided anything. */
const edits = (db: Database) =>
  db
    .selectFrom('revisions')
    .select('etag')
    .where('cause', '!=', 'schedule')
    .orderBy('revision', 'desc')
    .limit(1);

const lastEditOf = async (db: Database, zoneId: string): Promise<string | null> =>
  (await edits(db).where('zoneId', '=', zoneId).executeTakeFirst())?.etag ?? null;

/** Changes that fleets and UTM do not see. A draft never changes, so what is approved is what was looked at. */
export class Drafts {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly zones: ZoneStore,
  ) {}

  /** `check` may refuse. It is called once the draft's base is fixed, so an edit cannot slip in unseen. */
  async create(
    {
      id: zoneId,
      solved,
      author,
      restoredFrom,
    }: Pick<Write, 'id' | 'solved' | 'restoredFrom'> & { author: string },
    { note, check }: { note?: string; check?(): Promise<void> } = {},
  ): Promise<ZoneDraft> {
    const baseEtag = await lastEditOf(this.db, zoneId);
    await check?.();
    const nowMs = this.clock.nowMs();
    const { scenario, geojson, folder, extendAtMs, summary } = solved ?? {};
    const row = {
      id: timeOrderedUuid(),
      zoneId,
      author,
      time: new Date(nowMs).toISOString(),
      note,
      restoredFrom,
    };
    const fence = { scenario, geojson, folder, extendAtMs, summary: summary && JSON.stringify(summary) };
    await this.db
      .insertInto('drafts')
      .values({ ...row, ...fence, baseEtag, digest: digestOfFence(solved) })
      .execute();
    const { id: draftId, ...rest } = row;
    return { draftId, ...rest, action: solved ? 'put' : 'delete', outdated: false, zone: summary };
  }

  /** The oldest first. */
  async list({
    draftId,
    zoneId,
    after = '',
    limit,
  }: {
    draftId?: string;
    zoneId?: string;
    after?: string;
    limit: number;
  }): Promise<ZoneDraft[]> {
    const rows = await this.db
      .selectFrom('drafts')
      .select(['id', 'zoneId', 'author', 'time', 'note', 'baseEtag', 'restoredFrom', 'summary'])
      .select(({ ref }) => edits(this.db).where('revisions.zoneId', '=', ref('drafts.zoneId')).as('lastEtag'))
      .$if(draftId !== undefined, (query) => query.where('id', '=', String(draftId)))
      .$if(zoneId !== undefined, (query) => query.where('zoneId', '=', String(zoneId)))
      .where('id', '>', after)
      .orderBy('id')
      .limit(limit)
      .execute();
    return rows.map(({ id, note, restoredFrom, baseEtag, lastEtag, summary, ...rest }) => ({
      draftId: id,
      ...rest,
      action: summary === null ? 'delete' : 'put',
      note: note ?? undefined,
      restoredFrom: restoredFrom ?? undefined,
      outdated: baseEtag !== lastEtag,
      zone: summary === null ? undefined : JSON.parse(summary),
    }));
  }

  async count(zoneId?: string): Promise<number> {
    const { count } = await this.db
      .selectFrom('drafts')
      .select(({ fn }) => fn.countAll<number>().as('count'))
      .$if(zoneId !== undefined, (query) => query.where('zoneId', '=', String(zoneId)))
      .executeTakeFirstOrThrow();
    return count;
  }

  async get(draftId: string): Promise<ZoneDraft> {
    const [draft] = await this.list({ draftId, limit: 1 });
    if (draft === undefined) throw noSuchDraft();
    return draft;
  }

  /** Nothing for a deletion. */
  async fence(draftId: string): Promise<(StoredFence & { extendAtMs?: number }) | undefined> {
    const row = await this.db.selectFrom('drafts').selectAll().where('id', '=', draftId).executeTakeFirst();
    if (row === undefined) throw noSuchDraft();
    const texts = { scenario: row.scenario ?? '', geojson: row.geojson ?? '' };
    if (row.digest !== digestOfFence(texts)) {
      throw new StoreUnavailable('The draft has changed in the database since it was made. Make it again.');
    }
    if (texts.geojson === '') return undefined;
    const [folder, extendAtMs] = [row.folder ?? undefined, row.extendAtMs ?? undefined];
    return { id: row.zoneId, etag: `"draft-${row.digest}"`, ...texts, folder, extendAtMs };
  }

  async discard(draftId: string): Promise<void> {
    await this.db.deleteFrom('drafts').where('id', '=', draftId).execute();
  }

  /** Publishes a draft and removes it, both or neither. */
  async publish(
    draft: ZoneDraft,
    solved: StorableGeofence | undefined,
    approver: string,
  ): Promise<Committed> {
    const { draftId, zoneId: id, author, restoredFrom } = draft;
    const precondition: Write['precondition'] = async (_current, _revision, transaction) => {
      const row = await transaction
        .deleteFrom('drafts')
        .where('id', '=', draftId)
        .returning('baseEtag')
        .executeTakeFirst();
      if (row === undefined) throw noSuchDraft();
      if (row.baseEtag !== (await lastEditOf(transaction, id))) {
        throw new HttpError(409, 'The zone was edited after this draft was made. Make a new draft from it.');
      }
    };
    return (
      await this.zones.commit([
        { id, solved, cause: 'request', author, approver, restoredFrom, precondition },
      ])
    )[0];
  }
}
