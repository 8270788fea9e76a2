import { overlap } from './boxes.js';
import type { IndexedZone } from './indexed-zone.js';
import { groundDistanceM, type Leg } from './leg.js';
import { intersect, merge, type Span, subtract } from './spans.js';
import { traceInside, traceUnassessed } from './trace.js';
import {
  type Entry,
  type HeightReference,
  type Stretch,
  UNASSESSED_CAUSES,
  type UnassessedStretch,
} from './types.js';

/** Each end is placed on a way of flying the leg for which it holds. */
function stretchOf(leg: Leg, [fromShare, toShare]: Span, spansByWay: Span[][]): Stretch {
  const [from, to] = [fromShare, toShare].map((share) => {
    const way = spansByWay.findIndex((spans) => intersect(spans, [[share, share]]).length > 0);
    return leg.positionAt(share, leg.ways[Math.max(0, way)]);
  });
  const groundM = groundDistanceM([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg]);
  const climbM = Math.min(
    Math.abs(to.heightM - from.heightM),
    Math.abs((to.highestM ?? to.heightM) - (from.highestM ?? from.heightM)),
  );
  return { leg: leg.number, fromShare, toShare, from, to, lengthM: Math.hypot(groundM, climbM) };
}

/** Where a leg is inside one zone, whichever way it is flown. */
export function entriesOf(zone: IndexedZone, leg: Leg, reference: HeightReference): Entry[] {
  if (!overlap(zone.fenceBounds, leg.bounds)) return [];
  const spansByWay = leg.ways.map((way) => traceInside(zone, way, reference));
  if (spansByWay.every((spans) => spans.length === 0)) return [];
  return merge(spansByWay.flat()).map((span) => ({ zoneId: zone.id, ...stretchOf(leg, span, spansByWay) }));
}

/** Where one zone says nothing about a leg, leaving out its `entries`. */
export function unassessedOf(
  zone: IndexedZone,
  leg: Leg,
  reference: HeightReference,
  entries: Entry[],
): UnassessedStretch[] {
  const causesByWay = leg.ways.map((way) => traceUnassessed(zone.airspace, way, reference));
  if (causesByWay.every((causes) => causes === undefined)) return [];
  const inside = entries.map(({ fromShare, toShare }): Span => [fromShare, toShare]);
  return UNASSESSED_CAUSES.flatMap((cause) => {
    if (!causesByWay.some((causes) => causes?.[cause])) return [];
    const spansByWay = causesByWay.map((causes) => causes?.[cause] ?? []);
    return subtract(merge(spansByWay.flat()), inside).map((span) => ({
      zoneId: zone.id,
      cause,
      ...stretchOf(leg, span, spansByWay),
    }));
  });
}

export const inRouteOrder = (a: Stretch, b: Stretch): number => a.leg - b.leg || a.fromShare - b.fromShare;
