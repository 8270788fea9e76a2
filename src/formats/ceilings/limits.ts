// What limits a flight above the ground round one station: the conditions of the column, drawn as areas.
import { UNITS_PER_DEG } from '../../base/units.js';
import type { Geofence } from '../../fence/geofence.js';
import { type AssessedAirspace, HIGHEST_FLIGHT_M } from '../../fence/index/assessed-airspace.js';
import { boxAt, widen } from '../../fence/index/boxes.js';
import { ANY_GROUND_M } from '../../fence/index/ground.js';
import type { UnassessedCause } from '../../fence/index/types.js';
import { type Bounds, boundsOf } from '../../geo/bounds.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import { boxRing, intersectRings, type Point, resolveRings, signedArea } from '../../geo/polygons.js';
import { disc, inUnits, PAD_UNITS, padded, shadowsBelow } from './shapes.js';

/** An area above which no flight may pass some height. */
export interface HeightLimit {
  maxHeightAglM: number;
  limitedBy: 'fence' | UnassessedCause;
  /** In whole 1e-7°, at longitudes near the station's. They may overlap. */
  rings: Point[][];
}

/** Beyond the range, a beam is followed step by step up to this or the ceiling. Above that, each height doubles. */
const STEPPED_UP_TO_M = 1000;
/** The inner edge of the air beyond the range is rounded to this share of it, so that heights can share one. */
const RIM_SHARE = 0.002;

/** The greatest whole number of steps that is under a height, and not on it by any rounding. */
const stepUnderM = (heightM: number, stepM: number): number =>
  Math.max(0, Math.ceil(heightM / stepM - 1e-9) - 1) * stepM;

/** Some of the terrain's cells, as rectangles, by the height that each allows. */
function cellsByHeight(
  { airspace: { terrain } }: Geofence,
  box: Bounds,
  heightAtM: (cell: Bounds) => number,
): Map<number, Point[][]> {
  const byHeight = new Map<number, Point[][]>();
  const add = (heightM: number, ...[west, south, east, north]: number[]): void => {
    if (heightM === Infinity) return;
    const [southWest, northEast] = [inUnits([west, south]), inUnits([east, north])];
    const ring = boxRing([
      southWest[0] - PAD_UNITS,
      southWest[1] - PAD_UNITS,
      northEast[0] + PAD_UNITS,
      northEast[1] + PAD_UNITS,
    ]);
    if (!byHeight.get(heightM)?.push(ring)) byHeight.set(heightM, [ring]);
  };
  if (!terrain) {
    add(heightAtM(box), box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
    return byHeight;
  }
  // A margin can take a fence past the terrain, so the lines of its grid are carried on.
  const lines = (fromDeg: number, toDeg: number, originDeg: number, stepDeg: number): number[] => {
    const first = Math.floor((fromDeg - originDeg) / stepDeg);
    const count = Math.floor((toDeg - originDeg) / stepDeg) + 2 - first;
    return Array.from({ length: count }, (_, line) => originDeg + (first + line) * stepDeg);
  };
  const westDeg = unwrapLonDeg(terrain.westDeg, box.westDeg);
  const lonsDeg = lines(
    box.westDeg,
    box.eastDeg,
    westDeg,
    (terrain.eastDeg - terrain.westDeg) / terrain.columns,
  );
  const latsDeg = lines(
    box.southDeg,
    box.northDeg,
    terrain.southDeg,
    (terrain.northDeg - terrain.southDeg) / terrain.rows,
  );
  for (let row = 1; row < latsDeg.length; row++) {
    const latDeg = (latsDeg[row - 1] + latsDeg[row]) / 2;
    const heightsM = lonsDeg
      .slice(1)
      .map((eastDeg, i) => heightAtM(boxAt([(lonsDeg[i] + eastDeg) / 2, latDeg])));
    for (let first = 0, end = 1; end <= heightsM.length; end++) {
      if (heightsM[end] === heightsM[first]) continue;
      add(heightsM[first], lonsDeg[first], latsDeg[row - 1], lonsDeg[end], latsDeg[row]);
      first = end;
    }
  }
  return byHeight;
}

/** The parts of an area, by the height that each allows. */
function limitsWithin(
  geofence: Geofence,
  rings: Point[][],
  limitedBy: HeightLimit['limitedBy'],
  heightAtM: (cell: Bounds) => number,
): HeightLimit[] {
  const box = boundsOf(rings.flat().map(([x, y]): LonLat => [x / UNITS_PER_DEG, y / UNITS_PER_DEG]));
  const byHeight = cellsByHeight(geofence, box, heightAtM);
  return [...byHeight].map(([maxHeightAglM, cells]) => ({
    maxHeightAglM,
    limitedBy,
    rings: geofence.airspace.terrain ? intersectRings(cells, rings).flat() : rings,
  }));
}

/** Every prism counts, whenever it is in force. */
function underPrisms(geofence: Geofence, airspace: AssessedAirspace, stepM: number): HeightLimit[] {
  return geofence.prisms.flatMap(({ rings, fromSurface, lowerEllipsoidM, upperEllipsoidM }) => {
    const shiftDeg = unwrapLonDeg(rings[0][0][0], airspace.station[0]) - rings[0][0][0];
    const outline = rings.map((ring) =>
      ring.slice(1).map(([lonDeg, latDeg]) => inUnits([lonDeg + shiftDeg, latDeg])),
    );
    for (const [i, ring] of outline.entries()) if (signedArea(ring) > 0 !== (i === 0)) ring.reverse();
    return limitsWithin(geofence, padded(outline), 'fence', (cell) => {
      const [lowM, highM] = airspace.datumM(cell, 'AGL');
      // A prism inside a hill is in nobody's way.
      if (upperEllipsoidM < lowM) return Infinity;
      return fromSurface ? 0 : stepUnderM(lowerEllipsoidM - highM, stepM);
    });
  });
}

/** The farthest over the ground that a point can be in range, if it is at least this far above the antenna. */
const reachAtM = (rangeM: number, aboveM: number): number =>
  Math.sqrt(Math.max(0, rangeM ** 2 - Math.max(0, aboveM) ** 2));

function underCeiling(geofence: Geofence, airspace: AssessedAirspace, stepM: number): HeightLimit[] {
  const [lowestM] = airspace.ceilingWithin(airspace.bounds, 'AGL');
  const [groundM] = airspace.datumM(airspace.bounds, 'AGL');
  const radiusM = reachAtM(airspace.rangeM, groundM + lowestM - airspace.antennaEllipsoidM);
  if (radiusM === 0) return [];
  const heightAtM = (cell: Bounds): number =>
    Math.max(0, Math.floor(airspace.ceilingWithin(cell, 'AGL')[0] / stepM)) * stepM;
  const rings = disc(airspace, radiusM, 'outside');
  if (lowestM === geofence.airspace.ceilingAglM)
    return [{ maxHeightAglM: heightAtM(airspace.bounds), limitedBy: 'above-ceiling', rings }];
  // The ceiling of an older geofence with a margin is lower on a slope, by the ground that lies beside each point.
  const { terrain } = geofence.airspace;
  const halfCellM = terrain ? (0.75 * 2 * airspace.rangeM) / Math.min(terrain.columns, terrain.rows) : 0;
  return limitsWithin(geofence, rings, 'above-ceiling', (cell) => heightAtM(widen(cell, halfCellM)));
}

function beyondRange(geofence: Geofence, airspace: AssessedAirspace, stepM: number): HeightLimit[] {
  const { antennaEllipsoidM, beyond, slackM } = airspace;
  const [groundLowM, groundHighM] = airspace.datumM(airspace.bounds, 'AGL');
  const steppedM = Math.max(STEPPED_UP_TO_M, geofence.airspace.ceilingAglM ?? 0);
  const rangeM = Math.max(0, beyond.fromRangeM - slackM);
  const limits: HeightLimit[] = [];
  const add = (maxHeightAglM: number, topEllipsoidM: number, innerM: number): void => {
    const shadows = shadowsBelow(airspace, topEllipsoidM, innerM);
    if (shadows.length === 0) return;
    const inner = innerM > 0 ? disc(airspace, innerM, 'inside').map((ring) => ring.reverse()) : [];
    limits.push({
      maxHeightAglM,
      limitedBy: 'beyond-range',
      rings: resolveRings([...resolveRings(shadows).flat(), ...inner]).flat(),
    });
  };
  for (let steps = 0; steps * stepM < HIGHEST_FLIGHT_M; ) {
    const nextSteps = steps * stepM < steppedM ? steps + 1 : 2 * steps;
    const topAglM = Math.min(HIGHEST_FLIGHT_M, nextSteps * stepM);
    // Where a vertical leaves the range, above the antenna or below it.
    const apartM = Math.max(groundHighM + topAglM - antennaEllipsoidM, antennaEllipsoidM - groundLowM);
    const innerM = Math.floor(reachAtM(rangeM, apartM) / (RIM_SHARE * rangeM)) * RIM_SHARE * rangeM;
    add(steps * stepM, groundHighM + topAglM, innerM);
    // Terrain ends at the range, and beyond it the ground may be at any height.
    if (airspace.hasTerrain)
      add(steps * stepM, ANY_GROUND_M[1] + topAglM, (1 - RIM_SHARE) * beyond.fromRangeM);
    steps = nextSteps;
  }
  return limits;
}

/** @param untimely Why the station's passes say nothing of the present, if that is so. */
export function heightLimits(
  geofence: Geofence,
  airspace: AssessedAirspace,
  { stepM, untimely }: { stepM: number; untimely?: UnassessedCause },
): HeightLimit[] {
  const inRange: HeightLimit[] = untimely
    ? [{ maxHeightAglM: 0, limitedBy: untimely, rings: disc(airspace, airspace.rangeM, 'outside') }]
    : underCeiling(geofence, airspace, stepM);
  return [...inRange, ...underPrisms(geofence, airspace, stepM), ...beyondRange(geofence, airspace, stepM)];
}
