import { createHash, randomBytes } from 'node:crypto';
import { InputError } from '../base/errors.js';
import type { Clock } from './clock.js';
import { isRole, type Role, type TokenHolder } from './http/roles.js';
import type { Database } from './store/tables.js';

/** The prefix lets a scanner for leaked secrets know one. */
const NAMED_TOKEN = /^bf_[\w-]{43}$/;
const NAME = /^[a-z0-9][a-z0-9._@-]{0,63}$/;

/** A token is 256 random bits, so a slow hash would add nothing. */
export const digestOfToken = (token: string): string => createHash('sha256').update(token).digest('hex');

export interface TokenEntry extends TokenHolder {
  createdAt: string;
  revokedAt?: string;
}

/** Tokens with a name and a role. The database holds only their digests. */
export class NamedTokens {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  /** The token is returned once, and cannot be read again. */
  async create(name: string, role: Role): Promise<string> {
    const refuse = (reason: string): InputError => new InputError({ place: 'name', reason });
    if (!NAME.test(name)) {
      throw refuse(`found ${JSON.stringify(name)}; expected up to 64 small letters, digits and . _ @ -`);
    }
    // The tokens from the environment go by their roles.
    if (isRole(name))
      throw refuse(`"${name}" is a role; name the person or program that will hold the token`);
    const token = `bf_${randomBytes(32).toString('base64url')}`;
    const made = await this.db
      .insertInto('tokens')
      .values({ name, role, digest: digestOfToken(token), createdMs: this.clock.nowMs() })
      .onConflict((conflict) => conflict.column('name').doNothing())
      .returning('name')
      .executeTakeFirst();
    if (!made) throw refuse(`"${name}" is taken. History names its authors, so a name is used only once`);
    return token;
  }

  async revoke(name: string): Promise<void> {
    const nowMs = this.clock.nowMs();
    const found = await this.db
      .updateTable('tokens')
      .set(({ fn, val }) => ({ revokedMs: fn.coalesce('revokedMs', val(nowMs)) }))
      .where('name', '=', name)
      .returning('name')
      .executeTakeFirst();
    if (!found)
      throw new InputError({ place: 'name', reason: `there is no token named ${JSON.stringify(name)}` });
  }

  async list(): Promise<TokenEntry[]> {
    const rows = await this.db.selectFrom('tokens').selectAll().orderBy('createdMs').execute();
    return rows.map(({ name, role, createdMs, revokedMs }) => ({
      name,
      role,
      createdAt: new Date(createdMs).toISOString(),
      ...(revokedMs !== null && { revokedAt: new Date(revokedMs).toISOString() }),
    }));
  }

  /** The database is asked every time, so a revocation holds at once on every replica. */
  async holderOf(token: string): Promise<TokenHolder | undefined> {
    if (!NAMED_TOKEN.test(token)) return undefined;
    return this.db
      .selectFrom('tokens')
      .select(['name', 'role'])
      .where('digest', '=', digestOfToken(token))
      .where('revokedMs', 'is', null)
      .executeTakeFirst();
  }
}
