import type { MissionCause } from './result.js';

/** Each is said of one or more legs, and of the zone named beside it. */
export const REASONS: Record<Exclude<MissionCause, 'not-expanded'>, string> = {
  'home-elevation': 'Heights are above home, whose elevation the file does not give. Give --home-elevation.',
  'home-at-zero':
    'The file puts home at 0 m, as planners do when they know no elevation. From the ground, the flight enters the zone. Give --home-elevation.',
  'no-height': 'The file gives no height here, and not every height is clear.',
  'above-ceiling': 'The flight may rise above the ceiling of the assessed airspace, where nothing is known.',
  'outside-period': 'The flight may be in range at a time for which the zone was not computed.',
  'unknown-ground':
    "The station's ground height is unknown, so only heights above the ground can be checked against it.",
  'below-ground':
    'The flight is well below the ground that the zone was computed for. Check the height reference and the home elevation.',
  'ground-level':
    "Home is not level with the zone's ground. If heights above the ground count from home, the flight enters the zone.",
  'open-time':
    'The time of this part has no upper bound, and a later fence holds it. Give --speed, or end any endless loiter, jump or wait.',
  'too-wide': 'The autopilot may stray more than 50 km from the planned path, which is not followed.',
  'invalid-position': 'The position is not on the Earth.',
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
