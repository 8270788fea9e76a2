import type { StationFrame } from '../geo/frame.js';
import type { Prism } from './geofence.js';

/** The size of some prisms: their volume, and the distance over the ground to their farthest vertex. */
export function measurePrisms(frame: StationFrame, prisms: Prism[]): { volumeM3: number; reachM: number } {
  const seaLevelM = frame.curvatureRadiusM(Math.PI / 4);
  const radiusM = seaLevelM + frame.origin.heightEllipsoidM;
  let volumeM3 = 0;
  let reachRad = 0;
  for (const { rings, lowerEllipsoidM, upperEllipsoidM } of prisms) {
    // The solid angle at the Earth's centre, as triangles that meet under the station (Van Oosterom and Strackee).
    let solidAngleSr = 0;
    for (const ring of rings) {
      const points = ring.map((position) => frame.toPlane(position).map((lengthM) => lengthM / radiusM));
      for (let index = 1; index < points.length; index++) {
        const [[ax, ay], [bx, by]] = [points[index - 1], points[index]];
        const [a, b] = [Math.sqrt(1 + ax * ax + ay * ay), Math.sqrt(1 + bx * bx + by * by)];
        solidAngleSr += 2 * Math.atan2(ax * by - ay * bx, a * b + a + b + 1 + ax * bx + ay * by);
        reachRad = Math.max(reachRad, Math.atan(Math.sqrt(bx * bx + by * by)));
      }
    }
    volumeM3 +=
      (solidAngleSr * ((seaLevelM + upperEllipsoidM) ** 3 - (seaLevelM + lowerEllipsoidM) ** 3)) / 3;
  }
  return { volumeM3, reachM: reachRad * radiusM };
}
