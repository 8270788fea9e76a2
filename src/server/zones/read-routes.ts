import type { ServerContext } from '../context.js';
import type { RouteCall } from '../http/route.js';
import { isUnchanged } from './conditions.js';
import { exportQuery, FENCE_RESPONSES, sendFence, sendReport } from './files.js';
import type { StoredZone } from './revision.js';
import { NOT_FOUND, noSuchZone, revisionQuery, zoneParams } from './schemas.js';

type ZoneCall = RouteCall<{ id: string }, { revision?: number }, unknown>;

const CONDITIONAL = {
  headers: { 'If-None-Match': 'Answer 304 if the zone still has this ETag.' },
  responses: { 304: { description: 'The zone has not changed.' }, 404: NOT_FOUND },
};
const fenceQuery = revisionQuery.extend(exportQuery.shape);

export function addReadRoutes(context: ServerContext): void {
  const { route, zones } = context;
  /** Gives nothing if the client already has this revision, and has been told so. */
  async function readZone(call: ZoneCall): Promise<StoredZone | undefined> {
    const { params, query, request, response } = call;
    if (!call.mayReadPrivate && query.revision !== undefined) {
      // An earlier fence is history.
      if (query.revision !== (await zones.current(params.id))?.revision) call.requireReader();
    }
    const zone = await zones.read(params.id, query.revision);
    if (zone === undefined) throw noSuchZone(params.id, query.revision);
    response.set('Beamfence-Revision', String(zone.revision));
    if (request.method === 'POST') return zone;
    response.set('ETag', zone.etag);
    if (!isUnchanged(request, zone.etag)) return zone;
    response.status(304).end();
    return undefined;
  }

  route({
    method: 'get',
    path: '/api/zones/{id}',
    operationId: 'getZone',
    summary: "A zone's fence, in any format",
    params: zoneParams,
    query: fenceQuery,
    headers: CONDITIONAL.headers,
    responses: { ...FENCE_RESPONSES, ...CONDITIONAL.responses },
    handle: (call) => sendFence(context, call, () => readZone(call)),
  });

  route({
    method: 'post',
    path: '/api/zones/{id}/export',
    operationId: 'exportZone',
    summary: "A zone's fence, added to a file of your own",
    access: 'costly',
    params: zoneParams,
    query: fenceQuery,
    rawBody: { mediaTypes: ['application/octet-stream'] },
    responses: { ...FENCE_RESPONSES, 404: NOT_FOUND },
    handle: (call) => sendFence(context, call, () => readZone(call)),
  });

  route({
    method: 'get',
    path: '/api/zones/{id}/scenario',
    operationId: 'getScenario',
    summary: 'The scenario that a zone was solved from, with its files inlined',
    private: true,
    params: zoneParams,
    query: revisionQuery,
    headers: CONDITIONAL.headers,
    responses: {
      200: { description: 'The scenario.', mediaTypes: ['application/json'] },
      ...CONDITIONAL.responses,
    },
    async handle(call) {
      const zone = await readZone(call);
      if (zone) call.response.type('json').send(zone.scenario);
    },
  });

  route({
    method: 'get',
    path: '/api/zones/{id}/report',
    operationId: 'getReport',
    summary: 'The evidence that a fence protects its station',
    access: 'costly',
    private: true,
    params: zoneParams,
    query: revisionQuery,
    headers: CONDITIONAL.headers,
    responses: { 200: { description: 'A page.', mediaTypes: ['text/html'] }, ...CONDITIONAL.responses },
    async handle(call) {
      const zone = await readZone(call);
      if (zone) await sendReport(context, call, zone);
    },
  });
}
