import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { type Outbound, RefusedUrlError } from '../../publish/outbound.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import type { EventLog } from './event-log.js';
import { eventTypeSchema } from './events.js';
import { isoTime } from './positions.js';
import { fleetTables, type WebhookRow } from './tables.js';
import { newSecret } from './webhook-sender.js';

const MAX_WEBHOOKS = 100;

const typesSchema = z.array(eventTypeSchema).min(1).max(20).optional().describe('By default, all.');

const requestSchema = z.strictObject({
  url: z
    .string()
    .max(2000)
    .describe('An https URL at a public address, unless the operator allows its host.'),
  types: typesSchema,
  after: z.int().min(0).optional().describe('Start after this event. By default, start now.'),
});

const webhookSchema = z.object({
  id: z.string(),
  url: z.string(),
  types: typesSchema,
  state: z
    .enum(['active', 'retrying', 'gone'])
    .describe('`gone`: the receiver answered 410, and gets no more.'),
  deliveredId: z.int().describe('It has had every event of its types up to this one.'),
  failures: z.int().describe('Attempts that have failed in a row.'),
  lastError: z.string().optional(),
  retryAt: z.string().optional(),
  createdAt: z.string(),
});

function describe(row: WebhookRow): z.infer<typeof webhookSchema> {
  const { id, url, types, deliveredId, failures, dueMs } = row;
  return {
    id,
    url,
    types: types === null ? undefined : JSON.parse(types),
    state: dueMs === null ? 'gone' : failures > 0 ? 'retrying' : 'active',
    deliveredId,
    failures,
    lastError: row.lastError ?? undefined,
    retryAt: dueMs !== null && failures > 0 ? isoTime(dueMs) : undefined,
    createdAt: isoTime(row.createdMs),
  };
}

function checkUrl(outbound: Outbound, url: string): string {
  try {
    return outbound.check(url).href;
  } catch (error) {
    throw error instanceof RefusedUrlError ? new InputError({ place: 'url', reason: error.message }) : error;
  }
}

export function addWebhookRoutes(context: ServerContext, log: EventLog, outbound: Outbound): void {
  const db = fleetTables(context.db);
  const all = (): Promise<WebhookRow[]> =>
    db.selectFrom('webhooks').selectAll().orderBy('createdMs').orderBy('id').execute();

  context.route({
    method: 'post',
    path: '/api/webhooks',
    operationId: 'createWebhook',
    summary: 'Have events sent to a URL, in the Standard Webhooks format',
    access: 'fleet',
    body: requestSchema,
    maxBodyBytes: 16_384,
    responses: {
      201: {
        description: 'The signing secret is shown only here.',
        schema: webhookSchema.extend({ secret: z.string() }),
      },
    },
    async handle({ body, response }) {
      const url = checkUrl(outbound, body.url);
      if ((await all()).length >= MAX_WEBHOOKS) {
        throw new InputError({ reason: `there are already ${MAX_WEBHOOKS} webhooks; delete one first` });
      }
      const lastId = await log.lastId();
      const { after = lastId } = body;
      if (after > lastId)
        throw new InputError({ place: 'after', reason: `found ${after}; the last event is ${lastId}` });
      const nowMs = context.clock.nowMs();
      const row: WebhookRow = {
        id: randomUUID(),
        url,
        secret: newSecret(),
        types: body.types ? JSON.stringify(body.types) : null,
        deliveredId: after,
        failures: 0,
        dueMs: nowMs,
        lastError: null,
        createdMs: nowMs,
      };
      await db.insertInto('webhooks').values(row).execute();
      response.status(201).set('Cache-Control', 'no-store');
      return { ...describe(row), secret: row.secret };
    },
  });

  context.route({
    method: 'get',
    path: '/api/webhooks',
    operationId: 'listWebhooks',
    summary: 'List the webhooks, and how far each has got',
    access: 'fleet',
    responses: {
      200: {
        description: 'Oldest first.',
        schema: z.object({ lastEventId: z.int(), webhooks: z.array(webhookSchema) }),
      },
    },
    handle: async () => ({ webhooks: (await all()).map(describe), lastEventId: await log.lastId() }),
  });

  context.route({
    method: 'delete',
    path: '/api/webhooks/{id}',
    operationId: 'deleteWebhook',
    summary: 'Stop sending to a webhook',
    access: 'fleet',
    params: z.object({ id: z.string() }),
    responses: { 204: { description: 'It is deleted.' }, 404: { description: 'There is no such webhook.' } },
    async handle({ params, response }) {
      const deleted = await db
        .deleteFrom('webhooks')
        .where('id', '=', params.id)
        .returning('id')
        .executeTakeFirst();
      if (!deleted) throw new HttpError(404, 'There is no such webhook.');
      response.status(204).end();
    },
  });
}
