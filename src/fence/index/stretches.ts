import { overlap } from './boxes.js';
import type { IndexedZone } from './indexed-zone.js';
import { groundDistanceM, type Leg } from './leg.js';
import { intersect, merge, type Span, subtract } from './spans.js';
import { traceInside, traceUnassessed } from './trace.js';
import { type HeightReference, type RouteCheck, type Stretch, UNASSESSED_CAUSES } from './types.js';

/** What one zone says about one leg, whichever way it is flown. */
export function checkLeg(
  zone: IndexedZone,
  leg: Leg,
  legNumber: number,
  reference: HeightReference,
): Omit<RouteCheck, 'status'> {
  const stretchOf = ([fromShare, toShare]: Span, spansByWay: Span[][]): Stretch => {
    const [from, to] = [fromShare, toShare].map((share) => {
      const way = spansByWay.findIndex((spans) => intersect(spans, [[share, share]]).length > 0);
      return leg.positionAt(share, leg.ways[Math.max(0, way)]);
    });
    const groundM = groundDistanceM([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg]);
    const climbM = Math.min(
      Math.abs(to.heightM - from.heightM),
      Math.abs((to.highestM ?? to.heightM) - (from.highestM ?? from.heightM)),
    );
    return { leg: legNumber, fromShare, toShare, from, to, lengthM: Math.hypot(groundM, climbM) };
  };

  const nearFence = overlap(zone.fenceBounds, leg.bounds);
  const insideByWay = nearFence ? leg.ways.map((way) => traceInside(zone, way, reference)) : [];
  const inside = merge(insideByWay.flat());
  const unassessedByWay = leg.ways.map((way) => traceUnassessed(zone.airspace, way, reference));
  return {
    entries: inside.map((span) => ({ zoneId: zone.id, ...stretchOf(span, insideByWay) })),
    unassessed: UNASSESSED_CAUSES.flatMap((cause) => {
      const spansByWay = unassessedByWay.map((causes) => causes[cause] ?? []);
      return subtract(merge(spansByWay.flat()), inside).map((span) => ({
        zoneId: zone.id,
        cause,
        ...stretchOf(span, spansByWay),
      }));
    }),
  };
}
