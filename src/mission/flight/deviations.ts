import { groundDistanceM } from '../../geo/geodesic.js';
import type { Deviation, DeviationCause, Waypoint } from '../flown.js';
import { cornerDepthM, lonLatAlong } from '../geometry.js';
import { between, type Height, heightChangeM, levelsOf, partWay, raised, UNKNOWN_HEIGHT } from '../height.js';

/** The peak of a cubic Hermite curve's weight on either end's tangent. */
const TANGENT_WEIGHT = 4 / 27;
/** ArduPilot scales the two tangents down to this many chord lengths together (SplineCurve.cpp). */
const TANGENT_CHORDS = 4;

export const atHeight = ({ place }: Waypoint, height: Height): Waypoint => ({ place, height });

export const disc = (cause: DeviationCause, centre: Waypoint, radiusM: number): Deviation => ({
  cause,
  points: [centre, centre],
  sidewaysM: [radiusM, radiusM],
});

/** Any rounding of a corner that starts within `sizeM` of it stays in the triangle that it cuts off. */
export function cutCorner(before: Waypoint, corner: Waypoint, after: Waypoint, sizeM: number): Deviation {
  const [start, end] = [before, after].map((far): Waypoint => {
    const share = Math.min(1, sizeM / groundDistanceM(corner.place, far.place));
    return {
      place: lonLatAlong(corner.place, far.place, share),
      height: partWay(corner.height, far.height, share),
    };
  });
  const height = between(start.height, corner.height, end.height);
  const depthM = cornerDepthM(start.place, corner.place, end.place);
  return {
    cause: 'turn',
    points: [start, corner, end].map((point) => atHeight(point, height)),
    sidewaysM: [depthM, depthM],
  };
}

/**
 * Holds a spline from one waypoint to the next, whatever its neighbours.
 * No tangent rises by more than `spreadM`, the span of the route's heights; without it, heights are unknown.
 */
export function bowedLeg(from: Waypoint, to: Waypoint, spreadM: number | undefined): Deviation {
  const chordM = Math.hypot(
    groundDistanceM(from.place, to.place),
    heightChangeM(from.height, to.height) ?? spreadM ?? 0,
  );
  const sidewaysM = TANGENT_WEIGHT * TANGENT_CHORDS * chordM;
  const overshootM = Math.min(sidewaysM, 2 * TANGENT_WEIGHT * (spreadM ?? 0));
  const ends = between(from.height, to.height);
  const height =
    spreadM === undefined ? UNKNOWN_HEIGHT : between(raised(ends, -overshootM), raised(ends, overshootM));
  return {
    cause: 'curve',
    points: [atHeight(from, height), atHeight(to, height)],
    sidewaysM: [sidewaysM, sidewaysM],
  };
}

/** The span of some heights, if they share a reference. */
export function heightSpreadM(heights: Height[]): number | undefined {
  const levels = heights.flatMap(levelsOf);
  if (levels.some(({ reference }) => reference !== levels[0].reference)) return undefined;
  const sortedM = Float64Array.from(levels, ({ heightM }) => heightM).sort();
  return levels.length === 0 ? 0 : sortedM[levels.length - 1] - sortedM[0];
}
