import geographiclib from 'geographiclib-geodesic';
import { RAD_PER_DEG } from '../base/units.js';
import { type LonLat, meridianRadiusM, primeVerticalRadiusM, unwrapLonDeg } from './ellipsoid.js';

const { Geodesic } = geographiclib;

/** The length of the shortest path on WGS 84 (Karney, 2013). */
export const groundDistanceM = (a: LonLat, b: LonLat): number =>
  Geodesic.WGS84.Inverse(a[1], a[0], b[1], b[0], Geodesic.DISTANCE).s12 as number;

/** Points along that path, by the share of its length. Longitudes run on past ±180°. */
export function geodesicBetween(from: LonLat, to: LonLat): (share: number) => LonLat {
  let line: ReturnType<typeof Geodesic.WGS84.InverseLine> | undefined;
  return (share) => {
    line ??= Geodesic.WGS84.InverseLine(from[1], from[0], to[1], to[0]);
    const wanted = Geodesic.LATITUDE | Geodesic.LONGITUDE | Geodesic.LONG_UNROLL;
    const { lon2, lat2 } = line.Position(share * line.s13, wanted);
    return [lon2 as number, lat2 as number];
  };
}

/** A step over the ground, in metres. */
export type GroundStep = [eastM: number, northM: number];

/** Within these, the plane of Gauss's mid-latitude formulas is out by under 1 cm, and ten times as quick. */
const [MAX_PLANE_M, MAX_PLANE_LAT_DEG] = [1000, 80];

/** The step from one point to another: its length, on the heading with which it arrives. */
export function stepBetween([lonA, latA]: LonLat, [lonB, latB]: LonLat): GroundStep {
  const [midDeg, lonRad] = [(latA + latB) / 2, (unwrapLonDeg(lonB, lonA) - lonA) * RAD_PER_DEG];
  const eastM = lonRad * primeVerticalRadiusM(midDeg) * Math.cos(midDeg * RAD_PER_DEG);
  const northM = (latB - latA) * RAD_PER_DEG * meridianRadiusM(midDeg);
  if (isPlane(midDeg, eastM, northM))
    return turned(eastM, northM, (lonRad * Math.sin(midDeg * RAD_PER_DEG)) / 2);
  const { s12 = 0, azi2 = 0 } = Geodesic.WGS84.Inverse(latA, lonA, latB, lonB);
  return [s12 * Math.sin(azi2 * RAD_PER_DEG), s12 * Math.cos(azi2 * RAD_PER_DEG)];
}

/** Where a geodesic ends that sets out on a step's heading, and has its length. */
export function lonLatAfter([lonDeg, latDeg]: LonLat, [eastM, northM]: GroundStep): LonLat {
  if (!isPlane(latDeg, eastM, northM)) {
    const azimuthDeg = Math.atan2(eastM, northM) / RAD_PER_DEG;
    const { lon2, lat2 } = Geodesic.WGS84.Direct(latDeg, lonDeg, azimuthDeg, Math.hypot(eastM, northM));
    return [lon2 as number, lat2 as number];
  }
  const midDeg = latDeg + northM / meridianRadiusM(latDeg) / RAD_PER_DEG / 2;
  const parallelM = primeVerticalRadiusM(midDeg) * Math.cos(midDeg * RAD_PER_DEG);
  const midway = turned(eastM, northM, ((eastM / parallelM) * Math.sin(midDeg * RAD_PER_DEG)) / 2);
  return [
    unwrapLonDeg(lonDeg + midway[0] / parallelM / RAD_PER_DEG, 0),
    latDeg + midway[1] / meridianRadiusM(midDeg) / RAD_PER_DEG,
  ];
}

const isPlane = (latDeg: number, eastM: number, northM: number): boolean =>
  Math.abs(latDeg) < MAX_PLANE_LAT_DEG && eastM * eastM + northM * northM < MAX_PLANE_M ** 2;

/** Meridians converge, so a heading grows along a geodesic. The angle is small. */
const turned = (eastM: number, northM: number, byRad: number): GroundStep => [
  eastM + byRad * northM,
  northM - byRad * eastM,
];
