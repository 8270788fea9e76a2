import { once } from 'node:events';
import { createServer, IncomingMessage, type Server, ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import express, { type Express, type RequestHandler } from 'express';
import { isLoopback, securityHeaders } from './http/headers.js';
import { answerProblems, HttpError } from './http/problem.js';
import type { Service } from './service.js';

export interface ListenOptions {
  host: string;
  /** 0 picks a free one. */
  port: number;
  /** How many proxies stand in front, whose X-Forwarded-* headers are believed. */
  proxies?: number;
}

export interface Listener {
  url: string;
  /** Lets requests in progress finish, and then closes the service. */
  close(): Promise<void>;
}

const GRACE_MS = 10_000;
const IDLE_CHECK_MS = 20;

/** A web page can point its own name at 127.0.0.1 (DNS rebinding), but cannot forge the Host header. */
function checkHost(ownNames: string[]): RequestHandler {
  return (request, _response, next) => {
    const host = request.headers.host ?? '';
    const name = host.replace(/:\d+$/, '').toLowerCase();
    if (!ownNames.includes(name) && !isLoopback(name)) {
      const advice = 'Behind a proxy, start it with --public-url.';
      throw new HttpError(403, `This server is on loopback, and "${host}" is not its name. ${advice}`);
    }
    next();
  };
}

/**
 * Express gives each request and response its own prototype, and V8 then makes every use of them slow. Those that
 * are made with that prototype from the start stay quick.
 */
function serverOf(app: Express): Server {
  class AppRequest extends IncomingMessage {}
  class AppResponse extends ServerResponse<AppRequest> {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request);
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response);
  return createServer({ IncomingMessage: AppRequest, ServerResponse: AppResponse }, app);
}

/** Serves a service by itself, on a socket of its own. */
export async function listen(
  service: Service,
  { host, port, proxies = 0 }: ListenOptions,
): Promise<Listener> {
  const { log, options } = service.context;
  const app = express().set('trust proxy', proxies);
  const server = serverOf(app).listen(port, host);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === 'EADDRINUSE' ? 'it is in use; choose another with --port' : error.message;
    throw new Error(`cannot listen on port ${port} of ${host}: ${reason}`);
  });
  const bound = server.address() as AddressInfo;

  app.use(securityHeaders);
  if (isLoopback(bound.address)) {
    const publicNames = options.publicUrl ? [new URL(options.publicUrl).hostname] : [];
    app.use(checkHost([host.toLowerCase(), ...publicNames]));
  }
  app.use(service.router);
  app.use(() => {
    throw new HttpError(404, 'There is nothing at this path. /api/openapi.json lists the API.');
  });
  app.use(answerProblems(log));

  const name = ['0.0.0.0', '::'].includes(bound.address) ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  return {
    url: `http://${name}:${bound.port}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      service.drain();
      const idle = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
      const grace = setTimeout(() => server.closeAllConnections(), GRACE_MS);
      await closed;
      clearInterval(idle);
      clearTimeout(grace);
      await service.close();
    },
  };
}
