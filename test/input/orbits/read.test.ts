import { readFileSync } from 'node:fs';
import { eciToEcf, gstime, propagate, twoline2satrec } from 'satellite.js';
import { expect, test } from 'vitest';
import { positionEcefM } from '../../../src/geo/orbit.js';
import { chooseOrbits } from '../../../src/input/orbits/choose.js';
import { readOrbits } from '../../../src/input/orbits/read.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';
import { sharedPath, testWith } from '../../support/needs.js';

const TLE = readFileSync(new URL('../../../samples/orbits/made-up.tle', import.meta.url), 'utf8');
const [NAME, FIRST, SECOND] = TLE.split('\n');
const ONE = [NAME, FIRST, SECOND].join('\n');
const read = (text) => readOrbits(typeof text === 'string' ? new TextEncoder().encode(text) : text);
const LATER = new Date('2026-02-27T06:00:00Z');

/** Against satellite.js's own reader of the two lines. */
function expectOrbit(orbit, first = FIRST, second = SECOND) {
  const { x, y, z } = eciToEcf(propagate(twoline2satrec(first, second), LATER).position, gstime(LATER));
  const [ownX, ownY, ownZ] = positionEcefM(orbit, +LATER);
  expect(Math.hypot(ownX - 1000 * x, ownY - 1000 * y, ownZ - 1000 * z)).toBeLessThan(20);
}

const OMM = Object.entries({
  OBJECT_NAME: NAME,
  EPOCH: '2026-02-25T00:00:00.000000',
  MEAN_MOTION: 14.215,
  ECCENTRICITY: 0.0001,
  INCLINATION: 98.7,
  RA_OF_ASC_NODE: 111,
  ARG_OF_PERICENTER: 90,
  MEAN_ANOMALY: 40,
  NORAD_CAT_ID: 90_001,
  BSTAR: 0,
});
const csv = [0, 1].map((part) => OMM.map((entry) => entry[part]).join()).join('\n');
const FORMS = {
  TLE,
  'TLE with a byte-order mark, CRLF and blank lines': `\uFEFF\r\n${TLE.replaceAll('\n', ' \r\n\r\n')}`,
  'TLE in UTF-16': Buffer.from(`\uFEFF${TLE}`, 'utf16le'),
  'three-line elements': `0 ${TLE}`,
  JSON: JSON.stringify([Object.fromEntries(OMM)]),
  XML: `<ndm><omm><body><segment><data>${OMM.map(([key, value]) => `<${key}>${value}</${key}>`).join('')}</data></segment></body></omm></ndm>`,
  KVN: `CCSDS_OMM_VERS = 2.0\n${OMM.map((entry) => entry.join(' = ')).join('\n')}`
    .replace('98.7', '98.7 [deg]')
    .replace('02-25', '056'),
  CSV: csv,
  'CSV with semicolons and decimal commas': csv.replaceAll(',', ';').replace(/(?<!:\d\d)\./g, ','),
};

test.each(Object.entries(FORMS))('%s gives the orbit', async (_, text) => {
  const [orbit] = await read(text);
  expect(orbit).toMatchObject({ name: NAME, catalogueNumber: 90_001 });
  expectOrbit(orbit);
});

testWith('shared')('70 real element sets are read, and chosen by number or by name', async () => {
  const text = readFileSync(sharedPath('data/radio/tle/weather-2026-02-24.tle'), 'utf8');
  const [orbits, lines] = [await read(text), text.split(/\r?\n/)];
  expect(orbits).toHaveLength(70);
  for (const [index, orbit] of orbits.entries())
    expectOrbit(orbit, lines[3 * index + 1], lines[3 * index + 2]);
  const choose = (...satellites) =>
    chooseOrbits(orbits, { satellites, tlePath: 'weather.tle' }, +LATER).map(
      (orbit) => orbit.catalogueNumber,
    );
  expect(choose('Metop B', 43_689, '38771', 'goes 19')).toEqual([38_771, 43_689, 60_133]);
  expect(() => choose('METOP-X')).toThrow(
    /satellites\[0\].*not among the 70 .*weather.tle; did you mean "METOP-/,
  );
});

test.each([
  [ONE.replace('98.7000', '97.7000'), /line 3: the checksum/],
  [ONE.replace(/ +/g, ' '), /line 2: expected 69 characters/],
  [`${NAME}\n${FIRST}\n`, /line 2: the second line .* is missing/],
  ['Name,Latitude\n', /holds no orbital elements/],
  [`${FORMS.KVN}\nREF_FRAME = GCRF`, /REF_FRAME is "GCRF"/],
  [FORMS.JSON.replace('0.0001', '1.2'), /expected ECCENTRICITY from 0/],
  [FORMS.JSON.replace('"BSTAR"', '"EPHEMERIS_TYPE":4,"BSTAR"'), /EPHEMERIS_TYPE is "4"/],
  [`${FORMS.KVN}\nAGOM = 0.02 [m**2/kg]`, /SGP4-XP/],
  ['CCSDS_OEM_VERS = 2.0\nMETA_START', /is a CCSDS ephemeris \(OEM\), which is not read/],
  ['Satellite: AO-07\nEpoch time: 26056.1\nMean motion: 12.5 rev/day', /AMSAT's verbose format/],
])('damaged elements are refused: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

const OTHER = { ...Object.fromEntries(OMM), OBJECT_NAME: 'OTHER', NORAD_CAT_ID: 'B0002', EPHEMERIS_TYPE: 4 };
test.each([
  [
    'a wrong checksum',
    `OTHER\n${[FIRST, SECOND].join('\n').replaceAll('90001', 'B0002')}\n${ONE}`,
    /a.txt: line 2: the checksum/,
  ],
  [
    'a missing line',
    `Key: mean motion is last\nOTHER\n${FIRST.replace('90001', 'B0002')}\n${ONE}`,
    /a.txt: line 3: the second line/,
  ],
  ['another theory', JSON.stringify([OTHER, Object.fromEntries(OMM)]), /a.txt: \[0\]: EPHEMERIS_TYPE/],
])('a set with %s refuses only a scenario that names it', async (_, text, message) => {
  const sets = await read(text);
  const choose = (satellite) => chooseOrbits(sets, { satellites: [satellite], tlePath: 'a.txt' }, +LATER);
  expectOrbit(choose(NAME)[0]);
  for (const satellite of ['Other', 'b0002', 110_002]) expect(() => choose(satellite)).toThrow(message);
  expect(() => choose(5)).toThrow(/not among the 1 element sets in a.txt \(1 more could not be read/);
});

test('any bytes give orbits or an input error', () =>
  assertValueOrInputError(damagedBytes(Object.values(FORMS), ['1 ', '2 ', '=', '<']), read, 1500));
