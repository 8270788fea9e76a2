// The readers that a scenario calls on, and that of built zones, on files as people save them and on damaged ones.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toGeoJson } from '../../src/formats/geojson.js';
import { fromGeoJson } from '../../src/input/geofence.js';
import { readGrid } from '../../src/input/grid/read.js';
import { readOrbits } from '../../src/input/orbits/read.js';
import { readPolygons } from '../../src/input/polygons.js';
import { parseScenario } from '../../src/input/scenario/schema.js';
import { decodeText } from '../../src/input/text/decode.js';
import { parseDocument } from '../../src/input/text/document.js';
import { parseJson } from '../../src/input/text/json.js';
import { assertValueOrInputError, damagedBytes } from '../support/any-input.js';
import { boxFence, boxRing } from '../support/made-up-fences.js';

const sample = (path) => readFileSync(new URL(`../../samples/${path}`, import.meta.url), 'utf8');

const OMM = Object.entries({
  CCSDS_OMM_VERS: '2.0',
  OBJECT_NAME: 'EXAMPLE-1',
  EPOCH: '2026-02-25T00:00:00',
  NORAD_CAT_ID: 90001,
  MEAN_MOTION: 14.2151,
  ECCENTRICITY: 0.0001,
  INCLINATION: 98.7,
  RA_OF_ASC_NODE: 111,
  ARG_OF_PERICENTER: 90,
  MEAN_ANOMALY: 40,
  BSTAR: -0.00001,
});
const OMM_CSV = `${OMM.map(([keyword]) => keyword)}\n${OMM.map(([, value]) => value)}\n`;
const [ELEVATIONS, AZIMUTHS] = [
  [-5, 45, 90],
  [0, 120, 240],
];
const GRID_CSV = `azimuth_deg,elevation_deg,range_m\n${ELEVATIONS.flatMap((up) => AZIMUTHS.map((round) => [round, up, 900.5 + up])).join('\n')}\n`;
const GRID_JSON = JSON.stringify({
  convention: { theta: 'elevation', phi: 'clockwise-from-north', angleUnit: 'deg', rangeUnit: 'm' },
  theta: ELEVATIONS,
  phi: AZIMUTHS,
  r: ELEVATIONS.map((up) => AZIMUTHS.map(() => 900.5 + up)),
});

const grid = (bytes) => readGrid(bytes, { path: 'grid' });
const scenario = async (bytes) => parseScenario(await parseDocument(decodeText(bytes), 'station.yaml'));
const zones = (bytes) => fromGeoJson(parseJson(decodeText(bytes)));

describe.each([
  ['a scenario', scenario, sample('stations/fairbanks-passes.yaml')],
  ['TLEs', readOrbits, sample('orbits/made-up.tle')],
  ['OMM as JSON', readOrbits, JSON.stringify([Object.fromEntries(OMM)], null, 1)],
  [
    'OMM as XML',
    readOrbits,
    `<omm><segment>${OMM.map(([key, value]) => `<${key}>${value}</${key}>\n`).join('')}</segment></omm>`,
  ],
  ['OMM as keywords', readOrbits, OMM.map((entry) => entry.join(' = ')).join('\n')],
  ['OMM as CSV', readOrbits, OMM_CSV],
  ['a grid as CSV', grid, GRID_CSV],
  ['a grid as JSON', grid, GRID_JSON],
  [
    'areas of traffic',
    readPolygons,
    JSON.stringify({ type: 'Polygon', coordinates: [boxRing(8, 47, 9, 48)] }),
  ],
  ['built zones', zones, JSON.stringify(toGeoJson([boxFence()]))],
])('%s', (_, read, text) => {
  test('the result is the same from Windows, in UTF-8 or UTF-16', async () => {
    const clean = await read(Buffer.from(text));
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}\r\n\r\n`;
    expect(await read(Buffer.from(windows))).toEqual(clean);
    expect(await read(Buffer.from(windows, 'utf16le'))).toEqual(clean);
  });

  test('any bytes give a value or an input error', () =>
    assertValueOrInputError(damagedBytes([text], ['null', '[]', '{}', '0', '9', ' ', '.', ':']), read, 300));
});

test.each([
  ['a grid', grid, GRID_CSV],
  ['OMM', readOrbits, OMM_CSV],
])(
  '%s reads the same with a title, semicolons, decimal commas and typographic minus signs',
  async (_, read, text) => {
    const [header, ...rows] = text
      .replaceAll(',', ';')
      .replaceAll('.', ',')
      .replaceAll(';-', ';−')
      .split('\n');
    const headings = header.replace(
      /[a-z]+/gi,
      (word) => word[0].toUpperCase() + word.slice(1).toLowerCase(),
    );
    const saved = ['Exported list', '', headings.replaceAll('_', ' '), ';;', ...rows].join('\n');
    expect(await read(Buffer.from(saved))).toEqual(await read(Buffer.from(text)));
  },
);
