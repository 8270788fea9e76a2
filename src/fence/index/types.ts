/**
 * What heights are measured from: the ellipsoid, EGM96, or the ground below the vehicle. Each zone places
 * `AGL` heights by its own knowledge of the ground, and only they are compared with a fence whose ground
 * height is unknown.
 */
export const HEIGHT_REFERENCES = ['WGS84', 'AMSL', 'AGL'] as const;
/** What a height is measured from. */
export type HeightReference = (typeof HEIGHT_REFERENCES)[number];

/** `containsMany` answers with a position in this list. */
export const STATUSES = ['clear', 'inside', 'unassessed'] as const;
/** A verdict. */
export type Status = (typeof STATUSES)[number];

/**
 * The verdict that some findings add up to: inside wins over unassessed.
 *
 * @example
 * const { entries, unassessed } = index.checkRoute(route);
 * statusOf(entries, unassessed.filter(({ leg }) => leg > 0));
 */
export function statusOf(inside: unknown[], unassessed: unknown[]): Status {
  if (inside.length > 0) return 'inside';
  return unassessed.length > 0 ? 'unassessed' : 'clear';
}

/** Every cause that an unassessed verdict can have. */
export const UNASSESSED_CAUSES = [
  'above-ceiling',
  'outside-period',
  'unknown-ground',
  'invalid-position',
  'below-ground',
  'beyond-range',
  'stale-elements',
  'no-zones',
] as const;
/** Why the model says nothing about a position. `CAUSES` gives each one's reason and remedy. */
export type UnassessedCause = (typeof UNASSESSED_CAUSES)[number];

/** Where a vehicle is, or may be. */
export interface Position {
  lonDeg: number;
  latDeg: number;
  heightM: number;
  /** When given, the height is anywhere from `heightM` up to this, and either may be infinite. */
  highestM?: number;
  /** Unix time. Without it, every prism counts as in force, and the period and elements are judged at `nowMs`. */
  timeMs?: number;
  /** When given, the time is anywhere from `timeMs` up to this, which may be infinite. */
  latestMs?: number;
}

/** How to read the positions of a query. */
export interface QueryOptions {
  /** Default `WGS84`. */
  reference?: HeightReference;
  /** The present, in Unix time, for positions that have no time. By default, the system's clock. */
  nowMs?: number;
}

/** How a route may be flown. */
export interface RouteOptions extends QueryOptions {
  /** Whatever lies this close to a leg, over the ground, counts too. */
  sidewaysM?: number;
  /** Legs between heights above the ground are known to follow the terrain, and are not also tried straight. */
  followsGround?: boolean;
}

/** One zone's reason for saying nothing. */
export interface Unassessed {
  /** Absent for `invalid-position` and `no-zones`. */
  zoneId?: string;
  cause: UnassessedCause;
}

/** The verdict on one position. */
export interface PositionCheck {
  status: Status;
  /** Ids of the zones that hold the position. */
  inside: string[];
  unassessed: Unassessed[];
}

/** A part of one leg of a route. */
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

/** A stretch that is inside a fence. */
export interface Entry extends Stretch {
  zoneId: string;
}

/** A stretch about which a zone says nothing. */
export interface UnassessedStretch extends Stretch, Unassessed {}

/** The verdict on a route, with its stretches in the order in which they are flown. */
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

/** What a zone's build warned of. A verdict is no better than the zones in range. */
export interface ZoneWarnings {
  zoneId: string;
  warnings: string[];
}

/**
 * Heights above one point that share a verdict. The top band has no upper end. Heights above sea level are null
 * where the ground's is unknown; where it is uncertain, they are those that keep each clear band clear.
 */
export interface ColumnBand extends PositionCheck {
  fromAglM: number;
  toAglM: number | null;
  fromAmslM: number | null;
  toAmslM: number | null;
}

/** How high one may fly above a point on the ground. It is plain data, and survives JSON unchanged. */
export interface Column {
  lonDeg: number;
  latDeg: number;
  /** In RFC 3339. When null, every prism counted as in force. */
  time: string | null;
  /** Without a time, the start of a fence's period that has not begun. Until then the air in its range is unassessed. */
  holdsFrom?: string;
  /** From the ground up. */
  bands: ColumnBand[];
  /** Every height below this is clear: 0 when the ground is not, and null when nothing limits it. */
  clearUpToAglM: number | null;
  /** The first instant, in RFC 3339, at which the bands are different. Null when they stay as they are. */
  nextChange: string | null;
  warnings: ZoneWarnings[];
}
