import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import type { Logger } from 'pino';
import { z } from 'zod';
import { InputError, type Problem } from '../../base/errors.js';

export const PROBLEM_TYPE = 'application/problem+json';

export const problemSchema = z.object({
  type: z.literal('about:blank'),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  code: z.string().describe('The status as text, which OGC API clients expect.'),
  problems: z.array(z.object({ place: z.string().optional(), reason: z.string() })).optional(),
});

/** A refusal that the client may read. An `InputError` needs no wrapping: it is answered with 422. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly extra: { headers?: Record<string, string>; problems?: Problem[] } = {},
  ) {
    super(detail);
  }
}

export const refusal = (status: number, error: InputError): HttpError =>
  new HttpError(status, error.message, { problems: error.problems });

function asRefusal(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) return refusal(422, error);
  // Express and its body reader mark the client's faults with a status.
  const { status, message, limit } = error as { status?: number; message: string; limit?: number };
  if (status === 413) return new HttpError(413, `The body is over the limit of ${limit} bytes.`);
  return status !== undefined && status >= 400 && status < 500 ? new HttpError(status, message) : undefined;
}

/** Answers any error with an RFC 9457 problem document. The cause of a fault goes to the log alone. */
export function answerProblems(log: Logger): ErrorRequestHandler {
  return (error, request, response, _next) => {
    const refused = asRefusal(error);
    const abandoned = response.destroyed && error?.name === 'AbortError';
    if (!refused && !abandoned) log.error({ err: error, path: request.path }, 'a request failed');
    if (response.headersSent) {
      response.destroy();
      return;
    }
    const { status, message, extra } = refused ?? new HttpError(500, 'The server failed. Its log says why.');
    const document: z.infer<typeof problemSchema> = {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      detail: message,
      code: String(status),
      problems: extra.problems,
    };
    for (const header of ['ETag', 'Content-Disposition']) response.removeHeader(header);
    response.status(status).set({ 'Cache-Control': 'no-store', ...extra.headers });
    response.type(PROBLEM_TYPE).end(JSON.stringify(document));
  };
}
