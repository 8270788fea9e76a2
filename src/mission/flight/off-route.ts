// A map file can hold shapes beside its lines. Nothing says whether they are flown, so the air that they would
// take must be clear too.
import { formatCount } from '../../base/quantities.js';
import { clamp } from '../../base/units.js';
import { type LonLat, MAX_M_PER_DEG, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Deviation, Gap, Waypoint } from '../flown.js';
import { between, isUnknown } from '../height.js';

/** An area is covered by strips from west to east: this many, if each is then between these widths. */
const STRIPS = 16;
const STRIP_WIDTH_M = [20, 20_000] as const;

const offRoute = (points: Waypoint[], sidewaysM = 0): Deviation => ({
  cause: 'off-route',
  points,
  sidewaysM: [sidewaysM, sidewaysM],
  belowCeiling: points.some(({ height }) => isUnknown(height)),
});

type LineEnd = { title: string; point: Waypoint };

export const transitBetween = (from: LineEnd, to: LineEnd, sidewaysM: number): Gap => ({
  place: `from ${from.title} to ${to.title}`,
  reason: 'The aircraft may fly on from the end of one line to the start of the next, through the zone.',
  remedy: 'Draw the way between them, or check each line in a file of its own.',
  within: [offRoute([from.point, to.point], sidewaysM)],
});

export const lonePoints = (points: Waypoint[]): Gap => ({
  place: `${formatCount(points.length, 'point')} beside the lines`,
  reason: "The file's single points may be waypoints. Flown in their order, they pass through the zone.",
  remedy: 'Remove them from the file, or join them in a line.',
  within: [offRoute(points)],
});

export const area = (title: string, ring: Waypoint[]): Gap => ({
  place: title,
  reason: 'An area in the file may be flown, as in a survey, and it meets the zone.',
  remedy: 'Remove it from the file, or export the route that covers it.',
  within: stripsOver(ring),
});

function stripsOver(ring: Waypoint[]): Deviation[] {
  const height = ring.reduce((all, point) => between(all, point.height), ring[0].height);
  const corners = ring.map(({ place }): LonLat => [unwrapLonDeg(place[0], ring[0].place[0]), place[1]]);
  const southDeg = corners.reduce((minDeg, [, latDeg]) => Math.min(minDeg, latDeg), 90);
  const northDeg = corners.reduce((maxDeg, [, latDeg]) => Math.max(maxDeg, latDeg), -90);
  const extentM = (northDeg - southDeg) * MAX_M_PER_DEG;
  const count = Math.max(1, Math.ceil(extentM / clamp(extentM / STRIPS, ...STRIP_WIDTH_M)));
  const stepDeg = (northDeg - southDeg) / count;
  return Array.from({ length: count }, (_, strip) => {
    const lowDeg = southDeg + strip * stepDeg;
    const [westDeg, eastDeg] = extentBetween(corners, lowDeg, Math.min(northDeg, lowDeg + stepDeg));
    // The middle point keeps a strip of more than 180° from being taken the short way round.
    const points = [westDeg, (westDeg + eastDeg) / 2, eastDeg].map(
      (lonDeg): Waypoint => ({
        place: [unwrapLonDeg(lonDeg, 0), lowDeg + stepDeg / 2],
        height,
      }),
    );
    return offRoute(points, extentM / count / 2);
  });
}

/** The least and greatest longitude of a ring between two latitudes, which it must reach. */
function extentBetween(corners: LonLat[], lowDeg: number, highDeg: number): [number, number] {
  let [westDeg, eastDeg] = [Infinity, -Infinity];
  for (const [index, [lonA, latA]] of corners.entries()) {
    const [lonB, latB] = corners[(index + 1) % corners.length];
    if (Math.max(latA, latB) < lowDeg || Math.min(latA, latB) > highDeg) continue;
    const lonAt = (latDeg: number): number =>
      lonA + (lonB - lonA) * clamp((latDeg - latA) / (latB - latA), 0, 1);
    const ends = latA === latB ? [lonA, lonB] : [lonAt(lowDeg), lonAt(highDeg)];
    [westDeg, eastDeg] = [Math.min(westDeg, ...ends), Math.max(eastDeg, ...ends)];
  }
  return [westDeg, eastDeg];
}
