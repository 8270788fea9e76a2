import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildGeofence, FenceIndex, fromGeoJson, toGeoJson } from '../../src/index.js';
import { parseJson } from '../../src/input/text/json.js';
import { assertValueOrInputError, damagedBytes } from '../support/any-input.js';
import { scratchFolder } from '../support/cli.js';
import { testWith } from '../support/needs.js';
import { buildSample, referenceScenario } from '../support/samples.js';

const { geofence: wallops } = await buildSample('wallops');
const { geofence: svalbard } = await buildSample('svalbard');
const saved = (geofences) => JSON.parse(JSON.stringify(toGeoJson(geofences)));

test("a feature is one prism, in two dimensions, with the contract's properties", () => {
  const { features, beamfence } = saved([wallops]);
  expect(features).toHaveLength(wallops.prisms.length);
  expect(features[0].geometry.coordinates[0][0]).toHaveLength(2);
  expect(features[0].properties).toMatchObject({
    stationId: 'wallops',
    layer: 0,
    fromSurface: true,
    toCeiling: false,
  });
  // EGM96 lies about 37 m under the ellipsoid on this coast.
  for (const { properties } of features) {
    expect(properties.lowerAmslM - properties.lowerEllipsoidM).toBeCloseTo(37, -0.5);
    expect(properties.upperAmslM - properties.upperEllipsoidM).toBeCloseTo(37, -0.5);
  }
  expect(beamfence).toMatchObject({
    version: 1,
    zones: [
      {
        id: 'wallops',
        volumeM3: wallops.volumeM3,
        fenceVolumeM3: wallops.fenceVolumeM3,
        warnings: wallops.warnings,
      },
    ],
  });
});

testWith('gdal')('GDAL finds every prism valid, and measures the volume that the file states', () => {
  const path = join(scratchFolder(), 'zones.geojson');
  writeFileSync(path, JSON.stringify(toGeoJson([wallops, svalbard])));
  const sql = `select count(*), sum(ST_IsValid(geometry)), sum(ST_Area(geometry, 1) * (upperEllipsoidM - lowerEllipsoidM))
    from zones group by stationId order by stationId desc`;
  const rows = execFileSync('ogr2ogr', ['-f', 'CSV', '/vsistdout/', path, '-dialect', 'sqlite', '-sql', sql])
    .toString()
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.replaceAll('"', '').split(',').map(Number));
  [wallops, svalbard].forEach(({ prisms, fenceVolumeM3 }, index) => {
    expect(rows[index].slice(0, 2)).toEqual([prisms.length, prisms.length]);
    expect(rows[index][2] / fenceVolumeM3).toBeCloseTo(1, 2);
  });
});

test('a geofence is read back whole', async () => {
  const { station, ...scenario } = referenceScenario('wallops');
  const unknownGround = await buildGeofence(
    { ...scenario, id: 'unknown', station: { ...station, groundM: undefined, groundReference: 'unknown' } },
    { layers: 2 },
  );
  const geofences = [wallops, svalbard, unknownGround];
  expect(fromGeoJson(saved(geofences))).toEqual(geofences);
  expect(saved([unknownGround]).features[0].properties).toMatchObject({
    lowerAmslM: null,
    upperEllipsoidM: null,
    lowerAglM: 0,
  });
});

const released = readFileSync(new URL('../fixtures/geojson/version-1.geojson', import.meta.url), 'utf8');

test('a file of format version 1 opens whole', () => {
  const geofences = fromGeoJson(JSON.parse(released));
  expect(saved(geofences)).toMatchObject(JSON.parse(released));
  const [{ station }] = geofences;
  const atAntenna = Float64Array.of(
    station.lonDeg,
    station.latDeg,
    station.groundEllipsoidM + station.antennaHeightM,
  );
  expect([...new FenceIndex(geofences).containsMany(atAntenna)]).toEqual([1]);
});

test.each([
  ['has lost a prism', (file) => file.features.pop(), /features: expected \d+ prisms of wallops/],
  ['has lost its foreign member', (file) => delete file.beamfence, /beamfence: is missing/],
  ['is from a later release', (file) => Object.assign(file.beamfence, { version: 2 }), /later release/],
  [
    'has an open ring',
    (file) => file.features[1].geometry.coordinates[0].pop(),
    /features\[1\].*closed ring/,
  ],
  [
    'has a floor above a ceiling',
    (file) => Object.assign(file.features[0].properties, { lowerAmslM: 1e5 }),
    /lowerAmslM at or below/,
  ],
])('a file that %s is refused', (_, damage, message) => {
  const file = saved([wallops]);
  damage(file);
  expect(() => fromGeoJson(file)).toThrow(message);
});

test('any bytes give geofences or an input error', () =>
  assertValueOrInputError(damagedBytes([released], ['null', '[]', '{}']), (bytes) =>
    fromGeoJson(parseJson(new TextDecoder().decode(bytes))),
  ));

test.each([
  [
    [
      [0, 0],
      [0, 1],
      [1, 0],
      [0, 0],
    ],
    /winds the wrong way/,
  ],
  [
    [
      [0, 0],
      [3, 0],
      [1, 2],
      [1, -1],
      [0, 0],
    ],
    /crosses or touches/,
  ],
  [
    [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    /not valid/,
  ],
])('the ring %j is never written', (ring, message) => {
  expect(() => toGeoJson([{ ...wallops, prisms: [{ ...wallops.prisms[0], rings: [ring] }] }])).toThrow(
    message,
  );
});

test('two zones with one id are refused', () => {
  expect(() => toGeoJson([wallops, wallops])).toThrow(/wallops/);
});
