import type { Request, RequestHandler, Response } from 'express';
import { rateLimit } from 'express-rate-limit';
import { InputError } from '../../base/errors.js';
import type { ResolvedOptions } from '../options.js';
import { digestOfToken, type NamedTokens } from '../tokens.js';
import { HttpError } from './problem.js';
import { grants, isRole, ROLE_NAMES, type Role, type TokenHolder } from './roles.js';
import type { Route } from './route.js';

/** About 96 bits, if the characters are random. */
const SAFE_TOKEN_LENGTH = 16;

function perMinute(limit: number, what: string, skip?: (request: Request) => boolean): RequestHandler {
  return rateLimit({
    windowMs: 60_000,
    limit,
    skip,
    standardHeaders: 'draft-7',
    legacyHeaders: false,
    validate: false,
    handler: (_request, _response, next) =>
      next(new HttpError(429, `This address is over the limit of ${limit} ${what} a minute.`)),
  });
}

/** The holders of the two tokens in the options, by digest. Looking one up tells nothing of the token. */
export function givenCallers({ token, fleetToken, log }: ResolvedOptions): Map<string, TokenHolder> {
  if (fleetToken !== undefined && fleetToken === token) {
    throw new InputError({
      place: 'fleet token',
      reason: "it equals the operator's, so it could change zones",
    });
  }
  const callers = new Map<string, TokenHolder>();
  for (const [role, given] of [
    ['operator', token],
    ['fleet', fleetToken],
  ] as const) {
    if (given === undefined) continue;
    if (!/^[!-~]+$/.test(given)) {
      throw new InputError({ place: `${role} token`, reason: 'expected printable ASCII without spaces' });
    }
    if (given.length < SAFE_TOKEN_LENGTH || new Set(given).size < 6) {
      log.warn(`the ${role} token is weak enough to be guessed; make one with: openssl rand -hex 32`);
    }
    callers.set(digestOfToken(given), { name: role, role });
  }
  return callers;
}

/** Decides who may call a route, and how often. */
export class Gate {
  private readonly callers = new WeakMap<Request, TokenHolder>();
  private readonly charged = new WeakSet<Request>();
  private readonly rates: RequestHandler[];
  private readonly costlyRate: RequestHandler;

  constructor(
    private readonly options: ResolvedOptions,
    private readonly given: Map<string, TokenHolder>,
    private readonly named: NamedTokens,
  ) {
    const { limits } = options;
    const known = (request: Request): boolean => this.callers.has(request);
    this.rates = [
      perMinute(limits.requestsPerMinute, 'requests without a token', known),
      perMinute(limits.tokenRequestsPerMinute, 'requests', (request) => !known(request)),
    ];
    this.costlyRate = perMinute(limits.costlyPerMinute, 'costly requests', known);
  }

  guardsOf({ access = 'public', private: isPrivate }: Pick<Route, 'access' | 'private'>): RequestHandler[] {
    if (access === 'probe') return [];
    const identify: RequestHandler = async (request, _response, next) => {
      const caller = await this.holderOf(request);
      if (caller) this.callers.set(request, caller);
      next();
    };
    const admit: RequestHandler = async (request, response, next) => {
      if (isRole(access)) this.require(request, access);
      if (isPrivate) this.requireReader(request);
      if (access === 'costly') await this.charge(request, response);
      next();
    };
    return [identify, ...this.rates, admit];
  }

  callerOf(request: Request): TokenHolder | undefined {
    return this.callers.get(request);
  }

  /** While the database cannot say, the token stands. */
  isRevoked(request: Request): Promise<boolean> {
    return this.holderOf(request).then(
      (caller) => caller === undefined,
      () => false,
    );
  }

  /** A request counts once, however many tasks it needs. */
  async charge(request: Request, response: Response): Promise<void> {
    if (this.charged.has(request)) return;
    this.charged.add(request);
    await new Promise<void>((resolve, reject) =>
      this.costlyRate(request, response, (error) => (error ? reject(error) : resolve())),
    );
  }

  mayReadPrivate(request: Request): boolean {
    return !this.options.private || grants(this.callerOf(request)?.role, 'reader');
  }

  requireReader(request: Request): void {
    if (this.options.private) this.require(request, 'reader');
  }

  private async holderOf(request: Request): Promise<TokenHolder | undefined> {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (token === undefined) return undefined;
    return this.given.get(digestOfToken(token)) ?? this.named.holderOf(token);
  }

  private require(request: Request, needed: Role): void {
    const caller = this.callerOf(request);
    if (grants(caller?.role, needed)) return;
    const roles = ROLE_NAMES.filter((role) => grants(role, needed)).join(' or ');
    if (caller) {
      throw new HttpError(
        403,
        `This needs the role ${roles}, and the token sent has the role ${caller.role}.`,
      );
    }
    const detail = request.headers.authorization
      ? 'The token is not one that this server knows.'
      : `Send a token with the role ${roles}, as "Authorization: Bearer TOKEN".`;
    throw new HttpError(401, detail, { headers: { 'WWW-Authenticate': 'Bearer realm="beamfence"' } });
  }
}
