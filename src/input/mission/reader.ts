import { InputError } from '../../base/errors.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Plan } from '../../mission/flight/plan.js';
import type { FlightSettings, Gap } from '../../mission/mission.js';
import { tooMany } from '../text/limits.js';
import { quote } from '../text/typing.js';

/** MAVLink and WPML both number their items in 16 bits. A recorded track may be longer. */
const MAX_POINTS = 200_000;
const MAX_HEIGHT_M = 100_000;
/** Allowed at a waypoint for a picture, a turn or a tilt of the camera. */
export const ACTION_S = 10;

/** The text of a mission file, and of the template beside it in a DJI archive. */
export interface MissionSource {
  text: string;
  template?: string;
}

export type MissionReader = (source: MissionSource, settings: FlightSettings) => Plan;

export const unknownFinish = (place: string, action: string): Gap => ({
  place,
  reason: `What follows the last waypoint is not known: the file has ${quote(action)}.`,
  remedy: 'Choose a finish action in the planner, and export the mission again.',
});

export function checkPointCount(points: number): void {
  if (points > MAX_POINTS) throw tooMany('points', MAX_POINTS);
}

export function checkedLonLat(lonDeg: number, latDeg: number, place: string): LonLat {
  if (Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90) return [lonDeg, latDeg];
  const swapped =
    Math.abs(latDeg) <= 180 && Math.abs(lonDeg) <= 90 ? '; are latitude and longitude swapped?' : '';
  throw new InputError({
    place,
    reason: `latitude ${latDeg} and longitude ${lonDeg} are not on the Earth${swapped}`,
  });
}

export function checkedHeightM(heightM: number, place: string): number {
  if (Math.abs(heightM) <= MAX_HEIGHT_M) return heightM;
  throw new InputError({
    place,
    reason: `expected a height within 100 km of the ground, and found ${heightM} m`,
  });
}
