import type { Airframe } from '../../mission/mission.js';
import { ceilingAmslM } from './ceiling.js';
import type { FlatGeofence } from './shapes.js';
import type { Firmware } from './vehicles.js';

/** A limit on height also acts only once it is passed. This is a second's climb at 3 m/s, and the way to stop it. */
const CLIMB_OVERSHOOT_M = 5;

export interface Aircraft {
  /** Absent when it may be either. */
  firmware?: Firmware;
  /** Every kind that it is said to be. None when nothing says. */
  airframes: Airframe[];
  homeAmslM?: number;
}

/** The parameters without which an autopilot stores the fence and does not enforce it. */
export function describeParameters(
  fences: FlatGeofence[],
  { firmware, airframes, homeAmslM }: Aircraft,
): string[] {
  if (fences.length === 0) return [];
  const limit = describeHeightLimit(fences, homeAmslM);
  const hovers = airframes.length > 0 && airframes.every((airframe) => airframe === 'multirotor');
  const hasWings = airframes.some((airframe) => airframe !== 'multirotor');
  // An aeroplane that holds circles the point of the breach, and a multirotor that returns may cross the fence.
  const action = (stop: string, leave: string): string =>
    hovers ? stop : hasWings ? leave : `${stop} on a multirotor or ${leave} on an aeroplane`;
  const lines = {
    px4: `On PX4, set GF_ACTION to ${action('2 (hold)', '3 (return)')}${limit ? `, and GF_MAX_VER_DIST to ${limit}` : ''}.`,
    ardupilot:
      `On ArduPilot, set FENCE_ENABLE to 1, FENCE_ACTION to ${action('4 (brake)', '1 (return)')}, ` +
      (limit
        ? `FENCE_TYPE to 5 (height and shapes), and FENCE_ALT_MAX to ${limit}.`
        : 'and FENCE_TYPE to 4 (shapes).'),
  };
  const follows = fences.some(({ ceiling }) => ceiling.aglM !== undefined);
  return [
    ...(firmware ? [lines[firmware]] : Object.values(lines)),
    ...(follows
      ? [
          'A height limit that counts from home does not follow the ground, so the mission or the pilot must. ' +
            'Recent ArduPilot can measure FENCE_ALT_MAX from the terrain: see FENCE_ALT_MAX_TP.',
        ]
      : []),
  ];
}

/** Both autopilots count height from home. The lowest of the stations' ceilings decides. */
function describeHeightLimit(fences: FlatGeofence[], homeAmslM: number | undefined): string | undefined {
  let [amslM, aboveGroundM] = [Infinity, Infinity];
  for (const { geofence, ceiling } of fences) {
    const altitudeM = ceilingAmslM(geofence, ceiling);
    amslM = Math.min(amslM, altitudeM ?? Infinity);
    const levelM = altitudeM === undefined ? ceiling.aboveStationM : undefined;
    aboveGroundM = Math.min(aboveGroundM, levelM ?? Infinity, ceiling.aglM ?? Infinity);
  }
  const below = (heightM: number): number => Math.floor(heightM - CLIMB_OVERSHOOT_M);
  const limitM = below(Math.min(aboveGroundM, amslM - (homeAmslM ?? -Infinity)));
  // PX4 reads 0 as no limit.
  if (limitM < 1) return '1 m: there is no room to fly between home and the flight ceiling';
  if (homeAmslM !== undefined || amslM === Infinity)
    return limitM < Infinity ? `at most ${limitM} m` : undefined;
  return `at most ${below(amslM)} m less the elevation of home${limitM < Infinity ? `, and at most ${limitM} m` : ''}`;
}
