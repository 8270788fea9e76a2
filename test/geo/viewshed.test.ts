import { expect, test } from 'vitest';
import { cellAt } from '../../src/geo/terrain.js';
import { hiddenBelowAglM } from '../../src/geo/viewshed.js';

const CELLS = 201;
const METRES_PER_DEG = 111_000;
const antenna = { lonDeg: 0, latDeg: 0, heightEllipsoidM: 10 };

/** A square on the equator, with heights by distance from its middle. */
function roundGround(halfDeg, heightAtM) {
  const offDeg = (index) => ((index + 0.5) / CELLS - 0.5) * 2 * halfDeg;
  const heights = Float32Array.from({ length: CELLS ** 2 }, (_, cell) =>
    heightAtM(METRES_PER_DEG * Math.hypot(offDeg(cell % CELLS), offDeg(Math.floor(cell / CELLS)))),
  );
  const bounds = { westDeg: -halfDeg, southDeg: -halfDeg, eastDeg: halfDeg, northDeg: halfDeg };
  return { ...bounds, columns: CELLS, rows: CELLS, lowEllipsoidM: heights, highEllipsoidM: heights };
}

function hiddenAtM(terrain, distanceM) {
  const hiddenM = hiddenBelowAglM(terrain, antenna);
  return [0, 25, 45, 110, 180, 200, 270, 333].map((azimuthDeg) => {
    const [east, north] = [Math.sin, Math.cos].map((part) => part((azimuthDeg * Math.PI) / 180));
    return hiddenM[
      cellAt(terrain, (east * distanceM) / METRES_PER_DEG, (north * distanceM) / METRES_PER_DEG)
    ];
  });
}

test('a ring of hills hides what similar triangles say, and nothing before it', () => {
  const terrain = roundGround(0.04, (distanceM) => Math.max(0, 210 - 0.3 * Math.abs(distanceM - 2000)));
  expect(hiddenAtM(terrain, 1000)).toEqual(Array(8).fill(0));
  for (const heightM of hiddenAtM(terrain, 4000)) expect(heightM / 410).toBeCloseTo(1, 1);
});

test('level ground is hidden beyond the radio horizon, which is 4.12 km times the root of a height', () => {
  const terrain = roundGround(0.5, () => 0);
  expect(hiddenAtM(terrain, 10_000)).toEqual(Array(8).fill(0));
  const expectedM = (50 / 4.12 - Math.sqrt(10)) ** 2;
  for (const heightM of hiddenAtM(terrain, 50_000)) expect(heightM / expectedM).toBeCloseTo(1, 1);
});
