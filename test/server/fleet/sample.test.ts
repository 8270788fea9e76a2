import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/node/package.js';
import { buildSample } from '../../support/samples.js';
import { FLEET_TOKEN, startServer } from '../../support/server.js';

test('the sample drones raise the events that their names promise', async () => {
  const server = await startServer({ features: ['zones', 'fleet'] });
  await server.store((await buildSample('wallops')).geofence);
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [packagePath('samples/fleet/fly.mjs'), server.url, '--replay'],
    { env: { BEAMFENCE_FLEET_TOKEN: FLEET_TOKEN } },
  );
  expect([...stdout.matchAll(/(\w+)-\w+ +(\w+) +wallops/g)].map((match) => match.slice(1))).toEqual([
    ['high', 'unassessed'],
    ['through', 'approach'],
    ['through', 'enter'],
    ['through', 'exit'],
    ['silent', 'cross'],
  ]);
});
