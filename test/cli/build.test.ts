import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { beamfence, scratchFolder } from '../support/cli.js';
import { referenceResults, referenceScenario, samplePath } from '../support/samples.js';

/** A folder that holds a changed copy of the Wallops scenario as station.yaml. */
function folderWith(change = (_scenario) => {}) {
  const [cwd, scenario] = [scratchFolder(), referenceScenario('wallops')];
  change(scenario);
  writeFileSync(join(cwd, 'station.yaml'), stringify(scenario));
  return cwd;
}

test('GeoJSON goes to standard output, and a summary to standard error', async () => {
  const { code, stdout, stderr } = await beamfence(['build', 'station.yaml', '--layers', '3'], {
    cwd: folderWith(),
  });
  expect(code).toBe(0);
  const { features, beamfence: member } = JSON.parse(stdout);
  expect(member.zones[0].volumeM3 / referenceResults.wallops.volumeM3).toBeCloseTo(1, 2);
  expect(new Set(features.map(({ properties }) => properties.layer)).size).toBe(3);
  expect(stderr).toMatch(
    /zone +1\.43 km³\n +fence .*\n +shape .*\n +reach .*\n +height .*\n +set by .*\n +warning: /,
  );
});

test('init writes a scenario that builds, and replaces nothing unasked', async () => {
  const cwd = scratchFolder();
  expect((await beamfence(['init'], { cwd })).code).toBe(0);
  expect(await beamfence(['init'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/already exists/),
  });
  expect((await beamfence(['build', 'scenario.yaml', '--out', 'zone.czml'], { cwd })).code).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, 'zone.czml'), 'utf8'))[0].id).toBe('document');
});

test('says that a file is GeoJSON when no format has its extension, and that GeoJSON is no scenario', async () => {
  const cwd = folderWith((scenario) => Object.assign(scenario, { protection: { meanDbmPerMhz: 0 } }));
  const run = (...args) => beamfence(args, { cwd });
  expect((await run('build', 'station.yaml', '--out', 'zone.json')).stderr).not.toContain('No format');
  expect((await run('build', 'zone.json', '--out', 'zone.kmz')).stderr).toMatch(
    /No format ends in \.kmz.*GeoJSON/,
  );
  expect(await run('report', 'zone.json')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: zone.json: is GeoJSON.*give the scenario.*\n$/),
  });
});

test('the help lists the values of a flag', async () => {
  expect((await beamfence(['build', '--help'])).stdout).toMatch(/ardupilot-plane-4k/);
});

test('when no zone is needed, it says so and writes an empty collection', async () => {
  const cwd = folderWith((scenario) => Object.assign(scenario, { protection: { meanDbmPerMhz: 0 } }));
  const { code, stdout, stderr } = await beamfence(['build', 'station.yaml'], { cwd });
  expect(code).toBe(0);
  expect(JSON.parse(stdout).features).toEqual([]);
  expect(stderr).toContain('No zone is needed');
});

test.each([
  [({ station }) => Object.assign(station, { latDeg: 95 }), /station.yaml: .*station.latDeg.*90.*95/],
  [
    ({ antenna }) => Object.assign(antenna.pointing, { longitudeDeg: 100 }),
    /station.yaml: .*longitudeDeg.*100°.*below the horizon/,
  ],
  [
    ({ airspace }) => Object.assign(airspace, { ceilingAglM: 2 }),
    /station.yaml: .*ceilingAglM.*above the antenna.*got 2/,
  ],
  [
    (scenario) => Object.assign(scenario, { fence: { maxVertices: 2 } }),
    /station.yaml: .*fence.maxVertices.*2 is too few/,
  ],
  [({ airspace }) => Object.assign(airspace, { releifM: 2 }), /station.yaml: .*releifM.*reliefM/],
])('bad input exits with 2, and leaves the earlier file as it was: %#', async (change, message) => {
  const cwd = folderWith(change);
  writeFileSync(join(cwd, 'zone.geojson'), 'earlier');
  const { code, stdout, stderr } = await beamfence(
    ['build', samplePath('paper'), 'station.yaml', '--out', 'zone.geojson'],
    { cwd },
  );
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(cwd).sort()).toEqual(['station.yaml', 'zone.geojson']);
  expect(readFileSync(join(cwd, 'zone.geojson'), 'utf8')).toBe('earlier');
});

test.each([
  [['missing.yaml'], /missing.yaml/],
  [['station.yaml', '--format', 'shapefile'], /geojson.*shapefile/],
  [['station.yaml', '--layers', 'many'], /--layers.*many/],
  [['station.yaml', '--out', 'station.yaml'], /would overwrite station.yaml/],
  [['station.yaml', 'station.yaml'], /also the id of a zone/],
])('build %j is refused', async (args, message) => {
  expect(await beamfence(['build', ...args], { cwd: folderWith() })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
