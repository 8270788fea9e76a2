import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Response } from 'express';
import { z } from 'zod';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { wholeNumber } from '../zones/schemas.js';
import type { EventLog } from './event-log.js';
import { eventSchema, eventTypeSchema } from './events.js';

const MAX_STREAMS = 200;
const PAGE = 500;
/** How soon another replica's events are noticed. */
const POLL_MS = 200;
/** Proxies close a connection that stays silent. */
const HEARTBEAT_MS = 15_000;

/** Server-sent events. Each stream reads the log for itself, so a slow reader only falls behind. */
export class EventStreams {
  readonly #sleepers = new Set<{ afterId: number; wake(): void }>();
  readonly #timer = setInterval(() => this.poll(), POLL_MS).unref();
  #polling = false;
  #open = 0;

  constructor(private readonly log: EventLog) {}

  /** Wakes the streams that have something to read, at the cost of one query for them all. */
  async poll(): Promise<void> {
    if (this.#polling || this.#sleepers.size === 0) return;
    this.#polling = true;
    // If the log cannot be read, each stream wakes, fails and ends; its client then reconnects.
    const lastId = await this.log.lastId().catch(() => Infinity);
    this.#polling = false;
    // After a failover the log may also have gone back, which a stream must tell its reader.
    for (const sleeper of this.#sleepers) if (lastId !== sleeper.afterId) sleeper.wake();
  }

  close(): void {
    clearInterval(this.#timer);
  }

  async serve(response: Response, signal: AbortSignal, afterId?: number, types?: string[]): Promise<void> {
    if (this.#open >= MAX_STREAMS) {
      throw new HttpError(429, `This server has ${MAX_STREAMS} open streams.`, {
        headers: { 'Retry-After': '5' },
      });
    }
    this.#open++;
    try {
      let readId = afterId ?? (await this.log.lastId());
      response.writeHead(200, {
        'Content-Type': 'text/event-stream',
        'Cache-Control': 'no-store, no-transform',
        'X-Accel-Buffering': 'no',
      });
      // An id without data is no event, but it tells the client where to resume.
      response.write(`retry: 1000\nid: ${readId}\n\n`);
      while (!signal.aborted && response.req.method !== 'HEAD') {
        const page = await this.log.read(readId, PAGE, types);
        const caughtUp = page.readId === readId;
        readId = page.readId;
        let text = page.events
          .map(({ id, type, body }) => `id: ${id}\nevent: ${type}\ndata: ${body}\n\n`)
          .join('');
        if (caughtUp) text = (await this.#sleep(readId, signal)) === 'idle' ? ': still here\n\n' : '';
        else if (page.events.at(-1)?.id !== readId) text += `id: ${readId}\n\n`;
        if (text !== '' && !response.write(text))
          await once(response, 'drain', { signal }).catch(() => undefined);
        else await nextTurn();
      }
      // A reader that has stopped reading would otherwise hold up the shutdown.
      if (response.writableNeedDrain) response.destroy();
      else response.end();
    } finally {
      this.#open--;
    }
  }

  #sleep(afterId: number, signal: AbortSignal): Promise<'idle' | 'woken'> {
    return new Promise((resolve) => {
      const finish = (reason: 'idle' | 'woken'): void => {
        clearTimeout(timer);
        this.#sleepers.delete(sleeper);
        signal.removeEventListener('abort', sleeper.wake);
        resolve(reason);
      };
      const timer = setTimeout(finish, HEARTBEAT_MS, 'idle').unref();
      const sleeper = { afterId, wake: () => finish('woken') };
      this.#sleepers.add(sleeper);
      signal.addEventListener('abort', sleeper.wake);
      if (signal.aborted) sleeper.wake();
    });
  }
}

export function addEventsRoute(context: ServerContext, streams: EventStreams): void {
  context.route({
    method: 'get',
    path: '/api/events',
    operationId: 'followEvents',
    summary: 'Follow vehicle events and zone changes, as server-sent events',
    access: 'fleet',
    query: z.object({
      after: wholeNumber(0)
        .optional()
        .describe('Start after this event; 0 gives all that are kept. By default, start now.'),
      types: z
        .preprocess((text) => String(text).split(','), z.array(eventTypeSchema))
        .optional()
        .describe('Event types, separated by commas. By default, all.'),
    }),
    headers: { 'Last-Event-ID': 'Resume after this event. It wins over `after`.' },
    responses: {
      200: {
        description: 'A stream whose `data` lines are these.',
        schema: eventSchema,
        mediaTypes: ['text/event-stream'],
      },
    },
    handle({ query, request, response, signal }) {
      const header = request.get('Last-Event-ID');
      if (header && !/^\d{1,15}$/.test(header))
        throw new HttpError(400, 'Last-Event-ID must be the id of an event.');
      return streams.serve(response, signal, header ? Number(header) : query.after, query.types);
    },
  });
}
