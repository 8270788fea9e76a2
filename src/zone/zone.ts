import type { Spans } from '../base/spans.js';
import type { Direction } from '../geo/frame.js';
import type { Patch } from '../radio/density.js';
import type { Airspace, Criterion, Model } from './model.js';

/** The points of a patch that are no farther from the antenna than its reach. */
export interface Region extends Patch {
  /** An upper bound on the reach over these elevations. It is tight when they are equal. */
  reachM(fromElevationRad: number, toElevationRad: number): number;
}

/** A set of points round the antenna, told as upper bounds so that a fence can be proved to hold it. */
export interface Shape {
  /** Ascending azimuths from 0 to 2π, at most 3° apart, that include every step and resolve every lobe. */
  azimuthsRad: number[];
  /** Regions that, cut to the airspace, hold every point of the shape between two azimuths. */
  regions(fromAzimuthRad: number, toAzimuthRad: number): Region[];
}

/**
 * Which limit gave the zone its size. `both` is the limit on one drone together with a limit on the total.
 * A `grid` zone was solved elsewhere.
 */
export type DecidedBy = 'mean' | 'criteria' | 'single' | 'both' | 'none' | 'grid';

/** How a criterion stands with drones right up to the zone. */
export interface CriterionResult extends Criterion {
  /** The share of time for which the total passes the level, at the worst pointing. */
  exceededPercent: number;
  /** The worst pointing that was found, for a dish that moves. */
  worstPointing?: Direction;
  /** Whether the zone had to grow for this criterion. */
  binds: boolean;
}

export interface Solution {
  model: Model;
  /** The level of density × received power at the zone's edge; `null` when the mean limit adds nothing. */
  muMwPerMhzM3: number | null;
  /** The mean limit that was met, also when it was given as a fraction; `null` when there is none. */
  meanLimitDbmPerMhz: number | null;
  unprotectedDbmPerMhz: number;
  residualDbmPerMhz: number;
  /** One for each of the model's criteria, in their order. */
  criteria: CriterionResult[];
}

/** The air that prisms close at one azimuth, between two heights above the antenna. */
export interface ClosedBand {
  lowM: number;
  highM: number;
  /** Distances on the station's map. */
  distancesM: Spans;
}

/** What any fence must do to meet the limits, whether or not it holds the zone. */
export interface Demands {
  /** Where one drone passes its limit, and the column of the near field. A fence must hold all of it. */
  required: Shape;
  /** The part of the zone that the limits on the total call for. Absent when `required` meets them alone. */
  totals?: Shape;
  /** In a region of `totals`, closing a point is worth its reach over its range, to this power. */
  exponent: number;
  /**
   * How far the worst limit on the total is exceeded, at the worst pointing and with the solver's allowance, when
   * drones keep out of these bands, which ascend and do not overlap. It is at most 0 when every limit holds.
   */
  excess(closedAt: (azimuthRad: number) => ClosedBand[]): number;
}

/** The no-fly zone: the part of the airspace that lies in the shape. */
export interface Zone {
  airspace: Airspace;
  shape: Shape;
  volumeM3: number;
  decidedBy: DecidedBy;
  warnings: string[];
  /** Absent for a zone that was solved elsewhere. */
  solution?: Solution;
  demands?: Demands;
}
