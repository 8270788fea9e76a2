import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { testWith } from '../../support/needs.js';
import { read, TEMPLATE } from '../../support/registers.js';

const placesOf = ({ stations }) => stations.map(({ latDeg, lonDeg }) => [latDeg, lonDeg]);
const near = (latDeg, lonDeg, digits = 9) => [expect.closeTo(latDeg, digits), expect.closeTo(lonDeg, digits)];

// 37° 56′ 42″ = 37.945 and 75° 27′ 45″ = 75.4625.
test.each([
  'lat,lon\n37.945,-75.4625',
  ' LATITUDE ; Longitude \n37,945;−75,4625',
  'Site Lat (deg, NAD83)\tSite Long (deg, NAD83)\n37.945\t-75.4625',
  'Latitude (°N),Longitude (°W)\n37.945,75.4625',
  'Breite;Länge;Datum\n37,945;-75,4625;21.12.2026',
  `lat_dms,lon_dms\n37°56'42"N,75°27'45"W`,
  'Latitude,Longitude\n37-56-42 N (NAD83),075-27-45 W (NAD83)',
  'lat,N/S,lon,E/W\n37.945,N,75.4625,W',
  'lat_d,lat_m,lat_s,lat_h,lon_d,lon_m,lon_s,lon_h\n37,56,42,N,75,27,45,W',
  'LatDeg,LatMin,LatSec,LonDeg,LonMin,LonSec\n37,56,42,-75,27,45',
  'Lat Deg,Lat Min,Lon Deg,Lon Min,Lon Dir\n37,56.7,75,27.75,West',
  'Latitude,Min,Sec,Dir,Longitude,Min,Sec,Dir\n37,56,42,N,75,27,45,W',
  'Register\n\nLatitude,,,,Longitude,,,\nDeg,Min,Sec,N/S,Deg,Min,Sec,E/W\n37,56,42,N,75,27,45,W',
  'name,Lat/Long\nA,"37.945, -75.4625"',
  'name;Lon Lat\nA;-75.4625 37.945',
  'name,Coordinates\nA,75°27′45″W 37°56′42″N',
  'name,Coordinates\nA,N37 56 42 W075 27 45',
  'name,Coordinates\nA,375642N 0752745W',
  'WKT,name\nPOINT (-75.4625 37.945),A',
  'X,Y\n-75.4625,37.945',
  'Satellite longitude,Longitude,Latitude\n-101,-75.4625,37.945',
  '{"type":"Feature","geometry":{"type":"MultiPoint","coordinates":[[-75.4625,37.945]]}}',
])('finds the position in %j', async (text) => {
  const register = await read(text);
  expect([placesOf(register), register.failures]).toEqual([[near(37.945, -75.4625)], []]);
});

test.each([
  ['lat,lon\n-110.83,33.41', /swapped/],
  ['lat,lon\n75.46 W,37.94 N', /swapped/],
  ['lat,lon\n0,0', /missing/],
  ['name,lat,lon\nA,,-75.46', /column "lat": expected a latitude, and found nothing/],
  ['lat,lon\n37,94,-75,46', /4 cells under 2 headings/],
  ['lat,lon,E/W\n37.94,75.46,', /expected a hemisphere/],
  ['lat,lon,E/W\n37.94,-75.46,E', /contradicts/],
  ['lat,Longitude West\n37.94,-75.46', /either side/],
  ['lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n37,,42,-75,27,45', /expected minutes/],
  ['lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n37,56,n/a,-75,27,45', /expected seconds/],
  ['name,Coordinates\nA,"37.94, -75.46"', /does not say which is the latitude/],
  ['Easting,Northing\n459360,4199800', /--crs/],
  ['lat,lon,Datum\n37.94,-75.46,NAD 27', /"NAD 27" may lie hundreds of metres/],
  ['lat,lon,NAD\n37.94,-75.46,27', /hundreds of metres/],
  ['lat,lon,Remarks\n37.94,-75.46,surveyed on NAD27', /hundreds of metres/],
  ['lat_nad27,lon_nad27\n37.94,-75.46', /mentions nad27/],
  ['Positions are NAD27\nlat,lon\n37.94,-75.46', /mentions NAD27/],
  ['name,lat,lon\n"A,37.94,-75.46\nB,38.11,-76.22\nC",39.11,-77.22', /quotation mark/],
  [
    '{"type":"Feature","geometry":{"type":"Point","coordinates":[37.94,-75.46]},"properties":{"lat":37.94,"lon":-75.46}}',
    /swapped/,
  ],
  ['{"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}', /not one point/],
])('never places the station of %j', async (text, reason) => {
  expect(await read(text)).toMatchObject({
    stations: [],
    failures: [{ reason: expect.stringMatching(reason) }],
  });
});

test('in a file of mixed datums, only the NAD83 rows are placed', async () => {
  const { stations, failures } = await read(
    'Some are NAD27\nid,lat,lon,datum\na,37.945,-75.4625,NAD83\nb,37.945,-75.4625,NAD27\nc,37.945,-75.4625,',
  );
  expect([stations.map(({ id }) => id), failures.map(({ place }) => place)]).toEqual([
    ['a'],
    ['line 4', 'line 5'],
  ]);
});

testWith('proj')(
  'naming NAD27 shifts the rows that are on it, as PROJ does, and leaves the others',
  async () => {
    const nad27 = [
      '+proj=longlat',
      '+ellps=clrk66',
      '+towgs84=-8,160,176',
      '+to',
      '+proj=longlat',
      '+datum=WGS84',
    ];
    const output = execFileSync('cs2cs', ['-f', '%.9f', ...nad27], { input: '-75.4625 37.945' });
    const [lonDeg, latDeg] = String(output).split(/\s+/).map(Number);
    const rows = ['NAD27', 'NAD83', 'ED50'].map((datum) => `37.945,-75.4625,${datum}`);
    const register = await read(`lat,lon,datum\n${rows.join('\n')}`, { crs: 'EPSG:4267' });
    expect(placesOf(register)).toEqual([near(latDeg, lonDeg, 7), near(37.945, -75.4625)]);
    expect(register.stations[0].warnings).toEqual([expect.stringContaining('good to 20 m')]);
    expect(register.stations[0].scenario.station.accuracyM).toBe(20);
    expect(register.failures).toEqual([{ place: 'line 4', reason: expect.stringContaining('EPSG:4230') }]);
  },
);

test('columns can be named, by heading or by number', async () => {
  const text = 'Title\nA,B,B\n37.945,1,-75.4625';
  expect((await read(text)).incomplete).toContain('among "A", "B", "B"');
  expect(placesOf(await read(text, { columns: { latitude: 'a', lon: '#3' } }))).toEqual([[37.945, -75.4625]]);
  const oneCell = await read('id,Where\nA,"37.945, -75.4625"', { columns: { 'position:latlon': 'Where' } });
  expect(placesOf(oneCell)).toEqual([[37.945, -75.4625]]);
  await expect(read(text, { columns: { lat: 'C' } })).rejects.toThrow('there is no column "C"');
  await expect(read(text, { columns: { colour: 'A' } })).rejects.toThrow('one of id, site');
});

test('a point on the central meridian of a UTM zone is converted', async () => {
  // The meridian arc to 45° is 4,984,944.378 m, and UTM scales it by 0.9996.
  const byFlag = await read('Easting;Northing\n500.000,0;4.982.950,400', { crs: 'EPSG:32618' });
  const byRow = await read('x,y,EPSG\n500000,4982950.400,32618');
  const byFile = await read(
    JSON.stringify({
      type: 'FeatureCollection',
      crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::32618' } },
      features: [{ geometry: { type: 'Point', coordinates: [500000, 4982950.4] } }],
    }),
  );
  for (const register of [byFlag, byRow, byFile]) expect(placesOf(register)).toEqual([near(45, -75, 7)]);
});

testWith('proj')('a national grid agrees with PROJ', async () => {
  const output = execFileSync('cs2cs', ['-f', '%.9f', 'EPSG:25832', 'EPSG:4326'], {
    input: '462280 5575450',
  });
  const [latDeg, lonDeg] = String(output).split(/\s+/).map(Number);
  expect(placesOf(await read('x,y\n462280,5575450', { crs: 'EPSG:25832' }))).toEqual([
    near(latDeg, lonDeg, 7),
  ]);
});

test('degrees are not taken for metres when a projected system is named', async () => {
  const { failures } = await read('lat,lon\n37.945,-75.4625', { crs: 'EPSG:32618' });
  expect(failures[0].reason).toContain('look like degrees');
});

const GERMANY = ['50.331,8.471', '48.081,11.281', '52.521,13.401', '53.331,13.071'];
const warningsOf = async (rows, options = {}) =>
  (await read(`lat,lon\n${rows.join('\n')}`, options)).stations.map(({ warnings }) => warnings.join());

test('a row that a slip has moved away from the others is pointed out, and one that is merely far is not', async () => {
  expect(await warningsOf([...GERMANY, '9.991,51.551', '-50.111,8.681', '78.229,15.407'])).toEqual([
    ...GERMANY.map(() => ''),
    expect.stringContaining('swapped'),
    expect.stringContaining("latitude's sign"),
    '',
  ]);
});

test("a whole file that is swapped, or has lost its minus signs, is pointed out by the template's station", async () => {
  const at = (latDeg, lonDeg) => ({
    template: { ...TEMPLATE, station: { ...TEMPLATE.station, latDeg, lonDeg } },
  });
  expect(await warningsOf(['8.471,50.331'], at(50, 9))).toEqual([expect.stringContaining('swapped')]);
  expect(await warningsOf(['37.945,75.4625'], at(39, -77))).toEqual([
    expect.stringContaining("longitude's sign"),
  ]);
  expect(await warningsOf(GERMANY, at(39, -77))).toEqual(GERMANY.map(() => ''));
});

test('a position with two decimals is said to be coarse', async () => {
  expect(await warningsOf(['78.23,15.41'])).toEqual([expect.stringContaining('two decimals')]);
});
