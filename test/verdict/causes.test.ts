// Each position here is one at which an independent link budget passes the limit, or at which nobody looked.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CAUSES } from '../../src/fence/index/causes.js';
import { FenceIndex } from '../../src/fence/index/fence-index.js';
import { UNASSESSED_CAUSES } from '../../src/fence/index/types.js';
import { buildGeofence } from '../../src/index.js';
import { fromGeoJson } from '../../src/input/geofence.js';
import { at, boxFence, fenceOf } from '../support/made-up-fences.js';
import { groundCase, groundFence } from './ground-cases.js';

const released = (name) =>
  fromGeoJson(
    JSON.parse(readFileSync(new URL(`../fixtures/geojson/${name}.geojson`, import.meta.url), 'utf8')),
  );
const older = (id) => released('version-1-ground').find((geofence) => geofence.id === id);

const across = (latDeg, heightM, halfDeg = 0.001315) => [
  at(8 - halfDeg, latDeg, heightM),
  at(8 + halfDeg, latDeg, heightM),
];
const summary = ({ status, unassessed }) =>
  status === 'unassessed' ? [...new Set(unassessed.map(({ cause }) => cause))].join() : status;

/** The verdict on a leg across the beam, which must be that on its middle too. */
function verdictAcross(geofence, latDeg, heightM, reference, halfDeg = undefined) {
  const index = new FenceIndex([geofence]);
  const verdict = summary(index.checkRoute(across(latDeg, heightM, halfDeg), { reference }));
  expect(summary(index.locate(at(8, latDeg, heightM), { reference }))).toBe(verdict);
  return verdict;
}

test('every cause has a reason and a remedy, and the manual gives it', () => {
  const page = readFileSync(new URL('../../docs/verdict.md', import.meta.url), 'utf8');
  for (const cause of UNASSESSED_CAUSES) {
    expect(CAUSES[cause].remedy).toMatch(/^[A-Z].*\.$/);
    expect(page).toContain(`| \`${cause}\` |`);
  }
});

describe('beyond the range', () => {
  test('over a ridge that the terrain does not reach, a drone is unassessed; with a longer range it enters', async () => {
    for (const geofence of [await groundFence('ridge-10km.json'), older('ridge-10km')])
      expect(verdictAcross(geofence, 46.890259, 100, 'AGL')).toBe('beyond-range');
    expect(verdictAcross(await groundFence('ridge-15km.json'), 46.890259, 100, 'AGL')).toBe('inside');
  });

  test('80 m past a zone that was cut off is unassessed, but not under the beam or behind the dish', async () => {
    for (const geofence of [await groundFence('reaches.json'), older('reaches')]) {
      expect(verdictAcross(geofence, 46.954485, 850, 'AMSL')).toBe('beyond-range');
      expect(verdictAcross(geofence, 46.954485, 450, 'AMSL')).toBe('clear');
      expect(verdictAcross(geofence, 47.046, 850, 'AMSL')).toBe('clear');
    }
  });

  test('a zone that a limit on the mean alone draws out to the range goes on past it', async () => {
    const scenario = JSON.parse(readFileSync(groundCase('reaches.json'), 'utf8'));
    const geofence = await buildGeofence(
      { ...scenario, protection: { meanDbmPerMhz: -140 } },
      { maxVertices: 100 },
    );
    expect(verdictAcross(geofence, 46.956, 835, 'AMSL')).toBe('inside');
    expect(verdictAcross(geofence, 46.954, 850, 'AMSL')).toBe('beyond-range');
    expect(verdictAcross(geofence, 49, 850, 'AMSL')).toBe('clear');
  });
});

test('a margin reaches above the ceiling; an older geofence, which was not solved there, says so', async () => {
  for (const name of ['margin-ceiling120.json', 'margin-ceiling150.json'])
    expect(verdictAcross(await groundFence(name), 46.977332, 119, 'AGL')).toBe('inside');
  expect(verdictAcross(older('margin-ceiling120'), 46.977332, 119, 'AGL')).toBe('above-ceiling');
  expect(verdictAcross(older('margin-ceiling120'), 46.977332, 80, 'AGL')).toBe('clear');
});

describe('over a valley', () => {
  test('a leg under the ground is unassessed, even with both ends out of range', async () => {
    for (const halfDeg of [0.00263, 0.078889])
      expect(verdictAcross(await groundFence('valley.json'), 46.977512, 225, 'AMSL', halfDeg)).toBe(
        'below-ground',
      );
  });

  test('a leg from one side to the other is tried straight, unless it is known to follow the ground', async () => {
    const index = new FenceIndex([await groundFence('valley.json')]);
    const leg = across(46.977512, 45, 0.015778);
    expect(index.checkRoute(leg, { reference: 'AGL' }).status).toBe('inside');
    expect(index.checkRoute(leg, { reference: 'AGL', followsGround: true }).status).toBe('clear');
  });
});

test('just under the ground is clear, but not where the beam goes there', () => {
  // From 10 m up and 1° down, the axis is 20 m under the ground at 1.72 km, where the beam is 12 m wide.
  const exposure = {
    axis: { azimuthDeg: 180, elevationDeg: -1 },
    cones: [{ halfAngleDeg: 0.2, rangeM: 5000 }],
  };
  const geofence = fenceOf('down', [8, 47], [], { airspace: { exposure } });
  expect(verdictAcross(geofence, 46.98453, -5, 'WGS84')).toBe('clear');
  expect(verdictAcross(geofence, 46.98453, -20, 'WGS84')).toBe('below-ground');
  expect(verdictAcross(geofence, 47.01547, -20, 'WGS84')).toBe('clear');
  expect(verdictAcross(geofence, 47.01547, -31, 'WGS84')).toBe('below-ground');
});

describe('in time', () => {
  const near = at(-147.3, 64.97, 50);
  const verdictAt = (index, time, nowMs = undefined) =>
    summary(index.locate({ ...near, timeMs: time && Date.parse(time) }, { reference: 'AGL', nowMs }));

  test('elements are stale seven days from their epoch, in range alone', async () => {
    // The epoch is 25 February at midnight.
    const period = { from: '2026-03-03T23:30:00Z', to: '2026-03-04T00:30:00Z', maxVertices: 30, layers: 1 };
    const index = new FenceIndex([await groundFence('stale.yaml', period)]);
    expect(verdictAt(index, '2026-03-03T23:59:59Z')).toBe('clear');
    expect(verdictAt(index, '2026-03-04T00:00:01Z')).toBe('stale-elements');
    expect(index.locate(at(-140, 64.97, 50, { timeMs: Date.parse(period.to) })).status).toBe('clear');
    const leg = [period.from, period.to].map((time) => ({ ...near, timeMs: Date.parse(time) }));
    expect(index.checkRoute(leg, { reference: 'AGL' }).unassessed).toMatchObject([
      { cause: 'stale-elements', fromShare: 0.5, toShare: 1 },
    ]);
  });

  test('an older geofence gives the age of its elements by its warnings', () => {
    expect(verdictAt(new FenceIndex(released('version-1-passes')), '2026-12-24T00:00:01Z')).toBe(
      'stale-elements',
    );
  });

  test('a check without a time is outside the period once that has ended, and not before', () => {
    const period = { validFrom: '2027-01-01T00:00:00Z', validTo: '2027-01-02T00:00:00Z' };
    const index = new FenceIndex([boxFence('box', 10, { period })]);
    const verdicts = (now) => [
      summary(index.locate(at(10.02, 0, 50), { nowMs: Date.parse(now) })),
      summary(index.checkRoute([at(10.02, 0, 50), at(10.03, 0, 50)], { nowMs: Date.parse(now) })),
    ];
    expect(verdicts('2026-12-01T00:00:00Z')).toEqual(['clear', 'clear']);
    expect(verdicts(period.validTo)).toEqual(['clear', 'clear']);
    expect(verdicts('2027-01-02T00:00:01Z')).toEqual(['outside-period', 'outside-period']);
  });
});

test('no stations is unassessed; a station that needs no zone, or one that was removed, is clear', () => {
  const empty = new FenceIndex(fromGeoJson(JSON.parse(readFileSync(groundCase('empty.geojson'), 'utf8'))));
  expect(summary(empty.checkRoute(across(47, 45)))).toBe('no-zones');
  expect(summary(empty.locate(at(8, 47, 45)))).toBe('no-zones');
  const harmless = empty.with([{ ...boxFence(), prisms: [] }]);
  expect(summary(harmless.locate(at(10, 0, 150)))).toBe('clear');
  expect(summary(harmless.with([], ['box']).locate(at(10, 0, 150)))).toBe('clear');
});

test('warnings are those of the zones in range: along a whole leg, or at each position alone', () => {
  const index = new FenceIndex([
    boxFence('a', 10, { warnings: ['Level.'] }),
    boxFence('b', 20, { warnings: ['Far.'] }),
  ]);
  const ends = [at(9, 0, 50), at(11, 0, 50)];
  expect(index.warningsNear(ends)).toEqual([{ zoneId: 'a', warnings: ['Level.'] }]);
  expect(index.warningsAt(ends)).toEqual([]);
  expect(index.warningsAt([at(20.04, 0, 50), at(20.04, 0.04, 50), at(Number.NaN, 0, 0)])).toEqual([
    { zoneId: 'b', warnings: ['Far.'] },
  ]);
});
