import geographiclib from 'geographiclib-geodesic';
import type { LonLat } from './ellipsoid.js';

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
