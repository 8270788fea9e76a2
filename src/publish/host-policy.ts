import ipaddr from 'ipaddr.js';
import { InputError } from '../base/errors.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

const ALLOW_VARIABLE = 'BEAMFENCE_ALLOW_HOSTS';
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
const HOST_NAME = /^(?=.*[a-z])[a-z0-9_-]+(\.[a-z0-9_-]+)*$/;

/** The URL is one that we will not call. Trying again cannot help. */
export class RefusedUrlError extends Error {
  override readonly name: string = 'RefusedUrlError';
}

export interface HostRules {
  /** Host names, addresses and CIDR ranges that may be private and may use plain http. */
  allow?: string[];
  /** For URLs that the operator chose: any address will do, and loopback may use plain http. */
  trusted?: boolean;
}

export function allowedHosts(env: Record<string, string | undefined>): string[] {
  return (env[ALLOW_VARIABLE] ?? '').split(/[\s,]+/).filter(Boolean);
}

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

const isWithin = (address: Address, range: [Address, number]): boolean =>
  address.kind() === range[0].kind() && address.match(range);

/** Ranges that wrap an IPv4 address (NAT64, 6to4, Teredo) have names of their own, so they are not public. */
const isPublic = (address: Address): boolean =>
  address.range() === 'unicast' && (address.kind() === 'ipv4' || isWithin(address, GLOBAL_IPV6));

/** Decides which URLs and addresses may be called. It does no I/O. */
export class HostPolicy {
  readonly #names = new Set<string>();
  readonly #ranges: [Address, number][] = [];
  readonly #trusted: boolean;

  constructor({ allow = [], trusted = false }: HostRules = {}) {
    this.#trusted = trusted;
    for (const entry of trusted ? [...allow, 'localhost', '127.0.0.0/8', '::1'] : allow) {
      const host = withoutBrackets(entry.toLowerCase());
      if (ipaddr.isValidCIDR(host)) {
        this.#ranges.push(ipaddr.parseCIDR(host));
      } else if (ipaddr.isValid(host)) {
        const address = ipaddr.process(host);
        this.#ranges.push([address, address.kind() === 'ipv4' ? 32 : 128]);
      } else if (HOST_NAME.test(host)) {
        this.#names.add(host);
      } else {
        throw new InputError({
          place: ALLOW_VARIABLE,
          reason: `expected a host name, an address or a CIDR range, without scheme or port, got "${entry}"`,
        });
      }
    }
  }

  /** Everything that can be judged before a name is resolved. Messages leave out the path, which may be secret. */
  checkUrl(text: string): URL {
    if (!URL.canParse(text)) throw new RefusedUrlError('expected an absolute https URL');
    const url = new URL(text);
    const host = withoutBrackets(url.hostname);
    if (url.protocol !== 'https:' && url.protocol !== 'http:') {
      throw new RefusedUrlError(`expected an https URL, got ${url.protocol}`);
    }
    if (url.username || url.password)
      throw new RefusedUrlError('a URL must not hold a user name or password');
    if (url.protocol === 'http:' && !this.#isAllowed(host)) {
      throw new RefusedUrlError(`${host} must be called over https, unless ${ALLOW_VARIABLE} lists it`);
    }
    if (ipaddr.isValid(host)) this.checkAddresses(host, [host]);
    return url;
  }

  /** One private address among a name's answers refuses them all. */
  checkAddresses(host: string, addresses: string[]): void {
    if (this.#trusted || this.#names.has(host)) return;
    if (addresses.some((address) => !isPublic(ipaddr.process(address)) && !this.#isAllowed(address))) {
      throw new RefusedUrlError(`${host} is not a public address, and ${ALLOW_VARIABLE} does not list it`);
    }
  }

  #isAllowed(host: string): boolean {
    if (!ipaddr.isValid(host)) return this.#names.has(host);
    return this.#ranges.some((range) => isWithin(ipaddr.process(host), range));
  }
}
