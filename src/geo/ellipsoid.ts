import { RAD_PER_DEG } from '../base/units.js';

/** WGS 84. */
export const SEMI_MAJOR_AXIS_M = 6_378_137;
const FLATTENING = 1 / 298.257223563;
export const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

export type Vector = [number, number, number];
export type LonLat = [lonDeg: number, latDeg: number];

/** A position on WGS 84, with its height above the ellipsoid. */
export interface Geodetic {
  lonDeg: number;
  latDeg: number;
  heightEllipsoidM: number;
}

/** Radius of curvature from east to west. */
export function primeVerticalRadiusM(latDeg: number): number {
  return SEMI_MAJOR_AXIS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(latDeg * RAD_PER_DEG) ** 2);
}

/** Radius of curvature from north to south. */
export function meridianRadiusM(latDeg: number): number {
  const normalM = primeVerticalRadiusM(latDeg);
  return (1 - ECCENTRICITY_SQUARED) * normalM * (normalM / SEMI_MAJOR_AXIS_M) ** 2;
}

/** No degree of latitude or longitude is longer than one of latitude at a pole. */
export const MAX_M_PER_DEG = meridianRadiusM(90) * RAD_PER_DEG;

export function ecefFromGeodetic({ lonDeg, latDeg, heightEllipsoidM }: Geodetic): Vector {
  const normalM = primeVerticalRadiusM(latDeg);
  const fromAxisM = (normalM + heightEllipsoidM) * Math.cos(latDeg * RAD_PER_DEG);
  return [
    fromAxisM * Math.cos(lonDeg * RAD_PER_DEG),
    fromAxisM * Math.sin(lonDeg * RAD_PER_DEG),
    (normalM * (1 - ECCENTRICITY_SQUARED) + heightEllipsoidM) * Math.sin(latDeg * RAD_PER_DEG),
  ];
}

/** Bowring's iteration on the reduced latitude. Two steps are good to under a micrometre up to 1,000 km high. */
export function geodeticFromEcef([x, y, z]: Vector): Geodetic {
  const fromAxisM = Math.sqrt(x * x + y * y);
  const focalM = ECCENTRICITY_SQUARED * SEMI_MAJOR_AXIS_M;
  let north = z;
  let out = fromAxisM * (1 - ECCENTRICITY_SQUARED);
  for (let step = 0; step < 2; step++) {
    const reducedNorth = north * (1 - FLATTENING);
    const length = Math.sqrt(reducedNorth * reducedNorth + out * out);
    const sin = reducedNorth / length;
    const cos = out / length;
    north = z + (focalM / (1 - FLATTENING)) * sin * sin * sin;
    out = fromAxisM - focalM * cos * cos * cos;
  }
  const length = Math.sqrt(north * north + out * out);
  const sinLat = north / length;
  const footM = SEMI_MAJOR_AXIS_M * Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
  return {
    lonDeg: Math.atan2(y, x) / RAD_PER_DEG,
    latDeg: Math.atan2(north, out) / RAD_PER_DEG,
    heightEllipsoidM: (fromAxisM * out) / length + z * sinLat - footM,
  };
}

/** The longitude equal to `lonDeg` that lies within 180° of `nearDeg`. */
export const unwrapLonDeg = (lonDeg: number, nearDeg: number): number =>
  lonDeg - 360 * Math.round((lonDeg - nearDeg) / 360);

/**
 * An upper bound on the gap between an edge drawn straight in longitude and latitude and the geodesic with
 * the same ends. A curve bows from its chord by at most an eighth of its greatest acceleration, which here
 * is 2·sin φ·Δφ·Δλ to the east and sin φ·cos φ·Δλ² to the north, plus terms in the flattening.
 */
export function edgeBowM([lonA, latA]: LonLat, [lonB, latB]: LonLat): number {
  const lonRad = Math.abs(lonB - lonA) * RAD_PER_DEG;
  const latRad = Math.abs(latB - latA) * RAD_PER_DEG;
  const maxSin = Math.sin(Math.max(Math.abs(latA), Math.abs(latB)) * RAD_PER_DEG);
  const maxCos = latA * latB <= 0 ? 1 : Math.cos(Math.min(Math.abs(latA), Math.abs(latB)) * RAD_PER_DEG);
  const spherical = maxSin * lonRad * Math.hypot(2 * latRad, maxCos * lonRad);
  return (1.01 * SEMI_MAJOR_AXIS_M * (spherical + 1.5 * ECCENTRICITY_SQUARED * latRad * latRad)) / 8;
}
