import { addSpan, type Spans } from '../../base/spans.js';
import { FULL_TURN_RAD, wrap } from '../../base/units.js';
import { edgeBowM, type LonLat } from '../../geo/ellipsoid.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';
import { type Box, resolveRings, scaleRings, signedArea } from '../../geo/polygons.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';

const UNITS_PER_DEG = 1e9;
/** How far an outline on the station's map may lie from the true one. */
const OUTLINE_ERROR_M = 0.01;

export type Edge = [PlanePoint, PlanePoint];

/** The part of some polygons that is in range, on the station's map. Their edges are straight in degrees. */
export function outlineOnMap(polygons: LonLat[][][], frame: StationFrame, rangeM: number): Edge[] {
  const { lonDeg, latDeg } = frame.origin;
  const { westDeg, southDeg, eastDeg, northDeg } = boundsWithinRange(lonDeg, latDeg, 1.01 * rangeM);
  const box = [westDeg, southDeg, eastDeg, northDeg].map((deg) => deg * UNITS_PER_DEG) as Box;
  // Users' rings wind either way. Copies a full turn east and west reach a box that lies across 180°.
  const rings = polygons
    .flatMap((polygon) =>
      polygon.map((ring, index) => (signedArea(ring) > 0 === (index === 0) ? ring : ring.toReversed())),
    )
    .flatMap((ring) =>
      [-360, 0, 360].map((shiftDeg) => ring.map(([lon, lat]): LonLat => [lon + shiftDeg, lat])),
    );
  const inRange = scaleRings(resolveRings(scaleRings(rings, UNITS_PER_DEG), box).flat(), 1 / UNITS_PER_DEG);
  return inRange.flatMap((ring) => {
    const points = ring.flatMap((from, index) => {
      const to = ring[(index + 1) % ring.length];
      // A bow shrinks with the square of the length.
      const parts = Math.max(1, Math.ceil(Math.sqrt((2 * edgeBowM(from, to)) / OUTLINE_ERROR_M)));
      return Array.from({ length: parts }, (_, part) =>
        frame.toPlane([
          from[0] + ((to[0] - from[0]) * part) / parts,
          from[1] + ((to[1] - from[1]) * part) / parts,
        ]),
      );
    });
    return points.map((point, index): Edge => [point, points[(index + 1) % points.length]]);
  });
}

export const azimuthOfRad = ([eastM, northM]: PlanePoint): number =>
  wrap(Math.atan2(eastM, northM), FULL_TURN_RAD);

/** The distances at which an outline's inside meets a wedge somewhere, and those where its edge does. */
export function distancesWithin(
  edges: Edge[],
  fromAzimuthRad: number,
  toAzimuthRad: number,
): { inside: Spans; onEdge: Spans } {
  const middleRad = (fromAzimuthRad + toAzimuthRad) / 2;
  const [sin, cos] = [Math.sin(middleRad), Math.cos(middleRad)];
  const spread = Math.tan((toAzimuthRad - fromAzimuthRad) / 2);
  const crossingsM: number[] = [];
  const onEdge: Spans = [];
  for (const [a, b] of edges) {
    const outA = a[0] * sin + a[1] * cos;
    const outB = b[0] * sin + b[1] * cos;
    const sideA = a[0] * cos - a[1] * sin;
    const sideB = b[0] * cos - b[1] * sin;
    if (sideA > 0 !== sideB > 0) crossingsM.push(outA + ((outB - outA) * sideA) / (sideA - sideB));
    if (spread === 0) continue;
    let [start, end] = [0, 1];
    for (let sign = -1; sign <= 1; sign += 2) {
      const roomA = spread * outA + sign * sideA + OUTLINE_ERROR_M;
      const roomB = spread * outB + sign * sideB + OUTLINE_ERROR_M;
      if (roomA < 0) start = Math.max(start, roomB < 0 ? 2 : roomA / (roomA - roomB));
      else if (roomB < 0) end = Math.min(end, roomA / (roomA - roomB));
    }
    if (start > end) continue;
    const [outM, sideM] = [outB - outA, sideB - sideA];
    const atM = (share: number): number => Math.hypot(outA + share * outM, sideA + share * sideM);
    const nearest = -(outA * outM + sideA * sideM) / (outM * outM + sideM * sideM) || 0;
    addSpan(
      onEdge,
      Math.max(0, atM(Math.min(end, Math.max(start, nearest))) - OUTLINE_ERROR_M),
      Math.max(atM(start), atM(end)) + OUTLINE_ERROR_M,
    );
  }
  // Away from the edge, the whole arc across the wedge is on the same side as its middle.
  const inside: Spans = [...onEdge];
  crossingsM.sort((one, other) => one - other);
  for (let index = 0; index < crossingsM.length; index += 2) {
    if (crossingsM[index + 1] > 0) addSpan(inside, Math.max(0, crossingsM[index]), crossingsM[index + 1]);
  }
  return { inside, onEdge };
}
