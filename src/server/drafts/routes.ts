import { z } from 'zod';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { exportQuery, FENCE_RESPONSES, sendFence, sendReport } from '../zones/files.js';
import type { StoredFence } from '../zones/revision.js';
import { differenceSchema, pageLimit, pageSize, revisionSchema } from '../zones/schemas.js';
import { CONDITIONS, propose, SCENARIO_BODY, SOLVE_REFUSALS } from '../zones/write-routes.js';
import { draftSchema } from './store.js';

const NOT_FOUND = { 404: { description: 'There is no such draft.' } };
const ONE_DRAFT = { params: z.object({ draftId: z.string() }), access: 'reader' } as const;

const listSchema = z.object({
  total: z.int(),
  next: z.string().optional().describe('What to give as `after` for the next page.'),
  drafts: z.array(draftSchema),
});

function addDecisionRoutes(context: ServerContext): void {
  const { route, drafts, solver, options, clock, log } = context;
  route({
    method: 'post',
    path: '/api/drafts',
    operationId: 'createDraft',
    summary: 'Solve a scenario, and keep its fence as a draft that fleets and UTM do not see',
    access: 'editor',
    query: z.object({ note: z.string().max(1000).optional().describe('A word to whoever approves it.') }),
    headers: CONDITIONS,
    rawBody: SCENARIO_BODY,
    responses: { 201: { description: 'The draft.', schema: draftSchema }, ...SOLVE_REFUSALS },
    async handle(call) {
      const solved = await solver.solve(call.bytes, call.signal);
      return propose(context, call, { id: solved.summary.id, solved }, call.query.note);
    },
  });

  route({
    ...ONE_DRAFT,
    method: 'post',
    path: '/api/drafts/{draftId}/approve',
    operationId: 'approveDraft',
    summary: 'Publish a draft',
    access: 'operator',
    responses: {
      200: { description: 'The new revision.', schema: revisionSchema },
      403: { description: "The server requires approval by another token than the author's." },
      409: { description: 'The zone was edited after the draft was made.' },
      ...NOT_FOUND,
    },
    async handle({ params: { draftId }, caller, signal }) {
      const approver = String(caller?.name);
      const draft = await drafts.get(draftId);
      if (options.requireApproval && draft.author === approver) {
        throw new HttpError(403, `"${approver}" made this draft, so another operator must approve it.`);
      }
      const fence = await drafts.fence(draftId);
      // A schedule that has waited until it is due would be published nearly spent.
      const due = (fence?.extendAtMs ?? Infinity) <= clock.nowMs();
      const solved = fence && (await (due ? solver.extend(fence, signal) : solver.reread(fence, signal)));
      const { created: _, ...revision } = await drafts.publish(draft, solved, approver);
      log.info(
        { zone: draft.zoneId, revision: revision.revision, author: draft.author, approver },
        'approved a draft',
      );
      return revision;
    },
  });

  route({
    ...ONE_DRAFT,
    method: 'delete',
    path: '/api/drafts/{draftId}',
    operationId: 'discardDraft',
    summary: 'Discard a draft, as its author or an operator',
    access: 'editor',
    responses: { 204: { description: 'It is gone.' }, ...NOT_FOUND },
    async handle({ params: { draftId }, caller, response }) {
      const { author } = await drafts.get(draftId);
      if (caller?.role !== 'operator' && caller?.name !== author) {
        throw new HttpError(403, `Only "${author}" or an operator may discard this draft.`);
      }
      await drafts.discard(draftId);
      response.status(204).end();
    },
  });
}

function addViewRoutes(context: ServerContext): void {
  const { route, drafts, zones, solver } = context;
  async function fenceOf(draftId: string): Promise<StoredFence> {
    const fence = await drafts.fence(draftId);
    if (fence === undefined) throw new HttpError(404, 'This draft deletes its zone, so it has no fence.');
    return fence;
  }

  route({
    method: 'get',
    path: '/api/drafts',
    operationId: 'listDrafts',
    summary: 'The drafts that wait for a decision',
    access: 'reader',
    query: z.object({
      zoneId: z.string().optional().describe('Only the drafts of this zone.'),
      after: z.string().optional().describe('The `next` of the page before.'),
      limit: pageLimit,
    }),
    responses: { 200: { description: 'The drafts, the oldest first.', schema: listSchema } },
    async handle({ query: { zoneId, after, limit } }): Promise<z.infer<typeof listSchema>> {
      const found = await drafts.list({ zoneId, after, limit: pageSize(limit) + 1 });
      const page = found.slice(0, pageSize(limit));
      const next = found.length > page.length ? page.at(-1)?.draftId : undefined;
      return { total: await drafts.count(zoneId), next, drafts: page };
    },
  });

  route({
    ...ONE_DRAFT,
    method: 'get',
    path: '/api/drafts/{draftId}',
    operationId: 'getDraft',
    summary: 'One draft',
    responses: { 200: { description: 'The draft.', schema: draftSchema }, ...NOT_FOUND },
    handle: ({ params }) => drafts.get(params.draftId),
  });

  route({
    ...ONE_DRAFT,
    method: 'get',
    path: '/api/drafts/{draftId}/fence',
    operationId: 'getDraftFence',
    summary: "A draft's fence, in any format",
    query: exportQuery,
    responses: { ...FENCE_RESPONSES, ...NOT_FOUND },
    handle: (call) => sendFence(context, call, () => fenceOf(call.params.draftId)),
  });

  route({
    ...ONE_DRAFT,
    method: 'get',
    path: '/api/drafts/{draftId}/scenario',
    operationId: 'getDraftScenario',
    summary: 'The scenario that a draft was solved from',
    responses: { 200: { description: 'The scenario.', mediaTypes: ['application/json'] }, ...NOT_FOUND },
    handle: async ({ params, response }) =>
      void response.type('json').send((await fenceOf(params.draftId)).scenario),
  });

  route({
    ...ONE_DRAFT,
    method: 'get',
    path: '/api/drafts/{draftId}/report',
    operationId: 'getDraftReport',
    summary: "The evidence that a draft's fence protects its station",
    responses: { 200: { description: 'A page.', mediaTypes: ['text/html'] }, ...NOT_FOUND },
    handle: async (call) => sendReport(context, call, await fenceOf(call.params.draftId)),
  });

  route({
    ...ONE_DRAFT,
    method: 'get',
    path: '/api/drafts/{draftId}/difference',
    operationId: 'compareDraft',
    summary: 'What a draft would change in the published fence',
    responses: { 200: { description: 'The difference.', schema: differenceSchema }, ...NOT_FOUND },
    async handle({ params: { draftId }, signal }) {
      const { zoneId } = await drafts.get(draftId);
      return solver.compare(await zones.read(zoneId), await drafts.fence(draftId), signal);
    },
  });
}

export function addDraftRoutes(context: ServerContext): void {
  addViewRoutes(context);
  addDecisionRoutes(context);
  context.metrics.gauge('drafts', 'Drafts that wait for a decision.', () => context.drafts.count());
}
