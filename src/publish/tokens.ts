import { decodeJwt } from 'jose';
import { z } from 'zod';
import type { Outbound, OutboundRequest } from './outbound.js';
import { exchange, readReply, ServiceError } from './service.js';

export const AUTH_METHODS = ['client_secret_post', 'client_secret_basic', 'dummy-oauth'] as const;
export const AUDIENCE_PARAMETERS = ['audience', 'intended_audience', 'resource', 'scope'] as const;

const PARTY = 'the token server';
const RENEW_EARLY_MS = 60_000;
/** Asking again at once for every constraint could get a client with a wrong secret locked out. */
const REFUSAL_STANDS_MS = 30_000;
const ASSUMED_LIFE_MS = 300_000;

export interface Credentials {
  tokenUrl: string;
  clientId: string;
  /** The InterUSS development issuer takes none. */
  clientSecret?: string;
  authMethod: (typeof AUTH_METHODS)[number];
  /** Token servers differ in how they are told the audience. */
  audienceParameter: (typeof AUDIENCE_PARAMETERS)[number];
}

const grantSchema = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.coerce.number().positive().optional().catch(undefined),
});

/** OAuth 2 client credentials (RFC 6749, 4.4), with one token kept for each audience and scope. */
export class Tokens {
  readonly #credentials: Credentials;
  readonly #outbound: Outbound;
  readonly #nowMs: () => number;
  readonly #kept = new Map<string, { token: Promise<string>; renewAtMs: number }>();

  constructor(credentials: Credentials, outbound: Outbound, nowMs: () => number) {
    this.#credentials = credentials;
    this.#outbound = outbound;
    this.#nowMs = nowMs;
  }

  get(audience: string, scope: string, signal?: AbortSignal): Promise<string> {
    const key = `${audience} ${scope}`;
    const kept = this.#kept.get(key);
    if (kept && this.#nowMs() < kept.renewAtMs) return kept.token;
    const fresh = {
      renewAtMs: Infinity,
      token: this.#fetch(audience, scope, signal).then(
        ({ token, expiresMs }) => {
          fresh.renewAtMs = expiresMs - RENEW_EARLY_MS;
          return token;
        },
        (error) => {
          const refused = error instanceof ServiceError && !error.transient;
          fresh.renewAtMs = refused ? this.#nowMs() + REFUSAL_STANDS_MS : -Infinity;
          throw error;
        },
      ),
    };
    this.#kept.set(key, fresh);
    return fresh.token;
  }

  forget(audience: string, scope: string): void {
    this.#kept.delete(`${audience} ${scope}`);
  }

  async #fetch(
    audience: string,
    scope: string,
    signal?: AbortSignal,
  ): Promise<{ token: string; expiresMs: number }> {
    const askedMs = this.#nowMs();
    const reply = await exchange(this.#outbound, PARTY, { ...this.#request(audience, scope), signal });
    if (reply.status !== 200) {
      // The rest of the reply may quote the request, and so the secret.
      const code = /"(invalid_(request|client|grant|scope|target)|unauthorized_client|access_denied)"/.exec(
        reply.text,
      );
      throw new ServiceError(`${PARTY} answered ${reply.status}`, {
        status: reply.status,
        detail: code?.[1],
      });
    }
    const { access_token: token, expires_in: lifeS } = readReply(PARTY, reply, grantSchema);
    return {
      token,
      expiresMs: lifeS ? askedMs + lifeS * 1000 : (expiryMsOf(token) ?? askedMs + ASSUMED_LIFE_MS),
    };
  }

  #request(audience: string, scope: string): OutboundRequest {
    const { tokenUrl, clientId, clientSecret = '', authMethod, audienceParameter } = this.#credentials;
    if (authMethod === 'dummy-oauth') {
      const query = new URLSearchParams({
        sub: clientId,
        intended_audience: audience,
        scope,
        issuer: 'dummy',
      });
      return { method: 'GET', url: new URL(`?${query}`, tokenUrl).href };
    }
    const form = new URLSearchParams({ grant_type: 'client_credentials', scope });
    form.set(audienceParameter, audienceParameter === 'scope' ? `${scope} ${audience}` : audience);
    const headers: Record<string, string> = { 'content-type': 'application/x-www-form-urlencoded' };
    if (authMethod === 'client_secret_basic') {
      headers.authorization = `Basic ${btoa([clientId, clientSecret].map(encodeURIComponent).join(':'))}`;
    } else {
      form.set('client_id', clientId);
      form.set('client_secret', clientSecret);
    }
    return { method: 'POST', url: tokenUrl, headers, body: String(form) };
  }
}

/** A token need not be a JWT. */
function expiryMsOf(token: string): number | undefined {
  try {
    const { exp } = decodeJwt(token);
    return typeof exp === 'number' ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}
