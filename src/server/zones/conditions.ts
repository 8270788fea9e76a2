import type { Request } from 'express';
import { HttpError } from '../http/problem.js';
import type { Revision } from './store.js';

const listOf = (header: string): string[] => header.split(',').map((tag) => tag.trim());

/** RFC 9110 section 13.1.2, which compares weakly. */
function matchesNoneMatch(header: string | undefined, etag: string): boolean {
  return listOf(header ?? '').some((tag) => tag === '*' || tag.replace(/^W\//, '') === etag);
}

/** Express's own test gives up on `Cache-Control: no-cache`, which `fetch` adds to every conditional request. */
export const isUnchanged = (request: Request, etag: string): boolean =>
  matchesNoneMatch(request.headers['if-none-match'], etag);

/** `If-Match` and `If-None-Match` on a write. */
export function preconditionOf(request: Request): (current: Revision | undefined) => void {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = request.headers;
  return (current) => {
    const state = current ? `The zone's ETag is now ${current.etag}` : 'There is no such zone';
    if (
      ifMatch !== undefined &&
      !(current && listOf(ifMatch).some((tag) => tag === '*' || tag === current.etag))
    ) {
      throw new HttpError(412, `${state}, so If-Match does not hold. Read it again, and repeat the change.`);
    }
    if (current && matchesNoneMatch(ifNoneMatch, current.etag)) {
      throw new HttpError(412, 'The zone already exists, and If-None-Match forbids replacing it.');
    }
  };
}
