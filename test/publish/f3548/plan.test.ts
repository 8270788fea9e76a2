import { expect, test } from 'vitest';
import { detailsOf, planConstraints } from '../../../src/publish/f3548/plan.js';
import { geofenceOf, prismOf, ringAround } from '../../formats/utm/made-up.js';
import { sphereAreaM2 } from '../../formats/utm/sphere.js';
import { s2Refusal } from './s2.js';
import { breaches, HOUR_MS, ringOf } from './stand-in-dss.js';

const NOW_MS = Date.parse('2027-01-01T06:00:00Z');
const plan = (geofence, aheadHours = 1) =>
  planConstraints(
    geofence,
    { dssUrl: 'https://dss.example', ussUrl: 'https://uss.example', aheadMs: aheadHours * HOUR_MS },
    NOW_MS,
  );

test('reaches below any ground from the surface, and rounds other altitudes outward', () => {
  const [{ volumes }] = plan(geofenceOf({ prisms: [prismOf({ fromSurface: true }), prismOf()] })).wanted;
  expect(volumes.map((volume) => [volume.altitude_lower.value, volume.altitude_upper.value])).toEqual([
    [-1000, 241],
    [190, 241],
  ]);
});

test('spans every altitude that a fence of unknown ground height could have, and says so', () => {
  const { wanted, warnings } = plan(geofenceOf({ station: { groundKnown: false } }));
  expect(wanted[0].volumes).toMatchObject([
    { altitude_lower: { value: -1000 }, altitude_upper: { value: 9241 } },
  ]);
  expect(warnings).toEqual([expect.stringContaining('station.groundM')]);
});

test('shares a fence of 40,000 km² and 1,600 vertices among constraints within every limit', () => {
  const prisms = Array.from({ length: 8 }, (_, layer) =>
    prismOf({ layer, rings: [ringAround([10, 50], 40_000, 200)] }),
  );
  const constraints = plan(geofenceOf({ prisms })).wanted.map(
    (wanted) => detailsOf(wanted, NOW_MS + HOUR_MS).volumes,
  );
  expect(constraints.flatMap((extents) => breaches({ extents }, NOW_MS))).toEqual([]);
  expect(constraints.flat().flatMap((extent) => s2Refusal(ringOf(extent)) ?? [])).toEqual([]);
  const areasM2 = constraints.flat().map((extent) => sphereAreaM2(ringOf(extent)));
  expect(Math.max(...areasM2)).toBeLessThan(2500e6);
  expect(areasM2.reduce((sum, areaM2) => sum + areaM2) / (8 * Math.PI * 40_000 ** 2)).toBeCloseTo(1, 1);
  expect(constraints.length).toBeLessThanOrEqual(6);
});

test('chains overlapping days over a validity, and no further', () => {
  const [validFrom, validTo] = ['2027-01-03T12:00:00Z', '2027-01-08T00:30:00Z'];
  const { wanted } = plan(geofenceOf({ prisms: [prismOf({ validFrom, validTo })] }), 240);
  expect([wanted[0].startMs, wanted.at(-1).endMs]).toEqual([validFrom, validTo].map(Date.parse));
  wanted.forEach(({ startMs, endMs }, index) => {
    expect(endMs - startMs).toBeLessThanOrEqual(24 * HOUR_MS);
    if (index > 0) expect(startMs).toBeLessThan(wanted[index - 1].endMs);
  });
  expect(plan(geofenceOf({ prisms: [prismOf({ validFrom })] }), 24).wanted).toEqual([]);
});

test('stays within the planning horizon at the furthest setting', () => {
  const lastMs = plan(geofenceOf(), 1320).wanted.at(-1).endMs;
  expect(lastMs - NOW_MS).toBeGreaterThanOrEqual(1320 * HOUR_MS);
  expect(lastMs - NOW_MS).toBeLessThanOrEqual(56 * 24 * HOUR_MS);
});

test('names no authority that the scenario does not give', () => {
  const { wanted, warnings } = plan(geofenceOf({ publication: undefined }));
  expect([wanted[0].geozone, warnings]).toEqual([
    undefined,
    [expect.stringContaining('publication.authority')],
  ]);
});

test('refuses a fence that goes higher than F3548 can say', () => {
  expect(() => plan(geofenceOf({ prisms: [prismOf({ upperAmslM: 100_000 })] }))).toThrow(
    'airspace.ceilingAglM',
  );
});

test('S2 refuses crossed, closed and oversized rings, and passes the pieces of a polygon with holes', () => {
  const [a, b, c, d] = ringAround([10, 50], 1000, 4);
  expect(
    [
      [a, b, c, d],
      [d, c, b, a],
      [a, c, b, d],
      [a, b, c, d, a],
      [a, b],
      ringAround([10, 50], 30_000, 64).slice(1),
    ].map(s2Refusal),
  ).toEqual([
    undefined,
    undefined,
    'edges touch',
    'edges touch',
    'under 3 vertices',
    'polygon over 2,500 km²',
  ]);
  const holes = [9.99, 10, 10.01].map((lonDeg) => ringAround([lonDeg, 50], 200).toReversed());
  const [wanted] = plan(
    geofenceOf({ prisms: [prismOf({ rings: [ringAround([10, 50], 3000), ...holes] })] }),
  ).wanted;
  const rings = detailsOf(wanted, NOW_MS + HOUR_MS).volumes.map(ringOf);
  expect(rings.length).toBeGreaterThan(3);
  expect(rings.flatMap((ring) => s2Refusal(ring) ?? [])).toEqual([]);
});
