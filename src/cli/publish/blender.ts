import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { MS_PER_HOUR } from '../../base/units.js';
import { BLENDER_NAME, NOT_ENFORCED, toBlenderZone } from '../../publish/blender/fences.js';
import { syncBlender } from '../../publish/blender/sync.js';
import { Outbound } from '../../publish/outbound.js';
import {
  type Caller,
  callerOf,
  describeCall,
  retryDelayMs,
  ServiceError,
  type TokenSource,
} from '../../publish/service.js';
import { ALLOW_HOSTS, credentialSettings, readCredentials, type Settings } from '../../publish/settings.js';
import { Tokens } from '../../publish/tokens.js';
import { defineTarget, loadZones, type Request, warnOf } from './common.js';

const SCOPE = 'flightblender.read flightblender.write';
const DEFAULT_AUDIENCE = 'testflight.flightblender.com';
const PASSES_AHEAD_MS = 48 * MS_PER_HOUR;
/** A page of the list holds a hundred whole fences. */
const MAX_REPLY_BYTES = 64 * 2 ** 20;

const SETTINGS = {
  url: { env: 'BEAMFENCE_BLENDER_URL', flag: '--url <url>', help: 'the base URL of Flight Blender' },
  days: {
    env: 'BEAMFENCE_BLENDER_DAYS',
    flag: '--days <days>',
    help: 'how long a permanent zone is published for (default: 365)',
  },
  token: {
    env: 'BEAMFENCE_BLENDER_TOKEN',
    help: 'a ready access token, in place of the OAuth settings below',
  },
  audience: {
    env: 'BEAMFENCE_BLENDER_AUDIENCE',
    help: `the audience that Blender expects (default: ${DEFAULT_AUDIENCE})`,
  },
  ...credentialSettings('BEAMFENCE_BLENDER'),
  ...ALLOW_HOSTS,
};

type Key = keyof typeof SETTINGS;

export const defineBlender = (command: Command): void => defineTarget(command, SETTINGS, run);

async function run(request: Request<Key>): Promise<void> {
  const { flags, settings } = request;
  const baseUrl = settings.baseUrl('url');
  const days = settings.number('days', { least: 1, most: 3650, fallback: 365 });
  const outbound = new Outbound({ allow: settings.allow, trusted: true, maxReplyBytes: MAX_REPLY_BYTES });
  const audience = settings.optional('audience') ?? DEFAULT_AUDIENCE;
  const call = flags.dryRun
    ? showCall
    : callerOf({
        name: BLENDER_NAME,
        outbound,
        tokens: tokensOf(settings, outbound),
        scope: SCOPE,
        audience,
      });
  const zones = [
    ...(await loadZones(request, PASSES_AHEAD_MS)).map((geofence) =>
      toBlenderZone(geofence, { nowMs: Date.now(), days }),
    ),
    ...(flags.withdraw ?? []).map((stationId) => ({ stationId, fences: [], warnings: [] })),
  ];
  for (const { stationId, warnings } of zones) warnOf(stationId, warnings);
  if (zones.some(({ fences }) => fences.length > 0)) console.error(`warning: ${NOT_ENFORCED}`);

  const tally = { created: 0, deleted: 0 };
  const giveUpMs = Date.now() + flags.retrySeconds * 1000;
  try {
    for (let failures = 1; ; failures++) {
      try {
        await syncBlender(zones, { call, baseUrl, tally });
        break;
      } catch (error) {
        const delayMs = retryDelayMs(failures);
        if (!(error instanceof ServiceError && error.transient) || Date.now() + delayMs > giveUpMs)
          throw error;
        console.error(`warning: ${error.message}; trying again`);
        await sleep(delayMs);
      }
    }
  } finally {
    await outbound.close();
  }
  if (flags.dryRun) console.error('Any earlier fences of these stations in that list would then be deleted.');
  else console.log(`fences created: ${tally.created}, deleted: ${tally.deleted}`);
}

const showCall: Caller = async (call) => {
  process.stdout.write(describeCall(call));
  return { status: 200, headers: {}, text: JSON.stringify({ count: 0, results: [] }) };
};

function tokensOf(settings: Settings<Key>, outbound: Outbound): TokenSource {
  const token = settings.optional('token');
  if (token === undefined) return new Tokens(readCredentials(settings), outbound, Date.now);
  if (!/^[!-~]+$/.test(token)) settings.refuse('token', 'expected printable ASCII without spaces');
  return { get: async () => token, forget() {} };
}
