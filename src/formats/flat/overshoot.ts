import { GRAVITY_MPS2, RAD_PER_DEG } from '../../base/units.js';
import type { Airframe } from '../../mission/mission.js';

/** From a breach until the aircraft brakes, or is banked, in full. */
const REACTION_S = 1;
/** Half of the 5 m/s² in PX4's own example, which leaves room for a heavy or gently tuned aircraft. */
const BRAKING_MPS2 = 2.5;
const BANK_RAD = 30 * RAD_PER_DEG;

export interface Overshoot {
  distanceM: number;
  manoeuvre: 'stop' | 'turn';
}

/**
 * How far past a fence an aircraft gets when its autopilot acts only on the breach. A multirotor needs v²/2a
 * to stop. An aeroplane's turn has the radius v²/(g·tan φ), and takes it two radii in if it meets the edge at
 * a shallow angle and turns the long way round. An aircraft that may be either gets the longer distance.
 */
export function findOvershoot(speedMps: number, airframes: Airframe[]): Overshoot {
  const stopM = speedMps ** 2 / (2 * BRAKING_MPS2);
  const turnM = (2 * speedMps ** 2) / (GRAVITY_MPS2 * Math.tan(BANK_RAD));
  const stops = airframes.length > 0 && airframes.every((airframe) => airframe === 'multirotor');
  return {
    distanceM: Math.ceil(speedMps * REACTION_S + (stops ? stopM : turnM)),
    manoeuvre: stops ? 'stop' : 'turn',
  };
}
