import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeColumn, FenceIndex, geoidHeightM, toGeoJson } from '../../src/index.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { boxFence, boxRing, fenceOf, prismOf } from '../support/made-up-fences.js';

const outline = ({ bands }) =>
  bands.map(({ status, unassessed, fromAglM, toAglM }) => [unassessed[0]?.cause ?? status, fromAglM, toAglM]);
const ABOVE_BOX = { lonDeg: 10, latDeg: 0 };

test('bands run from the ground up, and relief widens the one that is inside', () => {
  const airspace = { rangeM: 30_000, ceilingAglM: 300, reliefM: 15 };
  const column = new FenceIndex([boxFence('box', 10, { airspace })]).column(ABOVE_BOX);
  expect(outline(column)).toEqual([
    ['clear', 0, 85],
    ['inside', 85, 215],
    ['clear', 215, 300],
    ['above-ceiling', 300, null],
  ]);
  // The prism states 70 to 170 m above sea level, whatever the ground does.
  expect(column.bands.slice(0, 2).map(({ toAmslM }) => toAmslM)).toEqual([70, 170]);
  expect(column.bands[0].fromAmslM).toBeCloseTo(15 - geoidHeightM(10, 0), 1);
  expect(column).toMatchObject({ clearUpToAglM: 85, time: null, nextChange: null });
});

test('nothing limits a point that is far away, and a fence above 20 km still does', () => {
  const high = fenceOf('high', [10, 0], [prismOf([boxRing(9.99, -0.01, 10.01, 0.01)], 25_000, 26_000)]);
  const index = new FenceIndex([high]);
  expect(index.column({ lonDeg: 11, latDeg: 0 }).clearUpToAglM).toBeNull();
  expect(outline(index.column(ABOVE_BOX)).at(1)).toEqual(['inside', 25_000, 26_000]);
});

test('on unknown ground there are no heights above sea level', () => {
  const { bands } = new FenceIndex([boxFence('box', 10, { station: { groundKnown: false } })]).column(
    ABOVE_BOX,
  );
  expect(bands[1]).toMatchObject({ status: 'inside', fromAglM: 100, fromAmslM: null, toAmslM: null });
});

test('without a time, a period that has not begun is not passed off as the present', () => {
  const validFrom = '2027-01-01T00:00:00.000Z';
  const index = new FenceIndex([boxFence('box', 10, { period: { validFrom } })]);
  const at = (point, now) => index.column(point, { nowMs: Date.parse(now) });
  const early = at(ABOVE_BOX, '2026-12-24T00:00:00Z');
  expect(early.holdsFrom).toBe(validFrom);
  expect(describeColumn(early)).toMatch(
    /^UNASSESSED until 2027-01-01T00:00:00.000Z.*Then: CLEAR up to 100 m/,
  );
  expect(at(ABOVE_BOX, '2027-01-02T00:00:00Z')).not.toHaveProperty('holdsFrom');
  expect(at({ lonDeg: 11, latDeg: 0 }, '2026-12-24T00:00:00Z')).not.toHaveProperty('holdsFrom');
});

test('the next change is that of a pass over the point, or the end of the period', () => {
  const time = (hour, ms = '000') => `2027-01-01T0${hour}:00:00.${ms}Z`;
  const during = (ring, from) => prismOf([ring], 0, 200, { validFrom: time(from), validTo: time(from + 1) });
  const prisms = [during(boxRing(10.02, 0, 10.03, 0.01), 2), during(boxRing(9.99, -0.01, 10.01, 0.01), 4)];
  const index = new FenceIndex([
    fenceOf('a', [10, 0], prisms, { period: { validFrom: time(1), validTo: time(6) } }),
  ]);
  const answers = [];
  for (let next = time(0); next; ) {
    const { bands, nextChange } = index.column({ ...ABOVE_BOX, timeMs: Date.parse(next) });
    answers.push([next, bands[0].status]);
    next = nextChange;
  }
  expect(answers).toEqual([
    [time(0), 'unassessed'],
    [time(1), 'clear'],
    [time(4), 'inside'],
    [time(5, '001'), 'clear'],
    [time(6, '001'), 'unassessed'],
  ]);
});

test('a point that is not on the Earth is a mistake in the call', () => {
  expect(() => new FenceIndex([boxFence()]).column({ lonDeg: 10, latDeg: 91 })).toThrow(RangeError);
});

test('in words, no clear band is rounded wider, and no warning can forge a line', () => {
  const prisms = [prismOf([boxRing(9.99, -0.01, 10.01, 0.01)], 100.06, 200.04)];
  const geofence = fenceOf('a', [10, 0], prisms, {
    airspace: { ceilingAglM: 300 },
    warnings: ['One\nCLEAR'],
  });
  const text = describeColumn(new FenceIndex([geofence]).column(ABOVE_BOX));
  expect(text).toMatch(/^CLEAR up to 100 m above the ground/);
  expect(text).toMatch(/100 to 200\.1 m +70 to 170\.1 m +inside a/);
  expect(text).toMatch(/above-ceiling: Fly lower/);
  expect(text).toContain('a: One CLEAR');
});

test('the command takes a southern latitude, and refuses what is no point or no flag', async () => {
  const path = join(scratchFolder(), 'box.geojson');
  writeFileSync(path, JSON.stringify(toGeoJson([boxFence()])));
  const [south, mistyped, swapped] = await Promise.all([
    beamfence(['at', '--zones', path, '-0.005,10']),
    beamfence(['at', '0,10', '--jsn', '--zones', path]),
    beamfence(['at', '100,0', '--zones', path]),
  ]);
  expect(south).toMatchObject({ code: 0, stdout: expect.stringMatching(/^CLEAR up to 100 m/) });
  expect(mistyped).toMatchObject({ code: 2, stderr: expect.stringContaining('--jsn') });
  expect(swapped).toMatchObject({ code: 2, stderr: expect.stringMatching(/latitude/) });
});

test('the command warns of a point that is out of range of every station, and of one that looks swapped', async () => {
  const path = join(scratchFolder(), 'box.geojson');
  writeFileSync(path, JSON.stringify(toGeoJson([boxFence()])));
  const [near, far, swapped, last] = await Promise.all([
    ...['0,10', '40,120', '10,0'].map((point) => beamfence(['at', point, '--zones', path])),
    beamfence(['at', '--zones', path, '0,10']),
  ]);
  expect(near.stderr).toBe('');
  expect(far.stderr).toMatch(/^warning: The point is out of range.*other stations/);
  expect(swapped.stderr).toMatch(/^warning: .*swapped, it is in range of/);
  expect(last).toMatchObject({ code: 2, stderr: expect.stringContaining('give it before --zones') });
});
