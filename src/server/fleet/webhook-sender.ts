import { createHmac, randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Outbound } from '../../publish/outbound.js';
import type { ServerContext } from '../context.js';
import type { EventLog, StoredEvent } from './event-log.js';
import { fleetTables, type WebhookRow } from './tables.js';

const SECRET_PREFIX = 'whsec_';
const PAGE = 500;
/** Requests in flight to one receiver. */
const LANES = 8;
const TIMEOUT_MS = 15_000;
/** Progress is stored at least this often, which bounds what a crash sends twice. */
const ROUND_MS = 5000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 15 * 60_000;

export const newSecret = (): string => SECRET_PREFIX + randomBytes(32).toString('base64');

/** The symmetric scheme of Standard Webhooks. */
function signedHeaders(secret: string, id: string, nowMs: number, body: string): Record<string, string> {
  const timestamp = String(Math.floor(nowMs / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${signature}`,
  };
}

interface Failure {
  reason: string;
  gone?: boolean;
  retryAfterMs?: number;
}

/** Delivers the log to each webhook, at least once. Each has its own place in the log and its own requests. */
export class WebhookSender {
  readonly #rounds = new Map<string, Promise<void>>();
  readonly #closing = new AbortController();

  constructor(
    private readonly context: ServerContext,
    private readonly parts: { log: EventLog; outbound: Outbound; onProgress(): void },
  ) {
    setMaxListeners(0, this.#closing.signal);
  }

  /** Starts a round for each webhook that is behind and due, and does not wait for any of them. */
  async startDue(): Promise<void> {
    const { db, clock, log } = this.context;
    // One that is under way now may end during the query, which would then show it an old place in the log.
    const underWay = new Set(this.#rounds.keys());
    const due = await fleetTables(db)
      .selectFrom(['webhooks', 'eventHead'])
      .selectAll('webhooks')
      .whereRef('deliveredId', '<', 'lastId')
      .where('dueMs', '<=', clock.nowMs())
      .execute();
    for (const hook of due.filter(({ id }) => !underWay.has(id))) {
      const round = this.#round(hook).then(
        () => this.parts.onProgress(),
        (error) => log.error({ err: error, webhook: hook.id }, 'cannot deliver to a webhook'),
      );
      this.#rounds.set(
        hook.id,
        round.finally(() => this.#rounds.delete(hook.id)),
      );
    }
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#rounds.values());
  }

  async #round(hook: WebhookRow): Promise<void> {
    const page = await this.parts.log.read(
      hook.deliveredId,
      PAGE,
      hook.types ? JSON.parse(hook.types) : undefined,
    );
    const { sent, failure } = await this.#sendInLanes(hook, page.events);
    const deliveredId =
      sent < page.events.length ? Math.max(hook.deliveredId, page.events[sent - 1]?.id ?? 0) : page.readId;
    const nowMs = this.context.clock.nowMs();
    const progress = {
      deliveredId,
      failures: 0,
      dueMs: nowMs as number | null,
      lastError: null as string | null,
    };
    if (failure && !this.#closing.signal.aborted) {
      progress.failures = sent > 0 ? 1 : hook.failures + 1;
      progress.lastError = failure.reason;
      // The jitter keeps many webhooks from returning to one recovering host at once.
      const backOffMs = FIRST_RETRY_MS * 2 ** (progress.failures - 1) * (1 + Math.random() / 4);
      const waitMs = Math.min(LONGEST_RETRY_MS, Math.max(backOffMs, failure.retryAfterMs ?? 0));
      progress.dueMs = failure.gone ? null : Math.round(nowMs + waitMs);
      this.context.log.warn({ webhook: hook.id, reason: failure.reason }, 'a webhook was not delivered');
    }
    await fleetTables(this.context.db)
      .updateTable('webhooks')
      .set(progress)
      .where('id', '=', hook.id)
      .where('deliveredId', '=', hook.deliveredId)
      .execute();
  }

  /**
   * Starts events in order, several at once, but never while an earlier one of the same vehicle is unanswered.
   * Zone changes count as one vehicle. `sent` is how many, from the first, were all accepted.
   */
  async #sendInLanes(hook: WebhookRow, events: StoredEvent[]): Promise<{ sent: number; failure?: Failure }> {
    const deadlineMs = performance.now() + ROUND_MS;
    // A receiver that has been failing gets one request, until it has taken that.
    const lanes = (): number => (hook.failures > 0 && accepted.size === 0 ? 1 : LANES);
    const accepted = new Set<StoredEvent>();
    const inFlight = new Map<string | null, Promise<void>>();
    let failure: Failure | undefined;
    for (const event of events) {
      while (inFlight.has(event.vehicleId) || inFlight.size >= lanes()) await Promise.race(inFlight.values());
      if (failure || performance.now() > deadlineMs) break;
      const request = this.#send(hook, event).then((failed) => {
        if (failed) failure ??= failed;
        else accepted.add(event);
        inFlight.delete(event.vehicleId);
      });
      inFlight.set(event.vehicleId, request);
    }
    await Promise.all(inFlight.values());
    const firstLeft = events.findIndex((event) => !accepted.has(event));
    return { sent: firstLeft < 0 ? events.length : firstLeft, failure };
  }

  async #send(hook: WebhookRow, { id, type, body }: StoredEvent): Promise<Failure | undefined> {
    const messageId = `${type === 'gap' ? 'gap' : 'msg'}_${hook.id}_${id}`;
    try {
      const { status, headers } = await this.parts.outbound.send({
        method: 'POST',
        url: hook.url,
        headers: signedHeaders(hook.secret, messageId, this.context.clock.nowMs(), body),
        body,
        timeoutMs: TIMEOUT_MS,
        signal: this.#closing.signal,
      });
      if (status >= 200 && status < 300) return undefined;
      const retryAfterMs = 1000 * Number(headers['retry-after']) || 0;
      return { reason: `the receiver answered ${status}`, gone: status === 410, retryAfterMs };
    } catch (error) {
      return { reason: (error as Error).message };
    }
  }
}
