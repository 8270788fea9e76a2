import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { jwtVerify, SignJWT } from 'jose';
import { listen } from './loopback.js';

export const CLIENT_ID = 'beamfence-test';
export const CLIENT_SECRET = 'a secret & a half:';

export const KEYS = generateKeyPairSync('rsa', { modulusLength: 2048 });

/** The variables that make a command ask a token server for its tokens. */
export const credentialsIn = (prefix, { tokenUrl }) => ({
  [`${prefix}_TOKEN_URL`]: tokenUrl,
  [`${prefix}_CLIENT_ID`]: CLIENT_ID,
  [`${prefix}_CLIENT_SECRET`]: CLIENT_SECRET,
});

export function answer(response, status, body?) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

/** An OAuth server on loopback. `expireAll` makes the tokens so far fail before their stated time. */
export async function startTokenServer(nowMs = Date.now) {
  const requests = [];
  const issued = [];
  const revoked = new Set();
  const sign = (claims, key = KEYS.privateKey) =>
    new SignJWT({
      iss: 'stand-in',
      sub: CLIENT_ID,
      jti: randomUUID(),
      exp: Math.floor(nowMs() / 1000) + 3600,
      ...claims,
    })
      .setProtectedHeader({ alg: 'RS256', kid: 'one' })
      .sign(key);

  const { url } = await listen(async (request, response) => {
    if (request.url === '/jwks') {
      return answer(response, 200, { keys: [{ ...KEYS.publicKey.export({ format: 'jwk' }), kid: 'one' }] });
    }
    const form = Object.fromEntries(new URLSearchParams((await text(request)) || request.url.split('?')[1]));
    requests.push({ method: request.method, form, authorization: request.headers.authorization });
    const [id, secret] = request.headers.authorization
      ? atob(request.headers.authorization.slice(6)).split(':').map(decodeURIComponent)
      : [form.client_id, form.client_secret];
    if (
      request.method === 'POST' &&
      (id !== CLIENT_ID || secret !== CLIENT_SECRET || form.grant_type !== 'client_credentials')
    ) {
      return answer(response, 401, {
        error: 'invalid_client',
        error_description: `Unknown secret ${secret}`,
      });
    }
    const token = await sign({
      aud: form.audience ?? form.intended_audience ?? form.resource,
      scope: form.scope,
    });
    issued.push(token);
    answer(response, 200, { access_token: token, ...(request.method === 'POST' && { expires_in: 3600 }) });
  });

  return {
    tokenUrl: `${url}/token`,
    jwksUrl: `${url}/jwks`,
    requests,
    issued,
    sign,
    expireAll: () => issued.map((token) => revoked.add(token)),
    /** The claims of a request's token, or nothing if it is not valid for the audience. */
    async verify(request, audience) {
      const token = request.headers.authorization?.slice('Bearer '.length);
      if (revoked.has(token)) return undefined;
      const options = { audience, currentDate: new Date(nowMs()) };
      return (await jwtVerify(token, KEYS.publicKey, options).catch(() => undefined))?.payload;
    },
  };
}
