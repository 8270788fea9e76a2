import type { LonLat } from '../geo/ellipsoid.js';
import type { Direction } from '../geo/frame.js';
import type { StoredTerrain } from '../geo/stored-terrain.js';
import type { DecidedBy } from '../zone/zone.js';
import type { FenceMethod } from './budget.js';
import type { Publication } from './publication.js';

/** Closed, and in whole multiples of 1e-7°, so that a format with seven decimals holds it exactly. */
export type Ring = LonLat[];

/** An outer ring, counter-clockwise, and then its holes, clockwise. It never crosses 180°. */
export type Polygon = Ring[];

/** Instants in RFC 3339, UTC. An absent end is open. */
export interface Validity {
  validFrom?: string;
  validTo?: string;
}

/**
 * A polygon between two heights. It holds its part of the zone whether edges are read as geodesics or as
 * straight in longitude and latitude, and by either pair of heights alone.
 */
export interface Prism extends Validity {
  /** 0 is the lowest. */
  layer: number;
  rings: Polygon;
  lowerEllipsoidM: number;
  upperEllipsoidM: number;
  lowerAmslM: number;
  upperAmslM: number;
  /** It reaches down to whatever ground is there, even below its lower height. */
  fromSurface: boolean;
  /** The airspace's ceiling cuts it off, and nothing is known above. */
  toCeiling: boolean;
}

/** Where the antenna stands. */
export interface FenceStation {
  lonDeg: number;
  latDeg: number;
  /**
   * When false, the ground is put at height 0 in both datums, so every height in the geofence is really a
   * height above the ground. Such a fence must never be compared with, or published as, an altitude.
   */
  groundKnown: boolean;
  groundEllipsoidM: number;
  groundAmslM: number;
  antennaHeightM: number;
  /** How far the antenna may be from this position. The prisms allow for it, on top of `marginM`. Absent: 0. */
  accuracyM?: number;
  /** ISO 3166-1 alpha-3. */
  country?: string;
}

/** The air within an angle of an axis, out to a straight-line range from the antenna. */
export interface ExposureCone {
  halfAngleDeg: number;
  rangeM: number;
}

/** Cones from the antenna, at any height. Outside them one drone passes no limit, and no zone goes on. */
export interface Exposure {
  axis: Direction;
  cones: ExposureCone[];
}

export const DEFAULT_MAX_ELEMENT_AGE_DAYS = 7;

/** The epochs of the orbital elements behind a schedule. A time too far from either is unassessed. */
export interface ElementAges {
  earliestEpoch: string;
  latestEpoch: string;
  maxAgeDays: number;
}

/** The airspace that was assessed. */
export interface FenceAirspace {
  /** Straight-line range from the antenna. */
  rangeM: number;
  ceilingAglM: number | null;
  /** The ceiling was assessed this much higher, and the ground this much lower. */
  reliefM: number;
  /** Bounds on the real ground. Without it the ground is level at the station's foot. */
  terrain?: StoredTerrain;
  /** The zone was solved this far above the ceiling and to each side of it, for the margin. Absent: 0. */
  headroomM?: number;
  /** Beyond the range, this air is unassessed. When absent, as from version 0.1.0, it is bounded from the fence. */
  exposure?: Exposure;
}

/** Where the dish points at one instant of a pass. */
export interface TrackPoint extends Direction {
  time: string;
}

/** A stretch of time with prisms of its own: those that have the same validity. */
export interface Slice extends Required<Validity> {
  tracks: { satellite: string; points: TrackPoint[] }[];
  volumeM3: number;
  fenceVolumeM3: number;
}

/** Everything that is published about one station. It is plain data, and survives JSON unchanged. */
export interface Geofence {
  id: string;
  name: string;
  station: FenceStation;
  /** For a dish that stands still. */
  boresight?: Direction;
  /** For a dish that moves. */
  minElevationDeg?: number;
  airspace: FenceAirspace;
  /** The time that was assessed. At any other, a position in range is unassessed. Absent: all time. */
  period?: Validity;
  /** For a dish that follows passes. The volumes below are then those of the largest slice. */
  slices?: Slice[];
  /** For a dish that follows passes. */
  elements?: ElementAges;
  /** Empty when no zone is needed. */
  prisms: Prism[];
  /** Volume of the zone itself. */
  volumeM3: number;
  fenceVolumeM3: number;
  /** Distance over the ground from the station to the fence's farthest vertex. */
  reachM: number;
  /** Height of the fence's top above the ground at the station. */
  topAboveStationM: number;
  /** Navigation error that the prisms already allow for, sideways, up and down. */
  marginM: number;
  /** The limits hold outside the fence by either method, but only `cover` holds the whole zone. Absent: `cover`. */
  method?: FenceMethod;
  decidedBy: DecidedBy;
  warnings: string[];
  publication?: Publication;
}

export function countVertices(polygons: Polygon[]): number {
  let count = 0;
  for (const rings of polygons) for (const ring of rings) count += ring.length - 1;
  return count;
}
