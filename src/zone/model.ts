import type { StationFrame } from '../geo/frame.js';
import type { Terrain } from '../geo/terrain.js';
import type { Density } from '../radio/density.js';
import type { Pattern } from '../radio/pattern.js';
import type { Pointing } from '../radio/pointing.js';
import type { Propagation } from '../radio/propagation.js';

/** Where drones may be: within range of the antenna, above the ground and below the ceiling. */
export interface Airspace {
  /** Has its origin at the antenna. */
  frame: StationFrame;
  /** The ground at the station's foot and, without terrain, everywhere. */
  groundEllipsoidM: number;
  terrain?: Terrain;
  rangeM: number;
  /** Infinity when there is none. */
  ceilingAglM: number;
  /** Lowers the ground and raises the ceiling by this much. */
  reliefM: number;
}

/** The total from all drones may pass this level for at most this share of the time. */
export interface Criterion {
  dbmPerMhz: number;
  percentOfTime: number;
}

/** At least one limit, and at most one of the first two. */
export interface Protection {
  meanDbmPerMhz?: number;
  eliminatedFraction?: number;
  singleDbmPerMhz?: number;
  /** The share of time that a named limit on one drone states. */
  singlePercentOfTime?: number;
  /** Those that were given, and those that a named limit on the mean or on one drone implies. */
  criteria?: Criterion[];
}

/** Under ITU-R P.452 a loss depends on a share of time. A criterion takes its own, and the other limits these. */
export const MEAN_PERCENT_OF_TIME = 20;
export const singlePercentOfTime = (protection: Protection): number => protection.singlePercentOfTime ?? 0.01;

/** A scenario with every name and file resolved to numbers: all that the solver needs. */
export interface Model {
  airspace: Airspace;
  pattern: Pattern;
  pointing: Pointing;
  pointingErrorDeg: number;
  /** One drone's emission in the receiver's band, averaged over its resource blocks. */
  emissionDbmPerMhz: number;
  /** Each block's emission over that average. Absent when there is only one. */
  blockRatios?: number[];
  density: Density;
  propagation: Propagation;
  protection: Protection;
}

/** Whether a dish that tracks meets the same air at every azimuth. Its zone is then round. */
export const isRound = ({ pointing, airspace, density }: Model): boolean =>
  pointing.type === 'tracking' && !airspace.terrain && density.azimuthBreaksRad.length === 0;
