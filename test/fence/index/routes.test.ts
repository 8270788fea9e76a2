import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { FenceIndex } from '../../../src/fence/index/fence-index.js';
import { geoidHeightM } from '../../../src/geo/geoid.js';
import {
  at,
  boxFence,
  boxRing,
  fenceOf,
  geodesic,
  prismOf,
  randomFence,
  round7,
  statusByTurf,
  wrapLon,
} from '../../support/made-up-fences.js';

const M_PER_DEG = (6_378_137 * Math.PI) / 180;
const shares = (stretches) =>
  stretches.map(({ fromShare, toShare }) => [fromShare, toShare].map((share) => +share.toFixed(4)));
const covers = (stretches, share, slack = 0) =>
  stretches.some(({ fromShare, toShare }) => fromShare - slack <= share && share <= toShare + slack);

test('a leg through a box gives where it enters and leaves, and the length inside', () => {
  const { status, entries } = new FenceIndex([boxFence()]).checkRoute([
    at(9.9, 0, 0),
    at(9.98, 0, 150),
    at(10.02, 0, 150),
  ]);
  expect(status).toBe('inside');
  expect(entries).toMatchObject([{ zoneId: 'box', leg: 1, from: { heightM: 150 } }]);
  expect(shares(entries)).toEqual([[0.25, 0.75]]);
  expect(entries[0].from.lonDeg).toBeCloseTo(9.99, 10);
  expect(entries[0].lengthM).toBeCloseTo(0.02 * M_PER_DEG, 3);
});

test('a wall a centimetre thick is found between two clear waypoints, and a leg under it is clear', () => {
  const index = new FenceIndex([
    fenceOf('wall', [10, 0], [prismOf([boxRing(10, -0.01, 10.0000001, 0.01)], 100, 200)]),
  ]);
  expect(index.checkRoute([at(9, -0.001, 150), at(11.3, 0.002, 150)]).entries).toHaveLength(1);
  expect(index.checkRoute([at(9, -0.001, 99.9), at(11.3, 0.002, 99.9)]).status).toBe('clear');
});

test('touching a corner, running along a wall or skimming the roof is an entry', () => {
  const index = new FenceIndex([
    fenceOf('a', [1, 1], [prismOf([boxRing(1, 1, 1 + 2 ** -10, 1 + 2 ** -10)], 0, 100)]),
  ]);
  const [step, half] = [2 ** -10, 2 ** -11];
  expect(shares(index.findEntries([at(1 - half, 1 + half, 50), at(1 + half, 1 - half, 50)]))).toEqual([
    [0.5, 0.5],
  ]);
  expect(shares(index.findEntries([at(1, 1 - step, 50), at(1, 1 + 3 * step, 50)]))).toEqual([[0.25, 0.5]]);
  expect(shares(index.findEntries([at(1 + half, 1 - step, 100), at(1 + half, 1 + step, 100)]))).toEqual([
    [0.5, 1],
  ]);
});

test('a climb, a hover and a lone position are legs too', () => {
  const index = new FenceIndex([boxFence()]);
  const climb = index.checkRoute([at(10, 0, 0), at(10, 0, 400)]).entries;
  expect([shares(climb), climb[0].lengthM]).toEqual([[[0.25, 0.5]], 100]);
  expect(index.checkRoute([at(10, 0, 150), at(10, 0, 150)]).status).toBe('inside');
  expect([150, 50].map((heightM) => index.checkRoute([at(10, 0, heightM)]).status)).toEqual([
    'inside',
    'clear',
  ]);
});

test('stretches agree with Turf and PROJ at points all along random legs, also across 180°', () => {
  const random = seededRandom(2);
  const counts = [0, 0, 0];
  for (const place of [
    [180, 0],
    [-180, 60],
    [0, 0],
    [15.4, 78.2],
    [-75.5, 37.9],
  ]) {
    const fences = [randomFence(random, 'a', place, { airspace: { rangeM: 2500, ceilingAglM: 120 } })];
    const index = new FenceIndex(fences);
    for (let i = 0; i < 40; i++) {
      const [a, b] = [0, 1].map(() => [
        place[0] + 0.07 * (random() - 0.5),
        place[1] + 0.07 * (random() - 0.5),
        220 * random() - 20,
      ]);
      const { entries, unassessed } = index.checkRoute(
        [a, b].map(([lon, lat, height]) => at(wrapLon(lon), lat, height)),
      );
      const line = geodesic.InverseLine(a[1], a[0], b[1], b[0]);
      for (let step = 0; step < 100; step++) {
        const share = (step + random()) / 100;
        const [lon, lat, height] = a.map((value, axis) => value + share * (b[axis] - value));
        const { lon2, lat2 } = line.Position(share * line.s13);
        const found = [
          [wrapLon(lon), lat, height],
          [lon2, lat2, height],
        ].map((point) => statusByTurf(fences, point));
        const expected = found.includes(1) ? 1 : Math.max(...found);
        const status = (where) => (covers(entries, where) ? 1 : covers(unassessed, where) ? 2 : 0);
        // Curved limits are found to a few centimetres.
        expect([-0.1, 0, 0.1].map((offM) => status(share + offM / line.s13))).toContain(expected);
        counts[expected]++;
      }
    }
  }
  expect(Math.min(...counts)).toBeGreaterThan(500);
});

test('a long leg is tested both as a geodesic and along its parallel, and not between or beyond them', () => {
  const line = geodesic.InverseLine(70, 0, 70, 10);
  const bowDeg = line.Position(line.s13 / 2).lat2 - 70;
  const small = (id, latDeg) =>
    fenceOf(
      id,
      [5, latDeg],
      [prismOf([boxRing(4.999, round7(latDeg - 1e-5), 5.001, round7(latDeg + 1e-5))], 0, 100)],
    );
  const index = new FenceIndex([
    small('parallel', 70),
    small('between', 70 + bowDeg / 2),
    small('geodesic', 70 + bowDeg),
    small('beyond', 70 + bowDeg + 2e-5),
  ]);
  const { entries } = index.checkRoute([at(0, 70, 50), at(10, 70, 50)]);
  expect(entries.map(({ zoneId }) => zoneId).sort()).toEqual(['geodesic', 'parallel']);
  expect(entries.find(({ zoneId }) => zoneId === 'geodesic').from.latDeg).toBeCloseTo(70 + bowDeg, 6);
});

test('a leg over the pole, and one half-way round the Earth, find what lies on their way', () => {
  const index = new FenceIndex([
    fenceOf(
      'polar',
      [180, 89.9],
      [
        prismOf([boxRing(179, 89.89, 180, 89.91)], 0, 100),
        prismOf([boxRing(-180, 89.89, -179, 89.91)], 0, 100),
      ],
    ),
    boxFence(),
  ]);
  expect(index.findEntries([at(0, 89, 50), at(180, 89, 50)])).toMatchObject([{ zoneId: 'polar' }]);
  expect(index.findEntries([at(-79, 0, 150), at(99, 0, 150)])).toMatchObject([{ zoneId: 'box' }]);
});

test('prisms cut at 180° and layers that touch make one entry', () => {
  const prisms = [0, 100].flatMap((lowerM) =>
    [boxRing(179.99, -0.01, 180, 0.01), boxRing(-180, -0.01, -179.99, 0.01)].map((ring) =>
      prismOf([ring], lowerM, lowerM + 100),
    ),
  );
  const entries = new FenceIndex([fenceOf('a', [180, 0], prisms)]).findEntries([
    at(179.98, 0, 10),
    at(-179.98, 0, 170),
  ]);
  expect(shares(entries)).toEqual([[0.25, 0.75]]);
  expect(entries[0].to.lonDeg).toBeCloseTo(-179.99, 9);
});

test('above the ceiling, the stretch in range is unassessed, less what is inside', () => {
  const index = new FenceIndex([boxFence('box', 10, { airspace: { ceilingAglM: 120 } })]);
  const { unassessed } = index.checkRoute([at(9.9, 0, 150), at(10.1, 0, 150)]);
  const edge = Math.sqrt(5000 ** 2 - 140 ** 2) / M_PER_DEG / 0.2;
  expect(shares(unassessed)).toEqual([
    [+(0.5 - edge).toFixed(4), 0.45],
    [0.55, +(0.5 + edge).toFixed(4)],
  ]);
  expect(unassessed[0]).toMatchObject({ zoneId: 'box', cause: 'above-ceiling' });
  expect(index.checkRoute([at(9.9, 0.02, 120), at(10.1, 0.02, 120)]).status).toBe('clear');
  const amslM = 120 - geoidHeightM(10, 0.02);
  const flyAmsl = (heightM) =>
    index.checkRoute([at(9, 0.02, heightM), at(11, 0.02, heightM)], { reference: 'AMSL' }).status;
  expect([flyAmsl(amslM - 1), flyAmsl(amslM + 0.01)]).toEqual(['clear', 'unassessed']);
});

test('a leg is inside only while the prism is in force, and unassessed after the period', () => {
  const iso = (seconds) => new Date(1000 * seconds).toISOString();
  const fence = boxFence('box', 10, { period: { validFrom: iso(0), validTo: iso(90) } });
  Object.assign(fence.prisms[0], { validFrom: iso(40), validTo: iso(60) });
  const fly = (start, end, nowMs) =>
    new FenceIndex([fence]).checkRoute([at(9.98, 0, 150, start), at(10.02, 0, 150, end)], { nowMs });
  const timed = fly({ timeMs: 0 }, { timeMs: 100_000 });
  expect([shares(timed.entries), shares(timed.unassessed)]).toEqual([[[0.4, 0.6]], [[0.9, 1]]]);
  expect([timed.entries[0].from.timeMs, timed.unassessed[0].cause]).toEqual([40_000, 'outside-period']);
  expect(fly({ timeMs: 0 }, { timeMs: 40_000 }).status).toBe('clear');
  expect(
    shares(fly({ timeMs: 0, latestMs: Infinity }, { timeMs: 40_000, latestMs: Infinity }).entries),
  ).toEqual([[0.25, 0.75]]);
  for (const nowMs of [-5000, 90_000])
    expect(fly({}, {}, nowMs)).toMatchObject({ entries: [{ zoneId: 'box' }], unassessed: [] });
  expect(shares(fly({}, {}, 90_001).unassessed)).toEqual([
    [0, 0.25],
    [0.75, 1],
  ]);
});

test('a band of heights enters wherever any of it does', () => {
  const index = new FenceIndex([boxFence()]);
  const fly = (heightM, highestM) =>
    shares(index.findEntries([at(9.98, 0, heightM, { highestM }), at(10.02, 0, heightM, { highestM })]));
  expect([fly(0, 99), fly(0, 101), fly(-Infinity, Infinity)]).toEqual([[], [[0.25, 0.75]], [[0.25, 0.75]]]);
});

test('over unknown ground a leg with altitudes is unassessed, and one above the ground is tested', () => {
  const index = new FenceIndex([boxFence('box', 10, { station: { groundKnown: false } })]);
  const leg = [at(9.98, 0, 150), at(10.02, 0, 150)];
  expect(index.checkRoute(leg)).toMatchObject({
    entries: [],
    unassessed: [{ cause: 'unknown-ground', fromShare: 0, toShare: 1 }],
  });
  expect(index.checkRoute(leg, { reference: 'AGL' })).toMatchObject({
    entries: [{ zoneId: 'box' }],
    unassessed: [],
  });
});

test('sideways room widens a leg over the ground, and not up or down', () => {
  const index = new FenceIndex([boxFence('box', 10, { airspace: { ceilingAglM: 300 } })]);
  const status = (positions, sidewaysM) => index.checkRoute(positions, { sidewaysM }).status;
  const beside = (heightM, offM = 100) =>
    [-0.05, 0.05].map((latDeg) => at(10.01 + offM / M_PER_DEG, latDeg, heightM));
  expect([status(beside(150), 99.9), status(beside(150), 100.1), status(beside(99), 500)]).toEqual([
    'clear',
    'inside',
    'clear',
  ]);
  const offCorner = at(10.01 + 30 / M_PER_DEG, geodesic.Direct(0.01, 10, 0, 40).lat2, 150);
  expect([status([offCorner], 49.9), status([offCorner], 50.1)]).toEqual(['clear', 'inside']);
  expect([status(beside(400, 4000), 100), status(beside(400, 4000), 140)]).toEqual(['clear', 'unassessed']);
});

test('legs at an invalid position are unassessed, and the others are still tested', () => {
  const index = new FenceIndex([boxFence()]);
  const route = [at(9.98, 0, 150), at(10.02, 0, 150), at(10.1, Number.NaN, 150), at(11, 0, 150)];
  expect(index.checkRoute(route)).toMatchObject({
    entries: [{ leg: 0 }],
    unassessed: [{ leg: 1, cause: 'invalid-position' }, { leg: 2 }],
  });
  expect(index.checkRoute(route.slice(1)).status).toBe('unassessed');
  expect(() => index.findEntries(route)).toThrow(/at 2/);
  expect(() => index.nearest(route)).toThrow(/at 2/);
});

test('findEntries, which rules out far legs early, finds the entries of checkRoute', () => {
  const random = seededRandom(8);
  let entered = 0;
  for (const [lonDeg, latDeg] of [
    [10, 0],
    [180, 40],
    [-60, 84],
  ]) {
    const index = new FenceIndex([
      randomFence(random, 'zone', [lonDeg, latDeg], { airspace: { reliefM: 20 } }),
    ]);
    for (let trial = 0; trial < 300; trial++) {
      // The longest legs bow into the fence from a box that does not reach it.
      const sizeDeg = [0.002, 0.03, 6][trial % 3];
      const [middleDeg, northDeg] = [lonDeg + 0.06 * random() - 0.03, latDeg + 0.08 * random() - 0.05];
      const route = [-1, 1].map((side) =>
        at(wrapLon(middleDeg + side * sizeDeg * random()), northDeg + 0.002 * random(), 260 * random() - 30),
      );
      const options = {
        reference: ['WGS84', 'AMSL', 'AGL'][Math.floor(3 * random())],
        sidewaysM: trial % 2 ? 0 : 300,
      };
      const { entries } = index.checkRoute(route, options);
      expect(index.findEntries(route, options)).toEqual(entries);
      entered += Math.sign(entries.length);
    }
  }
  expect(entered).toBeGreaterThan(100);
});
