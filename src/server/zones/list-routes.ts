import { z } from 'zod';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { entrySchema, NOT_FOUND, noSuchZone, revisionSchema, wholeNumber, zoneParams } from './schemas.js';

const MAX_PER_PAGE = 1000;

const limit = wholeNumber(1)
  .optional()
  .describe(`Entries a page, up to ${MAX_PER_PAGE}, which is the default.`);
const pageSize = (asked = MAX_PER_PAGE): number => Math.min(asked, MAX_PER_PAGE);

const cursor = {
  store: z.string().describe('Names the database. Revisions of different stores cannot be compared.'),
  revision: z.int().describe('What to give as `since` to /api/changes next.'),
};
const listSchema = z.object({ ...cursor, zones: z.array(entrySchema) });
const changesSchema = z.object({ ...cursor, more: z.boolean(), changes: z.array(revisionSchema) });
const historySchema = z.object({ more: z.boolean(), revisions: z.array(revisionSchema) });

export function addListRoutes({ route, zones }: ServerContext): void {
  route({
    method: 'get',
    path: '/api/zones',
    operationId: 'listZones',
    summary: 'Every zone, without its prisms',
    responses: { 200: { description: 'The zones, in the order of their ids.', schema: listSchema } },
    async handle(): Promise<z.infer<typeof listSchema>> {
      // The head is read first: a write in between is then seen twice, and never missed.
      const { id, revision } = await zones.head();
      return { store: id, revision, zones: await zones.list() };
    },
  });

  route({
    method: 'get',
    path: '/api/changes',
    operationId: 'listChanges',
    summary: 'The zones that have changed since a revision',
    description: 'Each zone appears once, with its latest revision. While `more` is true, ask again at once.',
    query: z.object({
      since: wholeNumber(0)
        .optional()
        .describe('The `revision` of the last answer. By default 0: everything.'),
      store: z.string().optional().describe('The `store` of the last answer.'),
      limit,
    }),
    responses: {
      200: { description: 'The changes, the oldest first.', schema: changesSchema },
      410: { description: 'That revision is not of this store. Forget every zone, and start again from 0.' },
    },
    async handle({ query: { since = 0, store, limit } }): Promise<z.infer<typeof changesSchema>> {
      const head = await zones.head();
      if (since > head.revision || (store ?? head.id) !== head.id) {
        throw new HttpError(
          410,
          'That revision is not of this store. Forget every zone, and start again from 0.',
        );
      }
      const found = await zones.changesSince(since, pageSize(limit) + 1);
      const changes = found.slice(0, pageSize(limit));
      const revision = changes.at(-1)?.revision ?? since;
      return { store: head.id, revision, more: found.length > changes.length, changes };
    },
  });

  route({
    method: 'get',
    path: '/api/zones/{id}/revisions',
    operationId: 'listRevisions',
    summary: "A zone's history, which outlives the zone",
    params: zoneParams,
    query: z.object({ before: wholeNumber(1).optional().describe('Only revisions below this one.'), limit }),
    responses: {
      200: { description: 'The revisions, the newest first.', schema: historySchema },
      404: NOT_FOUND,
    },
    async handle({ params: { id }, query: { before, limit } }): Promise<z.infer<typeof historySchema>> {
      const found = await zones.history(id, before ?? Number.MAX_SAFE_INTEGER, pageSize(limit) + 1);
      if (found.length === 0 && before === undefined) throw noSuchZone(id);
      return { more: found.length > pageSize(limit), revisions: found.slice(0, pageSize(limit)) };
    },
  });
}
