import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { toGeoJson } from '../../src/formats/geojson.js';
import { fromGeoJson } from '../../src/input/geofence.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { boxFence } from '../support/made-up-fences.js';
import { testWith } from '../support/needs.js';
import { groundFence } from './ground-cases.js';

const pathOf = (name) => fileURLToPath(new URL(`../fixtures/geojson/${name}.geojson`, import.meta.url));
const fixture = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8'));
const saved = (geofences) => JSON.parse(JSON.stringify(toGeoJson(geofences)));
const RELEASED = ['version-1', 'version-1-ground', 'version-1-passes'];

/** Terrain, a margin, passes, an unknown ground, and prisms with times beside prisms without. */
const mixed = async () =>
  saved([
    await groundFence('valley.json', { marginM: 10, maxVertices: 60 }),
    ...fromGeoJson(fixture('version-1-passes')),
    boxFence('unknown', 10, { station: { groundKnown: false } }),
  ]);

/** Every path to a number, text or truth value. */
const leavesOf = (value, path = []) =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, item]) => leavesOf(item, [...path, key]))
    : value === null
      ? []
      : [path];

function changeAt(root, path, change) {
  const parent = path.slice(0, -1).reduce((value, key) => value[key], root);
  const before = parent[path.at(-1)];
  parent[path.at(-1)] = change(before);
  return () => Object.assign(parent, { [path.at(-1)]: before });
}

describe('with a digest', () => {
  test('a change to any one value that a check reads is refused', async () => {
    const file = saved([await groundFence('valley.json', { marginM: 10, maxVertices: 60 })]);
    const change = (value) =>
      typeof value === 'boolean' ? !value : typeof value === 'string' ? `${value}A` : value + 1e-7;
    const paths = leavesOf(file).filter(
      (path) => !/^(type|features\.\d+\.(id|type))$|AboveStationM$/.test(path.join('.')),
    );
    expect(paths.length).toBeGreaterThan(200);
    for (const path of paths) {
      const isDegrees = path.includes('coordinates') || /^l..Deg$/.test(path.at(-1));
      const undo = changeAt(file, path, (value) =>
        typeof value === 'number' && !isDegrees
          ? value + Math.max(0.01, Math.abs(value) * 1e-6)
          : change(value),
      );
      expect(() => fromGeoJson(file), path.join('.')).toThrow(
        /changed after it was built|expected|names no zone/i,
      );
      undo();
    }
    expect(fromGeoJson(file)).toHaveLength(1);
  });

  test('so is a pass that was shortened, a key that was removed, or a prism that replaced another', async () => {
    const damages = [
      ({ features }) => {
        const { properties } = features.find((feature) => feature.properties.validTo);
        properties.validTo = new Date(Date.parse(properties.validTo) - 1000).toISOString();
      },
      ({ beamfence: { zones } }) => delete zones[0].airspace.exposure,
      ({ beamfence: { zones } }) => delete zones[1].period,
      ({ features }) => features.splice(1, 1, features[0]),
    ];
    for (const damage of damages) {
      const file = await mixed();
      damage(file);
      expect(() => fromGeoJson(file)).toThrow(/was changed after it was built.*build the file again/);
    }
  });

  test('numbers with fewer digits, times in another zone, another order and added columns are no change', async () => {
    const file = await mixed();
    const rewritten = JSON.parse(JSON.stringify(file), (_, value) => {
      if (typeof value === 'number') return Number(value.toPrecision(15));
      const isRecord = value?.constructor === Object;
      return isRecord ? Object.fromEntries(Object.entries(value).reverse()) : value;
    });
    for (const feature of rewritten.features.reverse()) {
      const { validFrom, validTo = null, ...rest } = feature.properties;
      const later =
        validFrom && new Date(Date.parse(validFrom) + 3_600_000).toISOString().replace('Z', '+01:00');
      const present = Object.entries(rest).filter(([, value]) => value !== null);
      feature.properties = {
        ...Object.fromEntries(present),
        validFrom: later ?? null,
        validTo,
        note: 'Seen.',
      };
    }
    const { period } = rewritten.beamfence.zones[1];
    period.validTo = period.validTo.replace('Z', '.000+00:00');
    const countsOf = (collection) => fromGeoJson(collection).map(({ prisms }) => prisms.length);
    expect(countsOf(rewritten)).toEqual(countsOf(file));
  });

  test('the digest of a stored file stays what it was', () => {
    expect(fromGeoJson(fixture('with-digest'))).toHaveLength(2);
    expect(fixture('with-digest').beamfence.zones.every(({ digest }) => digest)).toBe(true);
  });

  testWith('gdal')('a file that GDAL has only saved again opens, with or without a digest', async () => {
    const folder = scratchFolder();
    for (const [i, file] of [await mixed(), ...RELEASED.map(fixture)].entries()) {
      writeFileSync(join(folder, 'in.geojson'), JSON.stringify(file));
      execFileSync('ogr2ogr', ['-f', 'GeoJSON', `${i}.geojson`, 'in.geojson'], { cwd: folder });
      const read = fromGeoJson(JSON.parse(readFileSync(join(folder, `${i}.geojson`), 'utf8')));
      expect(read.flatMap(({ prisms }) => prisms)).toHaveLength(file.features.length);
    }
  });
});

describe('from before the digest', () => {
  test.each(RELEASED)('%s opens as it is', (name) => {
    const file = fixture(name);
    expect(fromGeoJson(file).map(({ id }) => id)).toEqual(file.beamfence.zones.map(({ id }) => id));
  });

  const move = (feature, byDeg) => {
    for (const position of feature.geometry.coordinates.flat()) position[1] += byDeg;
  };
  const damages = {
    'moved by a metre': ({ features }) => features.map((feature) => move(feature, 1e-5)),
    'with one vertex moved': ({ features }) => {
      features[0].geometry.coordinates[0][1][0] += 1e-4;
    },
    'with a floor raised': ({ features: [{ properties }] }) => {
      properties.lowerEllipsoidM += 1;
      properties.lowerAmslM += 1;
    },
    'with a roof lowered above sea level alone': ({ features }) => {
      features[0].properties.upperAmslM -= 5;
    },
    'with the station moved': ({ beamfence: { zones } }) => {
      zones[0].station.latDeg += 1e-3;
    },
    'with other times': ({ features }) => {
      features[0].properties.validTo = '2099-01-01T00:00:00Z';
    },
  };
  test.each(Object.keys(damages))('a fence %s is refused', (kind) => {
    for (const file of RELEASED.map(fixture)) {
      damages[kind](file);
      expect(() => fromGeoJson(file)).toThrow(/was changed after it was built/);
    }
  });

  test('the command refuses prisms that were moved 4 km in QGIS, and says how far they reach', async () => {
    const mission = fileURLToPath(new URL('../../samples/missions/wallops-crossing.plan', import.meta.url));
    const { code, stderr } = await beamfence(['check', mission, '--zones', pathOf('moved-in-gis')]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/moved-in-gis.geojson.*wallops was changed.*reach 5\.\d+ km.*records 3\.43 km/s);
  });
});
