import { z } from 'zod';
import { blankStatus, type Status, statusSchema } from '../../publish/f3548/status.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { NEVER_MS, REVIEW_MS } from './publisher.js';
import { withUtmTables } from './store.js';

/** The state of one zone, or of all. A deleted zone is listed until nothing of it is left at the DSS. */
export async function readStatuses(
  { db, clock }: ServerContext,
  sending: boolean,
  id?: string,
): Promise<Status[]> {
  const rows = await withUtmTables(db)
    .selectFrom('zones')
    .leftJoin('publications', 'publications.zoneId', 'zones.id')
    .select(['zones.id', 'zones.revision', 'publications.revision as sentRevision', 'dueMs', 'status'])
    .where((is) => is.or([is('summary', 'is not', null), is('dueMs', '<', sending ? NEVER_MS : 0)]))
    .$if(id !== undefined, (query) => query.where('zones.id', '=', String(id)))
    .execute();
  return rows
    .map(({ id, revision, sentRevision, dueMs, status }): Status => {
      if (!sending || status === null) return blankStatus(id, sending ? 'pending' : 'off');
      const last: Status = JSON.parse(status);
      if (clock.nowMs() > Number(dueMs) + REVIEW_MS) {
        return { ...last, state: 'failing', error: 'no replica has looked at this zone since it was due' };
      }
      return sentRevision === revision ? last : { ...last, state: 'pending', error: undefined };
    })
    .sort((a, b) => (a.zoneId < b.zoneId ? -1 : 1));
}

export function addStateRoutes(context: ServerContext, sending: boolean): void {
  context.route({
    method: 'get',
    path: '/api/publications',
    operationId: 'listPublications',
    summary: 'How far each zone has got with its publication as F3548 constraints',
    responses: {
      200: { description: 'One entry a zone.', schema: z.object({ publications: z.array(statusSchema) }) },
    },
    handle: async () => ({ publications: await readStatuses(context, sending) }),
  });
  context.route({
    method: 'get',
    path: '/api/zones/{id}/publication',
    operationId: 'getPublication',
    summary: 'How far a zone has got with its publication as F3548 constraints',
    params: z.object({ id: z.string() }),
    responses: {
      200: { description: 'Its state.', schema: statusSchema },
      404: { description: 'No such zone.' },
    },
    async handle({ params }) {
      const [status] = await readStatuses(context, sending, params.id);
      if (!status) throw new HttpError(404, `There is no zone "${params.id}".`);
      return status;
    },
  });
}
