import { expect, test } from 'vitest';
import { readGrid } from '../../../src/input/grid/read.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

const read = (content, stated = {}) => readGrid(Buffer.from(content), { path: 'zone.csv', ...stated });

const [AZIMUTHS, ELEVATIONS] = [
  [0, 90, 180, 270],
  [0, 45, 90],
];
/** Different in every direction, so that a turned or mirrored reading shows. */
const rangeM = (azimuth, elevation) => 1000 + azimuth + 10 * elevation;
const table = (header, row = (...cells) => cells.join()) =>
  [header, ...ELEVATIONS.flatMap((el) => AZIMUTHS.map((az) => row(az, el, rangeM(az, el)))), ''].join('\n');

const compass = table('azimuth_deg,elevation_deg,range_m');
const json = (changes = {}) =>
  JSON.stringify({
    convention: {
      theta: 'From-Zenith',
      phi: 'counterclockwise-from-north',
      angleUnit: 'deg',
      rangeUnit: 'm',
    },
    theta: ELEVATIONS.map((el) => 90 - el),
    phi: AZIMUTHS.map((az) => -az),
    r: ELEVATIONS.map((el) => AZIMUTHS.map((az) => rangeM(az, el))),
    ...changes,
  });
const rad = (deg) => (deg * Math.PI) / 180;

// biome-ignore format: a table
test.each([
  ['azimuth and elevation', compass, {}],
  ['θ and φ declared in comments', table('# theta: from-zenith\n# phi: counterclockwise-from-east\ntheta_deg,phi_deg,r_m', (az, el, r) => `${90 - el},${90 - az},${r}`), {}],
  ['radians and kilometres declared in the scenario', table('r phi theta', (az, el, r) => `${r / 1000} ${rad(az)} ${rad(el)}`), { theta: 'elevation', phi: 'clockwise-from-north', angleUnit: 'rad', rangeUnit: 'km' }],
  ['feet with decimal commas', table('Az (°);El (°);Range (ft)', (az, el, r) => `${az};${el};${r / 0.3048}`.replace('.', ',')), {}],
  ['360° as well as 0°', compass + ELEVATIONS.map((el) => `360,${el},5\n`).join(''), {}],
  ['JSON', json(), {}],
])('reads the same grid from %s', async (_, text, stated) => {
  const grid = await read(text, stated);
  expect(grid.azimuthsDeg).toEqual(AZIMUTHS);
  expect(grid.elevationsDeg).toEqual(ELEVATIONS);
  expect(grid.rangesM.map((column) => [...column])).toEqual(
    AZIMUTHS.map((az) => ELEVATIONS.map((el) => expect.closeTo(rangeM(az, el), 6))),
  );
});

// biome-ignore format: a table
test.each([
  ['θ and φ undeclared', table('phi_deg,theta_deg,r_m'), {}, /zone.csv: line 1: does not declare theta.*\n.*does not declare phi/],
  ['no units', table('azimuth,elevation,range'), {}, /does not declare angleUnit.*\n.*does not declare rangeUnit/],
  ['a scenario that disagrees', compass, { theta: 'from-zenith' }, /line 1: declares theta as elevation, but zone.theta in the scenario says from-zenith/],
  ['an unknown convention', table('# theta: polar\nphi_deg,theta_deg,r_m'), {}, /line 1: expected theta to be elevation or from-zenith/],
  ['degrees declared as radians', table('azimuth_rad,elevation_rad,range_m'), {}, /line 3: φ cannot be 90 in rad/],
  ['radians declared as degrees', table('az_deg,el_deg,r_m', (az, el, r) => `${rad(az)},${rad(el)},${r}`), {}, /line 13: .*misdeclared: its elevations run from 0° to 1.57°/],
  ['points that may mark thousands', table('az_deg;el_deg;r_m', (az, el, r) => `${az};${el};${(r / 1000).toFixed(3)}`), {}, /line 2: the range could be 1.000 or 1000/],
  ['a negative range', compass.replace('1090', '-1'), {}, /line 3: the range cannot be -1/],
  ['a missing range', compass.replace('1090', ''), {}, /line 3: expected a number, and found nothing/],
  ['a missing node', compass.replace('90,45,1540\n', ''), {}, /no range at azimuth 90°, elevation 45°/],
  ['half of the azimuths', compass.replace(/^(180|270),.*\n/gm, ''), {}, /no azimuth in the 270° clockwise from 90°/],
  ['no header', table(''), {}, /line 2: expected a header/],
  ['a short row in JSON', json({ r: [[1, 1, 1, 1], [1, 1, 1], [1, 1, 1, 1]] }), {}, /r\[1\]: expected a list of 4 ranges, one for each phi, and found 3/],
  ['JSON cut short', json().slice(0, -9), {}, /line 1: is not valid JSON/],
])('refuses %s', (_, text, stated, message) => expect(read(text, stated)).rejects.toThrow(message));

test('refuses a file that is cut short after any line', async () => {
  const lines = compass.trim().split('\n');
  for (let kept = 1; kept < lines.length; kept++)
    await expect(read(lines.slice(0, kept).join('\n'))).rejects.toThrow(
      new RegExp(`line ${kept}: .*cut short`),
    );
});

test('any bytes give a grid of finite ranges or an input error', () =>
  assertValueOrInputError(
    damagedBytes([compass, json()], ['# theta: elevation\n', 'null', '[]', ';', '90']),
    async (bytes) => {
      const { rangesM } = await read(bytes);
      expect(rangesM.every((column) => column.every((metres) => metres >= 0 && metres < Infinity))).toBe(
        true,
      );
    },
    1500,
  ));
