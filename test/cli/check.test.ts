import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { toGeoJson } from '../../src/formats/geojson.js';
import { packagePath } from '../../src/node/package.js';
import { BEAM, eastNorth, GROUND_AMSL_M, lonLat } from '../mission/field.js';
import { across, litchi, WRITERS } from '../mission/files.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { samplePath } from '../support/samples.js';
import { writeHgt } from '../support/terrain.js';

/** Runs `check` on a mission's content, in a folder that also holds the thin beam as `beam.geojson`. */
function check(mission, args = [], cwd = scratchFolder()) {
  writeFileSync(join(cwd, 'beam.geojson'), JSON.stringify(toGeoJson([BEAM])));
  writeFileSync(join(cwd, 'route'), mission);
  const zones = args.includes('--zones') ? [] : ['--zones', 'beam.geojson'];
  return beamfence(['check', 'route', ...zones, ...args], { cwd });
}

/** A sample scenario with a fence that is quick to build, changed by `edit`. */
function writeScenario(id, edit) {
  const folder = scratchFolder();
  const scenario = { ...parse(readFileSync(samplePath(id), 'utf8')), fence: { layers: 2, maxVertices: 60 } };
  edit(scenario, folder);
  writeFileSync(join(folder, 'station.json'), JSON.stringify(scenario));
  return folder;
}

test('a mission under the beam exits with 0, and gives its least clearance', async () => {
  const { code, stdout, stderr } = await check(WRITERS['plan above home'](across(25)));
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^CLEAR.*Least clearance: 15 m/s);
});

test('a mission through the beam exits with 1, and its JSON gives the leg, zone, place, height and length', async () => {
  const { code, stdout } = await check(WRITERS['DJI above home'](across(50)), ['--json']);
  const { verdict, entries } = JSON.parse(stdout);
  expect([code, verdict]).toEqual([1, 'enters']);
  expect(entries).toMatchObject([
    {
      legName: 'waypoint 1 to waypoint 2',
      zoneId: 'beam',
      entry: { heightAmslM: expect.closeTo(GROUND_AMSL_M + 50, 1) },
      lengthInsideM: expect.closeTo(4, 0),
    },
  ]);
  expect(eastNorth(entries[0].entry)).toEqual([expect.closeTo(-2, 0), expect.closeTo(500, 0)]);
});

test('heights above an unknown home exit with 3, until --home-elevation settles them', async () => {
  const mission = litchi(across(25));
  const unknown = await check(mission);
  expect(unknown.code).toBe(3);
  expect(unknown.stdout).toMatch(/^UNASSESSED.*Give --home-elevation/s);
  const settled = ['--home-elevation', `${GROUND_AMSL_M}`, '--return-height', '25'];
  expect((await check(mission, settled)).code).toBe(0);
  expect((await check(mission, ['--home-elevation', `${GROUND_AMSL_M + 25},5`])).code).toBe(1);
});

test('--home and --return-height add the way back to a bare line', async () => {
  const home = lonLat(-400, 500).reverse().join();
  const { code, stdout } = await check(WRITERS.GPX(across(25)), ['--home', home, '--return-height', '50']);
  expect(code).toBe(1);
  expect(stdout).toContain('point 2 to home: 4 m inside');
});

test.each([
  ['a damaged mission', 'QGC WPL 110\n0\t1\t0\n', [], 'route: line 2: expected 12 fields'],
  ['missing zones', litchi(across(25)), ['--zones', 'none.geojson'], 'none.geojson'],
  ['a start without a zone', litchi(across(25)), ['--start', '2026-02-25 08:00'], '--start: expected a time'],
  ['a negative turn radius', litchi(across(25)), ['--turn-radius=-5'], 'turn radius: expected from 0'],
  ['an unknown airframe', litchi(across(25)), ['--airframe', 'kite'], 'multirotor'],
])('%s exits with 2, and prints no verdict', async (_, mission, args, cause) => {
  expect(await check(mission, args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

test('--start solves a scenario for the passes during the flight', async () => {
  const folder = writeScenario('fairbanks-passes', ({ antenna }) => {
    antenna.pointing.tlePath = packagePath('samples/orbits/made-up.tle');
  });
  const mission = readFileSync(packagePath('samples/missions/replay-delivery.plan'));
  const startingAt = (start, ...more) =>
    check(mission, ['--zones', 'station.json', '--start', start, ...more], folder);
  // EXAMPLE-1 is in view from 06:21 to 06:33, and neither satellite is from 09:05 to 16:45.
  expect((await startingAt('2026-02-25T12:00:00Z')).code).toBe(0);
  const { code, stdout } = await startingAt('2026-02-25 06:20Z');
  const [, ...suggested] = /This would clear it\n {2}- Start between (\S+) and (\S+)\./.exec(stdout);
  expect([code, suggested[0]]).toEqual([1, expect.stringMatching(/T06:3\d/)]);
  for (const start of suggested) expect((await startingAt(start)).code).toBe(0);
});

test('a mission through the beam is told a height, in the text and in the JSON', async () => {
  const mission = WRITERS['plan above home'](across(50));
  expect((await check(mission)).stdout).toMatch(
    /This would clear it\n {2}- Fly .* at or below 39 m above home\./,
  );
  const { suggestions } = JSON.parse((await check(mission, ['--json'])).stdout);
  expect(suggestions).toMatchObject([{ kind: 'height', maxHeightM: 39, reference: 'home' }]);
});

test("a mission that follows the terrain is lifted into the beam by a scenario's hill", async () => {
  // The beam rises 45° to the north, so 500 m out it is 500 m up, where a plateau puts a flight at 60 m.
  const onGround = (plateauM) =>
    writeScenario('wallops', (scenario, folder) => {
      const [lonDeg, latDeg] = lonLat(0, 0);
      const [, edgeDeg] = lonLat(0, 300);
      const heightAt = (_lon, lat) => GROUND_AMSL_M + (lat > edgeDeg ? plateauM : 0);
      const tiles = [7, 8].flatMap((west) => [46, 47].map((south) => [west, south]));
      writeHgt(folder, heightAt, tiles);
      Object.assign(scenario.station, { lonDeg, latDeg, groundM: GROUND_AMSL_M });
      scenario.antenna.pointing = { type: 'fixed', azimuthDeg: 0, elevationDeg: 45 };
      scenario.drones.emission.dbmPerMhz = -55;
      scenario.airspace = { rangeM: 2000, ceilingAglM: 1000, terrainPath: '.' };
      scenario.fence = { layers: 8, maxVertices: 200 };
    });
  const mission = WRITERS['WPL above terrain'](across(60));
  const codeOver = async (plateauM) =>
    (await check(mission, ['--zones', 'station.json', '--airframe', 'multirotor'], onGround(plateauM))).code;
  expect([await codeOver(0), await codeOver(450)]).toEqual([0, 1]);
});
