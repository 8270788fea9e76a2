/**
 * What heights are measured from: the ellipsoid, EGM96, or the ground below the vehicle. Each zone places
 * `AGL` heights by its own knowledge of the ground, and only they are compared with a fence whose ground
 * height is unknown.
 */
export const HEIGHT_REFERENCES = ['WGS84', 'AMSL', 'AGL'] as const;
export type HeightReference = (typeof HEIGHT_REFERENCES)[number];

/** `containsMany` answers with a position in this list. */
export const STATUSES = ['clear', 'inside', 'unassessed'] as const;
export type Status = (typeof STATUSES)[number];

/** Inside wins over unassessed. */
export function statusOf(inside: unknown[], unassessed: unknown[]): Status {
  if (inside.length > 0) return 'inside';
  return unassessed.length > 0 ? 'unassessed' : 'clear';
}

export const UNASSESSED_CAUSES = [
  'above-ceiling',
  'outside-period',
  'unknown-ground',
  'invalid-position',
] as const;
export type UnassessedCause = (typeof UNASSESSED_CAUSES)[number];

export interface Position {
  lonDeg: number;
  latDeg: number;
  heightM: number;
  /** When given, the height is anywhere from `heightM` up to this, and either may be infinite. */
  highestM?: number;
  /** Unix time. Without it, every prism counts as in force. */
  timeMs?: number;
  /** When given, the time is anywhere from `timeMs` up to this, which may be infinite. */
  latestMs?: number;
}

export interface QueryOptions {
  /** Default `WGS84`. */
  reference?: HeightReference;
}

export interface Unassessed {
  /** Absent for an invalid position. */
  zoneId?: string;
  cause: UnassessedCause;
}

export interface PositionCheck {
  status: Status;
  /** Ids of the zones that hold the position. */
  inside: string[];
  unassessed: Unassessed[];
}

export interface Stretch {
  /** Leg `n` runs from position `n` of the route to the next. */
  leg: number;
  /** From 0 at the leg's start to 1 at its end. */
  fromShare: number;
  toShare: number;
  from: Position;
  to: Position;
  lengthM: number;
}

export interface Entry extends Stretch {
  zoneId: string;
}

export interface UnassessedStretch extends Stretch, Unassessed {}

export interface RouteCheck {
  status: Status;
  entries: Entry[];
  unassessed: UnassessedStretch[];
}

/** Where a route comes closest to a fence. */
export interface Clearance {
  zoneId: string;
  distanceM: number;
  horizontalM: number;
  verticalM: number;
  leg: number;
  share: number;
  position: Position;
}
