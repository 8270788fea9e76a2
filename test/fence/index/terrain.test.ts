import { expect, test } from 'vitest';
import { FenceIndex } from '../../../src/fence/index/fence-index.js';
import { storeTerrain } from '../../../src/geo/stored-terrain.js';
import { at, boxFence } from '../../support/made-up-fences.js';

/** Level at 0 m, but for a ridge between 60 m and 70 m high that runs north from 10° to 10.005° east. */
function ridge() {
  const heights = (topM) =>
    Float32Array.from({ length: 100 * 100 }, (_, cell) => (cell % 100 >= 50 && cell % 100 < 55 ? topM : 0));
  const bounds = { westDeg: 9.95, southDeg: -0.05, eastDeg: 10.05, northDeg: 0.05 };
  return storeTerrain({
    ...bounds,
    columns: 100,
    rows: 100,
    lowEllipsoidM: heights(60),
    highEllipsoidM: heights(70),
  });
}

const index = new FenceIndex([boxFence('box', 10, { airspace: { ceilingAglM: 120, terrain: ridge() } })]);
const ends = (stretches) =>
  stretches.map(({ from, to }) => [from, to].map(({ lonDeg }) => +lonDeg.toFixed(5)));
const eastward = (latDeg, heightM) => [at(9.97, latDeg, heightM), at(10.03, latDeg, heightM)];

test('the assessed ceiling follows the lowest that the ground may be', () => {
  const points = [
    [9.99, 0.02, 120],
    [9.99, 0.02, 121],
    [10.002, 0.02, 180],
    [10.002, 0.02, 181],
  ];
  expect([...index.containsMany(Float64Array.from(points.flat()))]).toEqual([0, 2, 0, 2]);
  expect(ends(index.checkRoute(eastward(0.02, 150)).unassessed)).toEqual([
    [9.97, 10],
    [10.005, 10.03],
  ]);
});

test('a ridge lifts a height above the ground into the fence, by the highest that it may be', () => {
  const options = { reference: 'AGL' };
  const points = [
    [9.995, 0, 50],
    [10.002, 0, 29],
    [10.002, 0, 30],
    [10.002, 0.02, 121],
  ];
  expect([...index.containsMany(Float64Array.from(points.flat()), options)]).toEqual([0, 0, 1, 2]);
  expect(ends(index.checkRoute(eastward(0, 50), options).entries)).toEqual([[10, 10.005]]);
  expect(ends(index.checkRoute(eastward(0, 110), options).entries)).toEqual([[9.99, 10.01]]);
  expect(index.checkRoute(eastward(0, 20), options).status).toBe('clear');
  expect(index.nearest(eastward(0, 20), options).distanceM).toBeCloseTo(10, 6);
});
