import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keyMaker } from '../../../src/node/register/cache-key.js';
import { scratchFolder } from '../../support/cli.js';
import { TEMPLATE } from '../../support/registers.js';

const keyOf = (scenario, options = {}) => keyMaker('.', options)(scenario);

test('a key ignores the id and name, and nothing else', () => {
  expect(keyOf({ ...TEMPLATE, id: 'a', name: 'A' })).toBe(keyOf(TEMPLATE));
  expect(keyOf({ ...TEMPLATE, airspace: { rangeM: 1 } })).not.toBe(keyOf(TEMPLATE));
  expect(keyOf(TEMPLATE, { marginM: 5 })).not.toBe(keyOf(TEMPLATE));
});

test('passes are reused by a later run only when their period has a stated start', () => {
  const scenario = { ...TEMPLATE, antenna: { pointing: { type: 'passes' } } };
  expect(keyOf(scenario)).not.toBe(keyOf(scenario));
  const from = '2026-02-25T00:00:00Z';
  expect(keyOf(scenario, { from })).toBe(keyOf(scenario, { from }));
});

test('a key changes with the .prj file beside a grid', () => {
  const folder = scratchFolder();
  const scenario = { ...TEMPLATE, airspace: { terrainPath: join(folder, 'a.asc') } };
  const before = keyOf(scenario);
  writeFileSync(join(folder, 'a.prj'), 'EPSG:2056');
  expect(keyOf(scenario)).not.toBe(before);
});
