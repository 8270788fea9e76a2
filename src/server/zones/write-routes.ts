import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { scenarioSchema } from '../../input/scenario/schema.js';
import type { ServerContext } from '../context.js';
import { draftSchema, type ZoneDraft } from '../drafts/store.js';
import { HttpError } from '../http/problem.js';
import type { RouteCall } from '../http/route.js';
import { preconditionOf } from './conditions.js';
import type { Revision } from './revision.js';
import { entrySchema, NOT_FOUND, noSuchZone, zoneParams } from './schemas.js';
import type { Committed, Write } from './writer.js';

type AnyCall = RouteCall<unknown, unknown, unknown>;
type ZoneEdit = Pick<Write, 'id' | 'solved' | 'restoredFrom'>;

const IF_MATCH = { 'If-Match': 'Write only if the zone still has this ETag.' };
export const CONDITIONS = { ...IF_MATCH, 'If-None-Match': 'With `*`, write only if there is no such zone.' };
export const SCENARIO_BODY = { mediaTypes: ['application/json', 'application/yaml'], schema: scenarioSchema };
const STALE = { 412: { description: 'The condition does not hold.' } };
const NEEDS_DRAFT = { 403: { description: 'The token or the server allows only a draft.' } };
export const SOLVE_REFUSALS = {
  413: { description: 'The body is too large.' },
  422: { description: 'The scenario is at fault, or costs too much to solve.' },
  429: { description: 'Too many solves are waiting.' },
};

const draftQuery = z.object({
  draft: z.enum(['true', 'false']).optional().describe('Make a draft of the change, and publish nothing.'),
});

/** Refuses a caller who may not publish a change unreviewed. `how` says how to make a draft of it. */
export function requirePublisher({ options }: ServerContext, { role }: AnyCall, how: string): void {
  if (role === 'operator' && !options.requireApproval) return;
  const reason = options.requireApproval ? 'This server requires approval' : 'Only an operator may publish';
  throw new HttpError(403, `${reason}, so make a draft: ${how}.`);
}

/** The request's conditions, and that there is something to delete. */
const checkOf =
  ({ request }: AnyCall, { id, solved }: ZoneEdit) =>
  (current: Revision | undefined): void => {
    preconditionOf(request)(current);
    if (solved === undefined && current === undefined) throw noSuchZone(id);
  };

/** The path at which a client finds a resource. Behind a proxy it starts with the path of the public URL. */
const pathOf = ({ baseUrl }: AnyCall, path: string): string => new URL(baseUrl + path).pathname;

export async function propose(
  context: ServerContext,
  call: AnyCall,
  change: ZoneEdit,
  note?: string,
): Promise<ZoneDraft> {
  const check = async (): Promise<void> => checkOf(call, change)(await context.zones.current(change.id));
  const draft = await context.drafts.create(
    { ...change, author: String(call.caller?.name) },
    { note, check },
  );
  call.response.status(201).location(pathOf(call, `/api/drafts/${draft.draftId}`));
  return draft;
}

async function publish({ zones }: ServerContext, call: AnyCall, change: ZoneEdit): Promise<Committed> {
  const write = { ...change, author: call.caller?.name, precondition: checkOf(call, change) };
  const [made] = await zones.commit([{ ...write, cause: 'request' }]);
  call.response.set('Beamfence-Revision', String(made.revision));
  if (made.zone) call.response.set('ETag', made.etag);
  if (made.created) call.response.status(201).location(pathOf(call, `/api/zones/${change.id}`));
  return made;
}

export function addWriteRoutes(context: ServerContext): void {
  const { route, zones, solver } = context;
  route({
    method: 'put',
    path: '/api/zones/{id}',
    operationId: 'putZone',
    summary: 'Solve a scenario, and publish its fence as a new revision',
    description:
      'A `path` in the scenario must name an entry of its own `files`, never a file on the server.',
    access: 'operator',
    params: zoneParams,
    headers: CONDITIONS,
    rawBody: SCENARIO_BODY,
    responses: {
      200: { description: 'The zone was replaced.', schema: entrySchema },
      201: { description: 'The zone was created.', schema: entrySchema },
      ...NEEDS_DRAFT,
      ...STALE,
      ...SOLVE_REFUSALS,
    },
    async handle(call) {
      const { id } = call.params;
      requirePublisher(context, call, 'send the scenario to POST /api/drafts');
      // This only spares a solve. The check that counts is the one in the write.
      preconditionOf(call.request)(await zones.current(id));
      const solved = await solver.solve(call.bytes, call.signal);
      if (solved.summary.id !== id) {
        throw new InputError({
          place: 'id',
          reason: `found "${solved.summary.id}"; expected "${id}", as in the URL`,
        });
      }
      return (await publish(context, call, { id, solved })).zone;
    },
  });

  route({
    method: 'delete',
    path: '/api/zones/{id}',
    operationId: 'deleteZone',
    summary: 'Withdraw a zone, and keep its history',
    access: 'editor',
    params: zoneParams,
    query: draftQuery,
    headers: IF_MATCH,
    responses: {
      201: { description: 'The draft.', schema: draftSchema },
      204: { description: 'The zone was deleted.' },
      404: NOT_FOUND,
      ...NEEDS_DRAFT,
      ...STALE,
    },
    async handle(call) {
      if (call.query.draft === 'true') return propose(context, call, call.params);
      requirePublisher(context, call, 'add draft=true');
      await publish(context, call, call.params);
      return void call.response.status(204).end();
    },
  });

  route({
    method: 'post',
    path: '/api/zones/{id}/restore',
    operationId: 'restoreZone',
    summary: "Publish an earlier revision's fence again, as a new revision",
    description:
      'The fence is the very same, unless it follows passes: then it is solved again for the present.',
    access: 'editor',
    params: zoneParams,
    query: draftQuery,
    headers: IF_MATCH,
    body: z.strictObject({ revision: z.int().min(1) }),
    responses: {
      200: { description: 'The zone was replaced.', schema: entrySchema },
      201: {
        description: 'The deleted zone is back; or the draft.',
        schema: z.union([entrySchema, draftSchema]),
      },
      404: NOT_FOUND,
      ...NEEDS_DRAFT,
      ...STALE,
    },
    async handle(call) {
      const [{ id }, { revision }, asDraft] = [call.params, call.body, call.query.draft === 'true'];
      if (!asDraft) requirePublisher(context, call, 'add draft=true');
      const earlier = await zones.read(id, revision);
      if (earlier === undefined) throw noSuchZone(id, revision);
      const change = { id, solved: await solver.restore(earlier, call.signal), restoredFrom: revision };
      return asDraft ? propose(context, call, change) : (await publish(context, call, change)).zone;
    },
  });
}
