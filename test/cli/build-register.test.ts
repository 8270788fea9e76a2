import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse as parseCsv } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { beamfence, cliPath, scratchFolder } from '../support/cli.js';
import { sharedPath, testWith } from '../support/needs.js';
import { TEMPLATE } from '../support/registers.js';
import { writeHgt } from '../support/terrain.js';

const ARGS = ['build', 'list.csv', '--template', 'template.json', '--cache', 'cache'];

function workspace(list, template = TEMPLATE) {
  const cwd = scratchFolder();
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  write('list.csv', list);
  write('template.json', JSON.stringify(template));
  return {
    cwd,
    write,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    build: (...args) => beamfence([...ARGS, ...args], { cwd }),
  };
}

const zonesIn = (text) => JSON.parse(text).beamfence.zones;
const WALLOPS = 'Name,Lat,Lon,Ground (m AMSL),Diameter\nWallops,37.9465,-75.4621,9.5,16.4\n';

test('a row gives the same file as the scenario that it stands for', async () => {
  const { build, write, cwd } = workspace(WALLOPS);
  const station = {
    ...TEMPLATE.station,
    latDeg: 37.9465,
    lonDeg: -75.4621,
    groundM: 9.5,
    groundReference: 'AMSL',
  };
  const antenna = { ...TEMPLATE.antenna, pattern: { type: 'itu-ap8', diameterM: 16.4 } };
  write('one.json', JSON.stringify({ ...TEMPLATE, id: 'wallops', name: 'Wallops', station, antenna }));
  const [register, single] = await Promise.all([build(), beamfence(['build', 'one.json'], { cwd })]);
  expect(register.code).toBe(0);
  expect(JSON.parse(register.stdout)).toEqual(JSON.parse(single.stdout));
  expect(register.stderr).toMatch(/ground += "Ground \(m AMSL\)" \(m, AMSL\)/);
});

test('bad rows are named, the rest are built, and the summary holds no formula', async () => {
  const rows = [
    '=1+1,37.9465,-75.4621',
    'Swapped,-105.2642,39.9906',
    '',
    'Guam,13.5811,144.9244',
    'Omaha,41.3489,-95.9594',
  ];
  const { build, read } = workspace(`Name,Lat,Lon\n${rows.join('\n')}`);
  const { code, stdout, stderr } = await build('--summary', 'summary.csv');
  expect(code).toBe(2);
  expect(stderr).toMatch(/list\.csv: line 3: .*swapped/);
  expect(stderr).toMatch(/list\.csv: line 5: .*below the horizon/);
  expect(zonesIn(stdout).map(({ id }) => id)).toEqual(['1-1', 'omaha']);
  expect(parseCsv(read('summary.csv'), { bom: true, columns: true })).toMatchObject([
    { row: 'line 2', status: 'built', name: "'=1+1", lonDeg: '-75.4621', ground: 'unknown' },
    { row: 'line 3', status: 'failed', remarks: expect.stringContaining('swapped') },
    { row: 'line 5', status: 'failed', id: 'guam', remarks: expect.stringContaining('horizon') },
    { row: 'line 6', status: 'built', id: 'omaha' },
  ]);
});

test('when no row can be built, the earlier file stays', async () => {
  const { build, read, write } = workspace('Name,Lat,Lon\nGuam,13.5811,144.9244');
  write('zones.geojson', 'earlier');
  const { code, stderr } = await build('--out', 'zones.geojson');
  expect([code, stderr, read('zones.geojson')]).toEqual([
    2,
    expect.stringContaining('nothing was written'),
    'earlier',
  ]);
});

test.each([
  [['--out', 'list.csv'], /--out: would overwrite list\.csv/],
  [['--crs', 'EPSG:99999'], /list\.csv: crs: .*99999/],
  [['--column', 'lat='], /--column lat=HEADING/],
])('%j is refused before anything is solved', async (args, message) => {
  const { build, cwd } = workspace(WALLOPS);
  expect(await build(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(existsSync(join(cwd, 'cache'))).toBe(false);
});

test('a station is reused until a file that it names changes, or its entry is damaged', async () => {
  const pattern = { type: 'file', path: 'cut.csv', levels: 'dbi' };
  const cut = (backDbi) => `angle,gain\n-180,${backDbi}\n-20,0\n-5,15\n0,30\n5,15\n20,0\n180,${backDbi}\n`;
  const list = 'Name,Lat,Lon\nA,37.9465,-75.4621\nB,37.9465,-75.4621';
  const { build, write, cwd } = workspace(list, { ...TEMPLATE, antenna: { ...TEMPLATE.antenna, pattern } });
  write('cut.csv', cut(-10));
  const first = await build();
  // The second antenna stands where the first does.
  expect(first.stderr).toContain('2 stations (1 reused)');
  expect(zonesIn(first.stdout).map(({ id, name }) => id + name)).toEqual(['aA', 'bB']);
  expect(await build()).toMatchObject({
    stdout: first.stdout,
    stderr: expect.stringContaining('(2 reused)'),
  });

  for (const name of readdirSync(join(cwd, 'cache'))) write(`cache/${name}`, 'damaged');
  expect(await build()).toMatchObject({
    stdout: first.stdout,
    stderr: expect.stringContaining('(1 reused)'),
  });

  write('cut.csv', cut(5));
  expect(zonesIn((await build()).stdout)[0].volumeM3).toBeGreaterThan(zonesIn(first.stdout)[0].volumeM3);
});

test('an interrupted run leaves the earlier file and no other, and the next run reuses its work', async () => {
  const rows = Array.from({ length: 2000 }, (_, row) => `S${row},${37.001 + row / 500},-75.4621`);
  const { cwd, build, read, write } = workspace(`Name,Lat,Lon\n${rows.join('\n')}`);
  write('zones.geojson', 'earlier');
  const child = spawn(process.execPath, [cliPath, ...ARGS, '--jobs', '1', '--out', 'zones.geojson'], {
    cwd,
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  const kept = () =>
    existsSync(join(cwd, 'cache'))
      ? readdirSync(join(cwd, 'cache')).filter((name) => name.endsWith('.gz'))
      : [];
  while (kept().length < 3 && child.exitCode === null) await sleep(10);
  child.kill('SIGINT');
  expect(await ended).not.toEqual([0, null]);
  expect(readdirSync(cwd).sort()).toEqual(['cache', 'list.csv', 'template.json', 'zones.geojson']);
  expect(read('zones.geojson')).toBe('earlier');

  write('list.csv', `Name,Lat,Lon\n${rows.slice(0, 3).join('\n')}`);
  expect((await build('--out', 'zones.geojson')).stderr).toContain('3 stations (3 reused)');
  expect(zonesIn(read('zones.geojson'))).toHaveLength(3);
});

test('ground comes from the row, or else the terrain, or else is unknown and never meets an altitude', async () => {
  const airspace = { rangeM: 5000, ceilingAglM: 3000, terrainPath: 'N37W076.hgt' };
  const station = { ...TEMPLATE.station, groundM: 2000, groundReference: 'AMSL' };
  const list =
    'Name,Lat,Lon,Ground\nOwn,37.301,-75.301,251\nTerrain,37.701,-75.701,\nElsewhere,39.434,-80.193,';
  const { cwd, build, read, write } = workspace(list, { ...TEMPLATE, station, airspace });
  writeHgt(cwd, () => 250, [[-76, 37]]);
  expect(await build('--out', 'zones.geojson')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/line 4: The terrain covers none of the range/),
  });
  expect(zonesIn(read('zones.geojson')).map((zone) => zone.station)).toMatchObject([
    { groundKnown: true, groundAmslM: expect.closeTo(251, 1) },
    { groundKnown: true, groundAmslM: expect.closeTo(250, 1) },
    { groundKnown: false },
  ]);
  const altitudes = JSON.parse(read('zones.geojson'))
    .features.filter(({ properties }) => properties.stationId === 'elsewhere')
    .flatMap(({ properties: p }) => [p.lowerAmslM, p.upperAmslM, p.lowerEllipsoidM, p.upperEllipsoidM]);
  expect(new Set(altitudes)).toEqual(new Set([null]));

  // On ground at 0 this route would pass far above the fence. On the real ground it might not.
  write(
    'route.geojson',
    JSON.stringify({
      type: 'LineString',
      coordinates: [
        [-80.193, 39.434, 2900],
        [-80.193, 39.435, 2900],
      ],
    }),
  );
  expect([1, 3]).toContain(
    (await beamfence(['check', 'route.geojson', '--zones', 'zones.geojson'], { cwd })).code,
  );
});

const TRACKING = {
  ...TEMPLATE,
  antenna: { ...TEMPLATE.antenna, pointing: { type: 'tracking', minElevationDeg: 5 } },
};
const firstLines = (count) => (text) => text.split('\n', count).join('\n');
const firstFeatures = (count) => (text) =>
  JSON.stringify({ ...JSON.parse(text), features: JSON.parse(text).features.slice(0, count) });

// The benchmark builds the long lists whole.
for (const [name, rows, shorten] of [
  ['brahe_dsn.geojson', 3, String],
  ['brahe_nen.geojson', 18, String],
  ['us88_zones.csv', 27, String],
  ['fcc_cband_incumbents_2020.csv', 4, firstLines(5)],
  ['fcc_cbrs_grandfathered_fss.csv', 4, firstLines(6)],
  ['fcc_protected_fss_2020.geojson', 4, firstFeatures(4)],
] as const) {
  testWith('shared')(`${rows} rows of ${name} build as they are, each with a fence`, async () => {
    const { build } = workspace(
      shorten(readFileSync(sharedPath(`data/radio/stations/${name}`), 'utf8')),
      TRACKING,
    );
    const { code, stdout, stderr } = await build();
    expect([code, stderr]).toEqual([0, expect.stringContaining(`Built ${rows} stations`)]);
    expect(new Set(JSON.parse(stdout).features.map(({ properties }) => properties.stationId)).size).toBe(
      rows,
    );
  });
}
