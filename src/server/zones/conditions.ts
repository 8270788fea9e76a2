import type { Request } from 'express';
import { HttpError } from '../http/problem.js';
import type { Revision } from './store.js';

/** A proxy that compresses an answer marks its tag: nginx with `W/`, and Apache and Caddy with a suffix. */
const unmarked = (tag: string): string => tag.trim().replace(/^W\/|-(gzip|br|zstd)(?="$)/g, '');

/**
 * RFC 9110 has If-Match compare strongly, since equal weak tags need not mean equal bytes. A tag of ours names
 * one revision however it was sent, so both conditions can compare weakly.
 */
const matches = (header: string | undefined, etag: string): boolean =>
  (header ?? '').split(',').some((tag) => ['*', unmarked(etag)].includes(unmarked(tag)));

/** Express's own test gives up on `Cache-Control: no-cache`, which `fetch` adds to every conditional request. */
export const isUnchanged = (request: Request, etag: string): boolean =>
  matches(request.headers['if-none-match'], etag);

/** `If-Match` and `If-None-Match` on a write. */
export function preconditionOf(request: Request): (current: Revision | undefined) => void {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = request.headers;
  return (current) => {
    const state = current ? `The zone's ETag is now ${current.etag}` : 'There is no such zone';
    if (ifMatch !== undefined && !(current && matches(ifMatch, current.etag))) {
      throw new HttpError(412, `${state}, so If-Match does not hold. Read it again, and repeat the change.`);
    }
    if (current && matches(ifNoneMatch, current.etag)) {
      throw new HttpError(412, 'The zone already exists, and If-None-Match forbids replacing it.');
    }
  };
}
