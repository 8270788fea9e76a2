// An aircraft of turn radius R that flies over a waypoint and turns through θ overshoots the next leg by
// R(1 − cos θ), which is 2R when it reverses. One that turns early starts R tan(θ/2) before the waypoint.
import { FULL_TURN_RAD, wrap } from '../../base/units.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { groundDistanceM } from '../../geo/geodesic.js';
import type { Deviation } from '../flown.js';
import { headingRad, lonLatAlong } from '../geometry.js';
import { between, isUnknown } from '../height.js';

/** It is back on its leg within this many radii: half a circle is π, and the way back from 2R at 45° is 2.8. */
const SETTLING_RADII = 6;
const NEGLIGIBLE_M = 0.05;

/** The straight run that an aircraft has just flown. */
export interface Course {
  /** Undefined where a line begins in the air, already heading for its second point. */
  headingRad: number | undefined;
  /** The turn that began it. */
  turnRad: number;
  lengthM: number;
  before?: Course;
}

export const ALREADY_ON_COURSE: Course = { headingRad: undefined, turnRad: 0, lengthM: 0 };

/** Without a course `before`, the aircraft may be heading anywhere. */
export function nextCourse(before: Course | undefined, from: LonLat, to: LonLat): Course {
  const heading = headingRad(from, to);
  const changeRad = before ? heading - (before.headingRad ?? heading) : Math.PI;
  const turnRad = Math.abs(wrap(changeRad + Math.PI, FULL_TURN_RAD) - Math.PI);
  return { headingRad: heading, turnRad, lengthM: groundDistanceM(from, to), before };
}

/** Autopilots start a sharp turn no earlier than a turn's diameter before its waypoint. */
export function earlyTurnM({ turnRad }: Course, radiusM: number): number {
  const cutM = radiusM * (1 - Math.cos(turnRad / 2));
  return cutM < NEGLIGIBLE_M ? 0 : radiusM * Math.min(2, Math.tan(turnRad / 2));
}

/** Turns that follow one another before the aircraft has settled add up, as at the end of a survey's row. */
function overshootM(course: Course, radiusM: number): number {
  let turnRad = course.turnRad;
  let agoM = 0;
  for (let past = course.before; past && turnRad < Math.PI; past = past.before) {
    agoM += past.lengthM;
    if (agoM >= SETTLING_RADII * radiusM) break;
    turnRad += past.turnRad;
  }
  return radiusM * (1 - Math.cos(Math.min(Math.PI, turnRad)));
}

/**
 * Widens the first run of a path by the overshoot of the turn onto it. The full width lasts until the aircraft
 * has settled. It then narrows to the run's end, since some autopilots head straight there.
 */
export function wideTurn(before: Course | undefined, path: Deviation, radiusM: number): Deviation[] {
  const [from, to] = path.points;
  const course = nextCourse(before, from.place, to.place);
  const overM = course.lengthM === 0 ? 0 : overshootM(course, radiusM);
  if (overM < NEGLIGIBLE_M) return [];
  const height = between(from.height, to.height);
  const widthM = overM + Math.max(...path.sidewaysM);
  const part = (ends: LonLat[], sidewaysM: [number, number]): Deviation => ({
    ...path,
    // On a path that is tried at every height, the height is the first thing to settle.
    cause: isUnknown(height) ? path.cause : 'turn-radius',
    points: ends.map((place) => ({ place, height })),
    sidewaysM,
  });
  const share = (SETTLING_RADII * radiusM) / course.lengthM;
  if (share >= 1) return [part([from.place, to.place], [widthM, widthM])];
  const settled = lonLatAlong(from.place, to.place, share);
  return [
    part([from.place, settled], [widthM, widthM]),
    part([settled, to.place], [widthM, path.sidewaysM[1]]),
  ];
}
