import { expect, test } from 'vitest';
import { z } from 'zod';
import { fieldFor, KEY_LABELS } from '../../plugin/app/editor/form/form.js';
import { readPath, withChanges } from '../../plugin/app/editor/paths.js';
import { PRESETS, USUAL_SETTINGS } from '../../plugin/app/editor/presets.js';
import { describeBand, headlineOf } from '../../plugin/app/fly/wording.js';
import { inPlainWords } from '../../plugin/app/ui/plain-words.js';
import { readPosition } from '../../plugin/app/ui/position.js';
import { CAUSES } from '../../src/fence/index/causes.js';
import { buildGeofence } from '../../src/index.js';
import { scenarioSchema } from '../../src/input/scenario/schema.js';
import { REASONS } from '../../src/mission/reasons.js';
import { resolveTiles } from '../../src/server/app/settings.js';

test.each([
  '-33.5, 18.25',
  '-33.5,18.25',
  '(−33.5 18.25)',
  '-33,5; 18,25',
  '-33,5 18,25',
  '33°30′S 18°15′E',
  '33 30 00 S 18 15 00 E',
  'S33 30 E18 15',
  '18.25E, 33.5S',
])('the pasted position %s is read', (text) => {
  expect(readPosition(text)).toEqual({ latDeg: -33.5, lonDeg: 18.25 });
});

test.each(['', '50.3', '95, 8', '50N 8N', '1, 2, 3', 'here, there'])('"%s" is no position', (text) => {
  expect(() => readPosition(text)).toThrow(expect.objectContaining({ name: 'InputError' }));
});

/** The path of every value in a JSON schema. A list's rows have no number. */
function leavesOf(schema, path = '') {
  const { properties, items, anyOf = [], oneOf = [] } = schema;
  const inner = [
    ...Object.entries(properties ?? {}).flatMap(([key, part]) =>
      leavesOf(part, path ? `${path}.${key}` : key),
    ),
    ...[...anyOf, ...oneOf, ...(items ? [items] : [])].flatMap((part) => leavesOf(part, path)),
  ];
  return inner.length > 0 ? inner : [path];
}

test('every key of a scenario has a field in the editor, and every field a key', () => {
  const keys = new Set(leavesOf(z.toJSONSchema(scenarioSchema, { io: 'input', unrepresentable: 'any' })));
  expect(keys.size).toBeGreaterThan(90);
  // Files are chosen at the keys that name them.
  expect([...keys].filter((key) => !KEY_LABELS.has(key)).sort()).toEqual(['$schema', 'files', 'version']);
  const isKey = (path) => [...keys].some((key) => `${key}.`.startsWith(`${path}.`));
  expect([...KEY_LABELS.keys()].filter((path) => !isKey(path))).toEqual([]);
});

test('a key leads to its field, or else to the choice that would bring that field up', () => {
  const scenario = {
    ...PRESETS['weather-large'].radio,
    drones: { emission: { type: 'flat' }, density: { type: 'layers', layers: [{}, {}] } },
  };
  const find = (path) => fieldFor(path, (key) => readPath(scenario, key));
  expect(find('airspace.reliefM')).toMatchObject({ page: 'Airspace', path: 'airspace.reliefM', exact: true });
  expect(find('station.lonDeg')).toMatchObject({ page: 'Site', path: 'station.latDeg', exact: true });
  expect(find('drones.density.layers[1].heightAglM[0]').path).toBe('drones.density.layers[1].heightAglM');
  expect(find('antenna.pointing.tlePath')).toMatchObject({ path: 'antenna.pointing', exact: false });
  expect(find('protection.singleDbmPerMhz')).toMatchObject({ path: 'protection.single', exact: false });
  expect(find('nonsense')).toBeUndefined();
});

test('an edit copies what it changes, reaches into lists, and leaves nothing empty behind', () => {
  const before = { a: { rows: [{ x: 1 }, { x: 2 }] }, publication: { contact: { email: 'e' } } };
  const after = withChanges(before, { 'a.rows[1].x': 5, 'publication.contact.email': undefined });
  expect(after).toEqual({ a: { rows: [{ x: 1 }, { x: 5 }] } });
  expect(before.a.rows[1].x).toBe(2);
});

test('no cause or remedy shows a key or a flag', () => {
  const texts = [
    ...Object.values(CAUSES).flatMap(Object.values),
    ...Object.values(REASONS).flatMap((reason) =>
      typeof reason === 'string' ? reason : Object.values(reason),
    ),
  ];
  const plain = (message, nameOf = undefined) =>
    inPlainWords(message, nameOf)
      .map(({ text }) => text)
      .join('');
  expect(texts.map((text) => plain(text)).filter((text) => /--|[a-z][A-Z]|[a-z]\.[a-z]/.test(text))).toEqual(
    [],
  );
  expect(
    plain('a: give airspace.reliefM, rangeM or --return-height for horn.msi', (id) => `Site ${id}`),
  ).toBe('Site a: give Ground variation, Range or “Return height” for horn.msi');
});

test('rounding never widens a clear band, nor offers the surface of a fence', () => {
  const bandsOf = (...rows) =>
    rows.map(([status, toAglM]) => ({ status, toAglM, inside: [], unassessed: [] }));
  const title = (...rows) => headlineOf({ bands: bandsOf(...rows) }).title;
  expect(title(['clear', 90.9], ['inside', null])).toBe('Clear up to 90 m');
  expect(title(['clear', 90], ['inside', null])).toBe('Clear up to 89 m');
  expect(title(['clear', 2999.9999999], ['unassessed', null])).toBe('Clear up to 3,000 m');
  expect(title(['clear', null])).toBe('Clear at any height');
  const bands = bandsOf(['inside', 410.1], ['clear', 700.8], ['inside', 900.2], ['unassessed', null]);
  expect(bands.map((_, at) => describeBand(bands, at, String).heights)).toEqual([
    'Ground to 411 m',
    '411 to 700 m',
    '700 to 901 m',
    'Above 901 m',
  ]);
});

test.each(Object.keys(PRESETS))('the preset %s has limits that are meant for its link', async (name) => {
  const station = { latDeg: 50, lonDeg: 8, groundM: 100, groundReference: 'AMSL', antennaHeightM: 10 };
  const scenario = { version: 1, id: name, name, station, ...PRESETS[name].radio, ...USUAL_SETTINGS };
  expect(scenario.protection.criteria).toBeDefined();
  const { warnings, prisms } = await buildGeofence({ ...scenario, fence: { layers: 1 } });
  expect(prisms).not.toEqual([]);
  expect(warnings.filter((warning) => /limits? (is|are) meant for/.test(warning))).toEqual([]);
});

test('the base map is OpenStreetMap with its credit, unless it is off or replaced', () => {
  expect(resolveTiles({})).toMatchObject({
    url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
    attribution: '© OpenStreetMap contributors',
  });
  const tileUrl = 'https://tiles.example.org/{z}/{x}/{y}.png';
  expect(resolveTiles({ offline: 'false', tileUrl }).url).toBe(tileUrl);
  expect(resolveTiles({ offline: '1', tileUrl })).toBeNull();
  for (const bad of ['https://{s}.example.org/{z}/{x}/{y}.png', 'https://tiles.example.org/map.png'])
    expect(() => resolveTiles({ tileUrl: bad })).toThrow(/--tile-url/);
});
