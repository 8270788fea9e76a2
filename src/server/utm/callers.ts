import { createPublicKey } from 'node:crypto';
import { createRemoteJWKSet, customFetch, errors, type JWTVerifyGetKey, jwtVerify } from 'jose';
import type { Outbound } from '../../publish/outbound.js';
import type { Settings } from '../../publish/settings.js';

/** F3548's bound on clock error. */
const CLOCK_TOLERANCE_S = 5;

export const CALLER_SETTINGS = {
  jwksUrl: {
    env: 'BEAMFENCE_F3548_JWKS_URL',
    help: "the URL of the keys that sign other UTM providers' tokens",
  },
  publicKey: {
    env: 'BEAMFENCE_F3548_PUBLIC_KEY',
    help: 'that RSA key as PEM text, where there is no such URL',
  },
  issuer: { env: 'BEAMFENCE_F3548_ISSUER', help: 'the issuer that those tokens must name (default: any)' },
};

export type CallerKey = keyof typeof CALLER_SETTINGS | 'ussUrl';

export type CallerVerdict = { subject: string; scopes: string[] } | { status: 401 | 500; message: string };

/** Judges the `Authorization` header of another UTM provider. */
export type Authenticator = (header: string | undefined) => Promise<CallerVerdict>;

export function authenticatorOf<Key extends string>(
  settings: Settings<Key | CallerKey>,
  { outbound, nowMs }: { outbound: Outbound; nowMs(): number },
): Authenticator {
  // The audience comes from the settings: a caller chooses the Host header.
  const audience = settings.url('ussUrl').hostname;
  const getKey = keysOf(settings, outbound);
  return async (header) => {
    const token = /^Bearer +(\S+)$/i.exec(header ?? '')?.[1];
    if (token === undefined)
      return { status: 401, message: 'Send an access token as "Authorization: Bearer".' };
    try {
      const { payload } = await jwtVerify(token, getKey, {
        algorithms: ['RS256'],
        audience,
        issuer: settings.optional('issuer'),
        requiredClaims: ['exp', 'iss', 'sub'],
        clockTolerance: CLOCK_TOLERANCE_S,
        currentDate: new Date(nowMs()),
      });
      return {
        subject: String(payload.sub),
        scopes: typeof payload.scope === 'string' ? payload.scope.split(' ') : [],
      };
    } catch (error) {
      const { code } = error as errors.JOSEError;
      // Failing to fetch the keys is not the caller's fault.
      return error instanceof errors.JOSEError && !/GENERIC|JWKS_(TIMEOUT|INVALID)/.test(code)
        ? { status: 401, message: `The access token is not valid for ${audience}: ${error.message}` }
        : { status: 500, message: `The keys to check a token with could not be fetched.` };
    }
  };
}

function keysOf<Key extends string>(
  settings: Settings<Key | CallerKey>,
  outbound: Outbound,
): JWTVerifyGetKey {
  const pem = settings.optional('publicKey');
  if (pem === undefined) {
    return createRemoteJWKSet(settings.url('jwksUrl'), {
      async [customFetch](url, { signal }) {
        const { status, text } = await outbound.send({ method: 'GET', url, signal });
        return new Response(text, { status });
      },
    });
  }
  try {
    const key = createPublicKey(pem);
    if (key.asymmetricKeyType === 'rsa') return () => key;
  } catch {
    // Refused below, like a key of the wrong kind.
  }
  return settings.refuse('publicKey', 'expected an RSA public key as PEM text');
}
