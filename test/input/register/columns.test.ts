import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read, TEMPLATE } from '../../support/registers.js';

const row = (headings, cells, options = {}) => read(`lat;lon;${headings}\n37.945;-75.4625;${cells}`, options);
const scenarioOf = async (headings, cells, options = {}) => {
  const { stations, failures } = await row(headings, cells, options);
  expect(failures).toEqual([]);
  return stations[0].scenario;
};
const withStation = (station) => ({
  template: { ...TEMPLATE, station: { ...TEMPLATE.station, ...station } },
});

test.each([
  ['Ground (m AMSL)', '9.5', { station: { groundM: 9.5, groundReference: 'AMSL' } }],
  ['Site elevation (ft)', '1,000', { station: { groundM: 304.8, groundReference: 'AMSL' } }],
  ['ground_m', '100 ft', { station: { groundM: 30.48 } }],
  ['Ground', '-27 m ellipsoid', { station: { groundM: -27, groundReference: 'WGS84' } }],
  ['groundM;groundReference', '-27;WGS84', { station: { groundM: -27, groundReference: 'WGS84' } }],
  ['Antenna height (ft AGL)', '50', { station: { antennaHeightM: 15.24 } }],
  ['Diameter (cm)', '370', { antenna: { pattern: { diameterM: 3.7 } } }],
  ['Diameter (mm)', '3700', { antenna: { pattern: { diameterM: 3.7 } } }],
  ['Diameter (in)', '100', { antenna: { pattern: { diameterM: 2.54 } } }],
  ['station.accuracyM', '30', { station: { accuracyM: 30 } }],
  ['Gain (dBd)', '40', { antenna: { pattern: { peakGainDbi: 42.15 } } }],
  ['Frequency (GHz);Bandwidth (kHz)', '3.95;36000', { receiver: { frequencyMhz: 3950, bandwidthMhz: 36 } }],
  [
    'Lower Frequency;Upper Frequency',
    '3,625;4,200',
    { receiver: { frequencyMhz: 3625, bandwidthMhz: 10.9 } },
  ],
  ['Lower Frequency;Upper Frequency', '1675;1695', { receiver: { frequencyMhz: 1686.6 } }],
  [
    'Azimuth;Elevation',
    '180;45',
    { antenna: { pointing: { type: 'fixed', azimuthDeg: 180, elevationDeg: 45 } } },
  ],
  ['Orbital position (°W)', '101', { antenna: { pointing: { type: 'geostationary', longitudeDeg: -101 } } }],
  ['Min elevation', '5°', { antenna: { pointing: { type: 'tracking', minElevationDeg: 5 } } }],
  ['Country', 'nor', { station: { country: 'NOR' } }],
  ['airspace.rangeM', '5000', { airspace: { rangeM: 5000, ceilingAglM: 3000 } }],
  ['Diameter;Gain', 'n/a;–', { antenna: { pattern: { diameterM: 4.5 } } }],
])('the column %s overrides the template', async (headings, cells, expected) => {
  expect(await scenarioOf(headings, cells)).toMatchObject(expected);
});

test('a second header row gives units', async () => {
  const { stations } = await read('lat,lon,Ground\ndeg,deg,(ft)\n37.945,-75.4625,100');
  expect(stations[0].scenario.station.groundM).toBe(30.48);
});

test('a second header row may repeat the units, and hold those of unused columns', async () => {
  const { stations, failures } = await read(
    'lat,lon,Diameter (m),Ground (ft),Radius\n-,-,m,ft AMSL,km\n37.945,-75.4625,16.4,100,35',
  );
  expect(failures).toEqual([]);
  expect(stations[0].scenario).toMatchObject({
    station: { groundM: 30.48 },
    antenna: { pattern: { diameterM: 16.4 } },
  });
});

test("a row's gain displaces the template's diameter, which was that of another dish", async () => {
  expect((await scenarioOf('antenna_gain', '51.9')).antenna.pattern).toEqual({
    type: 'itu-ap8',
    peakGainDbi: 51.9,
  });
});

test("a row never gets the template's position, ground height or published identifier", async () => {
  const { template } = withStation({ crs: 'EPSG:32618', x: 1, y: 2, groundM: 330, groundReference: 'WGS84' });
  const publication = { ...TEMPLATE.publication, identifier: 'ABC1234' };
  const scenario = await scenarioOf('Ground', '', { template: { ...template, publication } });
  expect(scenario.station).toEqual({
    ...TEMPLATE.station,
    latDeg: 37.945,
    lonDeg: -75.4625,
    groundReference: 'unknown',
  });
  expect(scenario.publication).toEqual(TEMPLATE.publication);
});

test("a row that names its country in words does not get the template's", async () => {
  expect((await scenarioOf('Country', 'Norway')).station.country).toBeUndefined();
});

test.each([
  'Elevation',
  'Height',
  'Altitude (m)',
  'earth_station_antenna_elevation',
  'Antenna height (m AMSL)',
  "Diameter (')",
])('the doubtful column %s is not used, and the user is told', async (heading) => {
  const { mapping, notes } = await row(heading, '45');
  expect(mapping.map(({ field }) => field)).toEqual(['lat', 'lon']);
  expect(notes).toEqual([expect.stringContaining(`"${heading}" is not used`)]);
});

test('the mapping says which units were assumed, and can be corrected', async () => {
  const readingOf = async (columns) => (await row('Elev', '100', { columns })).mapping.at(-1).reading;
  expect(await readingOf({ ground: 'Elev' })).toBe('m assumed, AMSL assumed');
  expect(await readingOf({ 'ground:ft:WGS84': 'Elev' })).toBe('ft, WGS84');
  expect((await scenarioOf('Z_FT', '100', { columns: { ground: 'z ft' } })).station.groundM).toBe(30.48);
  expect((await scenarioOf('Gain', '51.9', { columns: { gain: '' } })).antenna).toEqual(TEMPLATE.antenna);
});

test.each([
  ['Frequency', '3.95', /too low for MHz/],
  ['Azimuth', '180', /neither the row nor the template gives an elevation/],
  ['Diameter', '3.7/4.5', /column "Diameter": expected a number/],
  ['Diameter', '-3', /antenna.pattern.diameterM/],
])('a bad %s fails its row', async (headings, cells, reason) => {
  expect((await row(headings, cells)).failures).toEqual([
    { place: 'line 2', reason: expect.stringMatching(reason) },
  ]);
});

test('a fault of the template is reported once, at its key', async () => {
  const template = { ...TEMPLATE, airspace: { rangeM: -1 } };
  await expect(row('name', 'A', { template })).rejects.toThrow(/^airspace.rangeM: /);
});

const idsOf = async (rows) =>
  (await read(`Call sign,lat,lon,diameter\n${rows.join('\n')}`)).stations.map(({ id }) => id);
const ROWS = [
  'KA413,39.568,-79.579,9',
  'E1,44.633,-70.697,9',
  'e1,44.634,-70.697,9',
  'E1,44.634,-70.697,11',
  ',40.111,-80.111,9',
  'Ørje/Süd,40.112,-80.111,9',
];

test('ids are distinct, and do not depend on the order of the rows', async () => {
  const ids = await idsOf(ROWS);
  expect(ids).toEqual([
    'ka413',
    ...[/^e1-\w{6}$/, /^e1-\w{6}$/, /^e1-\w{6}$/, /^station-\w{6}$/, /rje-sud$/].map((id) =>
      expect.stringMatching(id),
    ),
  ]);
  expect(new Set(ids).size).toBe(ROWS.length);
  const orders = fc.shuffledSubarray([...ROWS.keys()], { minLength: ROWS.length });
  await fc.assert(
    fc.asyncProperty(orders, async (order) => {
      expect(await idsOf(order.map((index) => ROWS[index]))).toEqual(order.map((index) => ids[index]));
    }),
    { seed: 3, numRuns: 10 },
  );
});

test('an id survives the removal or the failure of other rows, and identical rows are counted', async () => {
  const ids = await idsOf(ROWS);
  expect(await idsOf([ROWS[1], 'E1,bad,,'])).toEqual([ids[1]]);
  const [first, second] = await idsOf([ROWS[0], ROWS[0]]);
  expect(second).toBe(`${first}-2`);
});
