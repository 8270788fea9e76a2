import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFormat } from '../../../src/formats/table.js';
import { assignIdentifiers } from '../../../src/formats/utm/identifiers.js';
import { storeTerrain } from '../../../src/geo/stored-terrain.js';
import { loadGeofences } from '../../../src/node/load.js';
import { scratchFolder } from '../../support/cli.js';
import { sharedPath, testWith } from '../../support/needs.js';
import { geofenceOf, PUBLICATION, passesOf, prismOf, ringAround } from './made-up.js';
import { ed318SchemaErrors, readZones } from './readers.js';

const STACK = [
  prismOf({ fromSurface: true, lowerAmslM: 100, upperAmslM: 150.44 }),
  prismOf({ layer: 1, rings: [ringAround([10, 50], 2000), ringAround([10, 50], 300).toReversed()] }),
  prismOf({ layer: 2, toCeiling: true, lowerAmslM: 200.26, upperAmslM: 220 }),
];
const PERIOD = ['2027-01-01T00:00:00Z', '2027-01-02T00:00:00Z'];
const PASSES = [
  ['2027-01-01T01:00:00Z', '2027-01-01T01:12:00Z'],
  ['2027-01-01T01:10:00Z', '2027-01-01T01:20:00Z'],
];

describe.each(['ed318', 'ed269'])('%s', (format) => {
  const read = async (geofences, options = {}) =>
    readZones(format, (await writeFormat(format, geofences, options)).content);
  const limitsOf = async (changes) =>
    (await read([geofenceOf({ prisms: STACK, ...changes })]))[0].volumes.map(
      ({ lower, upper }) => `${lower.join(' ')} to ${upper.join(' ')}`,
    );
  const identifiersOf = async (geofences, options = {}) =>
    (await read(geofences, options)).map(({ identifier }) => identifier);

  test('gives the surface and the ceiling above the ground, and rounds other limits outward', async () => {
    expect(await limitsOf({})).toEqual(
      {
        ed318: ['0 AGL to 150.5 AMSL', '150.4 AMSL to 200.3 AMSL', '200.2 AMSL to 120 AGL'],
        ed269: ['0 AGL to 151 AMSL', '150 AMSL to 201 AMSL', '200 AMSL to 120 AGL'],
      }[format],
    );
  });

  test('raises the ceiling by the margin, by the relief both ways, and by what a slope adds to the margin', async () => {
    expect((await limitsOf({ marginM: 5, airspace: { reliefM: 30 } }))[2]).toMatch(/ to 185 AGL$/);
    expect((await limitsOf({ marginM: 5, airspace: { headroomM: 5 } }))[2]).toMatch(/ to 130 AGL$/);
    // Cells of 11.1 m on ground that climbs 1 m in 2 to the north, so 40 m sideways is 20 m up.
    const heights = (edge) => Float32Array.from({ length: 400 }, (_, row) => 5.56 * (row + edge));
    const bounds = { westDeg: 9.9, eastDeg: 10.1, southDeg: 49.98, northDeg: 50.02, columns: 1, rows: 400 };
    const terrain = storeTerrain({ ...bounds, lowEllipsoidM: heights(0), highEllipsoidM: heights(1) });
    expect((await limitsOf({ airspace: { terrain } }))[2]).toMatch(/ to 120 AGL$/);
    const ceilingM = Number(
      / to (\S+) AGL$/.exec((await limitsOf({ marginM: 40, airspace: { terrain } }))[2])[1],
    );
    expect(ceilingM).toBeGreaterThanOrEqual(120 + 40 + 20);
    expect(ceilingM).toBeLessThan(120 + 40 + 20 + 12);
  });

  test('states no altitude where the ground height is unknown', async () => {
    const station = { groundKnown: false, groundAmslM: 0, groundEllipsoidM: 0 };
    const prisms = [
      [4, 50],
      [50, 90],
    ].map(([lowerAmslM, upperAmslM]) => prismOf({ lowerAmslM, upperAmslM }));
    expect(await limitsOf({ station, prisms })).toEqual(['4 AGL to 50 AGL', '50 AGL to 90 AGL']);
    expect(await limitsOf({ station, prisms, airspace: { reliefM: 10 } })).toEqual([
      '0 AGL to 60 AGL',
      '40 AGL to 100 AGL',
    ]);
  });

  test('writes a zone for each prism on request, holes and all', async () => {
    const zones = await read([geofenceOf({ prisms: STACK })], { oneZonePerPrism: true });
    expect(zones.map(({ volumes }) => volumes.map(({ rings }) => rings))).toEqual(
      STACK.map(({ rings }) => [rings]),
    );
  });

  test('gives each pass its own zone and time, beside a standing zone', async () => {
    const geofence = passesOf(PERIOD, [PERIOD, ...PASSES]);
    const { content, warnings } = await writeFormat(format, [geofence]);
    expect(readZones(format, content).map((zone) => [zone.startDateTime, zone.endDateTime])).toEqual([
      PERIOD,
      ...PASSES,
    ]);
    expect(warnings).toEqual([`site: passes are covered until ${PERIOD[1]}. Publish again before then.`]);
  });

  test('keeps identifiers when the fence, its neighbours or its schedule change', async () => {
    // The last 7 digits, in base 36, of Python's uuid.uuid5(namespace, 'site').
    expect(await identifiersOf([geofenceOf()])).toEqual(['F8DDE4L']);
    const changed = passesOf(PERIOD, [PERIOD, ...PASSES], { name: 'Renamed' });
    expect((await identifiersOf([geofenceOf({ id: 'other' }), changed]))[1]).toBe('F8DDE4L');
    const [, second] = await identifiersOf([passesOf(PERIOD, PASSES)]);
    expect(await identifiersOf([passesOf(PERIOD, PASSES.slice(1))])).toEqual([second]);
  });

  test('uses a stated identifier, and refuses one that is stated twice', async () => {
    const publication = { ...PUBLICATION, identifier: 'F8DDE4L' };
    const identifiers = await identifiersOf([geofenceOf(), geofenceOf({ id: 'other', publication })]);
    expect(identifiers[1]).toBe('F8DDE4L');
    await expect(read(['a', 'b'].map((id) => geofenceOf({ id, publication })))).rejects.toThrow(
      'a and b both have',
    );
    await expect(read([geofenceOf(), geofenceOf()])).rejects.toThrow('two stations are called "site"');
  });

  test('names the keys that are missing', async () => {
    const bare = ['a', 'b', 'c', 'd', 'e'].map((id) => geofenceOf({ id, publication: undefined }));
    await expect(read([...bare, geofenceOf({ station: { country: undefined } })])).rejects.toThrow(
      'publication.authority: this format needs it; add it to a, b, c and 2 more\n' +
        'station.country: this format needs it; add it to site',
    );
  });

  test('says when a station needs no zone', async () => {
    const { content, warnings } = await writeFormat(format, [
      geofenceOf({ prisms: [], publication: undefined }),
    ]);
    expect([readZones(format, content), warnings]).toEqual([
      [],
      [expect.stringContaining('no zone is needed')],
    ]);
  });
});

testWith('shared')('ED-318 passes the official schema with every key, restriction and option', async () => {
  const contact = {
    name: 'Duty desk',
    email: 'zones@example.org',
    phone: '+00 1',
    url: 'https://example.org/',
  };
  const geofences = ['prohibited', 'authorization-required', 'conditional'].map((restriction) =>
    geofenceOf({
      id: restriction,
      name: '📡'.repeat(300),
      prisms: STACK,
      publication: {
        ...PUBLICATION,
        contact,
        restriction,
        conditions: 'Radio off',
        message: 'Ikke fly',
        language: 'nb-NO',
      },
    }),
  );
  for (const oneZonePerPrism of [false, true]) {
    const file = JSON.parse(
      (await writeFormat('ed318', [...geofences, passesOf(PERIOD, PASSES)], { oneZonePerPrism })).content,
    );
    expect(ed318SchemaErrors(file)).toEqual([]);
    expect(file.features[0].properties.name[0].text.isWellFormed()).toBe(true);
  }
  const invalid = readFileSync(
    sharedPath('data/utm/ed318/examples/InvalidExample_GeoZone_2_Layers.json'),
    'utf8',
  );
  expect(ed318SchemaErrors(JSON.parse(invalid))).not.toEqual([]);
});

test('ED-318 limits the whole file to a period only when no zone outlasts it', async () => {
  const validTo = async (geofences) =>
    JSON.parse((await writeFormat('ed318', geofences)).content).metadata.validTo;
  expect(await validTo([passesOf(PERIOD, PASSES)])).toBe(PERIOD[1]);
  expect(await validTo([passesOf(PERIOD, PASSES), geofenceOf({ id: 'other' })])).toBeUndefined();
});

test('two keys with the same code get different identifiers, in either order', () => {
  const keys = ['s90777', 's181724'];
  const [alone, other] = keys.map((key) => assignIdentifiers([key], []).get(key));
  expect(alone).toBe(other);
  const together = assignIdentifiers(keys, []);
  expect(new Set(together.values()).size).toBe(2);
  expect(assignIdentifiers(keys.toReversed(), [])).toEqual(together);
});

test("ED-269 for InterUSS lists its zones for both of InterUSS's tools, without extendedProperties", async () => {
  const geofences = [geofenceOf({ prisms: STACK }), passesOf(PERIOD, PASSES, { id: 'other' })];
  const standard = JSON.parse((await writeFormat('ed269', geofences)).content);
  const { content } = await writeFormat('ed269', geofences, { profile: 'interuss' });
  const { formatVersion, createdAt, UASZoneList, features } = JSON.parse(content);
  expect(formatVersion).toBe('1.0.0');
  expect(Math.abs(Date.parse(createdAt) - Date.now())).toBeLessThan(60_000);
  expect(UASZoneList).toEqual(standard.features.map(({ extendedProperties: _, ...zone }) => zone));
  expect(features).toEqual(UASZoneList);
  expect(content).not.toContain('extendedProperties');
});

const perPrism = async () =>
  (await writeFormat('ed318', [geofenceOf({ prisms: STACK })], { oneZonePerPrism: true })).content;

test('ED-318 with a zone for each prism repeats its heights as plain values', async () => {
  // The station's ground is at 100 m.
  expect(
    JSON.parse(await perPrism()).features.map(({ properties }) => properties.extendedProperties),
  ).toMatchObject([
    { lowerM: 0, lowerReference: 'AGL', upperM: 150.5, upperReference: 'AMSL', lowerAboveStationM: 0 },
    { lowerM: 150.4, lowerReference: 'AMSL', upperM: 200.3, lowerAboveStationM: 50, upperAboveStationM: 101 },
    { lowerM: 200.2, upperM: 120, upperReference: 'AGL' },
  ]);
});

testWith('gdal')('GDAL reads those heights as columns of numbers', async () => {
  const path = join(scratchFolder(), 'prisms.ed318.json');
  writeFileSync(path, await perPrism());
  const info = execFileSync('ogrinfo', ['-al', '-so', '-oo', 'FLATTEN_NESTED_ATTRIBUTES=YES', path], {
    encoding: 'utf8',
  });
  expect(info).toMatch(/Geometry: Polygon[\s\S]*_lowerM: Real[\s\S]*_upperM: Real/);
});

test.each([
  ['ed318', {}, 'an ED-318 file'],
  ['ed318', { oneZonePerPrism: true }, 'an ED-318 file'],
  ['ed269', {}, 'an ED-269 file'],
  ['ed269', { profile: 'interuss' }, 'an ED-269 file'],
  ['czml', {}, 'CZML'],
  ['dji', {}, 'a file of DJI flight areas'],
  ['qgc-plan', {}, 'a QGroundControl plan'],
])('%s with %j, given as zones, is named for what it is', async (format, options, kind) => {
  const path = join(scratchFolder(), 'zones.json');
  for (const prisms of format === 'dji' ? [STACK] : [STACK, []]) {
    writeFileSync(path, (await writeFormat(format, [geofenceOf({ prisms })], options)).content);
    await expect(loadGeofences([path])).rejects.toThrow(
      `zones.json: is ${kind}, which is for other programs`,
    );
  }
});
