import type { z } from 'zod';
import { type Outbound, type OutboundRequest, RefusedUrlError, type Reply } from './outbound.js';

const MAX_DETAIL_LENGTH = 300;

/** Another party failed us. Its `summary` names no host and quotes nothing, so anyone may be shown it. */
export class ServiceError extends Error {
  override readonly name: string = 'ServiceError';
  readonly summary: string;
  readonly status: number | undefined;

  constructor(summary: string, { status, detail }: { status?: number; detail?: string } = {}) {
    super(
      detail
        ? `${summary}: ${detail
            .replace(/[\p{C}\s]+/gu, ' ')
            .trim()
            .slice(0, MAX_DETAIL_LENGTH)}`
        : summary,
    );
    this.summary = summary;
    this.status = status;
  }

  /** Whether the same request may succeed later. */
  get transient(): boolean {
    return this.status === undefined || this.status >= 500 || [408, 409, 429].includes(this.status);
  }
}

export interface Call extends Pick<OutboundRequest, 'method' | 'url' | 'timeoutMs' | 'signal'> {
  body?: unknown;
}

export interface TokenSource {
  get(audience: string, scope: string, signal?: AbortSignal): Promise<string>;
  forget(audience: string, scope: string): void;
}

/** Sends a call, and returns whatever status comes back. */
export type Caller = (call: Call) => Promise<Reply>;

export interface Party {
  /** For messages, as in "the DSS answered 500". */
  name: string;
  outbound: Outbound;
  tokens: TokenSource;
  scope: string;
  /** By default, the host name of the URL that is called. */
  audience?: string;
}

/** Calls a party with JSON and a bearer token. A token that it refuses is replaced once. */
export function callerOf({ name, outbound, tokens, scope, audience: fixedAudience }: Party): Caller {
  return async ({ body, ...request }) => {
    const { hostname } = outbound.check(request.url);
    const audience = fixedAudience ?? hostname;
    const send = async (): Promise<Reply> => {
      const token = await tokens.get(audience, scope, request.signal);
      const reply = await exchange(outbound, name, {
        ...request,
        headers: headersFor(body, token),
        body: JSON.stringify(body),
      });
      // Error replies get logged, and one may quote the token.
      return reply.status < 300 ? reply : { ...reply, text: reply.text.replaceAll(token, '[token]') };
    };
    const reply = await send();
    if (reply.status !== 401) return reply;
    tokens.forget(audience, scope);
    return send();
  };
}

/** Flight Blender refuses a media type that names a charset. */
const headersFor = (body: unknown, token: string): Record<string, string> => ({
  authorization: `Bearer ${token}`,
  ...(body !== undefined && { 'content-type': 'application/json' }),
});

/** A call as one line of JSON, for a dry run. */
export const describeCall = ({ method, url, body }: Call): string =>
  `${JSON.stringify({ method, url, headers: headersFor(body, '[token]'), body })}\n`;

export async function exchange(outbound: Outbound, party: string, request: OutboundRequest): Promise<Reply> {
  try {
    return await outbound.send(request);
  } catch (error) {
    if (error instanceof RefusedUrlError || request.signal?.aborted) throw error;
    throw new ServiceError(`${party} could not be reached`, { detail: (error as Error).message });
  }
}

export function expectSuccess(party: string, { status, text }: Reply): void {
  if (status < 200 || status >= 300)
    throw new ServiceError(`${party} answered ${status}`, { status, detail: text });
}

export function readReply<Value>(party: string, reply: Reply, schema: z.ZodType<Value>): Value {
  expectSuccess(party, reply);
  try {
    return schema.parse(JSON.parse(reply.text));
  } catch (error) {
    const place = (error as Partial<z.ZodError>).issues?.[0].path.join('.');
    throw new ServiceError(`${party} sent a reply that cannot be read`, { detail: place && `at ${place}` });
  }
}

/** Doubles from one second to five minutes. */
export const retryDelayMs = (failures: number): number => Math.min(300_000, 500 * 2 ** failures);
