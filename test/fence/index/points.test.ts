import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { FenceIndex } from '../../../src/fence/index/fence-index.js';
import { STATUSES } from '../../../src/fence/index/types.js';
import { geoidHeightM } from '../../../src/geo/geoid.js';
import { placer, towards } from '../../support/link-budget.js';
import {
  at,
  boxFence,
  boxRing,
  fenceOf,
  geodesic,
  inPrismByTurf,
  prismOf,
  randomFence,
  round7,
  statusByTurf,
  wrapLon,
} from '../../support/made-up-fences.js';

/** The answers of both ways into the index, which must be the same. */
function statuses(index, points, options = {}) {
  const many = [...index.containsMany(Float64Array.from(points.flat()), options)];
  const single = points.map(
    (point) => index.locate(at(...point, { timeMs: options.timeMs }), options).status,
  );
  expect(many.map((code) => STATUSES[code])).toEqual(single);
  return many;
}

const places = fc.oneof(
  fc.constantFrom([180, 0], [-180, -16.8], [180, 71], [0, 0], [179.97, 52], [15.4, 78.23]),
  fc
    .tuple(fc.integer({ min: -179_000, max: 179_000 }), fc.integer({ min: -88_000, max: 88_000 }))
    .map(([x, y]) => [x / 1000, y / 1000]),
);

function forRandomFences(check) {
  const property = fc.property(fc.nat(), places, (seed, place) => {
    const random = seededRandom(seed);
    const airspace = { rangeM: 3000, ceilingAglM: 120, reliefM: 10 };
    const neighbour = [Math.sign(place[0]) * Math.min(179.97, Math.abs(place[0]) + 0.01), place[1] + 0.01];
    const fences = [randomFence(random, 'a', place, { airspace }), randomFence(random, 'b', neighbour)];
    check(fences, place, random);
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
}

function insideExactly(fences, [lonDeg, latDeg, heightM]) {
  const whole = (point) => point.map((deg) => BigInt(deg * 2 ** 200));
  const [x, y] = whole([lonDeg, latDeg]);
  const holds = (rings) => {
    let winding = 0;
    for (const ring of rings.map((each) => each.map(whole))) {
      for (const [i, [bx, by]] of ring.slice(1).entries()) {
        const [ax, ay] = ring[i];
        const side = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
        if (side === 0n && (ax - x) * (bx - x) + (ay - y) * (by - y) <= 0n) return true;
        winding += Number(ay <= y && by > y && side > 0n) - Number(ay > y && by <= y && side < 0n);
      }
    }
    return winding !== 0;
  };
  return fences
    .flatMap(({ prisms }) => prisms)
    .filter(
      (prism) => heightM <= prism.upperEllipsoidM && (prism.fromSurface || heightM >= prism.lowerEllipsoidM),
    )
    .some(({ rings }) => holds(rings));
}

describe('against Turf over all prisms', () => {
  test('points scattered round fences get the same answers, at 180° too', () => {
    const seen = new Set();
    forRandomFences((fences, [lon, lat], random) => {
      const points = Array.from({ length: 600 }, () => [
        wrapLon(lon + 0.07 * (random() - 0.5)),
        lat + 0.07 * (random() - 0.5),
        250 * random() - 60,
      ]);
      const expected = points.map((point) => statusByTurf(fences, point));
      expect(statuses(new FenceIndex(fences), points)).toEqual(expected);
      for (const status of expected) seen.add(status);
    });
    expect(seen.size).toBe(3);
  });

  test('points on edges, a rounding error off them and level with vertices get the same answers', () => {
    forRandomFences((fences, _place, random) => {
      const points = fences[0].prisms.flatMap(({ rings, lowerEllipsoidM }) =>
        rings.flatMap((ring) =>
          ring.slice(1).flatMap(([lon, lat], i) => {
            const along = (share) => [lon + share * (ring[i][0] - lon), lat + share * (ring[i][1] - lat)];
            const near = [
              along(0.5),
              along(random()),
              [lon - 3e-14, lat],
              [lon, lat + 2e-14],
              [round7(lon - 0.001), lat],
            ];
            return near.map(([x, y]) => [wrapLon(x), y, lowerEllipsoidM + 25]);
          }),
        ),
      );
      // Turf moves the point to the origin first, which rounds near 0°. Whole numbers settle any difference.
      const found = statuses(new FenceIndex(fences), points);
      for (const [i, point] of points.entries()) {
        if (found[i] !== statusByTurf(fences, point))
          expect(found[i] === 1).toBe(insideExactly(fences, point));
      }
    });
  });

  test('every vertex is inside, at the floor and at the roof', () => {
    forRandomFences(([fence]) => {
      const points = fence.prisms.flatMap(({ rings, lowerEllipsoidM, upperEllipsoidM }) =>
        rings.flat().flatMap((vertex) => [
          [...vertex, lowerEllipsoidM],
          [...vertex, upperEllipsoidM],
        ]),
      );
      expect(new Set(statuses(new FenceIndex([fence]), points))).toEqual(new Set([1]));
    });
  });

  test('AMSL heights are compared with the AMSL limits', () => {
    forRandomFences((fences, [lon, lat], random) => {
      const points = Array.from({ length: 100 }, () => [
        wrapLon(lon + 0.04 * (random() - 0.5)),
        lat + 0.04 * (random() - 0.5),
        200 * random() - 50,
      ]);
      const expected = points.map((point) =>
        fences.some(({ prisms }) => prisms.some((prism) => inPrismByTurf(prism, point, 'Amsl'))),
      );
      expect(
        statuses(new FenceIndex(fences), points, { reference: 'AMSL' }).map((code) => code === 1),
      ).toEqual(expected);
    });
  });
});

test('the edge of the range is where PROJ puts it, for any range, height and latitude', () => {
  const random = seededRandom(1);
  for (const rangeM of [100, 5000, 30_000, 300_000]) {
    for (const latDeg of [0, -45, 78, 89.9]) {
      const station = { groundEllipsoidM: 4000 * random() };
      const fences = [fenceOf('a', [179.99, latDeg], [], { station, airspace: { rangeM, ceilingAglM: 20 } })];
      const points = Array.from({ length: 1000 }, () => {
        const [elevation, distanceM] = [
          1.5 * random() ** 2,
          rangeM * (1 + 0.1 * (random() - 0.5) * random()),
        ];
        const { lon2, lat2 } = geodesic.Direct(
          latDeg,
          179.99,
          360 * random(),
          distanceM * Math.cos(elevation),
        );
        return [lon2, lat2, station.groundEllipsoidM + 21 + distanceM * Math.sin(elevation)];
      });
      const expected = points.map((point) => statusByTurf(fences, point));
      expect(new Set(expected)).toEqual(new Set([0, 2]));
      expect(statuses(new FenceIndex(fences), points)).toEqual(expected);
    }
  }
});

test('a beam is found wherever it goes below 20 km, at any latitude and across 180°', () => {
  const random = seededRandom(2);
  for (let run = 0; run < 60; run++) {
    const axis = { azimuthDeg: 360 * random(), elevationDeg: 60 * random() ** 3 };
    const cones = [{ halfAngleDeg: 0.05 + 45 * random() ** 3, rangeM: 600_000 * random() + 6000 }];
    const station = [
      [179.9, -12],
      [8, 47],
      [15, 78],
      [0, -89],
    ][run % 4];
    const index = new FenceIndex([fenceOf('a', station, [], { airspace: { exposure: { axis, cones } } })]);
    const place = placer({ lonDeg: station[0], latDeg: station[1], heightEllipsoidM: 10 });
    for (let i = 0; i < 200; i++) {
      // A ray just inside the cone's surface, by turning the axis towards a direction square to it.
      const [offRad, roundRad] = [(0.999 * cones[0].halfAngleDeg * Math.PI) / 180, 2 * Math.PI * random()];
      const up = towards({ ...axis, elevationDeg: axis.elevationDeg + 90 });
      const right = towards({ azimuthDeg: axis.azimuthDeg + 90, elevationDeg: 0 });
      const rangeM = 5001 + (cones[0].rangeM - 5002) * random() ** 2;
      const { lonDeg, latDeg, heightEllipsoidM } = place(
        towards(axis).map(
          (part, n) =>
            rangeM *
            (Math.cos(offRad) * part +
              Math.sin(offRad) * (Math.cos(roundRad) * up[n] + Math.sin(roundRad) * right[n])),
        ),
      );
      if (heightEllipsoidM > 0)
        expect(index.locate(at(lonDeg, latDeg, heightEllipsoidM)).status).toBe('unassessed');
    }
  }
});

test('a prism on one side of 180° holds points given at either sign of it', () => {
  const index = new FenceIndex([
    fenceOf('a', [179.99, 0], [prismOf([boxRing(179.98, -0.01, 180, 0.01)], 0, 100)]),
  ]);
  expect(
    statuses(index, [
      [180, 0, 50],
      [-180, 0, 50],
      [-179.9999999, 0, 50],
    ]),
  ).toEqual([1, 1, 0]);
});

test('a prism from the surface reaches down without limit, and another does not', () => {
  const grounded = boxFence('grounded', 20);
  grounded.prisms[0].fromSurface = true;
  expect(
    statuses(new FenceIndex([boxFence(), grounded]), [
      [10, 0, 99.99],
      [20, 0, -400],
      [20, 0, -1e30],
    ]),
  ).toEqual([0, 1, 1]);
});

test('what is not a position is never clear, even with no fences', () => {
  const bad = [
    [Number.NaN, 0, 0],
    [0, Number.NaN, 0],
    [0, 0, Number.NaN],
    [180.1, 0, 0],
    [0, -90.1, 0],
    [Infinity, 0, 0],
    [0, 0, Infinity],
    [0, 0, -Infinity],
  ];
  for (const [index, valid] of [
    [new FenceIndex([]), 2],
    [new FenceIndex([boxFence()]), 0],
  ]) {
    expect(statuses(index, [[0, 90, 0], ...bad])).toEqual([valid, ...bad.map(() => 2)]);
    expect(statuses(index, [[0, 0, 0]], { timeMs: Number.NaN })).toEqual([2]);
    for (const position of [
      at(null, 0, 0),
      at(0, 0, '5'),
      at(0, 0),
      at(0, 0, 5, { highestM: 4 }),
      at(0, 0, 5, { highestM: null }),
      at(0, 0, 0, { timeMs: null }),
    ]) {
      expect(index.locate(position).unassessed).toEqual([{ cause: 'invalid-position' }]);
    }
  }
});

test('mistakes in a call or a fence are thrown, not answered', () => {
  const index = new FenceIndex([boxFence()]);
  expect(() => index.containsMany(new Float64Array(4))).toThrow(/triples/);
  expect(() => index.locate(at(10, 0, 0), { reference: 'MSL' })).toThrow(/height reference/);
  expect(
    () => new FenceIndex([fenceOf('a', [0, 0], [prismOf([boxRing(0, 0, 1, 1)], 0, Number.NaN)])]),
  ).toThrow(RangeError);
  expect(() => new FenceIndex([boxFence('a', 10, { period: { validTo: 'soon' } })])).toThrow(/soon/);
});

test('above the ceiling and its relief is unassessed, in each reference, unless inside', () => {
  const index = new FenceIndex([boxFence('box', 10, { airspace: { ceilingAglM: 120, reliefM: 15 } })]);
  expect(
    statuses(index, [
      [10.02, 0, 135],
      [10.02, 0, 135.001],
      [10, 0, 150],
      [10.05, 0, 150],
    ]),
  ).toEqual([0, 2, 1, 0]);
  const amslM = 135 - geoidHeightM(10.02, 0);
  expect(
    statuses(
      index,
      [
        [10.02, 0, amslM - 0.02],
        [10.02, 0, amslM + 0.001],
      ],
      { reference: 'AMSL' },
    ),
  ).toEqual([0, 2]);
  // The ground may be 15 m higher than the station's, which lifts 85 m to the floor at 100 m.
  expect(
    statuses(
      index,
      [
        [10.02, 0, 120],
        [10.02, 0, 121],
        [10, 0, 84],
        [10, 0, 85],
      ],
      { reference: 'AGL' },
    ),
  ).toEqual([0, 2, 0, 1]);
});

test('inside one zone wins over unassessed in another, and both are named', () => {
  const index = new FenceIndex([boxFence('low', 10.03, { airspace: { ceilingAglM: 50 } }), boxFence()]);
  expect(statuses(index, [[10, 0, 150]])).toEqual([1]);
  expect(index.locate(at(10, 0, 150))).toEqual({
    status: 'inside',
    inside: ['box'],
    unassessed: [{ zoneId: 'low', cause: 'above-ceiling' }],
  });
});

test('a fence on unknown ground is compared only with heights above the ground', () => {
  const index = new FenceIndex([boxFence('box', 10, { station: { groundKnown: false } })]);
  const points = [
    [10, 0, 150],
    [10, 0, 8000],
    [10.04, 0, 0],
    [10.05, 0, 150],
  ];
  for (const reference of ['WGS84', 'AMSL'])
    expect(statuses(index, points, { reference })).toEqual([2, 2, 2, 0]);
  expect(statuses(index, points, { reference: 'AGL' })).toEqual([1, 0, 0, 0]);
  expect(index.locate(at(10, 0, 150)).unassessed).toEqual([{ zoneId: 'box', cause: 'unknown-ground' }]);
});

test('a time picks the prisms in force, no time takes them all, and outside the period is unassessed', () => {
  const time = (hour) => `2027-01-01T0${hour}:00:00Z`;
  const prisms = [
    prismOf([boxRing(9.99, -0.01, 10, 0.01)], 0, 200, { validFrom: time(2), validTo: time(3) }),
    prismOf([boxRing(10.001, -0.01, 10.01, 0.01)], 0, 200, { validFrom: time(4), validTo: time(5) }),
  ];
  const index = new FenceIndex([
    fenceOf('a', [10, 0], prisms, { period: { validFrom: time(1), validTo: time(6) } }),
  ]);
  const points = [
    [9.995, 0, 50],
    [10.005, 0, 50],
    [10.1, 0, 50],
  ];
  const when = (hour, plusMs = 0) => statuses(index, points, { timeMs: Date.parse(time(hour)) + plusMs });
  expect(statuses(index, points, { nowMs: 0 })).toEqual([1, 1, 0]);
  expect([when(2, -1), when(2), when(3), when(3, 1), when(4)]).toEqual([
    [0, 0, 0],
    [1, 0, 0],
    [1, 0, 0],
    [0, 0, 0],
    [0, 1, 0],
  ]);
  expect([when(1, -1), when(1), when(6), when(6, 1)]).toEqual([
    [2, 2, 0],
    [0, 0, 0],
    [0, 0, 0],
    [2, 2, 0],
  ]);
  const window = (latestMs) =>
    index.locate(at(10.005, 0, 50, { timeMs: Date.parse(time(1)), latestMs })).status;
  expect([window(Date.parse(time(3))), window(Infinity)]).toEqual(['clear', 'inside']);
});

test('a range of heights is inside if any of them is', () => {
  const index = new FenceIndex([boxFence()]);
  const status = (heightM, highestM) => index.locate(at(10, 0, heightM, { highestM })).status;
  expect([status(0, 99), status(0, 100), status(-Infinity, Infinity), status(201, Infinity)]).toEqual([
    'clear',
    'inside',
    'inside',
    'clear',
  ]);
});

test('an index made from another adds, replaces and removes zones, and leaves the other as it was', () => {
  const points = [10, 20, 30, 40].map((lonDeg) => [lonDeg, 0, 150]);
  const kept = boxFence('a', 10);
  const first = new FenceIndex([kept, boxFence('b', 20)]);
  expect(statuses(first, points)).toEqual([1, 1, 0, 0]);
  expect(statuses(first.with([boxFence('b', 30), boxFence('c', 40)], ['a']), points)).toEqual([0, 0, 1, 1]);
  expect(statuses(new FenceIndex([kept], first), points)).toEqual([1, 0, 0, 0]);
  expect(statuses(first, points)).toEqual([1, 1, 0, 0]);
});
