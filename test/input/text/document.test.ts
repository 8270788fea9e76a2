import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { decodeText } from '../../../src/input/text/decode.js';
import { parseDocument, withLines } from '../../../src/input/text/document.js';
import { parseJson } from '../../../src/input/text/json.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

const VALUE = { name: 'A – B', station: { lonDeg: -75.5 }, list: [1, { x: 2 }] };
const YAML = 'name: A – B\nstation:\n  lonDeg: -75.5\nlist:\n  - 1\n  - x: 2\n';
const JSON_TEXT = '{"name": "A – B",\n"station": {\n"lonDeg": -75.5},\n"list": [\n1,\n{"x": 2}]}';

test.each([
  ['a.yaml', YAML],
  ['a.yaml', `---\n${YAML}---\n`],
  ['a.yaml', YAML.replace('-75', '−75')],
  ['a.yaml', YAML.replace('-75', '–75')],
  ['a.yaml', YAML.replace('  lonDeg: ', '\u00a0\u00a0lonDeg:\u00a0')],
  ['a.yaml', YAML.replace('A – B', '“A – B”')],
  ['a.yaml', JSON_TEXT],
  ['body', YAML],
  ['body', JSON_TEXT],
  ['a.json', JSON_TEXT.replace('-75', '−75')],
  ['a.json', `// note\n${JSON_TEXT.replace('2}]', '2},]')}`],
])('typing does not change the value (%#)', async (name, text) => {
  expect(await parseDocument(text, name)).toStrictEqual(VALUE);
});

const BOMB = Array.from(
  { length: 9 },
  (_, n) => `a${n}: &a${n} [${Array(9).fill(n ? `*a${n - 1}` : 'x')}]`,
).join('\n');

test.each([
  ['a.yaml', 'a: 1\nb: 2\na: 3', 'a.yaml: line 3: the key "a" was already given on line 1'],
  ['a.json', '{"a": {"b": 1,\n"b": 2}}', 'a.json: line 2: the key "b" was already given on line 1'],
  ['a.yaml', BOMB, /line \d: its aliases expand/],
  ['a.yaml', 'x: 1\na: &a [*a]', 'line 2: the alias "a" refers to itself'],
  ['a.yaml', `x: 1\na: ${'['.repeat(1e6)}`, 'line 2: has more than 64 levels'],
  ['a.yaml', '- '.repeat(1e5), 'line 1: has more than 64 levels'],
  ['a.json', `\n${'['.repeat(1e6)}`, 'line 2: has more than 64 levels'],
  ['a.json', '{"a":'.repeat(1e5), 'line 1: has more than 64 levels'],
  ['a.yaml', 'a: 1\nlatDeg: 37,94', /line 2: "37,94": .*decimal point/],
  ['a.yaml', 'a: {latDeg: 37,94}', /line 1: .*decimal point/],
  ['a.json', '{\n"latDeg": 37,94}', /line 2: .*decimal point/],
  ['a.json', '{\n“a”: 1}', /line 2: .*straight double quotes/],
  ['a.json', '{"a": [1,\n2', /line 2: .*cut short/],
  ['a.yaml', 'a:\n\tb: 1', /line 2: .*Tabs/],
  ['a.yaml', 'a: 1\n---\na: 2', /line 2: starts a second document/],
  ['a.yaml', ' \n', 'a.yaml: is empty'],
])('a faulty document is refused with its line and cause (%#)', async (name, text, message) => {
  await expect(parseDocument(text, name)).rejects.toThrow(message);
});

test('anchors and merges within the limit work', async () => {
  expect(await parseDocument('a: &a {x: 1}\nb: {<<: *a, y: 2}', 'a.yaml')).toEqual({
    a: { x: 1 },
    b: { x: 1, y: 2 },
  });
});

test.each(['a.json', 'a.yaml'])('in %s, __proto__ is a key like any other', async (name) => {
  const value = await parseDocument('{"__proto__": {"a": 1}}', name);
  expect([Object.keys(value), value.a]).toEqual([['__proto__'], undefined]);
});

test.each([
  ['a.yaml', YAML],
  ['a.json', JSON_TEXT],
])("a problem at a key of %s gets the key's line, or its parent's", async (name, text) => {
  const places = ['station.lonDeg', 'station.latDeg', 'list[1].x', '--flag'];
  const work = () => Promise.reject(new InputError(places.map((place) => ({ place, reason: 'bad' }))));
  const error = await withLines(text, name, work).catch((thrown) => thrown);
  expect(error.problems.map(({ place }) => place)).toEqual([
    'line 3: station.lonDeg',
    'line 2: station.latDeg',
    'line 6: list[1].x',
    '--flag',
  ]);
});

test('strict JSON names the line and the cause', () => {
  expect(parseJson('{"a": "[[\\"["}')).toEqual({ a: '[["[' });
  expect(() => parseJson('{\n"a": −1}')).toThrow(/line 2: .*typographic minus/);
  expect(() => parseJson('[1,\n]')).toThrow(/line 2: .*comma before/);
  expect(() => parseJson('['.repeat(1e6))).toThrow('more than 64 levels');
  expect(() => parseJson(`/* " */${'['.repeat(1e6)}`)).toThrow('not valid JSON');
});

const PIECES = [...'{}[]:&*!|>?#% ', '<<: ', '&a ', '*a', '!!set ', '!!binary ', '---\n', '\\', '/*'];

test.each([
  ['a YAML document', (text) => parseDocument(text, 'a.yaml')],
  ['a JSON document', (text) => parseDocument(text, 'a.json')],
  ['strict JSON', parseJson],
])('any bytes give %s or an input error', (_, read) =>
  assertValueOrInputError(
    damagedBytes([YAML, JSON_TEXT, BOMB], PIECES),
    (bytes) => read(decodeText(bytes)),
    1000,
  ),
);
