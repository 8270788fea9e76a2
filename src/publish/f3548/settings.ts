import { MS_PER_HOUR } from '../../base/units.js';
import { ALLOW_HOSTS, credentialSettings, type Settings } from '../settings.js';
import { MAX_HORIZON_MS } from './limits.js';

export const F3548_SETTINGS = {
  dssUrl: { env: 'BEAMFENCE_F3548_DSS_URL', flag: '--dss-url <url>', help: 'the base URL of the F3548 DSS' },
  ussUrl: {
    env: 'BEAMFENCE_F3548_USS_URL',
    flag: '--uss-url <url>',
    help: 'the base URL at which other UTM providers reach the Beamfence server',
  },
  aheadHours: {
    env: 'BEAMFENCE_F3548_AHEAD_HOURS',
    flag: '--ahead-hours <hours>',
    help: 'how far ahead constraints are published (default: 48)',
  },
  ...credentialSettings('BEAMFENCE_F3548'),
  ...ALLOW_HOSTS,
};

export type F3548Key = keyof typeof F3548_SETTINGS;

/** Where constraints go, and how far ahead. */
export interface Target {
  dssUrl: string;
  ussUrl: string;
  aheadMs: number;
}

export function readTarget<Key extends string>(settings: Settings<Key | F3548Key>): Target {
  // The last constraint may end a day after it starts.
  const most = MAX_HORIZON_MS / MS_PER_HOUR - 24;
  return {
    dssUrl: settings.baseUrl('dssUrl'),
    ussUrl: settings.baseUrl('ussUrl'),
    aheadMs: settings.number('aheadHours', { least: 1, most, fallback: 48 }) * MS_PER_HOUR,
  };
}
