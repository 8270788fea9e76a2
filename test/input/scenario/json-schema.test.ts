import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { referenceIds, referenceScenario, samplePaths } from '../../support/samples.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const schema = JSON.parse(read('../../../dist/scenario.schema.json'));
const accepts = addFormats(new Ajv({ strictTuples: false })).compile(schema);

test('the shipped schema accepts every sample', () => {
  const samples = [...samplePaths, '../../../samples/starter.yaml'].map((path) => parse(read(path)));
  for (const scenario of [...samples, ...referenceIds.map(referenceScenario)]) {
    accepts(scenario);
    expect(accepts.errors, scenario.id).toBeNull();
  }
});

test('it refuses an unknown key, a value out of range and a missing part', () => {
  const scenario = referenceScenario('wallops');
  expect(accepts({ ...scenario, fense: {} })).toBe(false);
  expect(accepts({ ...scenario, station: { ...scenario.station, latDeg: 95 } })).toBe(false);
  expect(accepts({ ...scenario, airspace: undefined })).toBe(false);
});

test('the manual names every key and every type', () => {
  const manual = ['scenario', 'radio-inputs', 'terrain-and-passes', 'publish-to-utm']
    .map((page) => read(`../../../docs/${page}.md`))
    .join();
  const words = new Set();
  JSON.stringify(schema, (key, value) => {
    if (key === 'properties') for (const name of Object.keys(value)) words.add(name);
    if (key === 'const') words.add(String(value));
    return value;
  });
  expect([...words].filter((word) => !manual.includes(word))).toEqual([]);
});
