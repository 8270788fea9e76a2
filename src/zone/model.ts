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

/** At most one of the first two, and at least one of the three. */
export interface Protection {
  meanDbmPerMhz?: number;
  eliminatedFraction?: number;
  singleDbmPerMhz?: number;
}

/** A scenario with every name and file resolved to numbers: all that the solver needs. */
export interface Model {
  airspace: Airspace;
  pattern: Pattern;
  pointing: Pointing;
  pointingErrorDeg: number;
  /** One drone's emission in the receiver's band. */
  emissionDbmPerMhz: number;
  density: Density;
  propagation: Propagation;
  protection: Protection;
}
