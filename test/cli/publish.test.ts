import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toGeoJson } from '../../src/formats/geojson.js';
import { geofenceOf, prismOf } from '../formats/utm/made-up.js';
import { startUtm, USS_URL } from '../publish/f3548/stand-in-dss.js';
import { credentialsIn } from '../publish/stand-in-auth.js';
import { startBlender } from '../publish/stand-in-blender.js';
import { heardAndHeld } from '../server/utm/setup.js';
import { beamfence, cliPath, scratchFolder } from '../support/cli.js';
import { samplePath } from '../support/samples.js';
import { newDatabase, startServer } from '../support/server.js';

function fileOf(...geofences) {
  const path = join(scratchFolder(), 'zones.geojson');
  writeFileSync(path, JSON.stringify(toGeoJson(geofences)));
  return path;
}

const requestsIn = (stdout) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const firstOnly = (fault) => {
  const left = [fault];
  return () => left.pop();
};

describe('publish f3548', () => {
  async function start() {
    const utm = await startUtm();
    const db = await newDatabase();
    const env = { ...credentialsIn('BEAMFENCE_F3548', utm.auth), BEAMFENCE_ALLOW_HOSTS: 'localhost' };
    const common = ['publish', 'f3548', '--db', db, '--dss-url', utm.settings.dssUrl, '--uss-url', USS_URL];
    return { utm, db, env, common, publish: (...args) => beamfence([...common, ...args], { env }) };
  }

  test('publishes though Flight Blender refuses to be notified, tells it once, and says why it may have', async () => {
    const { utm, publish } = await start();
    const blender = await startBlender(utm.auth);
    utm.subscriberUrls.push(blender.url);
    const { stdout, stderr } = await publish(fileOf(geofenceOf()));
    expect(stdout).toMatch(/^site: constraints at the DSS: [34], covering /);
    expect(stderr).toMatch(/was not told of constraint .* answered 403.*Flight Blender/);
    expect([blender.changes.length, utm.heard.size]).toEqual([utm.constraints.size, utm.constraints.size]);
  });

  test('publishes through a lost reply, lets a server serve the details, and withdraws', async () => {
    const { utm, db, publish } = await start();
    utm.fault = firstOnly('lose-reply');
    const first = await publish(fileOf(geofenceOf(), geofenceOf({ id: 'other' })));
    expect(first).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^site: constraints at the DSS: [34], covering /),
    });
    const count = utm.constraints.size;

    const server = await startServer({ db, features: ['zones', 'utm'], settings: utm.settings });
    const [id] = utm.constraints.keys();
    const token = await utm.auth.sign({ aud: 'uss.example', scope: 'utm.constraint_processing' });
    expect((await server.get(`/uss/v1/constraints/${id}`, { token })).body.constraint).toEqual(
      utm.heard.get(id),
    );

    expect(await publish('--withdraw', 'other')).toMatchObject({ code: 0, stdout: 'other: withdrawn\n' });
    expect(utm.constraints.size).toBe(count / 2);
    const [heard, held] = heardAndHeld(utm);
    expect([heard, utm.faults]).toEqual([held, []]);
  });

  test('leaves no orphan when it is killed between a request and its reply', async () => {
    const { utm, db, env, common, publish } = await start();
    const file = fileOf(geofenceOf());
    const child = spawn(process.execPath, [cliPath, ...common, file], { env, stdio: 'ignore' });
    utm.fault = () => {
      child.kill('SIGKILL');
      return 'lose-reply';
    };
    await once(child, 'exit');
    utm.fault = () => undefined;
    // In place of waiting half a minute for the dead run's lease to end.
    const { context } = await startServer({ db, features: ['utm'] });
    await context.db
      .updateTable('leases')
      .set({ expiresMs: Date.now() + 1000 })
      .execute();
    const { code, stdout } = await publish(file);
    expect(code).toBe(0);
    expect(utm.log.slice(0, 3)).toEqual(['create 201', 'read 200', 'update 200']);
    expect(stdout).toContain(`constraints at the DSS: ${utm.constraints.size},`);
    expect(utm.heard.size).toBe(utm.constraints.size);
  });

  test('fails with code 4, and without its token, when the DSS stays down', async () => {
    const { utm, publish } = await start();
    utm.fault = () => 500;
    const { code, stderr } = await publish(fileOf(geofenceOf()), '--retry-seconds', '0');
    expect([code, stderr]).toEqual([4, expect.stringContaining('site: the DSS answered 500')]);
    expect(stderr).not.toContain(utm.auth.issued[0]);
  });

  test('a dry run prints what a run would send, holds no secret, and changes nothing', async () => {
    const { utm, db, publish } = await start();
    const file = fileOf(geofenceOf({ prisms: [prismOf({ validFrom: soon(1), validTo: soon(2) })] }));
    const { stdout } = await publish(file, '--dry-run');
    expect([existsSync(db), utm.log, utm.auth.requests]).toEqual([false, [], []]);
    await publish(file);
    const [[id, { reference, extents }]] = utm.constraints;
    expect(requestsIn(stdout)).toEqual([
      {
        method: 'PUT',
        url: expect.stringContaining(`${utm.settings.dssUrl}/dss/v1/constraint_references/`),
        headers: { authorization: 'Bearer [token]', 'content-type': 'application/json' },
        body: { extents, uss_base_url: USS_URL },
      },
    ]);
    expect(requestsIn((await publish('--withdraw', 'site', '--dry-run')).stdout)).toMatchObject([
      { method: 'DELETE', url: expect.stringContaining(`${id}/${reference.ovn}`) },
    ]);
    expect(utm.log).toEqual(['create 201']);
  });

  test('sends nothing if any zone is too high, or the DSS is not named', async () => {
    const { utm, publish } = await start();
    const file = fileOf(
      geofenceOf(),
      geofenceOf({ id: 'other', prisms: [prismOf({ upperAmslM: 100_000 })] }),
    );
    expect(await publish(file)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('airspace.ceilingAglM'),
    });
    expect(await beamfence(['publish', 'f3548', file], { env: {} })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--dss-url or BEAMFENCE_F3548_DSS_URL: not set'),
    });
    expect(utm.log).toEqual([]);
  });
});

const soon = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

describe('publish blender', () => {
  const stack = (upperAmslM) =>
    geofenceOf({ prisms: [prismOf({ upperAmslM }), prismOf({ layer: 1, upperAmslM: upperAmslM + 1 })] });

  async function start() {
    const blender = await startBlender();
    const env = credentialsIn('BEAMFENCE_BLENDER', blender.auth);
    const tops = () => [...blender.fences.values()].flatMap(({ properties }) => properties.upper_limit ?? []);
    return {
      blender,
      tops,
      publish: (...args) => beamfence(['publish', 'blender', '--url', blender.url, ...args], { env }),
    };
  }

  test("creates the new fences before it deletes the old, and leaves other people's alone", async () => {
    const { blender, tops, publish } = await start();
    for (let index = 0; index < 150; index++)
      blender.fences.set(`theirs-${index}`, { properties: { name: 'Test site' } });
    await publish(fileOf(stack(200)));
    expect(await publish(fileOf(stack(300)))).toMatchObject({
      code: 0,
      stdout: 'fences created: 2, deleted: 2\n',
      stderr: expect.stringContaining('stores fences and does not refuse flights'),
    });
    expect([blender.changes.slice(2), tops()]).toEqual([
      ['PUT', 'PUT', 'DELETE', 'DELETE'],
      [340, 341],
    ]);
    await publish('--withdraw', 'site');
    expect([blender.fences.size, tops()]).toEqual([150, []]);
  });

  test('finds its fences again when they are not in force today', async () => {
    const { blender, publish } = await start();
    const period = { validFrom: new Date(Date.now() + 30 * 86_400_000).toISOString() };
    await publish(fileOf(geofenceOf({ period, prisms: [prismOf(period)] })));
    expect((await publish('--withdraw', 'site')).stdout).toBe('fences created: 0, deleted: 1\n');
    expect(blender.fences.size).toBe(0);
  });

  test('keeps the old fences if a new one fails, and makes none twice after a lost reply', async () => {
    const { blender, tops, publish } = await start();
    await publish(fileOf(stack(200)));
    blender.fault = (method) => (method === 'PUT' ? 500 : undefined);
    expect((await publish(fileOf(stack(300)), '--retry-seconds', '0')).code).toBe(4);
    expect(tops()).toEqual([240, 241]);
    const lose = firstOnly('lose-reply');
    blender.fault = (method) => (method === 'PUT' ? lose() : undefined);
    expect((await publish(fileOf(stack(300)))).code).toBe(0);
    expect(tops()).toEqual([340, 341]);
  });

  test('publishes a scenario with a ready token, which a dry run does not show', async () => {
    const { blender } = await start();
    const token = await blender.auth.sign({
      aud: 'testflight.flightblender.com',
      scope: 'flightblender.read flightblender.write',
    });
    const run = (...args) =>
      beamfence(['publish', 'blender', samplePath('wallops'), '--url', blender.url, ...args], {
        env: { BEAMFENCE_BLENDER_TOKEN: token },
      });
    const { stdout } = await run('--dry-run');
    const [list, ...puts] = requestsIn(stdout);
    expect([list.method, puts.length > 1, blender.fences.size]).toEqual(['GET', true, 0]);
    expect(stdout).not.toContain(token);
    await run();
    expect([...blender.fences.values()]).toEqual(puts.map(({ body }) => body.features[0]));
  });
});
