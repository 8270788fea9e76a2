import type { LonLat } from '../geo/ellipsoid.js';
import type { Height } from './height.js';

export interface Waypoint {
  place: LonLat;
  height: Height;
}

export type DeviationCause =
  | 'take-off'
  | 'climb'
  | 'turn'
  | 'turn-radius'
  | 'curve'
  | 'loiter'
  | 'landing'
  | 'firmware'
  | 'finish'
  | 'home-position'
  | 'off-route'
  | 'return-height'
  | 'return-route';

/** Where the aircraft may also be, because its file leaves that to the autopilot. */
export interface Deviation {
  cause: DeviationCause;
  points: Waypoint[];
  /** How far to either side of the points, at the first and at the last. */
  sidewaysM: [number, number];
  /** Its heights are unknown. Each is tried against the fences, and none is taken to pass a zone's ceiling. */
  belowCeiling?: boolean;
}

/** Metres a second, or whatever the vehicle flies when it is told nothing. */
export type Speed = number | 'default';

export interface Leg {
  /** In the file's own terms, such as `waypoint 2 to waypoint 3`. */
  name: string;
  kind: 'take-off' | 'cruise' | 'jump' | 'loiter' | 'landing' | 'return';
  /** The planned path. It is straight between these. */
  points: Waypoint[];
  /** What the file calls the waypoints that set its heights. */
  waypoints?: string[];
  /** Its deviations. */
  strays: Deviation[];
  /** Whether heights above the ground surely hold all along the path. If not, it may also be straight. */
  followsGround: boolean;
  /** Every speed at which it may be flown. */
  speeds: Speed[];
  /** The most times that a loiter circle is flown; 1 for any other path. */
  laps: number;
  /** The least and most time spent at its end. */
  holdS: [number, number];
  /** A jump may leave it out. */
  optional: boolean;
}

/** Legs that a jump repeats, by their positions in the list. `passes` may be infinite. */
export interface Loop {
  firstLeg: number;
  lastLeg: number;
  passes: number;
}

/** A part of the file whose flight cannot be worked out. */
export interface Gap {
  place: string;
  reason: string;
  remedy: string;
  /** All the air that this part can take, if that is known. It then counts only where that air is not clear. */
  within?: Deviation[];
}

/** What an aircraft does with a plan. Heights are still in the file's references. */
export interface Flown {
  home?: LonLat;
  homeAmslM?: number;
  /** Where the planner takes the ground to be level with home, in working out heights above the ground. */
  levelWithHome?: LonLat;
  /** The planner's estimates of the vehicle's own speed. */
  defaultSpeedsMps: number[];
  legs: Leg[];
  loops: Loop[];
  gaps: Gap[];
  /** What was assumed or left out. */
  notes: string[];
}

export const AIRFRAMES = ['multirotor', 'fixed-wing', 'vtol'] as const;
export type Airframe = (typeof AIRFRAMES)[number];

/** What shapes a flight and is often missing from its file. Each overrides the file. */
export interface FlightSettings {
  /** The take-off point. */
  home?: LonLat;
  /** The vehicle's return height, above home. */
  returnHeightM?: number;
  /** The vehicle's radius for a loiter that states none. */
  loiterRadiusM?: number;
  /** The radius of its widest turn over the ground, wind included. By default, a cautious one if it may have wings. */
  turnRadiusM?: number;
  airframe?: Airframe;
}
