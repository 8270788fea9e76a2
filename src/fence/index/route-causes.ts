// The conditions of point-causes.ts, along one way of flying a leg. Each is found by halving the leg until a piece
// can be decided whole, and what is still undecided at the finest step counts as unassessed.

import {
  commonSpans,
  mergeSpans,
  type Spans,
  subtractSpans,
  whereNotNegative,
  wherePositive,
} from '../../base/spans.js';
import type { Bounds } from '../../geo/bounds.js';
import { edgeBowM } from '../../geo/ellipsoid.js';
import type { TimeSpan } from '../../geo/passes.js';
import type { AssessedAirspace } from './assessed-airspace.js';
import { overlap } from './boxes.js';
import type { ExposedAir } from './exposed-air.js';
import type { HeightRange } from './ground.js';
import type { IndexedZone } from './indexed-zone.js';
import { FINE_ENOUGH_M, type LegPart } from './leg.js';
import { GROUND_TOLERANCE_M, heightsBeyondM } from './point-causes.js';
import { spansInForce, traceInside } from './trace.js';
import type { HeightReference, UnassessedCause } from './types.js';

/** The edge of the exposed air is found to this share of the range. */
const EXPOSURE_RESOLUTION = 2e-4;

const WHOLE: Spans = [0, 1];

/** The shares of a leg about which a zone says nothing, by cause. Where they overlap, the first cause counts. */
export function traceCauses(
  zone: IndexedZone,
  way: LegPart,
  reference: HeightReference,
  nowMs: number | undefined,
): [UnassessedCause, Spans][] {
  const { airspace } = zone;
  const causes: [UnassessedCause, Spans][] = [];
  if (overlap(airspace.bounds, way.bounds)) {
    const inRangeOnly: [UnassessedCause, Spans][] = airspace.compares(reference)
      ? [
          ['outside-period', spansOutside(airspace, airspace.time.period, way, nowMs)],
          ['stale-elements', spansOutside(airspace, airspace.time.fresh, way, nowMs)],
          ['above-ceiling', spansAboveCeiling(airspace, way, reference)],
        ]
      : [['unknown-ground', WHOLE]];
    if (inRangeOnly.some(([, spans]) => spans.length > 0)) {
      const inRange = spansInRange(airspace, way, reference);
      for (const [cause, spans] of inRangeOnly) causes.push([cause, commonSpans(spans, inRange)]);
    }
    if (airspace.compares(reference)) causes.push(['below-ground', spansBuried(zone, way, reference)]);
  }
  if (way.hull.highM >= airspace.lowestExposedM)
    causes.push(['beyond-range', spansExposed(airspace, airspace.beyond, way, reference)]);
  return causes.filter(([, spans]) => spans.length > 0);
}

function spansOutside(
  { time }: AssessedAirspace,
  { fromMs, toMs }: TimeSpan,
  { start, end }: LegPart,
  nowMs?: number,
): Spans {
  if (!time.isLimited) return [];
  if (Number.isNaN(start.earliestMs)) {
    const timeMs = time.impliedMs(nowMs);
    return timeMs < fromMs || timeMs > toMs ? WHOLE : [];
  }
  return mergeSpans([
    ...wherePositive(fromMs - start.earliestMs, fromMs - end.earliestMs),
    ...wherePositive(start.latestMs - toMs, end.latestMs - toMs),
  ]);
}

export const spansAboveCeiling = (
  airspace: AssessedAirspace,
  way: LegPart,
  reference: HeightReference,
): Spans => spansAbove(airspace, way, reference, (box) => airspace.ceilingWithin(box, reference));

function spansBuried(zone: IndexedZone, way: LegPart, reference: HeightReference): Spans {
  const { airspace } = zone;
  const deeperThan = (depthM: number): Spans => {
    const levelWithin = (box: Bounds) =>
      airspace.floorWithin(box, reference).map((m) => m - depthM) as HeightRange;
    return subtractSpans(WHOLE, spansAbove(airspace, way, reference, levelWithin));
  };
  if (Math.min(way.start.highM, way.end.highM) >= zone.highestFloorM(reference)) return [];
  const overRange = spansOverRange(airspace, way);
  if (overRange.length === 0) return [];
  const deep = commonSpans(overRange, deeperThan(GROUND_TOLERANCE_M));
  if (subtractSpans(overRange, deep).length === 0) return deep;
  // A vehicle that stands on the ground is not under it.
  const under = commonSpans(overRange, deeperThan(1e-6));
  if (under.length === 0) return [];
  const { leg } = way.path;
  const onGround = leg.atHeights([0, 0], [0, 0]).ways[leg.ways.indexOf(way)];
  return mergeSpans([
    ...deep,
    ...commonSpans(under, traceInside(zone, onGround, 'AGL')),
    ...commonSpans(under, spansExposed(airspace, airspace.harmful, way, reference)),
  ]);
}

/** Where, within the box round the range, the vehicle may be above the least that some level can be. */
function spansAbove(
  airspace: AssessedAirspace,
  way: LegPart,
  reference: HeightReference,
  levelWithin: (box: Bounds) => HeightRange,
): Spans {
  const search = (piece: LegPart): Spans => {
    if (!overlap(airspace.bounds, piece.bounds)) return [];
    // A long piece would have the geoid searched far beyond the range.
    if (reference === 'AMSL' && piece.lengthM > Math.max(25_000, airspace.rangeM))
      return piece.halves.flatMap(search);
    const [lowM, highM] = levelWithin(piece.bounds);
    const [startM, endM] = [piece.start.highM, piece.end.highM];
    if (Math.max(startM, endM) <= lowM) return [];
    if (Math.min(startM, endM) > highM) return piece.span;
    const [datumLowM, datumHighM] = reference === 'AMSL' ? airspace.datumM(piece.bounds, reference) : [0, 0];
    const uneven = datumHighM - datumLowM > FINE_ENOUGH_M || !airspace.ground.isEvenWithin(piece.bounds);
    if (uneven && piece.isCoarse) return piece.halves.flatMap(search);
    return piece.legSpans(wherePositive(startM - lowM, endM - lowM));
  };
  return mergeSpans(search(way));
}

/** Lengths over the ground grow with height, and nothing that matters is higher than this allows for. */
const stretchOf = (heightM: number): number => 1.01 + heightM / 6e6;

/** Where the vehicle is over ground above which some height is in range. */
export function spansOverRange(airspace: AssessedAirspace, way: LegPart): Spans {
  const stretch = stretchOf(airspace.rangeM);
  const rangeM = airspace.rangeM + way.path.leg.sidewaysM * stretch;
  const { anyHeightM } = airspace;
  const search = (piece: LegPart, fromM: number, toM: number): Spans => {
    const lengthM = piece.lengthM * stretch;
    const leastM = (fromM + toM - lengthM) / 2;
    if (leastM > rangeM || !overlap(airspace.bounds, piece.bounds)) return [];
    // Along a straight line a distance is convex, and lies under its chord by at most length² / (8·distance).
    const bowM = edgeBowM(piece.from, piece.to) * stretch;
    if (Math.max(fromM, toM) + bowM <= rangeM) return piece.span;
    const errorM = Math.min(lengthM, bowM + lengthM ** 2 / (8 * Math.max(0, leastM)) || 0);
    if (errorM <= FINE_ENOUGH_M)
      return piece.legSpans(whereNotNegative(rangeM + errorM - fromM, rangeM + errorM - toM));
    const [first, second] = piece.halves;
    const middleM = airspace.distanceM(first.to, anyHeightM);
    return search(first, fromM, middleM).concat(search(second, middleM, toM));
  };
  return mergeSpans(
    search(way, airspace.distanceM(way.from, anyHeightM), airspace.distanceM(way.to, anyHeightM)),
  );
}

/**
 * Where the vehicle may be in range. No point of a piece is farther from its middle than half its length, so most
 * pieces are decided whole.
 */
export function spansInRange(airspace: AssessedAirspace, way: LegPart, reference: HeightReference): Spans {
  if (!airspace.compares(reference)) return spansOverRange(airspace, way);
  const stretch = stretchOf(airspace.rangeM);
  const rangeM = airspace.rangeM + way.path.leg.sidewaysM * stretch;
  const search = (piece: LegPart): Spans => {
    if (!overlap(airspace.bounds, piece.bounds)) return [];
    if (piece.lengthM > 4 * airspace.rangeM) return piece.halves.flatMap(search);
    const { start, end, hull } = piece;
    const middle = piece.path.at(piece.legShare(0.5));
    const distanceM = (lowM: number, highM: number): number =>
      airspace.distanceM(middle, airspace.ellipsoidHeightsM(piece.bounds, lowM, highM, reference));
    const halfM = (piece.lengthM / 2) * stretch;
    if (distanceM(hull.lowM, hull.highM) - halfM > rangeM) return [];
    const farthestM = Math.max(distanceM(start.lowM, start.highM), distanceM(end.lowM, end.highM)) + halfM;
    const extentM = Math.max(piece.lengthM, piece.climbM);
    return farthestM <= rangeM || extentM <= FINE_ENOUGH_M ? piece.span : piece.halves.flatMap(search);
  };
  return mergeSpans(search(way));
}

/** Where the vehicle may be in some exposed air while the dish may be receiving. */
export function spansExposed(
  airspace: AssessedAirspace,
  air: ExposedAir,
  way: LegPart,
  reference: HeightReference,
): Spans {
  const { sidewaysM } = way.path.leg;
  const finestM = Math.max(FINE_ENOUGH_M, EXPOSURE_RESOLUTION * airspace.rangeM, sidewaysM / 16);
  const search = (piece: LegPart): Spans => {
    // A long piece would have the geoid searched all along it.
    if (piece.lengthM > 200_000) return piece.halves.flatMap(search);
    const share = piece.legShare(0.5);
    const middle = piece.path.at(share);
    const vertical = airspace.verticalAt(middle);
    const [startM, endM] = [piece.start, piece.end].map((envelope) => heightsBeyondM(envelope, [0, 0]));
    const topM = Math.max(startM[1], endM[1]);
    const stretch = stretchOf(Math.max(0, topM) + 10_000);
    const [halfM, asideM] = [(piece.lengthM / 2) * stretch, sidewaysM * stretch];
    const meets = (heightsM: HeightRange, slackM: number): boolean =>
      commonSpans(air.heightsOn(vertical, airspace.slackM + asideM + slackM), heightsM).length > 0;

    const [datumLowM, datumHighM] = airspace.datumBeyondM(middle, reference, piece.bounds, halfM + asideM);
    if (!meets([piece.hull.lowM + datumLowM, topM + datumHighM], halfM)) return [];
    const extentM = Math.hypot(
      piece.lengthM * stretch,
      Math.max(Math.abs(endM[0] - startM[0]), Math.abs(endM[1] - startM[1])),
    );
    const middleM = heightsBeyondM(
      piece.path.leg.envelopeAt(share),
      airspace.datumBeyondM(middle, reference),
    );
    return extentM <= finestM || meets(middleM, -extentM / 2) ? piece.span : piece.halves.flatMap(search);
  };
  const exposed = mergeSpans(search(way));
  if (exposed.length === 0) return [];
  return commonSpans(
    exposed,
    mergeSpans(airspace.time.receiving.flatMap((window) => spansInForce(window, way))),
  );
}
