// Each test fails when one of the cover's allowances for its own error is taken away. The shapes are exact, and
// their points are placed by proj4 and GeographicLib.
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { DEFAULT_BUDGET } from '../../../src/fence/budget.js';
import { georeferenceOutline } from '../../../src/fence/cover/georeference.js';
import { growOutline } from '../../../src/fence/cover/outline.js';
import { Slab } from '../../../src/fence/cover/slab.js';
import { fenceZone } from '../../../src/fence/fence-zone.js';
import { StationFrame } from '../../../src/geo/frame.js';
import { Section } from '../../../src/geo/section.js';
import { EVERYWHERE } from '../../../src/radio/density.js';
import { groundSteps } from '../../../src/zone/ground-steps.js';
import { pointsOutside } from '../../support/inside.js';
import { placer, towards } from '../../support/link-budget.js';

const RAD = Math.PI / 180;
const { WGS84 } = geographiclib.Geodesic;
const steps = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, step) => from + ((to - from) * step) / count);
const originAt = (latDeg, heightEllipsoidM = 0) => ({ lonDeg: 10, latDeg, heightEllipsoidM });
const airspaceAt = (origin, more = {}) => ({
  frame: new StationFrame(origin),
  groundEllipsoidM: origin.heightEllipsoidM - 1,
  rangeM: 500_000,
  ceilingAglM: Infinity,
  reliefM: 0,
  ...more,
});

/** The fence of everything within a range between two elevations and two azimuths, and the points of its far edges. */
function fenceOfFan(origin, { rangeM, elevationsDeg, azimuthsDeg = [0, 360], layers = 1 }) {
  const [fromElevationRad, toElevationRad] = elevationsDeg.map((deg) => deg * RAD);
  const region = { ...EVERYWHERE, fromElevationRad, toElevationRad, reachM: () => rangeM };
  const shape = {
    azimuthsRad: steps(0, 2 * Math.PI, 120),
    regions: (from, to) =>
      (from + to) / 2 > azimuthsDeg[0] * RAD && (from + to) / 2 < azimuthsDeg[1] * RAD ? [region] : [],
  };
  const prisms = fenceZone({ airspace: airspaceAt(origin), shape }, { ...DEFAULT_BUDGET, layers });
  const edges = elevationsDeg.flatMap((elevationDeg) =>
    steps(azimuthsDeg[0], azimuthsDeg[1], 240).map((azimuthDeg) =>
      placer(origin)(towards({ azimuthDeg, elevationDeg }, rangeM)),
    ),
  );
  return { prisms, edges };
}

test.each([45, -30])(
  'at %i°, a fence is tall enough where the Earth curves more than its sections',
  (latDeg) => {
    const { prisms, edges } = fenceOfFan(originAt(latDeg), { rangeM: 300_000, elevationsDeg: [0.5, 1] });
    const heightsM = edges.map(({ heightEllipsoidM }) => heightEllipsoidM);
    const spareM = prisms[0].upperEllipsoidM - Math.max(...heightsM);
    expect(spareM).toBeGreaterThanOrEqual(0);
    expect(spareM).toBeLessThan(5);
  },
);

test.each([
  [45, 135],
  [135, 225],
])('from %i° to %i°, a fence is wide enough where verticals lean out of its sections', (from, to) => {
  const fan = { rangeM: 400_000, elevationsDeg: [88, 89], azimuthsDeg: [from, to] };
  const { prisms, edges } = fenceOfFan(originAt(0), fan);
  expect(pointsOutside(prisms, edges).slice(0, 3)).toEqual([]);
});

test('a fence of a few metres survives the rounding of its degrees and heights', () => {
  const random = seededRandom(1);
  for (let draw = 0; draw < 6; draw++) {
    const origin = { lonDeg: 100 * random(), latDeg: 60 * random(), heightEllipsoidM: 100 * random() };
    const { prisms, edges } = fenceOfFan(origin, {
      rangeM: 2 + random(),
      elevationsDeg: [-10, 0, 40].slice(draw % 2, 2 + (draw % 2)),
    });
    expect(pointsOutside(prisms, edges).slice(0, 3)).toEqual([]);
  }
});

test('an outline holds the arcs between its vertices, and the geoid is allowed for under all of it', () => {
  const { prisms, edges } = fenceOfFan(originAt(46), { rangeM: 10_000, elevationsDeg: [0, 5] });
  expect(pointsOutside(prisms, edges).slice(0, 3)).toEqual([]);
});

test.each([0, 40, 75])('at %i°, long edges hold their outline however they are read', (latDeg) => {
  const origin = originAt(latDeg);
  // biome-ignore format: one ring
  const square = [[-2e4, -2e4], [2e4, -2e4], [2e4, 2e4], [-2e4, 2e4]];
  const [rings] = georeferenceOutline(new StationFrame(origin), [square]);
  const sides = steps(-2e4, 2e4, 20).flatMap((along) =>
    [-2e4, 2e4].flatMap((side) => [
      [along, side],
      [side, along],
    ]),
  );
  const heights = { lowerEllipsoidM: -1e4, upperEllipsoidM: 1e4, lowerAmslM: -1e4, upperAmslM: 1e4 };
  const points = sides.map((point) => placer(origin)([...point, 0]));
  expect(pointsOutside([{ rings, ...heights }], points)).toEqual([]);
});

test('a margin is wide enough at sea level, far below a high antenna', () => {
  const origin = originAt(28, 8800);
  // biome-ignore format: one ring
  const [ring] = growOutline([[[0, 0], [0.01, 0], [0, 0.01]]], 1000);
  const middles = ring.map(([x, y], at) => [(x + ring.at(at - 1)[0]) / 2, (y + ring.at(at - 1)[1]) / 2, 0]);
  const distancesM = middles
    .map(placer(origin))
    .map(({ lonDeg, latDeg }) => WGS84.Inverse(28, 10, latDeg, lonDeg).s12);
  expect(Math.min(...distancesM)).toBeGreaterThanOrEqual(1000);
  expect(Math.max(...distancesM)).toBeLessThan(1005);
});

test('a ray meets every block of the airspace that it truly passes through', () => {
  const origin = originAt(45);
  const airspace = airspaceAt(origin, { ceilingAglM: 100 });
  const distancesM = steps(0, 300_000, 300);
  const level = new Float64Array(300);
  for (const azimuthDeg of [0, 180]) {
    const section = new Section(airspace.frame, azimuthDeg * RAD);
    const slab = new Slab(airspace, section, { distancesM, lowM: level, highM: level }, EVERYWHERE);
    for (const [distanceM, heightM] of [200_000.5, 200_999.5].flatMap((out) => [
      [out, 0],
      [out, 100],
    ])) {
      const { lonDeg, latDeg } = placer(origin)(towards({ azimuthDeg, elevationDeg: 0 }, distanceM));
      const seen = airspace.frame.sphericalFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: heightM });
      const met = slab.blocksMet(seen.elevationDeg * RAD, seen.elevationDeg * RAD, Infinity);
      expect(met.filter(({ nearM, farM }) => nearM <= distanceM && farM >= distanceM)).toHaveLength(1);
    }
  }
});

test("a wedge's ground includes a cliff that only a leaning vertical reaches", () => {
  const origin = originAt(0);
  const terrainWith = (cliffDeg) => {
    const heightsM = Float32Array.of(0, 500);
    const box = { westDeg: cliffDeg - 1, eastDeg: cliffDeg + 1, southDeg: -1, northDeg: 1 };
    return { ...box, columns: 2, rows: 1, lowEllipsoidM: heightsM, highEllipsoidM: heightsM };
  };
  const stepsFor = (cliffDeg) =>
    groundSteps(airspaceAt(origin, { rangeM: 50_000, terrain: terrainWith(cliffDeg) }), 44.5 * RAD, 45 * RAD);
  const distanceM = stepsFor(10).distancesM[60];
  const section = new Section(new StationFrame(origin), 45 * RAD);
  // The cell's eastmost corner, as the section has it, far below and far above the antenna.
  const eastmostDeg = Math.max(
    ...[-5000, 5000].map((heightM) => {
      const [outM, upM] = section.componentsM(distanceM, heightM);
      return placer(origin)([outM * Math.SQRT1_2, outM * Math.SQRT1_2, upM]).lonDeg;
    }),
  );
  expect(stepsFor(eastmostDeg - 1e-9).highM[59]).toBe(500);
  expect(stepsFor(eastmostDeg + 1e-3).highM[59]).toBe(0);
});
