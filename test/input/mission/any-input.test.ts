import fc from 'fast-check';
import { test } from 'vitest';
import { readMission } from '../../../src/input/mission/table.js';
import { checkMission } from '../../../src/mission/check.js';
import { describeCheck } from '../../../src/mission/describe.js';
import { BEAM, beamPrism, bytesOf, lonLat, terrainOf, zoneOf } from '../../mission/field.js';
import {
  across,
  item,
  jump,
  litchi,
  plan,
  RETURN,
  takeOff,
  WRITERS,
  waylines,
  waypoint,
  wpl,
} from '../../mission/files.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

const ZONES = [
  BEAM,
  zoneOf([beamPrism()], { id: 'hills', airspace: { terrain: terrainOf((eastM) => eastM / 100) } }),
  zoneOf([beamPrism()], { id: 'no-ground', station: { groundKnown: false } }),
];

/** Whatever a reader accepts must also be checked and printed without a fault. */
async function readAndCheck(content, name, given = {}) {
  describeCheck(checkMission(await readMission(bytesOf(content), name, given), ZONES, given));
}

const ROUTE = [...across(50), [700, 900, 20]];
const ITEMS = [
  takeOff([-300, 500, 50]),
  waypoint([700, 500, 50]),
  item(18, [0, 0, 30], { params: [2, 0, 40] }),
  jump(2, 3),
  RETURN,
];
const NUMBERS = ['0', '9', '.', '180', 'NaN', '1e308'];
const JSON_PIECES = [...NUMBERS, '[', ']', '{', '}', ':', 'null', '[]', '"__proto__"'];
const XML_PIECES = [
  ...NUMBERS,
  '<',
  '>',
  '/',
  '&',
  ' ',
  '<Point/>',
  '<Folder/>',
  '<Placemark/>',
  '<Track/>',
  '<trkpt/>',
];

test.each([
  ['mission.plan', [plan([-300, 500], ITEMS), WRITERS['plan with a survey'](ROUTE)], JSON_PIECES],
  ['mission.waypoints', [wpl([-300, 500], ITEMS)], [...NUMBERS, '\t', 'QGC WPL 110\n']],
  ['mission.csv', [litchi(ROUTE, { curveM: 20 })], [...NUMBERS, ';', 'latitude,longitude,altitude(m)\n']],
  [
    'waylines.wpml',
    [waylines(ROUTE, { config: { finishAction: 'goHome', takeOffRefPoint: '47,8,450' } })],
    XML_PIECES,
  ],
  ['mission.kmz', [WRITERS['DJI above home'](ROUTE), WRITERS.KMZ(ROUTE)], ['PK\x03\x04', 'PK\x05\x06']],
  ['route.kml', [WRITERS['KML above the ground'](ROUTE)], XML_PIECES],
  ['route.gpx', [WRITERS.GPX(ROUTE)], XML_PIECES],
  ['route.geojson', [WRITERS.GeoJSON(ROUTE)], JSON_PIECES],
])('any bytes in %s give a result or an input error', (name, samples, pieces) =>
  assertValueOrInputError(damagedBytes(samples, pieces), (bytes) => readAndCheck(bytes, name), 300),
);

test('any list of commands gives a result or an input error', () => {
  const param = fc.constantFrom(0, 0, 1, 2, 3, -1, -2, 80, 49_000, 1e300, null);
  const place = fc.constantFrom(
    lonLat(-300, 500),
    lonLat(0, 500),
    lonLat(700, 0),
    [0, 0],
    [-172, -47],
    [180, 0],
    [8, 90],
    [null, null],
    [8, null],
  );
  const command = fc
    .tuple(
      fc.constantFrom(16, 16, 17, 18, 19, 20, 21, 22, 31, 34, 82, 84, 85, 93, 94, 177, 178, 189, 600, 601),
      fc.constantFrom(0, 3, 3, 10, 2),
      fc.array(param, { minLength: 4, maxLength: 4 }),
      place,
      fc.constantFrom(0, 50, 450, -1e5, 1e5, null),
    )
    .map(([command, frame, params, [lonDeg, latDeg], heightM]) => ({
      command,
      frame,
      params: [...params, latDeg, lonDeg, heightM],
    }));
  const vehicle = fc.record({
    vehicleType: fc.constantFrom(0, 1, 2, 20),
    firmwareType: fc.constantFrom(3, 12),
    plannedHomePosition: fc.constantFrom([47, 8, 400], [47, 8, 0], [0, 0, 0]),
  });
  const given = fc.record({ startMs: fc.constant(0), returnHeightM: fc.constant(50) }, { requiredKeys: [] });
  return assertValueOrInputError(
    fc.tuple(fc.array(command, { maxLength: 6 }), vehicle, given),
    ([items, mission, settings]) => readAndCheck(plan([0, 0], items, mission), 'mission.plan', settings),
    200,
  );
});
