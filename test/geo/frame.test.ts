import { execFileSync } from 'node:child_process';
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { geoidRangeM } from '../../src/geo/geoid.js';
import { geoidHeightM, StationFrame } from '../../src/index.js';
import { towards } from '../support/link-budget.js';
import { testWith } from '../support/needs.js';

const cct = (pipeline, rows) =>
  execFileSync('cct', ['-d', '10', ...pipeline.split(' ')], {
    input: `${rows.map((row) => row.join(' ')).join('\n')}\n`,
  })
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));

const ORIGINS = [
  { lonDeg: -75.46, latDeg: 37.95, heightEllipsoidM: -20 },
  { lonDeg: 15.41, latDeg: 78.23, heightEllipsoidM: 500 },
  { lonDeg: 179.99, latDeg: -16.8, heightEllipsoidM: 60 },
  { lonDeg: -67.75, latDeg: -85, heightEllipsoidM: 4000 },
];

const random = seededRandom(4);
const POINTS = Array.from({ length: 200 }, () => ({
  azimuthDeg: 360 * random(),
  elevationDeg: 95 * random() - 5,
  rangeM: 500_000 ** random(),
}));

testWith('proj')("spherical coordinates land within 1 cm of PROJ's topocentric conversion", () => {
  for (const origin of ORIGINS) {
    const frame = new StationFrame(origin);
    const expected = cct(
      `+proj=pipeline +ellps=WGS84 +step +inv +proj=topocentric +lon_0=${origin.lonDeg} +lat_0=${origin.latDeg} +h_0=${origin.heightEllipsoidM} +step +inv +proj=cart`,
      POINTS.map((point) => [...towards(point, point.rangeM), 0]),
    );
    POINTS.forEach((point, index) => {
      const { lonDeg, latDeg, heightEllipsoidM } = frame.geodeticFromSpherical(point);
      const [lon, lat, heightM] = expected[index];
      const apartM = geographiclib.Geodesic.WGS84.Inverse(latDeg, lonDeg, lat, lon).s12;
      expect(Math.hypot(apartM, heightEllipsoidM - heightM)).toBeLessThan(0.01);
    });
  }
});

test('a position converts back to the direction and range that it came from', () => {
  for (const frame of ORIGINS.map((origin) => new StationFrame(origin))) {
    for (const point of POINTS) {
      const back = frame.sphericalFromGeodetic(frame.geodeticFromSpherical(point));
      const [was, is] = [point, back].map((spherical) => towards(spherical, spherical.rangeM));
      expect(Math.hypot(...was.map((value, axis) => value - is[axis]))).toBeLessThan(1e-5);
    }
  }
});

testWith('proj')("the geoid is within 1 cm of PROJ's EGM96 grid, and inside the bounds of its box", () => {
  const places = [
    ...Array.from({ length: 500 }, () => [360 * random() - 180, 178 * random() - 89]),
    ...[180, -180, 0, 0.25 - 1e-15].map((lonDeg) => [lonDeg, 10.25]),
  ];
  const expected = cct(
    '+proj=vgridshift +grids=egm96_15.gtx +multiplier=1',
    places.map((place) => [...place, 0, 0]),
  );
  places.forEach(([lonDeg, latDeg], index) => {
    const heightM = expected[index][2];
    expect(Math.abs(geoidHeightM(lonDeg, latDeg) - heightM)).toBeLessThan(0.01);
    const box = {
      westDeg: lonDeg - 0.3,
      eastDeg: lonDeg + 0.1,
      southDeg: latDeg - 0.1,
      northDeg: latDeg + 0.4,
    };
    const { lowM, highM } = geoidRangeM(box);
    expect(heightM).toBeGreaterThanOrEqual(lowM);
    expect(heightM).toBeLessThanOrEqual(highM);
  });
});
