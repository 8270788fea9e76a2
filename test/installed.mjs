// Run by .ci/install-check in a project that has only just installed the package. Its argument is the repository.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { FenceIndex, fromGeoJson } from 'beamfence';
import { tryEveryInput } from './every-input.mjs';

const npx = (...args) => execFileSync('npx', ['--no', 'beamfence', ...args], { stdio: 'pipe' });

npx('init');
npx('build', 'scenario.yaml', '--out', 'zone.geojson');
npx('report', 'scenario.yaml', '--out', 'report.html');
const [geofence] = fromGeoJson(JSON.parse(readFileSync('zone.geojson', 'utf8')));
const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = geofence.station;
const points = Float64Array.of(lonDeg, latDeg, groundEllipsoidM + antennaHeightM, lonDeg + 20, latDeg, 0);
assert.deepEqual([...new FenceIndex([geofence]).containsMany(points)], [1, 0]);

assert.ok((await import('beamfence/cesium')).BeamfenceLayer);
assert.ok(Object.keys(await import('beamfence/server')).length > 0);
assert.ok(
  JSON.parse(readFileSync(new URL(import.meta.resolve('beamfence/scenario.schema.json')))).properties,
);

const server = spawn('node_modules/.bin/beamfence', ['serve', 'scenario.yaml', '--port', '0', '--offline'], {
  env: { ...process.env, BEAMFENCE_TOKEN: 'a-token-for-the-install-check' },
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const [line] = await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(120_000) });
  const url = /http:\S+/.exec(line)[0];
  const get = async (path) => {
    const response = await fetch(new URL(path, url));
    assert.equal(response.status, 200, path);
    return response.text();
  };
  assert.equal(JSON.parse(await get(`/api/zones/${geofence.id}`)).features.length, geofence.prisms.length);
  const page = await get('/');
  await get(/<script[^>]* src="([^"]+)"/.exec(page)[1]);
  await get('/plugin/beamfence.js');
} finally {
  server.kill();
}

// This takes long, so it runs only when the clone's path is given.
if (process.argv[2])
  await tryEveryInput(
    resolve('node_modules/.bin/beamfence'),
    process.argv[2],
    mkdtempSync(resolve('inputs-')),
  );
