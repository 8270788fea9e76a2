import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { cellAt } from '../../../src/geo/terrain.js';
import { diskResources } from '../../../src/node/disk.js';
import { scratchFolder } from '../../support/cli.js';
import { testWith } from '../../support/needs.js';
import { writeHgt, writeWithGdal } from '../../support/terrain.js';

const read = (path, changes = {}) =>
  diskResources('.').readTerrain({
    path,
    reference: 'WGS84',
    lonDeg: 8.5,
    latDeg: 50.5,
    rangeM: 3000,
    ...changes,
  });
const groundOf = async (path, changes = {}) => (await read(path, changes)).stationGroundEllipsoidM;
const slope = (lon, lat) => 400 + 3000 * (lon - 8.5) + 1000 * (lat - 50.5);

/** An Esri ASCII grid of `heightAt` at the centres of its cells. */
function asciiGrid(heightAt, { west = 8.4, south = 50.4, step = 0.002, columns = 100, rows = 100 } = {}) {
  const line = (row) =>
    Array.from({ length: columns }, (_, at) =>
      heightAt(west + (at + 0.5) * step, south + (rows - row - 0.5) * step).toFixed(2),
    ).join(' ');
  const header = `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${step}\nNODATA_value -9999`;
  return [header, ...Array.from({ length: rows }, (_, row) => line(row))].join('\n');
}

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const GRID = Buffer.from(asciiGrid(slope));
const [WEST, EAST] = [8.4, 8.5].map((west) => Buffer.from(asciiGrid(slope, { west, columns: 50 })));

test.each([
  ['an ASCII grid', { 'a.asc': GRID }],
  [
    'one with centres, capitals and decimal commas',
    { 'A.ASC': String(GRID).replace('xllcorner 8.4', 'XLLCENTER 8.401').replaceAll('.', ',') },
  ],
  ['a gzipped one', { 'a.asc.gz': gzipSync(GRID) }],
  [
    'zipped tiles',
    {
      'a.zip': zipSync({
        'dem/w.asc': WEST,
        'dem/e.asc': EAST,
        '__MACOSX/._w.asc': WEST.subarray(0, 9),
        'readme.txt': WEST,
      }),
    },
  ],
  ['the same tile twice', { 'a.asc': GRID, 'a.zip': zipSync({ 'a.asc': GRID }) }],
  [
    'a slope and a list of tiles beside it',
    { 'a.asc': GRID, 'a_slope.asc': asciiGrid(() => 3), 'all.vrt': '<VRTDataset/>', 'a.asc.aux.xml': '' },
  ],
])('a folder with %s gives the ground', async (_, files) => {
  const { terrain, stationGroundEllipsoidM } = await read(folderOf(files));
  // On the seam between two tiles, the nearest pixel is half a step away.
  expect(Math.abs(stationGroundEllipsoidM - 400)).toBeLessThan(3.1);
  for (const at of [
    [8.48, 50.51],
    [8.53, 50.49],
  ]) {
    const [lowM, highM] = [terrain.lowEllipsoidM, terrain.highEllipsoidM].map(
      (heights) => heights[cellAt(terrain, ...at)],
    );
    expect([lowM <= slope(...at), highM >= slope(...at), highM - lowM < 20]).toEqual([true, true, true]);
  }
});

test('SRTM tiles may be zipped or gzipped, as their suppliers send them', async () => {
  const [path] = writeHgt(scratchFolder(), () => 400, [[8, 50]]);
  const tile = readFileSync(path);
  for (const files of [
    { 'N50E008.hgt.gz': gzipSync(tile) },
    { 'N50E008.SRTMGL3.hgt.zip': zipSync({ [basename(path)]: tile }) },
  ])
    expect(await groundOf(folderOf(files))).toBeCloseTo(400, 6);
});

test('an archive that unpacks past the limit is refused', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  const folder = folderOf({ 'a.tif.gz': Buffer.concat(Array(17).fill(member)) });
  await expect(read(folder)).rejects.toThrow(/a.tif.gz: has more than 256 MiB when unpacked/);
});

test.each([
  ['in feet', (lon, lat) => slope(lon, lat) / 0.3048],
  ['above the ellipsoid', (lon, lat) => slope(lon, lat) + 48],
  ['a count, under a name that does not say so', () => 6],
  ['wrong only away from the station', (lon, lat) => slope(lon, lat) + (lon > 8.51 ? 100 : 0)],
])('two files that overlap are refused by name if one is %s', async (_, heightAt) => {
  const folder = folderOf({ 'a.asc': asciiGrid(heightAt), 'b.asc': GRID });
  await expect(read(folder)).rejects.toThrow(/a.asc and .*b.asc cover the same ground, and differ by/);
});

test('two files that nearly agree are both held, and the fence grows by their difference', async () => {
  const { terrain, accuracyM } = await read(
    folderOf({ 'dsm.asc': asciiGrid(() => 412), 'dtm.asc': asciiGrid(() => 400) }),
  );
  expect([terrain.lowEllipsoidM[0], terrain.highEllipsoidM[0], accuracyM]).toEqual([400, 412, 12]);
});

test.each([
  ['a.xyz', '8.4 50.4 400\n8.5 50.4 401\n8.6 50.4 402\n', 'a list of XYZ points'],
  ['a.img', 'EHFA_HEADER_TAG\0', 'an ERDAS Imagine file'],
  ['a.vrt', '<VRTDataset rasterXSize="1"/>', 'a GDAL virtual raster'],
])('%s is named, with the way to convert it', async (name, content, kind) => {
  await expect(read(join(folderOf({ [name]: content }), name))).rejects.toThrow(
    new RegExp(`${name}: is ${kind}.*gdal_translate`),
  );
});

test('ground that may lie in a file that was not read is never taken for a gap', async () => {
  const folder = folderOf({ 'w.asc': WEST, 'e.img': 'EHFA_HEADER_TAG\0' });
  await expect(read(folder, { gapM: [0, 0] })).rejects.toThrow(/They may be in e.img/);
});

const areaIn = (message) => Number(/no heights for ([\d.]+) km²/.exec(message)[1]);

test('a void is stated with its whole area, and marked so that it never shields', async () => {
  const isVoid = (lon, lat) => Math.abs(lon - 8.53) < 0.02 && Math.abs(lat - 50.5) < 0.01;
  const folder = folderOf({ 'a.asc': asciiGrid((lon, lat) => (isVoid(lon, lat) ? -9999 : 400)) });
  // 0.04° of longitude at 50.5° N is 2.838 km, and 0.02° of latitude 2.225 km.
  const refusal = await read(folder, { rangeM: 5000 }).catch(({ message }) => message);
  expect(areaIn(refusal) / (2.838 * 2.225)).toBeCloseTo(1, 1);
  const { terrain, warnings } = await read(folder, { rangeM: 5000, gapM: [300, 500] });
  expect(areaIn(warnings.join())).toBe(areaIn(refusal));
  expect([8.53, 8.49].map((lon) => terrain.isGap[cellAt(terrain, lon, 50.5)])).toEqual([1, 0]);
});

test('terrain may end beyond the range that is required, and says how far it is whole', async () => {
  const { coveredRangeM } = await read(folderOf({ 'a.asc': GRID }), { rangeM: 20_000, requiredRangeM: 1000 });
  // Its east and west edges are 0.1° away, which is 7,094 m.
  expect([coveredRangeM > 6700, coveredRangeM < 7200]).toEqual([true, true]);
});

const gdal = (command, args, input = '') => String(execFileSync(command, args, { input }));

for (const [name, crs, lonDeg, latDeg] of [
  ['the Dutch grid', 'EPSG:28992', 5.38721, 52.15517],
  ["Israel's grid", 'EPSG:2039', 35, 32],
  [
    'a Swiss projection without a code',
    '+proj=somerc +lat_0=47 +lon_0=8 +x_0=600000 +y_0=200000 +datum=WGS84',
    8.5,
    47.2,
  ],
  [
    'a conic one',
    '+proj=lcc +lat_1=49 +lat_2=52 +lat_0=48 +lon_0=10 +x_0=5000 +datum=WGS84 +units=us-ft',
    8.5,
    50.5,
  ],
  ['a polar one', '+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84', 15.4, 78.2],
  [
    'a shift of its own',
    '+proj=tmerc +lon_0=9 +x_0=500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7',
    8.5,
    50.5,
  ],
]) {
  testWith('gdal')(
    `terrain in ${name} lies where PROJ puts it, as GeoTIFF and as an ASCII grid`,
    async () => {
      const [x, y] = gdal(
        'gdaltransform',
        ['-s_srs', 'EPSG:4326', '-t_srs', crs, '-output_xy'],
        `${lonDeg} ${latDeg}`,
      )
        .split(' ')
        .map(Number);
      const folder = scratchFolder();
      // The ground rises by one metre a unit to the east and by a half to the north, so a height shows a shift.
      const grid = { crs, west: x - 500, north: y + 500, step: 20, columns: 50 };
      const tif = writeWithGdal(
        join(folder, 'a.tif'),
        (east, north) => 2000 + east - x + (north - y) / 2,
        grid,
      );
      gdal('gdal_translate', ['-q', '-of', 'AAIGrid', tif, join(folder, 'b.asc')]);
      const place = { lonDeg, latDeg, rangeM: 50 };
      expect(await groundOf(tif, place)).toBeCloseTo(2000, 0);
      // A .prj file has no place for a shift, and proj4 misreads its polar projection.
      const refusal = { '+towgs84': 'no known shift', '+proj=stere': 'not read from WKT' }[
        /\+towgs84|\+proj=stere/.exec(crs)?.[0]
      ];
      const fromPrj = await groundOf(join(folder, 'b.asc'), place).catch(({ message }) => message);
      expect(fromPrj).toEqual(refusal ? expect.stringContaining(refusal) : expect.closeTo(2000, 0));
      expect(await groundOf(join(folder, 'b.asc'), { ...place, crs })).toBeCloseTo(2000, 0);
      rmSync(join(folder, 'b.prj'));
      await expect(read(join(folder, 'b.asc'), place)).rejects.toThrow('airspace.terrainCrs');
    },
  );
}

testWith('gdal')('a mask of bytes and a photograph beside the heights are left out', async () => {
  const folder = scratchFolder();
  const grid = { west: 8.4, north: 50.6, step: 0.002, columns: 100 };
  writeWithGdal(join(folder, 'a.tif'), () => 1, grid, ['-ot', 'Byte']);
  writeWithGdal(join(folder, 'b.tif'), () => 9, grid, ['-ot', 'Byte', '-b', '1', '-b', '1', '-b', '1']);
  writeWithGdal(join(folder, 'c.tif'), () => 400, grid);
  for (const name of ['a', 'b', 'c']) rmSync(join(folder, `${name}.tif.bil`));
  const { stationGroundEllipsoidM, warnings } = await read(folder);
  expect([stationGroundEllipsoidM, warnings]).toEqual([
    expect.closeTo(400, 6),
    [expect.stringMatching(/b.tif, a.tif/)],
  ]);
});
