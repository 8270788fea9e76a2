import type { Expression, ExpressionBuilder } from 'kysely';
import type { Database, Tables } from '../store/tables.js';
import type { Head, ListedRevision, Revision } from './revision.js';
import { REVISION_COLUMNS } from './writer.js';

const PROVENANCE_COLUMNS = ['author', 'approver', 'restoredFrom'] as const;

export interface ChangePage {
  /** The latest revision of each zone that has changed, the oldest first. */
  changes: ListedRevision[];
  /** Where they bring the reader. */
  head: Head;
  more: boolean;
  /** The changes whose two stored summaries differ. They have no `zone`, since either may be the damaged one. */
  suspect: ListedRevision[];
}

/** The id that the store had at a revision. An earlier release wrote no provenance, and kept the id as it was. */
const storeIdAt = (
  from: Pick<ExpressionBuilder<Tables, never>, 'selectFrom'>,
  revision: number | Expression<number>,
) =>
  from
    .selectFrom('provenance as earlier')
    .select('earlier.store')
    .where('earlier.revision', '<=', revision)
    .orderBy('earlier.revision', 'desc')
    .limit(1);

/** The store's head at a revision, or nothing if it has not got so far. */
export async function headAt(db: Database, revision: number): Promise<Head | undefined> {
  const row = await db
    .selectFrom('store')
    .select((from) => storeIdAt(from, revision).as('id'))
    .where('revision', '>=', revision)
    .executeTakeFirst();
  return row && { id: String(row.id), revision };
}

/** Gives nothing if `since` is no part of the store's history. */
export async function readChanges(db: Database, since: Head, limit: number): Promise<ChangePage | undefined> {
  const rows = await db
    .selectFrom('zones')
    .innerJoin('revisions', 'revisions.revision', 'zones.revision')
    .leftJoin('provenance', 'provenance.revision', 'zones.revision')
    .select([...REVISION_COLUMNS, ...PROVENANCE_COLUMNS, 'zones.summary'])
    .select((from) => [
      storeIdAt(from, from.ref('zones.revision')).as('storeId'),
      from('zones.summary', 'is not distinct from', from.ref('revisions.summary')).as('agree'),
    ])
    .where('zones.revision', '>', since.revision)
    .orderBy('zones.revision')
    .limit(limit + 1)
    .execute();
  // This comes second, so that a failover between the two queries cannot join two histories.
  const start = await headAt(db, since.revision);
  if (start === undefined || (since.revision > 0 && start.id !== since.id)) return undefined;
  const page = rows.slice(0, limit);
  const last = page.at(-1);
  const changes = page.map(({ storeId: _, agree, ...row }) =>
    toListed(agree ? row : { ...row, summary: null }),
  );
  return {
    changes,
    suspect: changes.filter((_, index) => !page[index].agree),
    head: last ? { id: String(last.storeId), revision: last.revision } : start,
    more: rows.length > limit,
  };
}

/** A zone's revisions, the newest first. */
export async function readHistory(
  db: Database,
  id: string,
  before: number,
  limit: number,
): Promise<ListedRevision[]> {
  const rows = await db
    .selectFrom('revisions')
    .leftJoin('provenance', 'provenance.revision', 'revisions.revision')
    .select([...REVISION_COLUMNS, ...PROVENANCE_COLUMNS, 'summary'])
    .where('zoneId', '=', id)
    .where('revisions.revision', '<', before)
    .orderBy('revisions.revision', 'desc')
    .limit(limit)
    .execute();
  return rows.map(toListed);
}

type RevisionRow = Revision &
  Pick<Tables['provenance'], (typeof PROVENANCE_COLUMNS)[number]> & { summary: string | null };

const toListed = ({ summary, author, approver, restoredFrom, ...revision }: RevisionRow): ListedRevision => ({
  ...revision,
  ...(author !== null && { author }),
  ...(approver !== null && { approver }),
  ...(restoredFrom !== null && { restoredFrom }),
  ...(summary !== null && { zone: JSON.parse(summary) }),
});
