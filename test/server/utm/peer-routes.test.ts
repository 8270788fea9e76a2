import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { geofenceOf, prismOf } from '../../formats/utm/made-up.js';
import { schemaErrors } from '../../publish/f3548/schema.js';
import { USS_URL } from '../../publish/f3548/stand-in-dss.js';
import { KEYS } from '../../publish/stand-in-auth.js';
import { testWith } from '../../support/needs.js';
import { startServer } from '../../support/server.js';
import { startPublishing, stateOf } from './setup.js';

const CLAIMS = { aud: 'uss.example', sub: 'another-uss', scope: 'utm.constraint_processing' };
const PEM = KEYS.publicKey.export({ type: 'spki', format: 'pem' });

async function published(settings = {}) {
  const setup = await startPublishing({ settings: { aheadHours: '1', ...settings } });
  await setup.server.store(geofenceOf());
  await setup.pass();
  const [id] = setup.utm.constraints.keys();
  const read = (token, wanted = id) => setup.server.get(`/uss/v1/constraints/${wanted}`, { token });
  return { ...setup, id, read, sign: (claims?, key?) => setup.utm.auth.sign({ ...CLAIMS, ...claims }, key) };
}

testWith('shared')('serves details and errors that pass the official description', async () => {
  const { utm, id, read, sign } = await published();
  const { status, body } = await read(await sign());
  expect(status).toBe(200);
  expect(schemaErrors('GetConstraintDetailsResponse', body)).toEqual([]);
  expect(schemaErrors('GetConstraintDetailsResponse', { constraint: {} })).not.toEqual([]);
  expect(body.constraint).toEqual(utm.heard.get(id));
  expect(body.constraint.details.geozone).toMatchObject({ country: 'DEU', restriction: 'REQ_AUTHORISATION' });
  const missing = await read(await sign(), randomUUID());
  expect([missing.status, schemaErrors('ErrorResponse', missing.body)]).toEqual([404, []]);
});

test.each([{}, { publicKey: PEM, jwksUrl: undefined }])(
  'serves only a caller whose token is valid for it (%#)',
  async (keys) => {
    const { read, sign, clock } = await published({ issuer: 'stand-in', ...keys });
    const full = { ...CLAIMS, iss: 'stand-in', exp: clock.nowMs() / 1000 + 60 };
    const tokens = {
      none: undefined,
      nonsense: 'nonsense',
      'another audience': await sign({ aud: '127.0.0.1' }),
      'another issuer': await sign({ iss: 'other' }),
      expired: await sign({ exp: clock.nowMs() / 1000 - 10 }),
      'no expiry': await sign({ exp: undefined }),
      'another key': await sign({}, generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey),
      unsigned: new UnsecuredJWT(full).encode(),
      'the public key as a shared secret': await new SignJWT(full)
        .setProtectedHeader({ alg: 'HS256' })
        .sign(Buffer.from(PEM)),
    };
    for (const [name, token] of Object.entries(tokens)) {
      expect(await read(token), name).toMatchObject({ status: 401, body: { message: expect.any(String) } });
    }
    expect((await read(await sign({ scope: 'utm.strategic_coordination' }))).status).toBe(403);
    expect((await read(await sign())).status).toBe(200);
  },
);

test('serves nothing before the DSS confirms, and the last confirmed version during an update', async () => {
  const { server, utm, pass, read, sign } = await published();
  utm.fault = () => 'lose-reply';
  await server.store(geofenceOf({ prisms: [prismOf({ upperAmslM: 210 })] }));
  await server.store(geofenceOf({ id: 'other' }));
  await pass();
  const [, unconfirmed] = utm.constraints.keys();
  expect((await read(await sign(), unconfirmed)).status).toBe(404);
  const { reference, details } = (await read(await sign())).body.constraint;
  expect([reference.version, details.volumes[0].volume.altitude_upper.value]).toEqual([1, 241]);
});

test('does not blame the caller when the keys cannot be fetched', async () => {
  const { utm } = await startPublishing();
  const settings = { ussUrl: USS_URL, jwksUrl: `${utm.settings.dssUrl}/dss/v1/constraint_references/none` };
  const server = await startServer({ features: ['utm'], settings });
  const token = await utm.auth.sign(CLAIMS);
  expect((await server.get(`/uss/v1/constraints/${randomUUID()}`, { token })).status).toBe(500);
});

test("logs a provider's report without the headers that it records", async () => {
  const { server, sign } = await published();
  const exchange = {
    url: USS_URL,
    method: 'GET',
    headers: ['Authorization: Bearer theirs'],
    problem: 'too slow',
  };
  const post = async (body, token) => server.request('POST', '/uss/v1/reports', { body, token });
  expect(await post({ exchange }, await sign())).toMatchObject({
    status: 201,
    body: { exchange, report_id: expect.any(String) },
  });
  expect((await post('{', await sign())).status).toBe(400);
  expect((await post({ exchange }, undefined)).status).toBe(401);
  expect(JSON.stringify(server.logs)).toContain('too slow');
  expect(JSON.stringify(server.logs)).not.toContain('theirs');
});

test('is off until it is set up, and names the setting that is missing or wrong', async () => {
  const off = await startServer({ features: ['zones', 'utm'] });
  await off.store(geofenceOf());
  expect((await stateOf(off)).state).toBe('off');
  expect((await off.get(`/uss/v1/constraints/${randomUUID()}`)).status).toBe(404);
  for (const [settings, message] of [
    [{ clientSecret: undefined }, 'BEAMFENCE_F3548_CLIENT_SECRET: not set'],
    [{ jwksUrl: undefined }, 'BEAMFENCE_F3548_JWKS_URL: not set'],
    [{ ussUrl: 'http://uss.example' }, 'BEAMFENCE_F3548_USS_URL: uss.example must be called over https'],
    [{ aheadHours: '1400' }, 'from 1 to 1320'],
    [{ publicKey: 'nonsense' }, 'RSA public key'],
  ]) {
    await expect(startPublishing({ settings })).rejects.toThrow(message);
  }
  await expect(startPublishing({ db: ':memory:' })).rejects.toThrow('give --db');
});
