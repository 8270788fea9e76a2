import type { UnassessedCause, ZoneWarnings } from '../fence/index/types.js';
import type { DeviationCause, Leg } from './mission.js';
import type { Suggestion } from './suggestions/types.js';

export type Verdict = 'clear' | 'enters' | 'unassessed';

/** A height is null where it is not known. Where it is known only within bounds, it is the lower one. */
export interface MissionPosition {
  lonDeg: number;
  latDeg: number;
  heightEllipsoidM: number | null;
  heightAmslM: number | null;
  heightAboveHomeM: number | null;
  /** Only where the mission itself is flown above the ground. */
  heightAglM: number | null;
  /** How much higher the aircraft may be. */
  heightSpreadM: number | null;
}

/** When the aircraft may be somewhere, in RFC 3339. A null end is open. */
export interface TimeWindow {
  earliest: string | null;
  latest: string | null;
}

export interface CheckedLeg {
  name: string;
  kind: Leg['kind'];
  verdict: Verdict;
  lengthM: number;
  /** The planned path, for drawing. */
  path: Pick<MissionPosition, 'lonDeg' | 'latDeg' | 'heightEllipsoidM'>[];
  time?: TimeWindow;
}

interface LegAndZone {
  /** Position in `MissionCheck.legs`. */
  leg: number;
  legName: string;
  zoneId: string;
  zoneName: string;
}

/** One unbroken stretch of a leg inside a fence. */
export interface MissionEntry extends LegAndZone {
  entry: MissionPosition;
  exit: MissionPosition;
  lengthInsideM: number;
  time?: TimeWindow;
}

/** Why a leg may enter a zone although its planned path is not known to. */
export type Uncertainty =
  | DeviationCause
  | 'home-elevation'
  | 'home-at-zero'
  | 'no-height'
  | 'ground-level'
  | 'straight-leg'
  | 'beyond-range'
  | 'open-time';

export type MissionCause = Uncertainty | UnassessedCause | 'swapped' | 'too-wide' | 'not-expanded';

export interface UnassessedPart {
  /** Absent for a part of the file that gave no leg. */
  leg?: number;
  /** The leg's name, or the place in the file. */
  place: string;
  zoneId?: string;
  cause: MissionCause;
  /** Why, and then the remedy. */
  reason: string;
}

export interface MissionClearance extends LegAndZone {
  distanceM: number;
  horizontalM: number;
  verticalM: number;
  at: MissionPosition;
}

/** The result of `checkMission`. It is plain data, which survives JSON unchanged. */
export interface MissionCheck {
  /** Entering wins over unassessed, and unassessed over clear. */
  verdict: Verdict;
  format: string;
  zoneCount: number;
  lengthM: number;
  homeAmslM: number | null;
  start: string | null;
  entries: MissionEntry[];
  unassessed: UnassessedPart[];
  /** Where the planned path comes closest to a fence. Null when it enters one, or none is in force. */
  clearance: MissionClearance | null;
  /** For a mission that enters: changes, each of which alone makes it clear. */
  suggestions: Suggestion[];
  /** Those of the zones in range. */
  warnings: ZoneWarnings[];
  /** What was assumed, and the warnings in short. */
  notes: string[];
  legs: CheckedLeg[];
}
