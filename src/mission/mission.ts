import { fly, type Plan } from './flight/plan.js';
import type { FlightSettings, Flown } from './flown.js';

export * from './flown.js';

/** A flight as its file gives it, with heights still in the file's references. It is plain data. */
export interface Mission extends Flown {
  /** The kind of file, for people to read. */
  format: string;
  /** What the legs were worked out from, so that a change to the mission can be flown and checked. */
  source?: { plan: Plan; settings: FlightSettings };
}

export function flyMission(format: string, plan: Plan, given: FlightSettings): Mission {
  // Callers may give the options of the check in the same object.
  const { home, returnHeightM, loiterRadiusM, turnRadiusM, airframe } = given;
  const settings = { home, returnHeightM, loiterRadiusM, turnRadiusM, airframe };
  return { format, ...fly(plan, settings), source: { plan, settings } };
}
