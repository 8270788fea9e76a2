import { randomBytes } from 'node:crypto';
import { MS_PER_HOUR } from '../base/units.js';
import type { Clock } from './clock.js';
import { digestOfToken } from './tokens.js';

const CODE_LIFE_MS = MS_PER_HOUR;

/** Codes that buy the operator's token once. A link holds a code, so a browser's history keeps nothing of use. */
export class SignIn {
  private readonly expiriesMs = new Map<string, number>();

  constructor(private readonly clock: Clock) {}

  issue(): string {
    const code = randomBytes(24).toString('base64url');
    this.expiriesMs.set(digestOfToken(code), this.clock.nowMs() + CODE_LIFE_MS);
    return code;
  }

  redeem(code: string): boolean {
    const digest = digestOfToken(code);
    const expiryMs = this.expiriesMs.get(digest) ?? -Infinity;
    this.expiriesMs.delete(digest);
    return this.clock.nowMs() < expiryMs;
  }
}
