import { InputError } from '../../base/errors.js';
import { AIRFRAMES, type FlightSettings, type Flown } from '../flown.js';
import { type DjiPlan, flyDji } from './dji.js';
import { flyLines, type LinesPlan } from './lines.js';
import { flyMavlink, type MavlinkPlan } from './mavlink.js';
import type { HeightChange } from './track.js';

/** What a file tells an aircraft to do. Each kind is flown by another family of autopilots. */
export type Plan = MavlinkPlan | DjiPlan | LinesPlan;

/** Works out the legs of a plan, and every way in which the aircraft may deviate from them. */
export function fly(plan: Plan, settings: FlightSettings, change?: HeightChange): Flown {
  if (plan.kind === 'mavlink') return flyMavlink(plan, settings, change);
  return plan.kind === 'dji' ? flyDji(plan, settings, change) : flyLines(plan, settings, change);
}

export function refuseBadSettings(settings: FlightSettings): void {
  const { returnHeightM = 0, loiterRadiusM = 0, turnRadiusM = 0, airframe } = settings;
  for (const [place, valueM] of Object.entries({
    'return height': returnHeightM,
    'loiter radius': loiterRadiusM,
    'turn radius': turnRadiusM,
  })) {
    if (valueM >= 0 && valueM <= 10_000) continue;
    throw new InputError({ place, reason: `expected from 0 to 10000 m, and found ${valueM}` });
  }
  if (airframe && !AIRFRAMES.includes(airframe)) {
    throw new InputError({ place: 'airframe', reason: `expected one of ${AIRFRAMES.join(', ')}` });
  }
}
