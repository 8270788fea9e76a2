import type { Geofence } from '../../fence/geofence.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Airframe } from '../../mission/mission.js';
import type { FlightCeiling } from './ceiling.js';
import type { Firmware } from './vehicles.js';

export interface FlatPolygon {
  type: 'polygon';
  /** The first is not repeated. Those that Beamfence makes run counter-clockwise. */
  vertices: LonLat[];
}

export interface FlatCircle {
  type: 'circle';
  center: LonLat;
  radiusM: number;
}

/** A part of a fence that has no heights. */
export type FlatShape = FlatPolygon | FlatCircle;

/** One station's part of a flat fence. */
export interface FlatGeofence {
  geofence: Geofence;
  ceiling: FlightCeiling;
  shapes: FlatShape[];
}

/** The fence that the user already has, in the file to which ours is added. */
export interface OwnFence {
  fileName: string;
  keepOut: FlatShape[];
  /** Shapes that take room but keep the aircraft out of nothing: inclusions, and those switched off. */
  others: FlatShape[];
  returnPoints: number;
  home?: LonLat;
  homeAmslM?: number;
  /** What a plan says that it is for. */
  firmware?: Firmware;
  airframe?: Airframe;
}

export const polygonsAmong = (shapes: FlatShape[]): FlatPolygon[] =>
  shapes.filter((shape) => shape.type === 'polygon');

export const circlesAmong = (shapes: FlatShape[]): FlatCircle[] =>
  shapes.filter((shape) => shape.type === 'circle');

export const closeRing = (vertices: LonLat[]): LonLat[] => [...vertices, vertices[0]];

/** Latitude first, with the seven decimals that MAVLink carries, and never an exponent. */
export const latLonText = ([lonDeg, latDeg]: LonLat, separator: string): string =>
  `${latDeg.toFixed(7)}${separator}${lonDeg.toFixed(7)}`;

/** DJI takes 255 with the first repeated, and ArduPilot counts them in a byte. */
export const MAX_RING_VERTICES = 254;
