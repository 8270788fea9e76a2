import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request, RequestHandler } from 'express';
import { rateLimit } from 'express-rate-limit';
import { InputError } from '../../base/errors.js';
import type { Limits } from '../options.js';
import { HttpError } from './problem.js';

/** The operator may do everything. A fleet may report and listen, but not change zones. */
export type Role = 'operator' | 'fleet';

/** Anyone; anyone, for work that takes a thread; or the holder of a token. */
export type Access = 'public' | 'costly' | Role;

/** Digests have one length, so comparing them tells nothing of a token's. */
const digest = (token: string): Buffer => createHash('sha256').update(token).digest();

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

function checkTokens(tokens: Partial<Record<Role, string>>): void {
  for (const [role, token] of Object.entries(tokens)) {
    if (token !== undefined && !/^[!-~]+$/.test(token)) {
      throw new InputError({ place: `${role} token`, reason: 'expected printable ASCII without spaces' });
    }
  }
  if (tokens.fleet !== undefined && tokens.fleet === tokens.operator) {
    throw new InputError({
      place: 'fleet token',
      reason: "it equals the operator's, so it could change zones",
    });
  }
}

/** Decides who may call a route, and how often. */
export class Gate {
  readonly guards: Record<Access, RequestHandler[]>;
  private readonly digests: [Role, Buffer][];

  constructor(tokens: Partial<Record<Role, string>>, limits: Limits) {
    checkTokens(tokens);
    this.digests = (['operator', 'fleet'] as const).flatMap((role) =>
      tokens[role] === undefined ? [] : [[role, digest(tokens[role])] as [Role, Buffer]],
    );
    const known = (request: Request): boolean => this.roleOf(request) !== undefined;
    const rates = [
      perMinute(limits.requestsPerMinute, 'requests without a token', known),
      perMinute(limits.tokenRequestsPerMinute, 'requests', (request) => !known(request)),
    ];
    this.guards = {
      public: rates,
      costly: [...rates, perMinute(limits.costlyPerMinute, 'costly requests', known)],
      fleet: [...rates, this.require('fleet')],
      operator: [...rates, this.require('operator')],
    };
  }

  roleOf(request: Request): Role | undefined {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (token === undefined) return undefined;
    const given = digest(token);
    return this.digests.filter(([, expected]) => timingSafeEqual(given, expected))[0]?.[0];
  }

  private require(needed: Role): RequestHandler {
    return (request, _response, next) => {
      const role = this.roleOf(request);
      if (role === undefined) {
        const detail = request.headers.authorization
          ? 'The token is not one that this server knows.'
          : `Send the ${needed} token as "Authorization: Bearer TOKEN".`;
        throw new HttpError(401, detail, { headers: { 'WWW-Authenticate': 'Bearer realm="beamfence"' } });
      }
      if (needed === 'operator' && role !== 'operator') {
        throw new HttpError(403, "This needs the operator's token, and a fleet's was sent.");
      }
      next();
    };
  }
}
