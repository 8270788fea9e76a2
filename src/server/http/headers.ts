import type { RequestHandler } from 'express';
import helmet from 'helmet';
import ipaddr from 'ipaddr.js';

/** Takes an address, or a host name as a URL writes it. */
export function isLoopback(name: string): boolean {
  const address = name.replace(/^\[(.*)\]$/, '$1');
  return name === 'localhost' || (ipaddr.isValid(address) && ipaddr.process(address).range() === 'loopback');
}

/** Nothing in an answer may run or be framed. A page replaces the content security policy with its own. */
export const securityHeaders: RequestHandler = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: { defaultSrc: ["'none'"], baseUri: ["'none'"], frameAncestors: ["'none'"] },
  },
  // It binds a whole domain to HTTPS, which is for whoever terminates TLS to decide.
  strictTransportSecurity: false,
});

/** Lets pages on loopback call the API, and those from these origins, or from any with `*`. */
export function crossOriginHeaders(origins: string[]): RequestHandler {
  const allowed = (origin: string): boolean =>
    origins.includes('*') ||
    origins.includes(origin) ||
    (URL.canParse(origin) && isLoopback(new URL(origin).hostname));
  return (request, response, next) => {
    const { origin } = request.headers;
    response.vary('Origin');
    if (origin !== undefined && allowed(origin)) {
      response.set({
        'Access-Control-Allow-Origin': origin,
        'Access-Control-Allow-Methods': 'GET, POST, PUT, DELETE',
        'Access-Control-Allow-Headers': 'Authorization, Content-Type, If-Match, If-None-Match, Last-Event-ID',
        'Access-Control-Expose-Headers':
          'Beamfence-Revision, Beamfence-Warnings, Content-Disposition, ETag, Location, Retry-After',
        'Access-Control-Max-Age': '600',
      });
    }
    next();
  };
}
