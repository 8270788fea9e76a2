import type { LonLat } from '../../geo/ellipsoid.js';
import { groundDistanceM } from '../../geo/geodesic.js';
import type { FlightSettings, Flown, Leg, Loop } from '../flown.js';
import { DEFAULT_RETURN_HEIGHT_M, type Home } from './return-path.js';

/** A take-off point this near the file's has the file's elevation. */
const SAME_HOME_M = 10;
/** Without a take-off point, the aircraft is taken to start this near its first waypoint. */
const UNKNOWN_HOME_M = 100;

export type StatedHome = Pick<Flown, 'home' | 'homeAmslM'>;

/** Where the flight starts: as given, else as the file says, else near its first point. */
export function chooseHome(
  settings: FlightSettings,
  stated: StatedHome,
  first: LonLat,
): { home: Home; homeAmslM: number | undefined; notes: string[] } {
  const lonLat = settings.home ?? stated.home;
  if (!lonLat) {
    const note = `The file has no take-off point, so any within ${UNKNOWN_HOME_M} m of the first waypoint was tried. If it is farther, give --home.`;
    return { home: { lonLat: first, radiusM: UNKNOWN_HOME_M }, homeAmslM: undefined, notes: [note] };
  }
  const asStated = stated.home && groundDistanceM(lonLat, stated.home) < SAME_HOME_M;
  return { home: { lonLat, radiusM: 0 }, homeAmslM: asStated ? stated.homeAmslM : undefined, notes: [] };
}

export const ANY_RETURN_HEIGHT = `The return height is a setting of the vehicle. Every height was tried against the fences, and up to ${DEFAULT_RETURN_HEIGHT_M} m above home against the assessed airspace. Give --return-height to check yours.`;

/** Several flights in one file: any leg may be flown until all of them are done. */
export const inAnyOrder = (flights: number, legs: Leg[]): Loop[] =>
  flights > 1 ? [{ firstLeg: 0, lastLeg: legs.length - 1, passes: 1 }] : [];
