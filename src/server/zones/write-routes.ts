import { InputError } from '../../base/errors.js';
import { scenarioSchema } from '../../input/scenario/schema.js';
import type { ServerContext } from '../context.js';
import { preconditionOf } from './conditions.js';
import { entrySchema, NOT_FOUND, noSuchZone, zoneParams } from './schemas.js';

const IF_MATCH = { 'If-Match': 'Write only if the zone still has this ETag.' };
const STALE = { description: 'The condition does not hold.' };

export function addWriteRoutes({ route, zones, solver }: ServerContext): void {
  route({
    method: 'put',
    path: '/api/zones/{id}',
    operationId: 'putZone',
    summary: 'Solve a scenario, and store its fence as a new revision',
    description:
      'A `path` in the scenario must name an entry of its own `files`, never a file on the server.',
    access: 'operator',
    params: zoneParams,
    headers: { ...IF_MATCH, 'If-None-Match': 'With `*`, write only if there is no such zone.' },
    rawBody: { mediaTypes: ['application/json', 'application/yaml'], schema: scenarioSchema },
    responses: {
      200: { description: 'The zone was replaced.', schema: entrySchema },
      201: { description: 'The zone was created.', schema: entrySchema },
      412: STALE,
      413: { description: 'The body is too large.' },
      422: { description: 'The scenario is at fault, or costs too much to solve.' },
      429: { description: 'Too many solves are waiting.' },
    },
    async handle({ params: { id }, bytes, request, response, signal }) {
      const precondition = preconditionOf(request);
      // This only spares a solve. The check that counts is the one in the write.
      precondition(await zones.current(id));
      const solved = await solver.solve(bytes, signal);
      if (solved.summary.id !== id) {
        throw new InputError({
          place: 'id',
          reason: `found "${solved.summary.id}"; expected "${id}", as in the URL`,
        });
      }
      const { created, etag, zone } = await zones.put(solved, 'request', precondition);
      response.set('ETag', etag);
      if (created) response.status(201).location(`${request.baseUrl}/api/zones/${id}`);
      return zone;
    },
  });

  route({
    method: 'delete',
    path: '/api/zones/{id}',
    operationId: 'deleteZone',
    summary: 'Withdraw a zone, and keep its history',
    access: 'operator',
    params: zoneParams,
    headers: IF_MATCH,
    responses: { 204: { description: 'The zone was deleted.' }, 404: NOT_FOUND, 412: STALE },
    async handle({ params: { id }, request, response }) {
      const { revision } = await zones.delete(id, (current) => {
        preconditionOf(request)(current);
        if (current === undefined) throw noSuchZone(id);
      });
      response.status(204).set('Beamfence-Revision', String(revision)).end();
    },
  });
}
