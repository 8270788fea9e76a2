import { HttpError } from '../http/problem.js';

/** The database cannot do its work just now, through no fault of the request or of the program. */
export class StoreUnavailable extends HttpError {
  constructor(reason: string, cause?: unknown) {
    super(503, reason, { headers: { 'Retry-After': '1' } });
    this.cause = cause;
  }
}

/** What a driver is told, and what it tells. */
export interface Supervision {
  /** How long one statement, or the wait for a connection, may take. */
  deadlineMs: number;
  /** The database has refused a write because it is full or read-only. */
  onRefusedWrite?(): void;
}

export const noAnswer = (deadlineMs: number): StoreUnavailable =>
  new StoreUnavailable(`The database did not answer within ${deadlineMs / 1000} s.`);

/** Gives up on `work` after a time, with the error that `onLate` returns. The work itself is not stopped. */
export function withDeadline<Result>(
  work: Promise<Result>,
  deadlineMs: number,
  onLate: (deadlineMs: number) => Error = noAnswer,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    let settled = false;
    // If this process was the busy one, the answer is waiting in its socket, and is read before an immediate.
    const timer = setTimeout(() => setImmediate(() => settled || reject(onLate(deadlineMs))), deadlineMs);
    work.then(resolve, reject).finally(() => {
      settled = true;
      clearTimeout(timer);
    });
  });
}
