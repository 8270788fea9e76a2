import type { LonLat } from '../../geo/ellipsoid.js';
import type { Deviation, Leg, Waypoint } from '../flown.js';
import {
  aboveLaunch,
  between,
  GROUND,
  type Height,
  highest,
  levelsOf,
  mapLevels,
  UNKNOWN_HEIGHT,
} from '../height.js';
import type { Aircraft } from './aircraft.js';
import { atHeight, disc } from './deviations.js';
import type { Stop, Whereabouts } from './track.js';
import { wideTurn } from './wide-turns.js';

/** No autopilot that is read here comes with a higher return: ArduPlane's and DJI's are at 100 m. */
export const DEFAULT_RETURN_HEIGHT_M = 100;

export interface Home {
  lonLat: LonLat;
  /** The take-off point is anywhere this near. */
  radiusM: number;
}

export interface ReturnSettings {
  home: Home;
  /** Above home. */
  heightM: number | undefined;
  /** Points that the autopilot may return to instead. */
  rallyPoints?: Waypoint[];
}

/** A return climbs to the vehicle's return height, flies straight home and descends. */
export function returnPath(
  stop: Stop,
  settings: ReturnSettings,
  aircraft: Aircraft,
): Pick<Leg, 'points' | 'strays'> {
  const { heightM } = settings;
  const strays = stop.whereabouts.flatMap((start) => {
    const overGround = levelsOf(start.height).some(({ reference }) => reference === 'AGL');
    // Near home a multirotor may climb less than its setting. A winged aircraft may also descend to it.
    const onlyClimbs = aircraft.airframe === 'multirotor' && !overGround;
    const upTo = (setting: Height): Deviation[] => {
      const height = between(heldFrom(start), onlyClimbs ? highest(start.height, setting) : setting);
      return waysBack(stop, { ...start, height }, settings, aircraft);
    };
    if (heightM !== undefined) return upTo(aboveLaunch(heightM));
    const anyHeight = upTo(UNKNOWN_HEIGHT).map((way) => ({ ...way, belowCeiling: true }));
    return [...anyHeight, ...upTo(aboveLaunch(DEFAULT_RETURN_HEIGHT_M))];
  });
  const [origin] = stop.whereabouts;
  const home: Waypoint = { place: settings.home.lonLat, height: aboveLaunch(0) };
  if (heightM === undefined) return { points: [origin, atHeight(home, origin.height), home], strays };
  const cruise = highest(heldFrom(origin), aboveLaunch(heightM));
  return { points: [origin, atHeight(origin, cruise), atHeight(home, cruise), home], strays };
}

/** To home and to each rally point, at any of the heights of `start`. */
function waysBack(stop: Stop, start: Whereabouts, settings: ReturnSettings, aircraft: Aircraft): Deviation[] {
  const { home, heightM, rallyPoints = [] } = settings;
  const cause = heightM === undefined ? 'return-height' : 'return-route';
  const { turnRadiusM, mayHaveWings } = aircraft;
  const circleM = mayHaveWings ? Math.max(aircraft.loiterRadiusM, 2 * turnRadiusM) : 0;
  const wayTo = (place: LonLat, height: Height, floor: Height): Deviation[] => {
    const way: Deviation = {
      cause,
      points: [atHeight(start, height), { place, height }],
      sidewaysM: [start.radiusM, 0],
    };
    const descent = disc(cause, { place, height: between(height, floor) }, circleM);
    return [way, descent, ...(turnRadiusM > 0 ? wideTurn(stop.course, way, turnRadiusM) : [])];
  };
  const toHome = wayTo(home.lonLat, start.height, aboveLaunch(0));
  const elsewhere = (home.radiusM > 0 ? toHome : []).map(
    (way): Deviation => ({
      ...way,
      cause: 'home-position',
      sidewaysM: [way.sidewaysM[0] + (way === toHome[0] ? 0 : home.radiusM), way.sidewaysM[1] + home.radiusM],
    }),
  );
  const toRally = rallyPoints.flatMap(({ place, height }) =>
    wayTo(place, between(start.height, height), GROUND),
  );
  return [...toHome, ...toRally, ...elsewhere];
}

/** The altitude at a point, kept while the ground below changes. */
export const heldFrom = ({ place, height }: Waypoint): Height =>
  mapLevels(height, (level) => (level.reference === 'AGL' ? { over: place, ...level } : level));
