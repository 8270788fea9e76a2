// Files that real planners wrote. The expected values were read from the files, or come from togeojson.
import { readdirSync, readFileSync } from 'node:fs';
import { gpx, kml } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import { expect } from 'vitest';
import { readMission } from '../../../src/input/mission/table.js';
import { checkMission } from '../../../src/mission/check.js';
import { boxFence, boxRing, fenceOf, prismOf } from '../../support/made-up-fences.js';
import { sharedPath, testWith } from '../../support/needs.js';

const pathOf = (name) => sharedPath(`data/planners/${name}`);
const textOf = (name) => readFileSync(pathOf(name), 'utf8');
const read = (name) => readMission(readFileSync(pathOf(name)), name);
const asRow = ({ place, height }) => [...place, height.heightM, height.reference];
const endsOf = ({ legs }) => legs.map(({ points }) => asRow(points.at(-1)));
const waypointsOf = (items) =>
  items
    .filter(({ command }) => command === 16 || command === 22)
    .map(({ params }) => [params[5], params[4], params[6], 'home']);

function linesOf({ type, coordinates, geometries }) {
  if (type === 'GeometryCollection') return geometries.flatMap(linesOf);
  return { LineString: [coordinates], MultiLineString: coordinates }[type] ?? [];
}

/** The same legs as togeojson finds, with `references` for their heights. */
const sameLines = (convert, references) => (mission, name) => {
  const { features } = convert(new DOMParser().parseFromString(textOf(name), 'text/xml'));
  const lines = features.flatMap(({ geometry }) => (geometry ? linesOf(geometry) : []));
  const legs = lines.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]));
  const key = (leg) => JSON.stringify(leg.map((point) => point.slice(0, 2)));
  expect(mission.legs.map(({ points }) => points[1].height.reference)).toEqual(references);
  expect(legs).toHaveLength(references.length);
  for (const { points } of mission.legs) {
    const theirs = legs.find((leg) => key(leg) === key(points.map(asRow)));
    expect(theirs).toBeDefined();
    if (points[0].height.reference === 'unknown') continue;
    expect(points.map(({ height }) => height.heightM)).toEqual(theirs.map((point) => point[2]));
  }
};

const returningPlan = (homeAmslM) => (mission, name) => {
  const { items, plannedHomePosition } = JSON.parse(textOf(name)).mission;
  const home = plannedHomePosition.slice(0, 2).reverse();
  expect(mission).toMatchObject({ home, homeAmslM: expect.closeTo(homeAmslM, 2), gaps: [] });
  expect(endsOf(mission)).toEqual([...waypointsOf(items), [...home, 0, 'launch']]);
  expect(mission.legs.map(({ kind }) => kind)).toEqual(['take-off', 'cruise', 'cruise', 'cruise', 'return']);
};

const READ = {
  'plan/qgroundcontrol_sample.plan': returningPlan(488.93),
  'plan/multicopter_mission_geofence_avoid.plan': returningPlan(489.34),
  'plan/qgroundcontrol_sample_with_survey.plan': (mission, name) => {
    const { VisualTransectPoints } = JSON.parse(textOf(name)).mission.items[1].TransectStyleComplexItem;
    const transects = VisualTransectPoints.map(([latDeg, lonDeg]) => [lonDeg, latDeg, 50, 'home']);
    expect(endsOf(mission)).toEqual([[...mission.home, 50, 'home'], ...transects]);
    expect(mission.gaps).toEqual([]);
  },
  'plan/qgroundcontrol_sample_with_structured_scan.plan': (mission) => {
    expect(checkMission(mission, [boxFence()])).toMatchObject({
      verdict: 'unassessed',
      unassessed: [{ place: 'mission.items[1]', reason: expect.stringContaining('structure scan') }],
    });
  },
  'waypoints/mission_planner_sample.txt': (mission) => {
    expect(mission.homeAmslM).toBeUndefined();
    expect(endsOf(mission)).toEqual([
      [8.545538, 47.3978101, 15, 'AMSL'],
      [8.5454669, 47.3977992, 15, 'AMSL'],
      [8.5453958, 47.3977883, 15, 'AMSL'],
      [8.545538, 47.3978101, 0, 'launch'],
    ]);
    // Its frame says sea level, where the ground is some 490 m higher.
    const station = { groundEllipsoidM: 536, groundAmslM: 489 };
    const zone = fenceOf('zurich', [8.55, 47.4], [prismOf([boxRing(8.54, 47.39, 8.56, 47.41)], 546, 600)], {
      station,
    });
    expect(checkMission(mission, [zone]).unassessed.map(({ cause }) => cause)).toContain('below-ground');
  },
  'litchi/waypoints.csv': (mission, name) => {
    const rows = textOf(name)
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    expect(endsOf(mission)).toEqual(rows.map(([latDeg, lonDeg]) => [lonDeg, latDeg, 100, 'AGL']));
    expect(mission.legs[1]).toMatchObject({ speeds: [15], holdS: [1.5, 11.5] });
  },
  'kml/linestring.kml': sameLines(kml, ['unknown', 'AGL']),
  'kml/multigeometry.kml': sameLines(kml, ['unknown', 'unknown']),
  // It has heights but no altitude mode, and KML's default ignores them.
  'kml/gxtrack.kml': sameLines(kml, Array(6).fill('unknown')),
  'gpx/gdal.gpx': sameLines(gpx, Array(4).fill('AMSL')),
  'gpx/empty_ele.gpx': sameLines(gpx, ['unknown']),
};

const REFUSED = {
  'plan/qgroundcontrol_sample_with_survey_missing_items.plan':
    'mission.items[1].TransectStyleComplexItem.Items: the survey lacks its waypoints',
  'plan/qgroundcontrol_sample_without_mission.plan': 'mission: the plan has no mission',
  'plan/qgroundcontrol_sample_wrong_overall_version.plan': 'version: expected 1, and found 42',
  'fence/fence-110.txt': 'line 2: holds a fence or rally points, not a mission',
  'fence/fence-legacy.txt': 'is a list of positions without heights, as in a fence or polygon file',
  'dji/geofence-sample.json': 'holds areas but no line',
  'kml/polygon.kml': 'holds areas but no line',
};

const test = testWith('shared');

test('every file is either read or refused below', () => {
  const files = readdirSync(pathOf(''), { recursive: true }).filter((name) => /\/.+\./.test(name));
  expect([...Object.keys(READ), ...Object.keys(REFUSED)].sort()).toEqual(files.sort());
});

for (const [name, judge] of Object.entries(READ))
  test(`reads ${name}`, async () => judge(await read(name), name));

for (const [name, cause] of Object.entries(REFUSED)) {
  test(`refuses ${name}`, () =>
    expect(read(name)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(`${name}: ${cause}`),
    }));
}
