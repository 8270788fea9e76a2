import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeFormat } from '../../../src/formats/table.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';
import { sharedPath, testWith } from '../../support/needs.js';
import { ardupilotBytes, countItems, escapes, travel } from './judges.js';
import { readWpl } from './readers.js';
import { build, dish, exported, READERS } from './stations.js';
import { trueShadow } from './true-shadow.js';

const beam = await build(dish());
const { edge } = trueShadow(dish());
const file = (content, name = 'mine') => ({ name, bytes: Buffer.from(content) });
const merged = (format, content, options = {}, built = beam) =>
  exported(format, built, { ...options, merge: file(content) });

/** Twenty corners, well clear of the zone. */
const field = Array.from({ length: 20 }, (_, at) =>
  travel([7.9, 47], 18 * at, 300).map((deg) => +deg.toFixed(7)),
);

const plan = (home = [47, 7.95, 400], geoFence = {}) =>
  JSON.stringify({
    fileType: 'Plan',
    version: 1,
    groundStation: 'QGroundControl',
    vendor: { note: 'kept' },
    mission: {
      version: 2,
      firmwareType: 12,
      plannedHomePosition: home,
      items: [{ type: 'SimpleItem', command: 22, frame: 3, params: [0, 0, 0, null, 47, 7.95, 30] }],
    },
    geoFence: {
      version: 2,
      breachReturn: [47, 7.95, 30],
      polygons: [{ version: 1, inclusion: false, polygon: field.map(([lon, lat]) => [lat, lon]) }],
      circles: [{ version: 1, inclusion: true, circle: { center: [47, 8], radius: 20_000 } }],
      ...geoFence,
    },
    rallyPoints: { version: 2, points: [[47.01, 7.95, 30]] },
  });

const wpl = (home = [47, 7.95]) =>
  [
    'QGC WPL 110',
    ...[
      [1, 0, 16, 0, 0, 0, 0, ...home, 400, 1],
      [0, 0, 5000, 0, 0, 0, 0, 47, 7.95, 30, 1],
      ...field.map(([lon, lat]) => [0, 0, 5002, 20, 0, 0, 0, lat, lon, 0, 1]),
      [0, 0, 5003, 20_000, 0, 0, 0, 47, 8, 0, 1],
    ].map((row, at) => [at, ...row].join('\t')),
    '',
  ].join('\n');

const areas = JSON.stringify({
  type: 'FeatureCollection',
  vendor: 'kept',
  features: [
    {
      id: '0a1b2c3d-0000-4000-8000-000000000001',
      type: 'Feature',
      geofence_type: 'nfz',
      geometry: { type: 'Polygon', coordinates: [[...field, field[0]]] },
      properties: { radius: 0, enable: true },
    },
    {
      id: '0a1b2c3d-0000-4000-8000-000000000002',
      type: 'Feature',
      geofence_type: 'dfence',
      geometry: { type: 'Point', coordinates: [8, 47] },
      properties: { subType: 'Circle', radius: 20_000, enable: true },
    },
  ],
});

describe.each([
  ['qgc-plan', plan()],
  ['mission-planner', wpl()],
  ['dji', areas],
])('merging into %s', (format, own) => {
  test("keeps the user's shapes, counts them against the budget and holds the zone", async () => {
    const { areas, said } = await merged(format, own, { maxVertices: 40 });
    expect(areas).toEqual(expect.arrayContaining(READERS[format](own)));
    expect(countItems(areas) + (format === 'dji' ? 0 : 1)).toBeLessThanOrEqual(40);
    expect(escapes(areas, edge)).toEqual([]);
    expect(said).not.toMatch(/Home lies|replaces the open plan/);
  });

  test.each([23, 28, 63])('twice adds nothing, with %i vertices', async (maxVertices) => {
    const once = await merged(format, own, { maxVertices });
    expect((await merged(format, once.content, { maxVertices })).content).toBe(once.content);
  });

  test('with a higher ceiling holds the larger zone', async () => {
    const low = await merged(format, own, { flightCeilingM: 50, maxVertices: 30 });
    expect(escapes((await merged(format, low.content)).areas, edge)).toEqual([]);
  });

  test("is refused when the user's shapes leave no room", async () => {
    await expect(merged(format, own, { maxVertices: 21 })).rejects.toThrow(
      /of which the shapes in mine take 2[12]/,
    );
  });

  test('reads a file saved by Windows', async () => {
    const saved = Buffer.from(`\ufeff${own.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await merged(format, saved)).content).toBe((await merged(format, own)).content);
  });

  test('gives a file or an input error for any bytes', async () => {
    const tiny = (await build(dish({ dbmPerMhz: -60 }))).geofence;
    const inputs = damagedBytes([own], ['null', '[]', '{}', '\t', 'nan', '5002', '0', '180']);
    await assertValueOrInputError(
      inputs,
      (bytes) => writeFormat(format, [tiny], { merge: file(bytes), maxVertices: 23 }),
      200,
    );
  });
});

test('a plan keeps everything outside its shapes', async () => {
  const own = JSON.parse(plan());
  const result = JSON.parse((await merged('qgc-plan', plan())).content);
  expect({
    ...result,
    geoFence: { ...result.geoFence, polygons: result.geoFence.polygons.slice(0, 1) },
  }).toEqual(own);
});

test('a plan that QGroundControl has saved since, without our key, gains nothing either', async () => {
  const once = JSON.parse((await merged('qgc-plan', plan())).content);
  const saved = JSON.stringify(once, (key, value) => (key === 'beamfenceZone' ? undefined : value));
  const twice = await merged('qgc-plan', saved);
  expect(JSON.parse(twice.content)).toEqual(JSON.parse(saved));
  expect(twice.said).toContain('already hold this zone');
});

test('a WPL fence keeps its rows and comments, but for home,, and gains polygons before its circles', async () => {
  const own = `${wpl().replace('\n2\t', '\n# the field\n2\t')}# the end\n`;
  const { content, areas } = await merged('mission-planner', own, { vehicle: 'ardupilot-copter' });
  const withoutIndex = (text) => text.split('\n').map((line) => line.replace(/^\d+\t/, ''));
  const kept = withoutIndex(own).toSpliced(1, 1);
  expect(withoutIndex(content).filter((line) => kept.includes(line))).toEqual(kept);
  expect(content.lastIndexOf('\t5002\t')).toBeLessThan(content.indexOf('\t5003\t'));
  // A return point takes 9 bytes.
  expect(ardupilotBytes(areas) + 9).toBeLessThanOrEqual(560);
});

test('a DJI file keeps its other members, and is named by its MD5', async () => {
  const { content, fileName } = await merged('dji', areas);
  expect(JSON.parse(content).vendor).toBe('kept');
  expect(fileName).toBe(`geofence_${createHash('md5').update(content).digest('hex')}.json`);
});

test.each([
  ['qgc-plan', plan([47, 8.001, 400]), 'the fence of dish'],
  ['qgc-plan', plan([47, 7.9, 400]), 'a keep-out shape already in mine'],
  ['mission-planner', wpl([47, 8.001]), 'the fence of dish'],
])('%s warns when home lies inside a shape (%#)', async (format, own, shape) => {
  for (const maxVertices of [23, 63]) {
    expect((await merged(format, own, { maxVertices })).said).toContain(
      `Home lies inside ${shape}. PX4 drops`,
    );
  }
});

test.each([
  ['qgc-plan', areas, /^mine: fileType: .*not a QGroundControl plan/],
  ['qgc-plan', plan(undefined, { version: 1 }), /^mine: geoFence.version: expected 2/],
  [
    'qgc-plan',
    plan(undefined, { polygons: [{ polygon: [[95, 8]] }] }),
    /^mine: geoFence.polygons\[0\].polygon\[0\]/,
  ],
  ['mission-planner', plan(), /^mine: line 1: expected "QGC WPL 110"/],
  [
    'mission-planner',
    wpl().replace('\t5000\t', '\t22\t'),
    /^mine: line 3: .*the fence file, not the mission/,
  ],
  ['mission-planner', wpl().replace(/\n5\t.*/, ''), /^mine: line 4: .*says 20 and has 19/],
  ['dji', plan(), /^mine: type: .*not a file of DJI flight areas/],
])('%s names what is wrong with a file (%#)', async (format, own, message) => {
  await expect(merged(format, own)).rejects.toThrow(message);
});

describe("other programs' files", () => {
  const read = (path) => readFileSync(sharedPath(`data/planners/${path}`), 'utf8');

  testWith('shared')('plans keep their missions and fences', async () => {
    const endings = ['', '_with_survey', '_with_structured_scan', '_with_survey_missing_items'];
    for (const name of [
      'multicopter_mission_geofence_avoid',
      ...endings.map((end) => `qgroundcontrol_sample${end}`),
    ]) {
      const text = read(`plan/${name}.plan`);
      const { content } = await writeFormat('qgc-plan', [beam.geofence], { merge: file(text) });
      const [{ geoFence: before, ...own }, { geoFence: after, ...result }] = [text, content].map((one) =>
        JSON.parse(one),
      );
      expect(result).toEqual(own);
      expect(after.version).toBe(2);
      expect(after.circles).toEqual(before.circles ?? []);
      expect(after.polygons).toEqual([
        ...(before.polygons ?? []),
        expect.objectContaining({ inclusion: false }),
      ]);
    }
  });

  testWith('shared')("pymavlink's fence no longer loses its first vertex in Mission Planner", async () => {
    const own = read('fence/fence-110.txt');
    expect((await merged('mission-planner', own)).areas).toEqual(
      expect.arrayContaining(readWpl(own, 'pymavlink')),
    );
  });

  testWith('shared')('DJI areas stay as they were', async () => {
    const own = read('dji/geofence-sample.json');
    expect(JSON.parse((await merged('dji', own)).content).features.slice(0, 2)).toEqual(
      JSON.parse(own).features,
    );
  });

  testWith('shared')('broken plans, missions and legacy fences are refused', async () => {
    for (const [format, path, cause] of [
      ['qgc-plan', 'plan/qgroundcontrol_sample_without_mission.plan', /mission: expected an object/],
      ['qgc-plan', 'plan/qgroundcontrol_sample_wrong_overall_version.plan', /version: expected 1/],
      ['mission-planner', 'waypoints/mission_planner_sample.txt', /not the mission/],
      ['mission-planner', 'fence/fence-legacy.txt', /expected "QGC WPL 110"/],
    ]) {
      await expect(merged(format, read(path))).rejects.toThrow(cause);
    }
  });
});
