import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { schemaErrors } from '../../publish/f3548/schema.js';
import { HOUR_MS, MINUTE_MS, startUtm, USS_URL } from '../../publish/f3548/stand-in-dss.js';
import { credentialsIn } from '../../publish/stand-in-auth.js';
import { samplePath } from '../../support/samples.js';
import { newDatabase, TOKEN } from '../../support/server.js';
import { serveProcess } from '../process.js';
import { heardAndHeld, startPublishing } from './setup.js';

const PATIENCE = { timeout: 120_000, interval: 100 };

test('`beamfence serve` publishes a sample, serves its details, and withdraws it', async () => {
  const utm = await startUtm();
  const { request, output } = await serveProcess(
    [
      samplePath('wallops'),
      '--db',
      await newDatabase(),
      '--public-url',
      USS_URL,
      '--dss-url',
      utm.settings.dssUrl,
    ],
    {
      env: {
        ...credentialsIn('BEAMFENCE_F3548', utm.auth),
        BEAMFENCE_F3548_JWKS_URL: utm.auth.jwksUrl,
        BEAMFENCE_ALLOW_HOSTS: 'localhost',
      },
    },
  );
  const state = async () => (await request('GET', '/api/zones/wallops/publication')).body.state;
  await vi.waitFor(async () => expect(await state()).toBe('published'), PATIENCE);
  const token = await utm.auth.sign({ aud: 'uss.example', scope: 'utm.constraint_processing' });
  expect(utm.constraints.size).toBeGreaterThanOrEqual(3);
  for (const [id, { extents }] of utm.constraints) {
    const { body } = await request('GET', `/uss/v1/constraints/${id}`, { token });
    expect(schemaErrors('GetConstraintDetailsResponse', body)).toEqual([]);
    expect(body.constraint.details.volumes).toEqual(extents);
  }
  await request('DELETE', '/api/zones/wallops', { token: TOKEN });
  await vi.waitFor(() => expect([utm.constraints.size, utm.heard.size]).toEqual([0, 0]), PATIENCE);
  expect(utm.faults).toEqual([]);
  for (const secret of [utm.settings.clientSecret, token, ...utm.auth.issued])
    expect(output.stderr).not.toContain(secret);
});

test('as the server extends a schedule, each pass and the standing zone are at the DSS when their time comes', async () => {
  const { server, utm, clock, pass } = await startPublishing({ start: '2026-02-25T00:00:00Z' });
  const scenario = parse(readFileSync(samplePath('fairbanks-passes'), 'utf8'));
  scenario.antenna.pointing = {
    type: 'passes',
    tlePath: 'orbits.tle',
    satellites: ['EXAMPLE-1'],
    minElevationDeg: 60,
    standingZone: { type: 'fixed', azimuthDeg: 0, elevationDeg: 90 },
  };
  scenario.files = {
    'orbits.tle': readFileSync(new URL('../../../samples/orbits/made-up.tle', import.meta.url), 'utf8'),
  };
  scenario.fence = { layers: 2, maxVertices: 60 };
  const put = await server.put(scenario);
  expect(put.status, put.text).toBe(201);
  await pass();

  const seen = new Set();
  for (let step = 0; step < 60; step++) {
    await pass(30 * MINUTE_MS);
    const { prisms } = await server.context.zones.geofence(scenario.id);
    for (let timeMs = clock.nowMs(); timeMs < clock.nowMs() + HOUR_MS / 2; timeMs += MINUTE_MS) {
      const held = utm
        .inForce(timeMs)
        .flatMap(({ volume }) => volume.outline_polygon.vertices)
        .map(({ lng, lat }) => `${lng},${lat}`);
      for (const { validFrom, validTo, rings } of prisms) {
        if (timeMs < Date.parse(validFrom) || timeMs >= Date.parse(validTo)) continue;
        seen.add(validFrom);
        expect(held).toEqual(expect.arrayContaining(rings[0].map(String)));
      }
    }
  }
  // The standing zones of three revisions, and some passes.
  expect(seen.size).toBeGreaterThan(4);
  const [heard, held] = heardAndHeld(utm);
  expect(heard).toEqual(held);
});
