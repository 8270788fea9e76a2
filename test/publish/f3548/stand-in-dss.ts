import { randomBytes, randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { sphereAreaM2 } from '../../formats/utm/sphere.js';
import { listen } from '../loopback.js';
import { answer, CLIENT_ID, CLIENT_SECRET, startTokenServer } from '../stand-in-auth.js';
import { s2Refusal } from './s2.js';
import { schemaErrors } from './schema.js';

export const USS_URL = 'https://uss.example/beamfence';
export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;

const ROUTE = /^\/dss\/v1\/constraint_references\/([^/]+)(?:\/([^/]+))?$/;
const UUID_V4 = /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/;

export const ringOf = ({ volume }) => volume.outline_polygon.vertices.map(({ lng, lat }) => [lng, lat]);
export const msOf = (time) => Date.parse(time.value);
const spanOf = (extents) => [
  Math.min(...extents.map((extent) => msOf(extent.time_start))),
  Math.max(...extents.map((extent) => msOf(extent.time_end))),
];
const failed = (checks) => Object.keys(checks).filter((name) => checks[name]);

/** Why the InterUSS DSS would answer 400. */
export const refusals = (id, { extents, uss_base_url }, nowMs) =>
  failed({
    'id is not a version 4 UUID': !UUID_V4.test(id),
    'base URL is not https': !uss_base_url.startsWith('https://'),
    'ends in the past': spanOf(extents)[1] < nowMs,
    'starts after it ends': extents.some((extent) => !(msOf(extent.time_start) <= msOf(extent.time_end))),
    'floor above top': extents.some(
      ({ volume }) => volume.altitude_lower.value > volume.altitude_upper.value,
    ),
    ...Object.fromEntries(
      extents.flatMap((extent) => s2Refusal(ringOf(extent)) ?? []).map((name) => [name, true]),
    ),
  });

/** What the standard forbids, though that DSS lets it pass. */
export function breaches({ extents }, nowMs, previous?) {
  const [startMs, endMs] = spanOf(extents);
  const announcedMs = previous ? msOf(previous.time_start) : Infinity;
  return failed({
    'over 1,000 vertices': extents.flatMap(ringOf).length > 1000,
    'over 10,000 km²': extents.reduce((sum, extent) => sum + sphereAreaM2(ringOf(extent)), 0) > 10_000e6,
    'over 24 hours': endMs - startMs > 24 * HOUR_MS,
    'over 56 days ahead': endMs - nowMs > 56 * 24 * HOUR_MS,
    'under 10 minutes of notice': startMs < Math.min(announcedMs, nowMs + 10 * MINUTE_MS),
  });
}

/**
 * A DSS, a token server and one subscriber, all on loopback. `fault(request)` may answer with a status to fail
 * with, `'lose-request'`, or `'lose-reply'`. Whatever the client does wrong is added to `faults`.
 */
export async function startUtm({ nowMs = Date.now } = {}) {
  const auth = await startTokenServer(nowMs);
  const subscription = { subscription_id: randomUUID(), notification_index: 0 };
  const utm = {
    auth,
    /** By id: `{reference, extents}`. */
    constraints: new Map(),
    /** By id: the constraint as the subscriber last heard of it. */
    heard: new Map(),
    /** Such as `create 201`. */
    log: [],
    faults: [],
    fault: (_request) => undefined,
    subscriberFault: () => undefined,
    subscriberUrls: [],
    inForce: (timeMs = nowMs()) =>
      [...utm.constraints.values()]
        .flatMap(({ extents }) => extents)
        .filter((extent) => msOf(extent.time_start) <= timeMs && timeMs < msOf(extent.time_end)),
    /** As if another copy of the manager had written each constraint. */
    changeOvns() {
      for (const { reference } of utm.constraints.values()) reference.ovn = newOvn();
    },
  };

  function change(status, reference) {
    subscription.notification_index++;
    const subscribers = utm.subscriberUrls.map((url) => ({
      uss_base_url: url,
      subscriptions: [subscription],
    }));
    const body = { constraint_reference: reference, subscribers };
    utm.faults.push(...schemaErrors('ChangeConstraintReferenceResponse', body));
    return [status, body];
  }

  function act({ method, id, ovn, body, manager }) {
    const held = utm.constraints.get(id)?.reference;
    if (method !== 'PUT' && !held) return [404, { message: 'not found' }];
    if (method === 'GET') return [200, { constraint_reference: held }];
    if (method === 'PUT') {
      const [refusal] = refusals(id, body, nowMs());
      utm.faults.push(...schemaErrors('PutConstraintReferenceParameters', body));
      if (refusal) utm.faults.push(refusal);
      if (refusal) return [400, { message: refusal }];
    }
    if (held && held.manager !== manager) return [403, { message: 'not the manager' }];
    if (held?.ovn !== ovn) return [409, { message: 'wrong OVN' }];
    if (method === 'DELETE') {
      utm.constraints.delete(id);
      return change(200, held);
    }
    utm.faults.push(...breaches(body, nowMs(), held));
    const [time_start, time_end] = spanOf(body.extents).map((ms) => ({
      value: new Date(ms).toISOString(),
      format: 'RFC3339',
    }));
    const version = (held?.version ?? 0) + 1;
    const { uss_base_url, extents } = body;
    const reference = {
      id,
      manager,
      uss_availability: 'Unknown',
      version,
      ovn: newOvn(),
      time_start,
      time_end,
      uss_base_url,
    };
    utm.constraints.set(id, { reference, extents });
    return change(held ? 200 : 201, reference);
  }

  const dss = await listen(async (request, response) => {
    const { method } = request;
    const [, id, ovn] = ROUTE.exec(request.url);
    const body = JSON.parse((await text(request)) || 'null');
    const claims = await auth.verify(request, '127.0.0.1');
    const kind = { GET: 'read', DELETE: 'delete', PUT: ovn ? 'update' : 'create' }[method];
    const fault = claims && (await utm.fault({ kind, id }));
    if (fault === 'lose-request') return request.socket.destroy();
    let reply = [401, { message: `bad token ${request.headers.authorization}` }];
    if (typeof fault === 'number')
      reply = [fault, { error_message: `failed for ${request.headers.authorization}` }];
    else if (claims?.scope === 'utm.constraint_management')
      reply = act({ method, id, ovn, body, manager: claims.sub });
    else if (claims) reply = [403, { message: 'wrong scope' }];
    utm.log.push(`${kind} ${reply[0]}`);
    if (fault === 'lose-reply') request.socket.destroy();
    else answer(response, ...reply);
  });

  // Another name for loopback, so that it needs a token of its own.
  const subscriber = await listen(async (request, response) => {
    const body = JSON.parse(await text(request));
    const claims = await auth.verify(request, 'localhost');
    const status = claims ? utm.subscriberFault() : 401;
    if (status) return answer(response, status, { message: 'not now' });
    const { constraint_id: id, constraint, subscriptions } = body;
    utm.faults.push(
      ...schemaErrors('PutConstraintDetailsParameters', body),
      ...failed({
        'wrong path': request.url !== '/uss/v1/constraints',
        'wrong scope': claims.scope !== 'utm.constraint_management',
        'subscription not echoed': subscriptions[0].subscription_id !== subscription.subscription_id,
        'no OVN': constraint && !constraint.reference.ovn,
        'older version': constraint?.reference.version < utm.heard.get(id)?.reference.version,
      }),
    );
    if (constraint) utm.heard.set(id, constraint);
    else utm.heard.delete(id);
    response.writeHead(204).end();
  }, 'localhost');
  utm.subscriberUrls.push(subscriber.url);

  const settings = {
    dssUrl: dss.url,
    ussUrl: USS_URL,
    tokenUrl: auth.tokenUrl,
    jwksUrl: auth.jwksUrl,
    clientId: CLIENT_ID,
    clientSecret: CLIENT_SECRET,
    allowHosts: 'localhost',
  };
  return Object.assign(utm, { settings });
}

const newOvn = () => `${randomBytes(32).toString('base64url')}_`;
