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
  'no-height': 'The file gives no height here, and not every height is clear.',
  'ground-level':
    "Home is not level with the zone's ground. If heights above the ground count from home, the flight enters the zone.",
  'open-time':
    'The time of this part has no upper bound, and a later fence holds it. Give --speed, or end any endless loiter, jump or wait.',
  'too-wide': 'The autopilot may stray more than 50 km from the planned path, which is not followed.',
  'take-off': 'The autopilot chooses the path after take-off, and may pass through the zone.',
  climb: 'The autopilot chooses where to change height, and may pass through the zone.',
  turn: 'A rounded turn may cut through the zone.',
  curve: 'A curved leg may swing into the zone.',
  loiter: 'Joining, flying or leaving the loiter circle may pass through the zone.',
  landing: 'An approach on a slope may pass through the zone.',
  finish:
    'The file does not say whether the aircraft returns home at the end, and a return may pass through the zone.',
  'return-height':
    'The return passes over or under the zone, at a height that is a setting of the vehicle. Give --return-height.',
  'return-route': 'The autopilot may return lower, or to a rally point, and pass through the zone.',
};
