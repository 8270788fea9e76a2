import { MS_PER_HOUR } from '../../base/units.js';
import { connect } from '../../publish/f3548/connect.js';
import { F3548_SETTINGS, readTarget } from '../../publish/f3548/settings.js';
import { Outbound } from '../../publish/outbound.js';
import { readCredentials, Settings } from '../../publish/settings.js';
import type { Feature, ServerContext } from '../context.js';
import { IN_MEMORY } from '../store/open.js';
import { authenticatorOf, CALLER_SETTINGS } from './callers.js';
import { addUtmMetrics } from './metrics.js';
import { addPeerRoutes } from './peer-routes.js';
import { Publisher } from './publisher.js';
import { addStateRoutes } from './state-routes.js';
import { StoredLedger, UTM_MIGRATIONS } from './store.js';

const POLL_MS = 1000;
const SETTINGS = { ...F3548_SETTINGS, ...CALLER_SETTINGS };

type UtmSettings = Settings<keyof typeof SETTINGS>;

/** ASTM F3548. With keys to check callers by it serves constraints, and with a DSS it publishes its zones too. */
export const feature: Feature = {
  settings: SETTINGS,
  migrations: UTM_MIGRATIONS,
  start(context) {
    const { settings: given, publicUrl } = context.options;
    const settings: UtmSettings = new Settings(SETTINGS, { ...given, ussUrl: given.ussUrl ?? publicUrl });
    const sending = settings.optional('dssUrl') !== undefined;
    addStateRoutes(context, sending);
    if (sending || given.ussUrl || given.jwksUrl || given.publicKey) serveConstraints(context, settings);
    if (sending) publishZones(context, settings);
  },
};

function serveConstraints(context: ServerContext, settings: UtmSettings): void {
  const outbound = new Outbound({ allow: settings.allow, trusted: true });
  context.onClose(() => outbound.close());
  addPeerRoutes(context, authenticatorOf(settings, { outbound, nowMs: () => context.clock.nowMs() }));
}

function publishZones(context: ServerContext, settings: UtmSettings): void {
  if (context.options.db === IN_MEMORY) {
    settings.refuse(
      'dssUrl',
      'a server that forgets its constraints could not serve or delete them; give --db',
    );
  }
  const target = readTarget(settings);
  const { manager, close } = connect({
    target,
    credentials: readCredentials(settings),
    allow: settings.allow,
    ledger: new StoredLedger(context.db, 'server'),
    nowMs: () => context.clock.nowMs(),
    trustedSinceMs: () => context.clock.nowMs() - MS_PER_HOUR,
    warn: (reason) => context.log.warn({ reason }, 'a notification failed'),
  });
  context.onClose(close);
  addUtmMetrics(context, target);
  const publisher = new Publisher(context, manager, target);
  context.job({ name: 'f3548', everyMs: POLL_MS, exclusive: true, run: (signal) => publisher.run(signal) });
}
