import { CAUSES } from '../fence/index/causes.js';
import type { UnassessedCause } from '../fence/index/types.js';
import type { MissionCause } from './result.js';

const OF_THE_VERDICT = Object.fromEntries(
  Object.entries(CAUSES).map(([cause, { reason, remedy }]) => [cause, `${reason} ${remedy}`]),
) as Record<UnassessedCause, string>;

/** Each is said of one or more legs, and of the zone named beside it. */
export const REASONS: Record<Exclude<MissionCause, 'not-expanded'>, string> = {
  ...OF_THE_VERDICT,
  'home-elevation': 'Heights are above home, whose elevation the file does not give. Give --home-elevation.',
  'home-at-zero':
    'The file puts home at 0 m, as planners do when they know no elevation. From the ground, the flight enters the zone. Give --home-elevation.',
  'home-position':
    'The file has no take-off point, and from one near the first waypoint the flight may pass through the zone. Give --home.',
  'no-height':
    'The file gives no height here, and not every height is clear. Export the route with its heights.',
  'ground-level':
    "Home is not level with the zone's ground. If heights above the ground count from home, the flight enters the zone. Check the home elevation, or build the zone with airspace.terrainPath.",
  'straight-leg':
    'An aircraft that does not follow the terrain between waypoints passes through the zone. Add waypoints along the leg.',
  'open-time':
    'The time of this part has no upper bound, and a later fence holds it. Give --speed, or end any endless loiter, jump or wait.',
  swapped:
    'The mission is out of range of every zone, and enters one if latitude and longitude are swapped. Correct their order, or check against the zones near the flight.',
  'too-wide':
    'The autopilot may deviate by more than 50 km from the planned path, which is not followed. Shorten the spline or the loiter.',
  'take-off':
    'The autopilot chooses the path after take-off, and may pass through the zone. Take off farther from it, or climb straight up first.',
  climb:
    'The autopilot chooses where to change height, and may pass through the zone. Finish the change of height at a waypoint before it.',
  turn: 'A rounded turn may cut through the zone. Make the turn tighter, or move it away.',
  'turn-radius':
    'A winged aircraft swings wide in a turn, and may pass through the zone. Give --turn-radius or --airframe if yours turns tighter, or move the turn away.',
  curve: 'A curved leg may swing into the zone. Make the leg straight, or move it away.',
  loiter:
    'Joining, flying or leaving a loiter circle may pass through the zone. Give --loiter-radius, or move the circle away.',
  landing:
    'An approach on a slope may pass through the zone. Give --airframe, or approach from another side.',
  firmware:
    "Versions of the firmware fly to this item at different heights, and one passes through the zone. Put a waypoint at the item's position, and give the item a height of 0.",
  finish:
    'The aircraft may return home when the mission ends, and pass through the zone or above the assessed airspace. End the mission with a landing, or give --return-height.',
  'off-route': 'A shape beside the route may be flown, and meets the zone. Remove it from the file.',
  'return-height':
    'The return is flown at a height that is a setting of the vehicle, and may pass through the zone or above the assessed airspace. Give --return-height.',
  'return-route':
    'The autopilot may return lower, or to a rally point, and pass through the zone. End the mission with waypoints and a landing instead.',
};
