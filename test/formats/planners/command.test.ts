import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beamfence, scratchFolder } from '../../support/cli.js';
import { countItems, escapes } from './judges.js';
import { readDji, readPlan } from './readers.js';
import { dish } from './stations.js';
import { trueShadow } from './true-shadow.js';

function workspace() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'dish.json'), JSON.stringify(dish()));
  return {
    cwd,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    build: (line) => beamfence(['build', ...line.split(' ')], { cwd }),
  };
}

test('--merge leaves its file alone unless --out names it, and even then if it fails', async () => {
  const { cwd, read, build } = workspace();
  const mission = { version: 2, firmwareType: 12, plannedHomePosition: [47, 8, 400], items: [] };
  const own = JSON.stringify({ fileType: 'Plan', version: 1, groundStation: 'QGroundControl', mission });
  writeFileSync(join(cwd, 'mine.plan'), own);
  const merge = 'dish.json --format qgc-plan --merge mine.plan --vehicle px4-legacy';

  const printed = await build(`${merge} --flight-ceiling 60`);
  expect(printed.stderr).toMatch(/enforce that ceiling yourself[\s\S]*Home lies inside the fence of dish/);
  expect(printed.stderr).toContain('Set --speed to add the room');
  expect(countItems(readPlan(printed.stdout))).toBeLessThanOrEqual(15);
  expect(escapes(readPlan(printed.stdout), trueShadow(dish(), 60).edge)).toEqual([]);
  expect(read('mine.plan')).toBe(own);

  expect((await build(`${merge} --flight-ceiling 600 --out mine.plan`)).code).toBe(2);
  expect(read('mine.plan')).toBe(own);

  expect((await build(`${merge} --flight-ceiling 60 --out mine.plan`)).code).toBe(0);
  expect(read('mine.plan')).toBe(printed.stdout);
});

test('a flat fence can be made from GeoJSON, with its own budget, under the name that a dock wants', async () => {
  const { cwd, read, build } = workspace();
  await build('dish.json --out dish.geojson');
  expect((await build('dish.geojson --format dji --max-vertices 1 --margin 5 --out .')).code).toBe(0);
  const areas = readDji(read(readdirSync(cwd).find((name) => /^geofence_[0-9a-f]{32}\.json$/.test(name))));
  expect(countItems(areas)).toBe(1);
  expect(escapes(areas, trueShadow(dish()).edge)).toEqual([]);
});
