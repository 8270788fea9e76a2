import { expect, test } from 'vitest';
import { OPTIONS, parseOptions, withFlags } from '../../src/formats/options.js';
import { FORMATS, findFormat, writeFormat } from '../../src/formats/table.js';
import { geofenceOf } from './utm/made-up.js';

const plan = findFormat('qgc-plan');

test('every format loads, and has an extension of its own', async () => {
  const entries = Object.values(FORMATS);
  for (const { load, streams } of entries) {
    const { write, layout } = await load();
    expect([typeof write, Boolean(layout)]).toEqual(['function', Boolean(streams)]);
  }
  expect(new Set(entries.map(({ extension }) => extension)).size).toBe(entries.length);
});

test.each(['shapefile', 'constructor', ''])(
  'the format %j is refused with the list of formats',
  async (name) => {
    await expect(writeFormat(name, [])).rejects.toThrow(/^format: expected one of geojson, czml/);
  },
);

test('options read the same as flags, query parameters and values', () => {
  const values = { flightCeilingM: 120.5, vehicle: 'px4', maxVertices: 40, marginM: 0 };
  const flags = {
    '--flight-ceiling': ' 120.5',
    '--vehicle': 'PX4',
    '--max-vertices': '4e1',
    '--margin': '0',
  };
  const query = Object.fromEntries(new URLSearchParams(values));
  expect(parseOptions({ ...flags, '--merge': undefined }, plan, 'flag')).toEqual(values);
  expect(parseOptions(query, plan, 'query')).toEqual(values);
  expect(parseOptions(values, plan, 'key')).toEqual(values);
});

test.each([
  ['--flight-ceiling', '400ft', 'a number from 1 to 100000, got "400ft"'],
  ['--flight-ceiling', '0x10', 'a number from 1 to 100000, got "0x10"'],
  ['--margin', '', 'a number from 0 to 10000, got ""'],
  ['--margin', '-1', 'a number from 0 to 10000, got "-1"'],
  ['--margin', ['1', '2'], 'a number from 0 to 10000, got several values'],
  ['--margin', Number.NaN, 'a number from 0 to 10000, got NaN'],
  ['--max-vertices', '6.5', 'a whole number from 1 to 100000, got "6.5"'],
  ['--vehicle', 'mavic', 'one of px4, '],
  ['--merge', 'mine.plan', "a file's name and bytes"],
])('%s %j is refused', (flag, value, expected) => {
  expect(() => parseOptions({ [flag]: value }, plan, 'flag')).toThrow(`${flag}: expected ${expected}`);
});

test('an option that a format does not take is refused, not ignored', async () => {
  await expect(writeFormat('kml', [], { flightCeilingM: 120 })).rejects.toThrow(
    'flightCeilingM: not an option of the kml format, which takes none',
  );
});

test('every format and choice has a title of its own', () => {
  const choices = Object.values(OPTIONS).flatMap(({ titles }) => (titles ? [Object.values(titles)] : []));
  for (const titles of [Object.values(FORMATS).map(({ title }) => title), ...choices]) {
    expect(new Set(titles.filter((title) => /^[A-Z]/.test(title))).size).toBe(titles.length);
  }
});

test.each(Object.keys(FORMATS))(
  '%s is written from prisms alone or says that it cannot be, and names no flag',
  async (name) => {
    const written = writeFormat(name, [geofenceOf()]);
    if (FORMATS[name].needsScenario) return expect(written).rejects.toThrow('scenario');
    const { content, warnings } = await written;
    expect(content.length).toBeGreaterThan(100);
    expect(warnings.join()).not.toMatch(/--[a-z]/);
    expect(withFlags(warnings.join())).not.toMatch(/[“”]/);
  },
);
