import type { AssessedAirspace, HeightRange } from './assessed-airspace.js';
import { overlap } from './boxes.js';
import { spansNearEdges } from './corridor.js';
import { floorM, type IndexedPrism, type IndexedZone, isInForce, roofM } from './indexed-zone.js';
import { FINE_ENOUGH_M, FLAT_ENOUGH_M, type LegPart, STRAIGHT_ENOUGH_M } from './leg.js';
import { spansInOutline } from './outline.js';
import { intersect, merge, type Span, subtract, whereNotNegative, wherePositive } from './spans.js';
import type { HeightReference, UnassessedCause } from './types.js';

/** The shares of a leg for which one way of flying it is inside a zone's prisms. */
export function traceInside(zone: IndexedZone, way: LegPart, reference: HeightReference): Span[] {
  const spans: Span[] = [];
  const search = (piece: LegPart, candidates: IndexedPrism[]): void => {
    const over = candidates.filter((prism) => overlap(prism, piece.bounds));
    if (over.length === 0) return;
    const { hull } = piece;
    const lift = zone.liftM(piece.bounds, reference);
    const prisms = over.filter(
      (prism) =>
        hull.highM + lift[1] >= floorM(prism, reference) &&
        hull.lowM + lift[0] <= roofM(prism, reference) &&
        isInForce(prism, hull),
    );
    if (prisms.length === 0) return;
    const { start, end } = piece;
    const isLevelOnAnyGround = (prism: IndexedPrism): boolean =>
      Math.min(start.highM, end.highM) + lift[0] >= floorM(prism, reference) &&
      Math.max(start.lowM, end.lowM) + lift[1] <= roofM(prism, reference);
    const uneven =
      reference === 'AGL' &&
      piece.isCoarse &&
      !prisms.every(isLevelOnAnyGround) &&
      !zone.airspace.isEvenWithin(piece.bounds);
    const unflat = piece.path.leg.sidewaysM > 0 && piece.lengthM > FLAT_ENOUGH_M;
    if (piece.strayM > STRAIGHT_ENOUGH_M || uneven || unflat) {
      for (const half of piece.halves) search(half, prisms);
      return;
    }
    for (const prism of prisms) spans.push(...piece.legSpans(spansInPrism(prism, piece, lift, reference)));
  };
  if (zone.airspace.compares(reference)) search(way, zone.prisms);
  return merge(spans);
}

/** The shares of a piece during which a prism may be in force. */
export function spansInForce({ fromMs, toMs }: IndexedPrism, { start, end }: LegPart): Span[] {
  if (Number.isNaN(start.earliestMs)) return [[0, 1]];
  return intersect(
    whereNotNegative(start.latestMs - fromMs, end.latestMs - fromMs),
    whereNotNegative(toMs - start.earliestMs, toMs - end.earliestMs),
  );
}

function spansInPrism(
  prism: IndexedPrism,
  piece: LegPart,
  lift: HeightRange,
  reference: HeightReference,
): Span[] {
  const { start, end } = piece;
  const [lowerM, upperM] = [floorM(prism, reference), roofM(prism, reference)];
  const level = intersect(
    whereNotNegative(start.highM + lift[1] - lowerM, end.highM + lift[1] - lowerM),
    whereNotNegative(upperM - (start.lowM + lift[0]), upperM - (end.lowM + lift[0])),
  );
  const possible = intersect(level, spansInForce(prism, piece));
  if (possible.length === 0) return [];
  const ends = piece.endsNear(prism);
  const { sidewaysM } = piece.path.leg;
  const over = spansInOutline(prism.outline, ...ends);
  if (sidewaysM > 0)
    over.push(...spansNearEdges(prism.outline, ends, sidewaysM + piece.strayM, piece.bounds));
  return intersect(possible, over);
}

/** The shares of a leg, flown one way, about which a zone says nothing. Causes do not overlap. */
export function traceUnassessed(
  airspace: AssessedAirspace,
  way: LegPart,
  reference: HeightReference,
): Partial<Record<UnassessedCause, Span[]>> | undefined {
  if (!airspace.compares(reference))
    return { 'unknown-ground': merge(spansInRange(airspace, way, reference)) };
  const { start, end } = way;
  const { fromMs, toMs } = airspace.period;
  const untimely = merge([
    ...wherePositive(fromMs - start.earliestMs, fromMs - end.earliestMs),
    ...wherePositive(start.latestMs - toMs, end.latestMs - toMs),
  ]);
  const tooHigh = merge(spansAboveCeiling(airspace, way, reference));
  if (untimely.length + tooHigh.length === 0) return undefined;
  const inRange = merge(spansInRange(airspace, way, reference));
  return {
    'outside-period': intersect(untimely, inRange),
    'above-ceiling': subtract(intersect(tooHigh, inRange), untimely),
  };
}

function spansAboveCeiling(airspace: AssessedAirspace, piece: LegPart, reference: HeightReference): Span[] {
  if (!overlap(airspace.bounds, piece.bounds)) return [];
  const halves = (): Span[] => piece.halves.flatMap((half) => spansAboveCeiling(airspace, half, reference));
  // A long piece would have the geoid searched far beyond the range.
  if (reference === 'AMSL' && piece.lengthM > Math.max(25_000, airspace.rangeM)) return halves();
  const [lowM, highM] = airspace.ceilingWithin(piece.bounds, reference);
  const [startM, endM] = [piece.start.highM, piece.end.highM];
  if (Math.max(startM, endM) <= lowM) return [];
  if (Math.min(startM, endM) > highM) return [piece.span];
  if (highM - lowM > FINE_ENOUGH_M && piece.isCoarse) return halves();
  return piece.legSpans(wherePositive(startM - lowM, endM - lowM));
}

/** No point of a piece is farther from its middle than half its length, so most pieces are decided whole. */
function spansInRange(airspace: AssessedAirspace, piece: LegPart, reference: HeightReference): Span[] {
  if (!overlap(airspace.bounds, piece.bounds)) return [];
  const halves = (): Span[] => piece.halves.flatMap((half) => spansInRange(airspace, half, reference));
  if (piece.lengthM > 4 * airspace.rangeM) return halves();
  const { start, end, hull } = piece;
  const middle = piece.path.at(piece.legShare(0.5));
  const distanceM = (lowM: number, highM: number): number =>
    airspace.distanceM(middle, airspace.ellipsoidHeightsM(piece.bounds, lowM, highM, reference));
  // Lengths grow with height, and nothing in range is higher than this allows for.
  const stretch = 1.01 + airspace.rangeM / 6e6;
  const halfM = (piece.lengthM / 2) * stretch;
  const rangeM = airspace.rangeM + piece.path.leg.sidewaysM * stretch;
  if (distanceM(hull.lowM, hull.highM) - halfM > rangeM) return [];
  const farthestM = Math.max(distanceM(start.lowM, start.highM), distanceM(end.lowM, end.highM)) + halfM;
  const extentM = Math.max(piece.lengthM, Math.abs(end.lowM - start.lowM), Math.abs(end.highM - start.highM));
  return farthestM <= rangeM || extentM <= FINE_ENOUGH_M ? [piece.span] : halves();
}
