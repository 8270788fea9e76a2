import { commonSpans, mergeSpans, type Spans, whereNotNegative } from '../../base/spans.js';
import type { TimeSpan } from '../../geo/passes.js';
import { overlap } from './boxes.js';
import { spansNearEdges } from './corridor.js';
import type { HeightRange } from './ground.js';
import type { IndexedZone } from './indexed-zone.js';
import { FLAT_ENOUGH_M, type LegPart, STRAIGHT_ENOUGH_M } from './leg.js';
import { spansInOutline } from './outline.js';
import { floorM, type IndexedPrism, isInForce, roofM } from './prism-table.js';
import type { HeightReference } from './types.js';

/** The shares of a leg for which one way of flying it is inside a zone's prisms. */
export function traceInside(zone: IndexedZone, way: LegPart, reference: HeightReference): Spans {
  const spans: Spans = [];
  const search = (piece: LegPart, candidates: IndexedPrism[]): void => {
    const over = candidates.filter((prism) => overlap(prism, piece.bounds));
    if (over.length === 0) return;
    const { hull } = piece;
    const offsetM = zone.offsetM(piece.bounds, reference);
    const prisms = over.filter(
      (prism) =>
        hull.highM + offsetM[1] >= floorM(prism, reference) &&
        hull.lowM + offsetM[0] <= roofM(prism, reference) &&
        isInForce(prism, hull),
    );
    if (prisms.length === 0) return;
    const { start, end } = piece;
    const isLevelOnAnyGround = (prism: IndexedPrism): boolean =>
      Math.min(start.highM, end.highM) + offsetM[0] >= floorM(prism, reference) &&
      Math.max(start.lowM, end.lowM) + offsetM[1] <= roofM(prism, reference);
    const uneven =
      reference === 'AGL' &&
      piece.isCoarse &&
      !prisms.every(isLevelOnAnyGround) &&
      !zone.airspace.ground.isEvenWithin(piece.bounds);
    const unflat = piece.path.leg.sidewaysM > 0 && piece.lengthM > FLAT_ENOUGH_M;
    if (piece.bowM > STRAIGHT_ENOUGH_M || uneven || unflat) {
      for (const half of piece.halves) search(half, prisms);
      return;
    }
    for (const prism of prisms) spans.push(...piece.legSpans(spansInPrism(prism, piece, offsetM, reference)));
  };
  if (zone.airspace.compares(reference)) search(way, zone.prisms.list());
  return mergeSpans(spans);
}

/** The shares of a piece during which a prism may be in force. */
export function spansInForce({ fromMs, toMs }: TimeSpan, { start, end }: LegPart): Spans {
  if (Number.isNaN(start.earliestMs)) return [0, 1];
  return commonSpans(
    whereNotNegative(start.latestMs - fromMs, end.latestMs - fromMs),
    whereNotNegative(toMs - start.earliestMs, toMs - end.earliestMs),
  );
}

function spansInPrism(
  prism: IndexedPrism,
  piece: LegPart,
  offsetM: HeightRange,
  reference: HeightReference,
): Spans {
  const { start, end } = piece;
  const [lowerM, upperM] = [floorM(prism, reference), roofM(prism, reference)];
  const level = commonSpans(
    whereNotNegative(start.highM + offsetM[1] - lowerM, end.highM + offsetM[1] - lowerM),
    whereNotNegative(upperM - (start.lowM + offsetM[0]), upperM - (end.lowM + offsetM[0])),
  );
  const possible = commonSpans(level, spansInForce(prism, piece));
  if (possible.length === 0) return [];
  const ends = piece.endsNear(prism);
  const { sidewaysM } = piece.path.leg;
  const over = spansInOutline(prism, ...ends);
  if (sidewaysM > 0) over.push(...spansNearEdges(prism, ends, sidewaysM + piece.bowM, piece.bounds));
  return commonSpans(possible, mergeSpans(over));
}
