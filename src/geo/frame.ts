import { RAD_PER_DEG, wrap } from '../base/units.js';
import {
  ecefFromGeodetic,
  type Geodetic,
  geodeticFromEcef,
  type LonLat,
  meridianRadiusM,
  primeVerticalRadiusM,
  unwrapLonDeg,
  type Vector,
} from './ellipsoid.js';

/** Azimuth is clockwise from true north; elevation is above the horizon. */
export interface Direction {
  azimuthDeg: number;
  elevationDeg: number;
}

export const ZENITH: Direction = { azimuthDeg: 0, elevationDeg: 90 };

/** A point as the antenna sees it: a direction, and a range in a straight line. */
export interface Spherical extends Direction {
  rangeM: number;
}

/** A point on the station's map: see `StationFrame.toPlane`. */
export type PlanePoint = [eastM: number, northM: number];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The east, north and up components of a direction. */
export function unitVector({ azimuthDeg, elevationDeg }: Direction): Vector {
  const level = Math.cos(elevationDeg * RAD_PER_DEG);
  return [
    level * Math.sin(azimuthDeg * RAD_PER_DEG),
    level * Math.cos(azimuthDeg * RAD_PER_DEG),
    Math.sin(elevationDeg * RAD_PER_DEG),
  ];
}

export function sphericalFromEnu([east, north, up]: Vector): Spherical {
  const level = Math.sqrt(east * east + north * north);
  return {
    azimuthDeg: wrap(Math.atan2(east, north) / RAD_PER_DEG, 360),
    elevationDeg: Math.atan2(up, level) / RAD_PER_DEG,
    rangeM: Math.sqrt(level * level + up * up),
  };
}

/**
 * East, north and up at an antenna, and the way between them and WGS 84.
 * @example
 * const frame = new StationFrame({ lonDeg: -75.46, latDeg: 37.95, heightEllipsoidM: -15 });
 * const position = frame.geodeticFromSpherical({ azimuthDeg: 180, elevationDeg: 46, rangeM: 2000 });
 */
export class StationFrame {
  readonly origin: Geodetic;
  readonly #originEcef: Vector;
  readonly #east: Vector;
  readonly #north: Vector;
  readonly #up: Vector;

  constructor(origin: Geodetic) {
    const [sinLon, cosLon] = [Math.sin(origin.lonDeg * RAD_PER_DEG), Math.cos(origin.lonDeg * RAD_PER_DEG)];
    const [sinLat, cosLat] = [Math.sin(origin.latDeg * RAD_PER_DEG), Math.cos(origin.latDeg * RAD_PER_DEG)];
    this.origin = origin;
    this.#originEcef = ecefFromGeodetic(origin);
    this.#east = [-sinLon, cosLon, 0];
    this.#north = [-sinLat * cosLon, -sinLat * sinLon, cosLat];
    this.#up = [cosLat * cosLon, cosLat * sinLon, sinLat];
  }

  enuFromEcef([x, y, z]: Vector): Vector {
    const offset: Vector = [x - this.#originEcef[0], y - this.#originEcef[1], z - this.#originEcef[2]];
    return [dot(offset, this.#east), dot(offset, this.#north), dot(offset, this.#up)];
  }

  enuFromGeodetic(position: Geodetic): Vector {
    return this.enuFromEcef(ecefFromGeodetic(position));
  }

  geodeticFromEnu([east, north, up]: Vector): Geodetic {
    const along = (axis: number): number =>
      this.#originEcef[axis] + east * this.#east[axis] + north * this.#north[axis] + up * this.#up[axis];
    return geodeticFromEcef([along(0), along(1), along(2)]);
  }

  sphericalFromGeodetic(position: Geodetic): Spherical {
    return sphericalFromEnu(this.enuFromGeodetic(position));
  }

  geodeticFromSpherical(point: Spherical): Geodetic {
    const [east, north, up] = unitVector(point);
    return this.geodeticFromEnu([east * point.rangeM, north * point.rangeM, up * point.rangeM]);
  }

  /**
   * Where the vertical through a position meets the antenna's horizontal plane. This is the ellipsoid's
   * gnomonic map: a prism's walls become its outline, azimuths are true and geodesics are all but straight.
   */
  toPlane([lonDeg, latDeg]: LonLat): PlanePoint {
    const low = this.enuFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: 0 });
    const high = this.enuFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: 10_000 });
    const share = low[2] / (low[2] - high[2]);
    return [low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1])];
  }

  /** The inverse of `toPlane`. Longitudes run on past ±180°, so that an outline stays in one piece. */
  fromPlane([eastM, northM]: PlanePoint): LonLat {
    const { lonDeg, latDeg } = this.geodeticFromEnu([eastM, northM, 0]);
    return [unwrapLonDeg(lonDeg, this.origin.lonDeg), latDeg];
  }

  /** The ellipsoid's radius of curvature along an azimuth (Euler's theorem). */
  curvatureRadiusM(azimuthRad: number): number {
    const { latDeg } = this.origin;
    return (
      1 /
      (Math.cos(azimuthRad) ** 2 / meridianRadiusM(latDeg) +
        Math.sin(azimuthRad) ** 2 / primeVerticalRadiusM(latDeg))
    );
  }
}
