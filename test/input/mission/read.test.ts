import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readMission } from '../../../src/input/mission/table.js';
import { bytesOf, GROUND_AMSL_M, lonLat } from '../../mission/field.js';
import {
  across,
  geojson,
  gpx,
  kml,
  kmz,
  litchi,
  plan,
  WRITERS,
  waylines,
  waypoint,
  wpl,
} from '../../mission/files.js';

const read = (content, name = 'mission') => readMission(bytesOf(content), name);
const ROUTE = [
  [-300, 500, 50.5],
  [700, 500, 62.25],
];
const WPL = wpl(
  [-300, 500],
  ROUTE.map((point) => waypoint(point)),
);
const PLAN = plan(
  [-300, 500],
  ROUTE.map((point) => waypoint(point)),
);
const TEXTS = {
  PLAN,
  WPL,
  litchi: litchi(ROUTE),
  wpml: waylines(ROUTE),
  kml: kml(ROUTE),
  gpx: gpx(ROUTE),
  geojson: geojson(ROUTE),
};
const lastPoint = ({ legs }) => legs.at(-1).points.at(-1);

describe('as people save them', () => {
  test.each(Object.entries(TEXTS))('%s reads the same in any encoding, under any name', async (_, text) => {
    const clean = await read(text);
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`;
    expect(await read(windows, 'route.csv')).toEqual(clean);
    expect(await read(Buffer.from(windows, 'utf16le'), 'ROUTE.TXT')).toEqual(clean);
  });

  test.each([
    ['semicolons and decimal commas', (text) => text.replaceAll(',', ';').replaceAll('.', ',')],
    [
      'a title, blank rows and other headings',
      (text) =>
        `Survey\n\n${text.replace('latitude,longitude,altitude(m)', 'Latitude, LONGITUDE ,Altitude (m)')},,\n`,
    ],
  ])('a Litchi table reads the same with %s', async (_, change) => {
    expect(await read(change(TEXTS.litchi))).toEqual(await read(TEXTS.litchi));
  });

  test.each([
    ['spaces', (text) => text.replaceAll('\t', '  ')],
    ['decimal commas', (text) => text.replaceAll('.', ',')],
    ['comments and blank lines', (text) => text.replaceAll('\n', '\n# note\n\n')],
  ])('a WPL file reads the same with %s', async (_, change) => {
    // The source holds each item's line number.
    expect(await read(change(WPL))).toEqual({ ...(await read(WPL)), source: expect.anything() });
  });

  test('a WPL height of 1.200 among decimal commas is refused, and not taken for 1.2 m', async () => {
    await expect(read(WPL.replaceAll('.', ',').replace('62,25', '1.200'))).rejects.toThrow(
      'line 4: altitude: "1.200" could be 1.200 or 1200',
    );
  });
});

describe('variants of the formats', () => {
  test('Litchi feet become metres', async () => {
    const { height } = lastPoint(await read('latitude,longitude,altitude(ft)\n47,8,100\n47.1,8,250'));
    expect(height).toEqual({ reference: 'home', heightM: 76.2 });
  });

  test('a WPL row 0 is home, except in version 120 or when it is all zeros', async () => {
    expect(await read(WPL)).toMatchObject({ home: lonLat(-300, 500), homeAmslM: GROUND_AMSL_M });
    const second = await read(WPL.replace('110', '120'));
    expect([second.homeAmslM, second.legs[0].points[1].height]).toEqual([
      undefined,
      { reference: 'AMSL', heightM: GROUND_AMSL_M },
    ]);
    const unset = await read(WPL.replace(/\n0\t.*/, '\n0\t1\t0\t16\t0\t0\t0\t0\t0\t0\t0\t1'));
    expect(unset).toMatchObject({ home: lonLat(-300, 500), homeAmslM: undefined });
  });

  test.each([
    { type: 'SimpleItem', params: [0, 0, 0, null], coordinate: [47.5, 8.5, 30] },
    { type: 'missionItem', param1: 0, param2: 0, param3: 0, param4: 0, coordinate: [47.5, 8.5, 30] },
  ])('an old plan item is read: %j', async (old) => {
    expect(lastPoint(await read(plan([0, 0], [{ ...old, command: 16, frame: 3 }])))).toEqual({
      place: [8.5, 47.5],
      height: { reference: 'home', heightM: 30 },
    });
  });

  test("a DJI take-off point's height is ellipsoidal", async () => {
    expect((await read(kmz([0, 0], ROUTE))).homeAmslM).toBeCloseTo(GROUND_AMSL_M, 6);
  });

  test('DJI waypoints are flown in the order of their indices', async () => {
    const swapped = TEXTS.wpml.replace('<wpml:index>0<', '<wpml:index>2<');
    expect(lastPoint(await read(swapped)).place).toEqual(lonLat(-300, 500));
  });

  test('separate lines are not joined, and lone points are', async () => {
    const lines = {
      type: 'MultiLineString',
      coordinates: [
        [
          [8, 47],
          [8, 48],
        ],
        [
          [9, 47],
          [9, 48],
        ],
      ],
    };
    expect((await read(JSON.stringify(lines))).legs.map(({ name }) => name)).toEqual([
      'line 1, point 1 to point 2',
      'line 2, point 1 to point 2',
    ]);
    expect((await read('<gpx><wpt lat="47" lon="8"/><wpt lat="48" lon="8"/></gpx>')).legs).toHaveLength(1);
  });

  test('a KML link is not followed, and leaves a gap', async () => {
    const { gaps } = await read(
      TEXTS.kml.replace('</kml>', '<NetworkLink><Link><href>more.kml</href></Link></NetworkLink></kml>'),
    );
    expect(gaps).toMatchObject([{ reason: expect.stringContaining('not followed') }]);
  });

  test('a name in CDATA stays text', async () => {
    const line = /<Placemark>(.*)<\/Placemark>/s.exec(TEXTS.kml)[1];
    const named = `<Placemark><name><![CDATA[<a href="x">]]]]><![CDATA[>\nb]]></name>${line}</Placemark>`;
    expect((await read(`<kml>${named}${named}</kml>`)).legs[0].name).toBe(
      '"<a href="x">]]> b", point 1 to point 2',
    );
  });
});

const withEntities = (declarations, text) =>
  `<!DOCTYPE x [${declarations}]>${text.replace(/^<\?xml.*\n/, '').replace(/<\/\w+>$/, '&e9;$&')}`;
const LAUGHS = `<!ENTITY e0 "ha">${Array.from({ length: 9 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('')}`;

/** An archive whose directory states another size for its one file. */
function restated(content, sizeBytes) {
  const archive = Buffer.from(zipSync({ 'wpmz/waylines.wpml': content }));
  archive.writeUInt32LE(sizeBytes, archive.lastIndexOf('PK\x01\x02') + 24);
  return archive;
}

test.each([
  ['an empty file', ' \n', 'is empty'],
  ['prose', 'Take off at nine.', 'is not a mission in a known format'],
  ['a plan cut short', PLAN.slice(0, -30), 'line 1: is not valid JSON'],
  ['a plan without items', plan([0, 0], []), 'holds no waypoint'],
  [
    'a quoted number',
    PLAN.replace('"command":16', '"command":"16"'),
    'mission.items[0].command: expected a number',
  ],
  ['a short WPL row', WPL.replace('\t62.25', ''), 'line 4: expected 12 fields, and found 11'],
  ['a WPL version', WPL.replace('110', '100'), 'line 1: expected version 110 or 120'],
  [
    'a Litchi height without a unit',
    'latitude,longitude,altitude\n47,8,50',
    'line 1: has no column altitude(m)',
  ],
  [
    'a Litchi row cut short',
    'latitude,longitude,altitude(m),altitudemode\n47,8,50',
    'line 2: altitudemode: expected a number',
  ],
  [
    'swapped coordinates',
    '{"type":"LineString","coordinates":[[37,-122],[38,-122]]}',
    'are latitude and longitude swapped?',
  ],
  [
    'a projected route',
    '{"type":"LineString","crs":{"properties":{"name":"EPSG:3857"}},"coordinates":[]}',
    'crs: is not WGS 84',
  ],
  ['a KML tuple', TEXTS.kml.replaceAll('.', ','), 'with decimal points'],
  ['a DJI height mode', waylines(ROUTE, { mode: 'EGM96' }), 'expected an executeHeightMode of WGS84'],
  ['a DJI template', TEXTS.wpml.replaceAll('executeHeightMode', 'templateType'), 'is a DJI template'],
  ['an archive of something else', zipSync({ 'notes.txt': strToU8('x') }), 'with no waylines.wpml or .kml'],
  ['an archive cut short', WRITERS.KMZ(across(50)).subarray(0, 100), 'damaged, cut short or encrypted'],
  [
    'an archive too large to unpack',
    restated(strToU8(TEXTS.wpml), 2 ** 31),
    'more than 256 MiB when unpacked',
  ],
  ['an archive that understates its size', restated(new Uint8Array(2 ** 22), 1000), 'damaged'],
  ...['kml', 'gpx', 'wpml'].flatMap((format) => [
    [`nested entities in ${format}`, withEntities(LAUGHS, TEXTS[format]), 'declares XML entities'],
    [
      `an external entity in ${format}`,
      withEntities('<!ENTITY e9 SYSTEM "other.txt">', TEXTS[format]),
      'declares XML entities',
    ],
  ]),
  ['deep nesting', `<kml>${'<Folder>'.repeat(1000)}`, 'levels of nesting'],
  [
    'too many points',
    `{"type":"LineString","coordinates":[${Array(200_001).fill('[8,47]')}]}`,
    'more than 200,000 points',
  ],
])('refuses %s, naming the file and the cause', async (_, content, cause) => {
  await expect(read(content, 'theirs')).rejects.toMatchObject({
    name: 'InputError',
    file: 'theirs',
    message: expect.stringContaining(cause),
  });
});
