import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';
import { scratchFolder } from '../../support/cli.js';
import { sharedPath, testWith } from '../../support/needs.js';
import { read, registerSample } from '../../support/registers.js';

const relation = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
const SHEET = `<x:worksheet><x:sheetData>
<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="E2" t="inlineStr"><is><t>Longitude</t></is></c></row>
<row r="3"><c r="B3" t="s"><v>2</v></c><c r="C3" s="1"><v>1.5810416666666667</v></c><c r="E3"><f>A1</f><v>-75.462500000000006</v></c></row>
<row r="7"><c r="B7" t="str"><v>B</v></c><c r="C7" t="e"><v>#REF!</v></c><c r="E7"><v>1</v></c></row>
</x:sheetData></x:worksheet>`;

const workbook = (sheet: string | Uint8Array = SHEET) =>
  zipSync(
    Object.fromEntries(
      Object.entries({
        'xl/workbook.xml':
          '<workbook><sheets><sheet name="Read me" r:id="a"/><sheet name="Sites" r:id="b"/></sheets></workbook>',
        'xl/_rels/workbook.xml.rels': `<Relationships>${relation('a', 'worksheet', 'one.xml')}${relation('b', 'worksheet', '/xl/two.xml')}${relation('c', 'sharedStrings', 'text.xml')}${relation('d', 'styles', 'styles.xml')}</Relationships>`,
        'xl/text.xml':
          '<sst><si><t>Name</t></si><si><t>Latitude</t></si><si><r><t>Wal</t></r><r><t>lops</t></r><rPh><t>x</t></rPh></si></sst>',
        'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="46"/></cellXfs></styleSheet>',
        'xl/one.xml': '<worksheet><sheetData><row><c t="str"><v>Notes</v></c></row></sheetData></worksheet>',
        'xl/two.xml': sheet,
      }).map(([name, part]) => [name, typeof part === 'string' ? strToU8(part) : part]),
    ),
    { mtime: '2026-01-01' },
  );

test('a workbook is read from the sheet with positions, with an angle that was stored as a time', async () => {
  // 1.5810416… days are 37 h 56 min 42 s.
  expect(await read(workbook())).toMatchObject({
    stations: [{ name: 'Wallops', place: 'row 3', latDeg: expect.closeTo(37.945, 9), lonDeg: -75.4625 }],
    failures: [{ place: 'row 7', reason: expect.stringContaining('#REF!') }],
    notes: [expect.stringContaining('Only the sheet "Sites"')],
  });
  expect((await read(workbook(), { sheet: 'read me' })).incomplete).toContain('"Notes"');
  await expect(read(workbook(), { sheet: 'Other' })).rejects.toThrow('it has "Read me", "Sites"');
});

const stationsFile = (name) => sharedPath(`data/radio/stations/${name}`);

testWith('gdal', 'shared')(
  'the workbook and the GeoJSON that GDAL makes of a CSV give the same stations',
  async () => {
    const source = stationsFile('us88_zones.csv');
    const scenariosOf = async (path) =>
      (await read(readFileSync(path))).stations.map(({ scenario }) => scenario);
    const options = ['AUTODETECT_TYPE=YES', 'X_POSSIBLE_NAMES=lon', 'Y_POSSIBLE_NAMES=lat'].flatMap(
      (option) => ['-oo', option],
    );
    for (const name of ['list.xlsx', 'list.geojson']) {
      const path = join(scratchFolder(), name);
      execFileSync('ogr2ogr', [path, source, ...options], { stdio: 'ignore' });
      expect(await scenariosOf(path)).toEqual(await scenariosOf(source));
    }
  },
);

for (const [name, rows, first] of [
  ['brahe_dsn.geojson', 3, { id: 'goldstone', latDeg: 35.426667, lonDeg: -116.89 }],
  ['brahe_nen.geojson', 18, { id: 'svalbard', latDeg: 78.23, lonDeg: 15.41 }],
  ['fcc_cband_incumbents_2020.csv', 16_458, { id: 'e180784-1-kiko', latDeg: 33.410464, lonDeg: -110.838614 }],
  [
    'fcc_cbrs_grandfathered_fss.csv',
    108,
    { id: 'ka413', place: 'line 3', lonDeg: expect.closeTo(-79.579167, 6) },
  ],
  [
    'fcc_protected_fss_2020.geojson',
    286,
    { place: 'line 5 (feature 1)', scenario: { receiver: { frequencyMhz: 3625 } } },
  ],
  ['us88_zones.csv', 27, { id: 'barrow', latDeg: 71.322778, lonDeg: -156.611389 }],
] as const) {
  testWith('shared')(
    `every row of ${name} is read, with an id of its own and no guessed ground`,
    async () => {
      const { stations, failures } = await read(readFileSync(stationsFile(name)));
      expect([failures, new Set(stations.map(({ id }) => id)).size]).toEqual([[], rows]);
      expect(stations[0]).toMatchObject(first);
      expect(stations.every(({ scenario }) => scenario.station.groundReference === 'unknown')).toBe(true);
      expect(stations.flatMap(({ warnings }) => warnings).filter((warning) => warning.includes('?'))).toEqual(
        [],
      );
    },
  );
}

test.each([
  ['', 'list.csv: is empty'],
  ['lat,lon\n', 'list.csv: has a header, but no stations'],
  ['{"a": 1}', 'neither a list of stations nor a GeoJSON FeatureCollection'],
  ['{"a": [{}], "b": {"c": [{}]}}', 'several lists, such as "a" and "b.c"'],
  [zipSync({ 'content.xml': new Uint8Array(1) }), 'not an xlsx workbook'],
  [`lat,lon\n${'1,2\n'.repeat(200_001)}`, 'more than 200,000 stations'],
  [`lat,lon${',a'.repeat(1000)}\n1,2${',S'.repeat(1000)}`, 'list.csv: has more than 1,000 columns'],
])('a file that is no register is refused (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

const POINTS =
  '{"type":"FeatureCollection","features":[{"id":1,"geometry":{"type":"Point","coordinates":[-75.4,37.9,5]},"properties":{"name":"A","gain":[1]}}]}';
const PIECES = [
  'null',
  '[]',
  '{}',
  ';',
  'lat',
  'x',
  ' N',
  '°',
  '__proto__',
  'antenna.pointing,',
  '<c r="XFD1"/>',
  '<row>',
  ' t="s"',
];

test.each([
  [
    'table',
    damagedBytes(
      [
        readFileSync(registerSample('goes-stations.csv')),
        'x;y;epsg;az;el\n5e5;4e6;32618;1;2',
        'id,position\na,37 N 75 W',
      ],
      PIECES,
    ),
  ],
  ['GeoJSON file', damagedBytes([POINTS], PIECES)],
  ['JSON list', damagedBytes(['{"data":[{"id":1,"at":{"lat":37.9,"lon":75.4,"ew":"W"}}]}'], PIECES)],
  ['workbook', damagedBytes([workbook()])],
  ['worksheet', damagedBytes([SHEET], PIECES).map(workbook)],
])('any %s gives stations on the globe or an input error', (_, inputs) =>
  assertValueOrInputError(
    inputs,
    async (bytes) => {
      for (const { latDeg, lonDeg } of (await read(bytes)).stations)
        expect(Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180).toBe(true);
    },
    400,
  ),
);
