import type { Patch } from '../radio/density.js';
import type { Airspace, Model } from './model.js';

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

/** Which limit gave the zone its size. A `grid` zone was solved elsewhere. */
export type DecidedBy = 'mean' | 'single' | 'both' | 'none' | 'grid';

export interface Solution {
  model: Model;
  /** The level of density × received power at the zone's edge; `null` when the mean limit adds nothing. */
  muMwPerMhzM3: number | null;
  /** The mean limit that was met, also when it was given as a fraction; `null` when there is none. */
  meanLimitDbmPerMhz: number | null;
  unprotectedDbmPerMhz: number;
  residualDbmPerMhz: number;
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
}
