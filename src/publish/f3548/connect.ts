import { Outbound, type Reply } from '../outbound.js';
import { type Call, callerOf } from '../service.js';
import { type Credentials, Tokens } from '../tokens.js';
import { DSS_NAME, Dss } from './dss.js';
import type { Entry, Ledger } from './ledger.js';
import { ConstraintManager, type ManagerParts } from './manager.js';
import { MANAGEMENT_SCOPE, type Reference, timeOf } from './messages.js';
import { SUBSCRIBER_NAME } from './notify.js';
import type { Target } from './settings.js';

export interface Connection extends Pick<ManagerParts, 'ledger' | 'nowMs' | 'trustedSinceMs'> {
  target: Target;
  credentials: Credentials;
  /** Private hosts that subscribers may have. */
  allow: string[];
  warn(message: string): void;
}

export function connect({ target, credentials, allow, ledger, nowMs, trustedSinceMs, warn }: Connection): {
  manager: ConstraintManager;
  close(): Promise<void>;
} {
  // Two clients, so that trusting the operator's DSS opens nothing to a subscriber.
  const trusted = new Outbound({ allow, trusted: true });
  const guarded = new Outbound({ allow });
  const access = { tokens: new Tokens(credentials, trusted, nowMs), scope: MANAGEMENT_SCOPE };
  const dss = new Dss(callerOf({ name: DSS_NAME, outbound: trusted, ...access }), target);
  const notifier = { call: callerOf({ name: SUBSCRIBER_NAME, outbound: guarded, ...access }), nowMs, warn };
  return {
    manager: new ConstraintManager({ dss, ledger, notifier, nowMs, trustedSinceMs }),
    close: async () => void (await Promise.all([trusted.close(), guarded.close()])),
  };
}

/** A manager that starts from `stored`, shows each request in place of sending it, and assumes success. */
export function rehearse(target: Target, stored: Entry[], show: (call: Call) => void): ConstraintManager {
  const entries = new Map(stored.map((entry) => [entry.id, entry]));
  const ledger: Ledger = {
    entriesOf: async (zoneId) => [...entries.values()].filter((entry) => entry.zoneId === zoneId),
    save: async (entry) => void entries.set(entry.id, entry),
    remove: async ({ id }) => void entries.delete(id),
  };
  const call = async (request: Call): Promise<Reply> => {
    show(request);
    const entry = [...entries.values()].find(({ id }) => request.url.includes(id));
    if (!entry) return { status: 204, headers: {}, text: '' };
    if (request.method === 'GET' && !entry.constraint) return { status: 404, headers: {}, text: '' };
    const reference: Reference = {
      id: entry.id,
      manager: '',
      uss_availability: 'Unknown',
      version: 1,
      ovn: entry.constraint?.reference.ovn ?? 'unknown',
      time_start: timeOf(entry.startMs),
      time_end: timeOf(entry.endMs),
      uss_base_url: target.ussUrl,
    };
    return { status: 200, headers: {}, text: JSON.stringify({ constraint_reference: reference }) };
  };
  const nowMs = Date.now;
  return new ConstraintManager({
    dss: new Dss(call, target),
    ledger,
    notifier: { call, nowMs, warn() {} },
    nowMs,
    trustedSinceMs: nowMs,
  });
}
