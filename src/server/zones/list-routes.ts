import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { sendTexts } from '../http/stream.js';
import { bboxSchema, makeFilter } from '../ogc/filter.js';
import { headAt } from './history.js';
import {
  differenceSchema,
  entrySchema,
  NOT_FOUND,
  noSuchZone,
  pageLimit,
  pageSize,
  revisionSchema,
  wholeNumber,
  zoneParams,
} from './schemas.js';
import { meetsBox, searchFor } from './select.js';

const LOST = "That revision is no part of this store's history. Forget every zone, and start again from 0.";

const cursor = {
  store: z.string().describe('Names the history that led to `revision`. It may differ in each answer.'),
  revision: z.int().describe('What to give as `since` to /api/changes next.'),
};
const listSchema = z.object({
  ...cursor,
  total: z.int().describe('How many zones match, on all pages.'),
  next: z.string().optional().describe('What to give as `after` for the next page.'),
  zones: z.array(entrySchema),
});
const changesSchema = z.object({ ...cursor, more: z.boolean(), changes: z.array(revisionSchema) });
const historySchema = z.object({ more: z.boolean(), revisions: z.array(revisionSchema) });

type ZoneList = z.infer<typeof listSchema>;

const ZONES_A_PART = 200;

/** A register's whole list is tens of megabytes, and checks would wait while it was written in one piece. */
async function* inParts({ zones, ...rest }: ZoneList): AsyncGenerator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"zones":[`;
  for (let first = 0; first < zones.length; first += ZONES_A_PART) {
    yield (first > 0 ? ',' : '') + JSON.stringify(zones.slice(first, first + ZONES_A_PART)).slice(1, -1);
    await nextTurn();
  }
  yield ']}';
}

export function addListRoutes({ route, zones, solver, db }: ServerContext): void {
  route({
    method: 'get',
    path: '/api/zones',
    operationId: 'listZones',
    summary: 'The zones, without their prisms',
    query: z.object({
      q: z
        .string()
        .max(200)
        .optional()
        .describe('Only zones with all these words in their id, name or country.'),
      bbox: bboxSchema.optional().describe('Only zones whose fence or range may meet west,south,east,north.'),
      after: z.string().optional().describe('The `next` of the page before.'),
      limit: wholeNumber(1).optional().describe('Zones a page. By default, all of them.'),
    }),
    responses: { 200: { description: 'The zones, in the order of their ids.', schema: listSchema } },
    async handle({
      query: { q, bbox, after = '', limit },
      charge,
      response,
      signal,
    }): Promise<ZoneList | undefined> {
      const [{ head, entries }, errors] = await Promise.all([zones.snapshot(), zones.extensionErrors()]);
      const { boxes } = makeFilter(bbox);
      const inBox = bbox ? entries.filter((zone) => meetsBox(zone, boxes)) : entries;
      const found = q ? inBox.filter(searchFor(q)) : inBox;
      const rest = found.filter(({ id }) => id > after);
      const page = rest.slice(0, limit);
      const list = {
        store: head.id,
        revision: head.revision,
        total: found.length,
        next: rest.length > page.length ? page.at(-1)?.id : undefined,
        zones: page.map((zone) =>
          errors.has(zone.id) ? { ...zone, extensionError: errors.get(zone.id) } : zone,
        ),
      };
      if (page.length <= pageSize()) return list;
      await charge();
      return void (await sendTexts(response.type('json'), inParts(list), signal));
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
      limit: pageLimit,
    }),
    responses: {
      200: { description: 'The changes, the oldest first.', schema: changesSchema },
      410: { description: LOST },
    },
    async handle({
      query: { since = 0, store, limit },
      mayReadPrivate,
    }): Promise<z.infer<typeof changesSchema>> {
      // Every history starts at 0, but a client of another database may have been pointed here by mistake.
      if (since === 0 && store !== undefined) {
        const own = [await headAt(db, 0), await zones.head()];
        if (!own.some((head) => head?.id === store)) throw new HttpError(410, LOST);
      }
      // A client that gives no `store` is taken at its word.
      const id = store ?? (await headAt(db, since))?.id ?? '';
      const page = await zones.changesSince({ id, revision: since }, pageSize(limit));
      if (page === undefined) throw new HttpError(410, LOST);
      const changes = mayReadPrivate
        ? page.changes
        : page.changes.map((change) => ({
            ...change,
            author: undefined,
            approver: undefined,
            restoredFrom: undefined,
          }));
      return { store: page.head.id, revision: page.head.revision, more: page.more, changes };
    },
  });

  route({
    method: 'get',
    path: '/api/zones/{id}/revisions',
    operationId: 'listRevisions',
    summary: "A zone's history, which outlives the zone",
    private: true,
    params: zoneParams,
    query: z.object({
      before: wholeNumber(1).optional().describe('Only revisions below this one.'),
      limit: pageLimit,
    }),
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

  route({
    method: 'get',
    path: '/api/zones/{id}/difference',
    operationId: 'compareRevisions',
    summary: 'What changed between two revisions of a zone',
    access: 'costly',
    private: true,
    params: zoneParams,
    query: z.object({
      from: wholeNumber(1).describe('The earlier revision.'),
      to: wholeNumber(1).optional().describe('The later revision. By default, the zone as it is.'),
    }),
    responses: { 200: { description: 'The difference.', schema: differenceSchema }, 404: NOT_FOUND },
    async handle({ params: { id }, query: { from, to }, signal }) {
      // A deletion is a revision too, and compares as no fence at all.
      for (const revision of to === undefined ? [from] : [from, to]) {
        if ((await zones.history(id, revision + 1, 1))[0]?.revision !== revision)
          throw noSuchZone(id, revision);
      }
      return solver.compare(await zones.read(id, from), await zones.read(id, to), signal);
    },
  });
}
