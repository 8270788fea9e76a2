import type { LonLat } from '../../geo/ellipsoid.js';
import { groundDistanceM } from '../../mission/geometry.js';
import type { FlightSettings, Leg, Loop, Mission } from '../../mission/mission.js';

/** A take-off point this near the file's has the file's elevation. */
const SAME_HOME_M = 10;

export type StatedHome = Pick<Mission, 'home' | 'homeAmslM'>;

/** Where the flight starts: as given, else as the file says, else beneath its first point. */
export function chooseHome(
  settings: FlightSettings,
  stated: StatedHome,
  first: LonLat,
): { home: LonLat; homeAmslM: number | undefined; notes: string[] } {
  const home = settings.home ?? stated.home;
  if (!home) {
    const note =
      'The file has no take-off point, so it was put beneath the first waypoint. If it is elsewhere, give --home: the way from and to it is not checked.';
    return { home: first, homeAmslM: undefined, notes: [note] };
  }
  const asStated = stated.home && groundDistanceM(home, stated.home) < SAME_HOME_M;
  return { home, homeAmslM: asStated ? stated.homeAmslM : undefined, notes: [] };
}

export const ANY_RETURN_HEIGHT =
  "The return height is a setting of the vehicle, so the return was tried at every height up to each zone's ceiling. Give --return-height to check yours.";

/** Several flights in one file: any leg may be flown until all of them are done. */
export const inAnyOrder = (flights: number, legs: Leg[]): Loop[] =>
  flights > 1 ? [{ firstLeg: 0, lastLeg: legs.length - 1, passes: 1 }] : [];
