import { FULL_TURN_RAD, RAD_PER_DEG, wrap } from '../../base/units.js';
import { joinIslands } from '../../fence/cover/islands.js';
import { simplifyOutward } from '../../fence/cover/simplify.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { PlanePoint } from '../../geo/frame.js';
import { growRounded, resolveRings, scaleRings, signedArea } from '../../geo/polygons.js';
import type { Candidate } from './budget.js';
import { enclosingCenter, readerDistanceM } from './circles.js';
import { leastRingAround } from './least-ring.js';
import { meetsAntimeridian, polygonFits } from './polygons.js';
import { MM_PER_M, storageErrorM } from './precision.js';
import type { Shadow } from './shadow.js';
import type { FlatCircle, FlatPolygon } from './shapes.js';

export interface Wanted {
  maxVertices: number;
  /** Other zones compete for the vertices, so smaller fences are of interest too. */
  shared: boolean;
  /** One polygon, and no circles. */
  singleRing: boolean;
}

/** No polygon is worth its vertices against a circle that exceeds the shadow by no more than this. */
const ROUND_ENOUGH = 1.015;
/** A fence that exceeds the shadow by more than this is worth a slower search, over this many vertices. */
const CLOSE_ENOUGH = 1.03;
const SEARCHED_VERTICES = 400;
/** With more vertices than this, a polygon draws the disc round a station as well as a circle does. */
const MAX_VERTICES_BESIDE_DISC = 24;
const MAX_LOBES = 4;
/** Always enough for some polygon, even one that is cut at 180°. */
const LAST_RESORT_VERTICES = 24;
const CORRIDOR_HALF_WIDTH_M = 3;

/** Ways to fence a shadow, of which the budget picks one. Some may be too large for it. */
export function findCandidates(shadow: Shadow, { maxVertices, shared, singleRing }: Wanted): Candidate[] {
  const circles = singleRing ? [] : circleCandidates(shadow);
  if (circles[0]?.areaM2 <= ROUND_ENOUGH * areaOf(shadow.rings)) return [circles[0]];
  const outline = singleRing ? joined(shadow) : shadow;
  const candidates = [...circles, ...polygonCandidates(outline, { maxVertices, shared, singleRing })];
  const leastM2 = Math.min(...candidates.map(({ areaM2 }) => areaM2));
  if (
    !shared &&
    maxVertices >= 3 &&
    outline.rings.length === 1 &&
    leastM2 > CLOSE_ENOUGH * areaOf(outline.rings)
  ) {
    const [{ rings }] = simplifyOutward([{ rings: outline.rings, weight: 1 }], SEARCHED_VERTICES);
    const ring = leastRingAround(rings[0], maxVertices);
    if (ring)
      candidates.push(
        ...polygonCandidates({ ...outline, rings: [ring] }, { maxVertices, shared, singleRing }),
      );
  }
  if (!singleRing && (shared || maxVertices <= MAX_VERTICES_BESIDE_DISC)) {
    candidates.push(...keyholeCandidates(shadow, Math.min(maxVertices - 1, MAX_VERTICES_BESIDE_DISC)));
  }
  return candidates.length > 0
    ? candidates
    : polygonCandidates(outline, { maxVertices: LAST_RESORT_VERTICES, shared: true, singleRing });
}

const areaOf = (rings: PlanePoint[][]): number => rings.reduce((sum, ring) => sum + signedArea(ring), 0);

const mapped = ({ frame }: Shadow, polygons: FlatPolygon[]): PlanePoint[][] =>
  polygons.map(({ vertices }) => vertices.map((vertex) => frame.toPlane(vertex)));

const outerRings = (ringsMm: PlanePoint[][]): PlanePoint[][] =>
  scaleRings(
    resolveRings(ringsMm).map(([outer]) => outer),
    1 / MM_PER_M,
  );

function polygonCandidates(shadow: Shadow, { maxVertices, shared, singleRing }: Wanted): Candidate[] {
  const candidates: Candidate[] = [];
  for (const { polygons, widened } of polygonFits(shadow, maxVertices)) {
    const whole = polygons.length === 1 || polygons.every(({ vertices }) => meetsAntimeridian(vertices));
    if (singleRing && !whole) continue;
    candidates.push({ shapes: polygons, areaM2: areaOf(mapped(shadow, polygons)) });
    if (!shared && !widened) break;
  }
  return candidates;
}

/** The shadow in one piece, with corridors between its islands. */
function joined({ frame, rings }: Shadow): Shadow {
  if (rings.length === 1) return { frame, rings };
  const [bridged] = joinIslands([{ rings, weight: 1 }], 1);
  return {
    frame,
    rings: outerRings(growRounded(scaleRings(bridged.rings, MM_PER_M), CORRIDOR_HALF_WIDTH_M * MM_PER_M)),
  };
}

/** One circle round everything, and then one round each island. */
function circleCandidates(shadow: Shadow): Candidate[] {
  const groupings = shadow.rings.length > 1 ? [[shadow.rings.flat()], shadow.rings] : [shadow.rings];
  return groupings.flatMap((groups) => {
    const shapes = groups.map((points) => circleRound(shadow, points));
    if (!shapes.every((circle) => circle !== undefined)) return [];
    return [{ shapes, areaM2: shapes.reduce((sum, { radiusM }) => sum + Math.PI * radiusM ** 2, 0) }];
  });
}

/** Nothing where the circle would cross 180°, which not every reader allows for. */
function circleRound(shadow: Shadow, points: PlanePoint[]): FlatCircle | undefined {
  const [lonDeg, latDeg] = shadow.frame.fromPlane(enclosingCenter(points));
  const center: LonLat = [Number(unwrapLonDeg(lonDeg, 0).toFixed(7)), Number(latDeg.toFixed(7))];
  const farthestM = points.reduce(
    (maxM, point) => Math.max(maxM, readerDistanceM(center, shadow.frame.fromPlane(point))),
    0,
  );
  // Older ArduPilot stores whole metres, and a 32-bit float holds them exactly.
  const radiusM = Math.ceil(farthestM + storageErrorM(shadow));
  return radiusM < readerDistanceM(center, [180, center[1]])
    ? { type: 'circle', center, radiusM }
    : undefined;
}

/** A circle for the side lobes round the station, and polygons for the beams that reach out of it. */
function keyholeCandidates(shadow: Shadow, maxVertices: number): Candidate[] {
  return discRadiiM(shadow.rings).flatMap((radiusM) => {
    // Clockwise, so that it cuts itself out of any rings that it is resolved with.
    const disc = Array.from({ length: 180 }, (_, step): PlanePoint => {
      const azimuthRad = 2 * step * RAD_PER_DEG;
      return [radiusM * Math.sin(azimuthRad), radiusM * Math.cos(azimuthRad)];
    });
    const beyond = (rings: PlanePoint[][]): PlanePoint[][] =>
      outerRings(scaleRings([...rings, disc], MM_PER_M));
    const circle = circleRound(shadow, disc);
    const lobes = beyond(shadow.rings).map((ring) => withChords(ring, radiusM));
    if (!circle || lobes.length === 0 || lobes.length > MAX_LOBES) return [];
    return Array.from(polygonFits({ ...shadow, rings: lobes }, maxVertices), ({ polygons }) => ({
      shapes: [...polygons, circle],
      areaM2: Math.PI * circle.radiusM ** 2 + areaOf(beyond(mapped(shadow, polygons))),
    }));
  });
}

/** A lobe that cuts straight across the disc instead of spending vertices on its rim. The circle holds the gain. */
function withChords(lobe: PlanePoint[], radiusM: number): PlanePoint[] {
  const onRim = lobe.map((point) => Math.hypot(...point) <= radiusM + 1 / MM_PER_M);
  const kept = lobe.filter((_, at) => !(onRim.at(at - 1) && onRim[at] && onRim[(at + 1) % lobe.length]));
  return kept.length >= 3 ? kept : lobe;
}

/** Radii that hold the shadow in most directions, with a little to spare so that no slivers are left. */
function discRadiiM(rings: PlanePoint[][]): number[] {
  const sectors = 72;
  const reachesM = new Map<number, number>();
  for (const [eastM, northM] of rings.flat()) {
    const sector = Math.floor(wrap(Math.atan2(eastM, northM) / FULL_TURN_RAD, 1) * sectors);
    reachesM.set(sector, Math.max(reachesM.get(sector) ?? 0, Math.hypot(eastM, northM)));
  }
  const sortedM = [...reachesM.values()].sort((a, b) => a - b);
  return [
    ...new Set([0.5, 0.8].map((share) => Math.ceil(1.003 * sortedM[Math.floor(share * sortedM.length)]))),
  ];
}
