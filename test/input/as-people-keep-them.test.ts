// Files of the kinds that people keep, each of which was once built in the wrong place or refused for no reason.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkMission, readMission, solveScenario } from '../../src/index.js';
import { readRegister } from '../../src/input/register/register.js';
import { packagePath } from '../../src/node/package.js';
import { beamfence, scratchFolder } from '../support/cli.js';

const folder = packagePath('test/fixtures/files');
const bytesOf = (name) => readFileSync(join(folder, name));
const scenarioOf = (name) => ({ ...parse(String(bytesOf(name))), fence: { layers: 2, maxVertices: 60 } });
const build = async (name, change = (scenario) => scenario) =>
  (await solveScenario(change(scenarioOf(name)), { folder })).geofence;
const verdictOf = async (name, geofence) =>
  checkMission(await readMission(bytesOf(name), name), [geofence]).verdict;

test.each([
  ['01-rd-new.yaml', 52.15517, 5.38721],
  ['01-itm.yaml', 32, 35],
])(
  '%s lies where its grid puts it, and its fence grows by the accuracy of the shift',
  async (name, latDeg, lonDeg) => {
    const { station, reachM } = await build(name);
    expect(
      geographiclib.Geodesic.WGS84.Inverse(latDeg, lonDeg, station.latDeg, station.lonDeg).s12,
    ).toBeLessThan(1);
    expect(station.accuracyM).toBeGreaterThanOrEqual(2);
    const exact = await build(name, ({ station: { crs, x, y, ...rest }, ...scenario }) => ({
      ...scenario,
      station: { ...rest, latDeg, lonDeg },
    }));
    expect(reachM - exact.reachM).toBeGreaterThan(0.9 * station.accuracyM);
  },
);

const at = (latDeg, lonDeg, rest = {}) => ({
  latDeg: expect.closeTo(latDeg, 5),
  lonDeg: expect.closeTo(lonDeg, 5),
  scenario: rest,
});

test.each([
  ['02a-n-or-s.csv', [at(-33.1512, -70.6701)]],
  ['02b-est-ouest.csv', [at(48.7512, -3.4708)]],
  ['02c-satellite-side.csv', [at(50.3306, 8.4708, { antenna: { pointing: { longitudeDeg: -30 } } })]],
  ['02d-minute-marks.csv', [at(50.33056, 8.47083)]],
  [
    '02e-unit-column.csv',
    [at(39.9906, -105.2642, { station: { groundM: 1645.92 }, antenna: { pattern: { diameterM: 3.6576 } } })],
  ],
  ['13-list.json', [{ ...at(48.1234, 11.5678), name: 'Alpha', place: 'line 2 (item 1)' }, at(47.5, 9.25)]],
  [
    '14-uk-style.csv',
    [
      at(51.50292, -1.34172, { receiver: { frequencyMhz: 3850 } }),
      at(52.16958, -2.34172, { receiver: { frequencyMhz: 1695 } }),
    ],
  ],
  [
    '14-uk-style.csv',
    [at(51.50292, -1.34172), at(52.16958, -2.34172)],
    { columns: { lat: 'SID_LAT_DEG', lon: 'SID_LONG_DEG' } },
  ],
  ['15-datum-not-stated.csv', [at(37.7611, -121.7981), at(34.0813, -118.898)], { crs: 'EPSG:4326' }],
])('every row of %s is read', async (name, stations, options = {}) => {
  const register = await readRegister(bytesOf(name), name, {
    template: scenarioOf('template.yaml'),
    ...options,
  });
  expect(register).toMatchObject({ stations, failures: [], questions: [] });
});

test('the command stops with a question, and its own answer is one that it takes', async () => {
  const cwd = scratchFolder();

  writeFileSync(join(cwd, 'list.csv'), "Lat,Côté d'équateur,Lon\n33.1512,S,70.6701\n");
  const run = (...more) =>
    beamfence(['build', 'list.csv', '--template', join(folder, 'template.yaml'), '--dry-run', ...more], {
      cwd,
    });
  const asked = await run();
  expect(asked.code).toBe(2);
  expect(asked.stderr).toContain(String.raw`if so: --column 'latHemisphere=Côté d'\''équateur'`);
  expect((await run('--column', "latHemisphere=Côté d'équateur")).code).toBe(0);
});

test('a raster of counts beside the heights is not taken for the ground', async () => {
  const geofence = await build('07-side-layers.yaml');
  expect(geofence.station.groundAmslM).toBeCloseTo(500, 3);
  expect(geofence.warnings).toContainEqual(expect.stringContaining('t1_count.tif'));
  expect(await verdictOf('07-over-the-dish.gpx', geofence)).toBe('enters');
});

test('a pattern that peaks at 90° is refused, and the drone on its beam enters once that is stated', async () => {
  await expect(build('08-peak-at-90.yaml')).rejects.toThrow(/08-peak-at-90.msi: line 23: the peak is at 90°/);
  const stated = await build('08-peak-at-90.yaml', (scenario) => {
    scenario.antenna.pattern.boresightDeg = 90;
    return scenario;
  });
  expect(stated.volumeM3).toBe((await build('08-peak-at-0.yaml')).volumeM3);
  expect(await verdictOf('08-on-boresight.gpx', stated)).toBe('enters');
});

test('an ASCII grid gives the ground', async () => {
  expect((await build('09-ascii-grid.yaml')).station.groundAmslM).toBeCloseTo(500, 3);
});

test.each(['10-alpha5.yaml', '11-bulletin.yaml'])('the satellite of %s is found', async (name) => {
  expect((await build(name)).slices.length).toBeGreaterThan(0);
});

test('elements for SGP4-XP are refused', async () => {
  await expect(build('12-xp.yaml')).rejects.toThrow(
    /12-xp.json: .*EPHEMERIS_TYPE is "4"; expected elements for SGP4/,
  );
});

test('an NSMA file gives the fence of the same pattern as MSI', async () => {
  const asMsi = await build('17-nsma.yaml', (scenario) => {
    scenario.antenna.pattern.path = '08-peak-at-0.msi';
    return scenario;
  });
  expect((await build('17-nsma.yaml')).volumeM3).toBe(asMsi.volumeM3);
});

test('a row whose terrain misses the edge of its range fails, as its scenario does', async () => {
  const cwd = packagePath('test/fixtures/ground');
  const { code, stdout, stderr } = await beamfence(
    ['build', 'register.csv', '--template', 'template.json', '--no-cache'],
    { cwd },
  );
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/register.csv: line 2: .*the terrain has no heights/);
});
