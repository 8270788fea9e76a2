import compression from 'compression';
import express, { type Request, type RequestHandler, type Response, Router } from 'express';
import type { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { validate } from '../../input/validate.js';
import type { Metrics } from '../metrics.js';
import type { ResolvedOptions } from '../options.js';
import type { Gate } from './access.js';
import { crossOriginHeaders, securityHeaders } from './headers.js';
import { HttpError, refusal } from './problem.js';
import type { Route } from './route.js';

/** How soon a stream ends after its token is revoked. */
const RECHECK_TOKEN_MS = 5000;
const DURATION_BUCKETS_SECONDS = [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];

/** A reason made anew for each request would take its stack, which is slow. */
const ENDED = new DOMException('The request has ended.', 'AbortError');

/** The quickest level does nearly as well on JSON. A stream of events must not wait for a block to fill. */
const compress = compression({
  level: 1,
  filter: (request, response) =>
    !/event-stream|ndjson/.test(String(response.getHeader('Content-Type'))) &&
    compression.filter(request, response),
});

function readPart<Value>(schema: z.ZodType<Value> | undefined, value: unknown, status: number): Value {
  if (schema === undefined) return undefined as Value;
  try {
    return validate(schema, value);
  } catch (error) {
    throw error instanceof InputError ? refusal(status, error) : error;
  }
}

/** Read from the URL itself, since a host application may have changed Express's query parser. */
function readQuery(request: Request, schema: z.ZodType | undefined): Record<string, string> {
  const known = Object.keys((schema as z.ZodObject | undefined)?.shape ?? {});
  const query: Record<string, string> = {};
  for (const [name, value] of new URLSearchParams(/\?(.*)/s.exec(request.url)?.[1])) {
    const refuse = (reason: string): HttpError => refusal(400, new InputError({ place: name, reason }));
    if (!known.includes(name)) throw refuse(`unknown parameter; expected ${known.join(', ') || 'none'}`);
    if (name in query) throw refuse('given twice');
    if (value.includes('\0')) throw refuse('it holds a NUL character');
    query[name] = value;
  }
  return query;
}

/** A host application's own body parser may have read the body first. */
function bytesOf(body: unknown): Buffer {
  if (Buffer.isBuffer(body)) return body;
  return Buffer.from(typeof body === 'string' ? body : (JSON.stringify(body) ?? ''));
}

function parseBody(bytes: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    // The parser's own message quotes the body, which may hold a secret.
    throw new HttpError(
      400,
      bytes.length === 0 ? 'The body is empty; expected JSON.' : 'The body is not JSON.',
    );
  }
}

/** The routes of one server, and the Express router that answers them. */
export class Api {
  readonly router = Router();
  readonly routes: Route[] = [];
  private readonly requests: ReturnType<Metrics['counter']>;
  private readonly faults: ReturnType<Metrics['counter']>;
  private readonly durations: ReturnType<Metrics['histogram']>;
  private readonly common: RequestHandler[];
  private readonly calls = new Set<AbortController>();
  private draining = false;

  constructor(
    private readonly options: ResolvedOptions,
    private readonly gate: Gate,
    metrics: Metrics,
  ) {
    this.requests = metrics.counter('http_requests_total', 'Requests answered.', ['operation', 'status']);
    // A labelled count appears only with its first 1, in which Prometheus sees no increase.
    this.faults = metrics.counter('faults_total', 'Requests answered with 500.');
    this.durations = metrics.histogram(
      'http_request_duration_seconds',
      'Time until the answer ended.',
      ['operation'],
      DURATION_BUCKETS_SECONDS,
    );
    // These go on each route, and not on the router, so that a host application's own routes are left alone.
    this.common = [securityHeaders, crossOriginHeaders(options.allowOrigins)];
  }

  add<Params, Query, Body>(route: Route<Params, Query, Body>): void {
    this.routes.push(route);
    const limit = route.maxBodyBytes ?? this.options.limits.bodyBytes;
    const readBody = route.body || route.rawBody ? [express.raw({ type: () => true, limit })] : [];
    this.router[route.method](
      expressPath(route.path),
      this.record(route.operationId),
      ...this.common,
      ...this.gate.guardsOf(route),
      // A fleet waits for each answer, and many times a second.
      ...(route.access === 'fleet' && route.method === 'post' ? [] : [compress]),
      ...readBody,
      (request, response) => this.answer(route, request, response),
    );
  }

  /** Answers preflights, and methods that a path lacks. It is called once, after the last `add`. */
  finish(): void {
    for (const path of new Set(this.routes.map((route) => route.path))) {
      const methods = this.routes.filter((route) => route.path === path).map(({ method }) => method);
      const headers = { Allow: methods.join(', ').toUpperCase() };
      this.router.all(expressPath(path), this.record('none'), ...this.common, (request, response) => {
        if (request.method === 'OPTIONS') response.status(204).set(headers).end();
        else throw new HttpError(405, `This path takes ${headers.Allow}.`, { headers });
      });
    }
  }

  /** Tells open streams to end. */
  drain(): void {
    this.draining = true;
    for (const call of this.calls) call.abort(new HttpError(503, 'The server is shutting down.'));
  }

  private async answer(route: Route, request: Request, response: Response): Promise<void> {
    if (this.draining) throw new HttpError(503, 'The server is shutting down.');
    // PostgreSQL cannot compare text that holds a NUL, and nothing has such a name.
    if (request.path.includes('%00')) throw new HttpError(404, 'Nothing has that name.');
    // The client went away while its token was being looked up.
    if (response.destroyed) return;
    const bytes = bytesOf(request.body);
    const call = new AbortController();
    this.calls.add(call);
    const caller = this.gate.callerOf(request);
    const recheck = async (): Promise<void> => {
      if (await this.gate.isRevoked(request)) call.abort(new HttpError(401, 'The token was revoked.'));
    };
    const timer = caller && setInterval(recheck, RECHECK_TOKEN_MS).unref();
    response.once('close', () => {
      clearInterval(timer);
      this.calls.delete(call);
      call.abort(ENDED);
    });
    // A cache may keep an answer, but must ask again before using it: a stale fence is a wrong one.
    response.set('Cache-Control', 'no-cache');
    const result = await route.handle({
      params: readPart(route.params, request.params, 404),
      query: readPart(route.query, readQuery(request, route.query), 400),
      body: route.body && readPart(route.body, parseBody(bytes), 422),
      bytes,
      caller,
      role: caller?.role,
      charge: () => this.gate.charge(request, response),
      requireReader: () => this.gate.requireReader(request),
      mayReadPrivate: this.gate.mayReadPrivate(request),
      baseUrl: this.options.publicUrl ?? `${request.protocol}://${request.host}${request.baseUrl}`,
      signal: call.signal,
      request,
      response,
    });
    if (result === undefined || response.headersSent) return;
    // `json` takes a digest for an ETag, which nobody can use on the answer to a POST.
    if (route.method === 'post') response.type('json').end(JSON.stringify(result));
    else response.json(result);
  }

  /** Headers, queries and bodies may hold secrets, so none of them is logged. */
  private record(operation: string): RequestHandler {
    return (request, response, next) => {
      const startMs = performance.now();
      const { method, ip } = request;
      const path = request.baseUrl + request.path;
      response.once('close', () => {
        const status = response.statusCode;
        const elapsedMs = performance.now() - startMs;
        this.requests.inc({ operation, status });
        if (status === 500) this.faults.inc();
        this.durations.observe({ operation }, elapsedMs / 1000);
        const caller = this.gate.callerOf(request)?.name;
        const routine = status < 400 && method !== 'PUT' && method !== 'DELETE';
        const entry = { method, path, status, durationMs: Math.round(elapsedMs), ip, caller };
        this.options.log[routine ? 'debug' : 'info'](entry, 'request');
      });
      next();
    };
  }
}

const expressPath = (path: string): string => path.replace(/\{(\w+)\}/g, ':$1');
