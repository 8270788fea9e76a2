import { InputError } from '../base/errors.js';
import { allowedHosts, HostPolicy, RefusedUrlError } from './host-policy.js';
import { AUDIENCE_PARAMETERS, AUTH_METHODS, type Credentials } from './tokens.js';

/** A secret has no flag, since other users can read a command line. */
export type SettingTable<Key extends string> = Record<Key, { env: string; flag?: string; help: string }>;

export const ALLOW_HOSTS = {
  allowHosts: {
    env: 'BEAMFENCE_ALLOW_HOSTS',
    help: 'host names, addresses and CIDR ranges that may be private and may use plain http',
  },
};

export type CredentialKey = keyof Credentials;

export const credentialSettings = (prefix: string): SettingTable<CredentialKey> => ({
  tokenUrl: { env: `${prefix}_TOKEN_URL`, help: 'the OAuth token endpoint' },
  clientId: { env: `${prefix}_CLIENT_ID`, help: 'the OAuth client id' },
  clientSecret: { env: `${prefix}_CLIENT_SECRET`, help: 'the OAuth client secret' },
  authMethod: { env: `${prefix}_AUTH_METHOD`, help: `how to ask for a token: ${AUTH_METHODS.join(', ')}` },
  audienceParameter: {
    env: `${prefix}_AUDIENCE_PARAMETER`,
    help: `the parameter that names a token's audience: ${AUDIENCE_PARAMETERS.join(', ')}`,
  },
});

/** Checks the values given for a table of settings. No message quotes a value, which may be a secret. */
export class Settings<Key extends string> {
  readonly #table: SettingTable<Key>;
  readonly #values: Record<string, string | undefined>;
  readonly allow: string[];

  constructor(table: SettingTable<Key>, values: Record<string, string | undefined>) {
    this.#table = table;
    this.#values = values;
    this.allow = allowedHosts({ [ALLOW_HOSTS.allowHosts.env]: values.allowHosts });
  }

  optional(key: Key): string | undefined {
    return this.#values[key]?.trim() || undefined;
  }

  required(key: Key): string {
    return this.optional(key) ?? this.refuse(key, `not set; expected ${this.#table[key].help}`);
  }

  /** One of `choices`, by default the first. */
  choice<Choice extends string>(key: Key, choices: readonly Choice[]): Choice {
    const value = this.optional(key) ?? choices[0];
    return (
      choices.find((choice) => choice === value) ?? this.refuse(key, `expected one of ${choices.join(', ')}`)
    );
  }

  number(key: Key, { least, most, fallback }: { least: number; most: number; fallback: number }): number {
    const value = Number(this.optional(key) ?? fallback);
    return value >= least && value <= most
      ? value
      : this.refuse(key, `expected a number from ${least} to ${most}`);
  }

  url(key: Key): URL {
    try {
      return new HostPolicy({ allow: this.allow, trusted: true }).checkUrl(this.required(key));
    } catch (error) {
      if (error instanceof RefusedUrlError) this.refuse(key, error.message);
      throw error;
    }
  }

  /** A URL that paths are added to, so without a final slash. */
  baseUrl(key: Key): string {
    const { origin, pathname, search, hash } = this.url(key);
    if (search || hash) this.refuse(key, 'expected a URL without a query or a fragment');
    return origin + pathname.replace(/\/+$/, '');
  }

  refuse(key: Key, reason: string): never {
    const { env, flag } = this.#table[key];
    throw new InputError({ place: flag ? `${flag.split(' ')[0]} or ${env}` : env, reason });
  }
}

export function readCredentials<Key extends string>(settings: Settings<Key | CredentialKey>): Credentials {
  const authMethod = settings.choice('authMethod', AUTH_METHODS);
  return {
    tokenUrl: settings.url('tokenUrl').href,
    clientId: settings.required('clientId'),
    clientSecret: authMethod === 'dummy-oauth' ? undefined : settings.required('clientSecret'),
    authMethod,
    audienceParameter: settings.choice('audienceParameter', AUDIENCE_PARAMETERS),
  };
}
