import { holdsSpan, listSpans, mergeSpans, type Span, type Spans, subtractSpans } from '../../base/spans.js';
import { groundDistanceM } from '../../geo/geodesic.js';
import { overlap } from './boxes.js';
import { type LegCourse, statedCourses } from './courses.js';
import type { IndexedZone } from './indexed-zone.js';
import type { RouteLeg } from './leg.js';
import { spansAboveCeiling, spansExposed, spansInRange, traceCauses } from './route-causes.js';
import { traceInside } from './trace.js';
import type { Entry, Stretch, UnassessedCause, UnassessedStretch } from './types.js';

/** Where two causes hold at once, the earlier one is given, as it is for a position. */
const PRECEDENCE: UnassessedCause[] = [
  'unknown-ground',
  'outside-period',
  'stale-elements',
  'above-ceiling',
  'below-ground',
  'beyond-range',
];

/** Each end is placed on a course for which it holds. */
function stretchOf(courses: LegCourse[], [fromShare, toShare]: Span, spansByCourse: Spans[]): Stretch {
  const [from, to] = [fromShare, toShare].map((share) => {
    const course = spansByCourse.findIndex((spans) => holdsSpan(spans, share, share));
    return courses[Math.max(0, course)].positionAt(share);
  });
  const groundM = groundDistanceM([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg]);
  const climbM = Math.min(
    Math.abs(to.heightM - from.heightM),
    Math.abs((to.highestM ?? to.heightM) - (from.highestM ?? from.heightM)),
  );
  return {
    leg: courses[0].way.path.leg.number,
    fromShare,
    toShare,
    from,
    to,
    lengthM: Math.hypot(groundM, climbM),
  };
}

export const wholeLeg = (leg: RouteLeg): Stretch => stretchOf(statedCourses(leg, 'WGS84'), [0, 1], []);

/** Where a leg is inside one zone, whichever way it is flown. */
export function entriesOf(zone: IndexedZone, courses: LegCourse[]): Entry[] {
  const spansByCourse = courses.map(({ way, reference, kind }) =>
    kind !== 'unplaced' && overlap(zone.fenceBounds, way.bounds) ? traceInside(zone, way, reference) : [],
  );
  return listSpans(mergeSpans(spansByCourse.flat())).map((span) => ({
    zoneId: zone.id,
    ...stretchOf(courses, span, spansByCourse),
  }));
}

function causesOf(
  zone: IndexedZone,
  { way, reference, kind }: LegCourse,
  nowMs?: number,
): [UnassessedCause, Spans][] {
  const { airspace } = zone;
  if (kind === 'unplaced') {
    // It may be at almost any height, so it is unassessed only where some height would do harm.
    const exposed = spansExposed(airspace, airspace.exposedFrom(0), way, reference);
    const underCeiling = subtractSpans(
      spansInRange(airspace, way, reference),
      spansAboveCeiling(airspace, way, reference),
    );
    return [
      [
        'beyond-range',
        mergeSpans([...traceInside(zone, way, reference), ...subtractSpans(exposed, underCeiling)]),
      ],
    ];
  }
  // A straight line through a hill is not a flight, and no sign of a wrong height.
  return traceCauses(zone, way, reference, nowMs).filter(
    ([cause]) => kind === 'stated' || cause !== 'below-ground',
  );
}

/** Where one zone says nothing about a leg, leaving out its `entries`. */
export function unassessedOf(
  zone: IndexedZone,
  courses: LegCourse[],
  entries: Entry[],
  nowMs?: number,
): UnassessedStretch[] {
  const causesByCourse = courses.map((course) => causesOf(zone, course, nowMs));
  if (causesByCourse.every((causes) => causes.length === 0)) return [];
  let told = entries.flatMap(({ fromShare, toShare }) => [fromShare, toShare]);
  return PRECEDENCE.flatMap((cause) => {
    const spansByCourse = causesByCourse.map(
      (causes) => causes.find(([found]) => found === cause)?.[1] ?? [],
    );
    const spans = subtractSpans(mergeSpans(spansByCourse.flat()), told);
    told = mergeSpans([...told, ...spans]);
    return listSpans(spans).map((span) => ({
      zoneId: zone.id,
      cause,
      ...stretchOf(courses, span, spansByCourse),
    }));
  });
}

export const inRouteOrder = (a: Stretch, b: Stretch): number => a.leg - b.leg || a.fromShare - b.fromShare;
