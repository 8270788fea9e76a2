import { expect, onTestFinished, test } from 'vitest';
import { Outbound } from '../../src/publish/outbound.js';
import { Tokens } from '../../src/publish/tokens.js';
import { CLIENT_ID, CLIENT_SECRET, startTokenServer } from './stand-in-auth.js';

async function start(changes = {}) {
  const clock = { nowMs: Date.parse('2027-01-01T00:00:00Z') };
  const auth = await startTokenServer(() => clock.nowMs);
  const outbound = new Outbound({ trusted: true });
  onTestFinished(() => outbound.close());
  const credentials = {
    tokenUrl: auth.tokenUrl,
    clientId: CLIENT_ID,
    clientSecret: CLIENT_SECRET,
    authMethod: 'client_secret_post',
    audienceParameter: 'audience',
    ...changes,
  };
  return { auth, clock, tokens: new Tokens(credentials, outbound, () => clock.nowMs) };
}

test.each(['client_secret_post', 'dummy-oauth'])(
  'keeps a token for each audience until it is about to expire (%s)',
  async (authMethod) => {
    const { auth, clock, tokens } = await start({ authMethod });
    await Promise.all(['a', 'a', 'b'].map((audience) => tokens.get(audience, 'scope')));
    clock.nowMs += 58 * 60_000;
    await tokens.get('a', 'scope');
    expect(auth.requests).toHaveLength(2);
    clock.nowMs += 90_000;
    await tokens.get('a', 'scope');
    expect(auth.requests).toHaveLength(3);
  },
);

test.each([
  ['intended_audience', { scope: 'read', intended_audience: 'dss.example' }],
  ['resource', { scope: 'read', resource: 'dss.example' }],
  ['scope', { scope: 'read dss.example' }],
])('names the audience by %s, with the secret in a Basic header', async (audienceParameter, form) => {
  const { auth, tokens } = await start({ audienceParameter, authMethod: 'client_secret_basic' });
  expect(await tokens.get('dss.example', 'read')).toBe(auth.issued[0]);
  expect(auth.requests[0].form).toEqual({ grant_type: 'client_credentials', ...form });
});
