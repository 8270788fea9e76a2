import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { IncomingHttpHeaders } from 'node:http';
import type { LookupFunction } from 'node:net';
import type { Agent, Dispatcher } from 'undici';
import { HostPolicy, type HostRules, RefusedUrlError } from './host-policy.js';

export { allowedHosts, RefusedUrlError } from './host-policy.js';

const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MAX_REPLY_BYTES = 2 ** 20;

export interface OutboundOptions extends HostRules {
  maxReplyBytes?: number;
  /** Replaces the system's resolver. */
  resolve?: (host: string) => Promise<LookupAddress[]>;
}

export interface OutboundRequest {
  method: Dispatcher.HttpMethod;
  url: string;
  headers?: Record<string, string>;
  body?: string;
  /** For the whole exchange. */
  timeoutMs?: number;
  signal?: AbortSignal;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

export interface OpenReply extends Omit<Reply, 'text'> {
  body: Dispatcher.ResponseData['body'];
}

/** `localhost` may be trusted with plain http, so no resolver gets a say in where it is (RFC 6761, 6.3). */
async function resolveName(host: string): Promise<LookupAddress[]> {
  if (host !== 'localhost') return lookup(host, { all: true });
  return [
    { address: '127.0.0.1', family: 4 },
    { address: '::1', family: 6 },
  ];
}

/** An HTTP client for URLs that other parties supply: https only, public addresses only, and no redirects. */
export class Outbound {
  readonly #policy: HostPolicy;
  readonly #resolve: (host: string) => Promise<LookupAddress[]>;
  readonly #maxReplyBytes: number;
  #agent: Promise<Agent> | undefined;

  constructor({
    resolve = resolveName,
    maxReplyBytes = DEFAULT_MAX_REPLY_BYTES,
    ...rules
  }: OutboundOptions = {}) {
    this.#policy = new HostPolicy(rules);
    this.#resolve = resolve;
    this.#maxReplyBytes = maxReplyBytes;
  }

  /** Throws `RefusedUrlError` if the URL alone rules the call out. A name is judged again at each connection. */
  check(url: string): URL {
    return this.#policy.checkUrl(url);
  }

  /** Any status is returned, a redirect included. It throws only when no whole reply came. */
  send(request: OutboundRequest): Promise<Reply> {
    return this.#exchange(request, async ({ body, ...reply }) => ({ ...reply, text: await body.text() }));
  }

  /** As `send`, for a body that is read as it comes, within the same limits. The caller ends or destroys it. */
  open(request: OutboundRequest): Promise<OpenReply> {
    return this.#exchange(request, async (reply) => reply);
  }

  async #exchange<Result>(
    { method, url, headers, body, timeoutMs = DEFAULT_TIMEOUT_MS, signal }: OutboundRequest,
    read: (reply: OpenReply) => Promise<Result>,
  ): Promise<Result> {
    const { origin, host, pathname, search } = this.check(url);
    this.#agent ??= import('undici').then(
      ({ Agent }) => new Agent({ connect: { lookup: this.#lookup }, maxResponseSize: this.#maxReplyBytes }),
    );
    const agent = await this.#agent;
    const deadline = AbortSignal.timeout(timeoutMs);
    const stop = signal ? AbortSignal.any([signal, deadline]) : deadline;
    const exchange = async (): Promise<Result> => {
      const reply = await agent.request({
        origin,
        path: pathname + search,
        method,
        headers,
        body,
        signal: stop,
      });
      return read({ status: reply.statusCode, headers: reply.headers, body: reply.body });
    };
    try {
      // The agent heeds a signal only once it has connected.
      return await untilAborted(exchange, stop);
    } catch (error) {
      if (error instanceof RefusedUrlError) throw error;
      const { message, code } = error as NodeJS.ErrnoException;
      const cause = deadline.aborted ? `timed out after ${timeoutMs} ms` : message || code;
      throw new Error(`no reply from ${host}: ${cause}`);
    }
  }

  async close(): Promise<void> {
    await (await this.#agent)?.destroy();
  }

  /** The socket gets the very addresses that were checked, so a name cannot change its answer in between. */
  readonly #lookup: LookupFunction = (host, options, done) => {
    this.#resolve(host)
      .then((found) => {
        if (found.length === 0) throw new Error('the name has no address');
        this.#policy.checkAddresses(
          host,
          found.map(({ address }) => address),
        );
        return found;
      })
      .then(
        (found) => (options.all ? done(null, found) : done(null, found[0].address, found[0].family)),
        (error) => done(error, []),
      );
  };
}

function untilAborted<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener('abort', abort, { once: true });
    work()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
