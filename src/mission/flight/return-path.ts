import type { LonLat } from '../../geo/ellipsoid.js';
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
import { type Airframe, type Deviation, isWinged, type Leg, type Waypoint } from '../mission.js';
import { atHeight, disc } from './deviations.js';
import type { Stop, Whereabouts } from './track.js';

export interface ReturnSettings {
  home: LonLat;
  /** Above home. */
  heightM: number | undefined;
  airframe: Airframe | undefined;
  /** Places that the autopilot may return to instead. */
  rallyPoints?: Waypoint[];
  /** Of the circle that a winged aircraft flies on arrival. */
  loiterRadiusM?: number;
}

/** A return climbs to the vehicle's return height, flies straight home and descends. */
export function returnPath(stop: Stop, settings: ReturnSettings): Pick<Leg, 'points' | 'strays'> {
  const { heightM, airframe, rallyPoints = [], loiterRadiusM = 0 } = settings;
  const home: Waypoint = { place: settings.home, height: aboveLaunch(0) };
  const cause = heightM === undefined ? 'return-height' : 'return-route';
  const strays: Deviation[] = [];
  for (const start of stop.whereabouts) {
    const height = possibleHeight(start, settings);
    const from = atHeight(start, height);
    strays.push({ cause, points: [from, atHeight(home, height)], sidewaysM: [start.radiusM, 0] });
    if (isWinged(airframe)) {
      strays.push(disc(cause, atHeight(home, between(height, home.height)), loiterRadiusM));
    }
    for (const rally of rallyPoints) {
      const either = between(height, rally.height);
      const points = [atHeight(start, either), atHeight(rally, either), atHeight(rally, GROUND)];
      strays.push({
        cause,
        points,
        sidewaysM: [start.radiusM, airframe === 'multirotor' ? 0 : loiterRadiusM],
      });
    }
  }
  const [origin] = stop.whereabouts;
  if (heightM === undefined) return { points: [origin, atHeight(home, origin.height), home], strays };
  const cruise = highest(heldFrom(origin), aboveLaunch(heightM));
  return { points: [origin, atHeight(origin, cruise), atHeight(home, cruise), home], strays };
}

/** Near home a multirotor may climb less than its setting. A winged aircraft may also descend to it. */
function possibleHeight(start: Whereabouts, { heightM, airframe }: ReturnSettings): Height {
  const overGround = levelsOf(start.height).some(({ reference }) => reference === 'AGL');
  const onlyClimbs = airframe === 'multirotor' && !overGround;
  if (heightM === undefined) return onlyClimbs ? highest(start.height, UNKNOWN_HEIGHT) : UNKNOWN_HEIGHT;
  const setting = aboveLaunch(heightM);
  return between(heldFrom(start), onlyClimbs ? highest(start.height, setting) : setting);
}

/** The altitude at a point, kept while the ground below changes. */
const heldFrom = ({ place, height }: Waypoint): Height =>
  mapLevels(height, (level) => (level.reference === 'AGL' ? { over: place, ...level } : level));
