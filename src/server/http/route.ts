import type { Request, Response } from 'express';
import type { z } from 'zod';
import type { Access, Role, TokenHolder } from './roles.js';

export interface RouteCall<Params, Query, Body> {
  params: Params;
  query: Query;
  body: Body;
  /** The body as it was sent. */
  bytes: Uint8Array;
  /** Whose token came with the request, if anyone's. */
  caller: TokenHolder | undefined;
  role: Role | undefined;
  /** Counts the request against `costlyPerMinute`, for a route that only sometimes takes a thread. */
  charge(): Promise<void>;
  /** On a private server, refuses a caller who may not read scenarios and history. */
  requireReader(): void;
  /** Whether `requireReader` would let the caller pass. */
  mayReadPrivate: boolean;
  /** The absolute URL that the router is mounted at, without a final slash. */
  baseUrl: string;
  /** Fires when the client goes away, or the server begins to shut down. A stream must then end. */
  signal: AbortSignal;
  request: Request;
  response: Response;
}

export interface ResponseSpec {
  description: string;
  schema?: z.ZodType;
  /** By default JSON, if there is a schema. */
  mediaTypes?: string[];
}

/** One operation: the same schemas validate its requests and describe it in the OpenAPI document. */
export interface Route<Params = unknown, Query = unknown, Body = unknown> {
  method: 'get' | 'post' | 'put' | 'delete';
  /** As OpenAPI writes it: `/api/zones/{id}`. */
  path: string;
  operationId: string;
  summary: string;
  description?: string;
  /** By default `public`. */
  access?: Access;
  /** On a private server, it needs the role `reader` as well. */
  private?: boolean;
  /** An object schema. A path that fails it is answered with 404. */
  params?: z.ZodType<Params>;
  /** An object schema. A parameter that fails it, or that it does not name, is answered with 400. */
  query?: z.ZodType<Query>;
  /** The body is JSON (or else 400) that must pass this (or else 422). */
  body?: z.ZodType<Body>;
  /** The handler reads `bytes` itself. The schema only describes them. */
  rawBody?: { mediaTypes: string[]; schema?: z.ZodType };
  /** By default the server's `bodyBytes` limit. */
  maxBodyBytes?: number;
  /** Request headers to describe, by name. */
  headers?: Record<string, string>;
  responses: Record<number, ResponseSpec>;
  /** What it returns is sent as JSON. It returns nothing if it writes the response itself. */
  handle(call: RouteCall<Params, Query, Body>): unknown;
}
