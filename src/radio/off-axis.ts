import { FULL_TURN_RAD, RAD_PER_DEG, wrap } from '../base/units.js';
import type { Vector } from '../geo/ellipsoid.js';
import { type Direction, dot, unitVector } from '../geo/frame.js';
import type { Pointing } from './pointing.js';

/** Angles between some directions and every pointing. Among the pointings, `leastRad` may be below 0. */
export interface OffAxis {
  leastRad: number;
  greatestRad: number;
}

/** Writes bounds on the off-axis angle over a range of elevations into `result`. */
export type OffAxisByElevation = (fromRad: number, toRad: number, result: OffAxis) => void;
export type OffAxisByAzimuth = (fromRad: number, toRad: number) => OffAxisByElevation;

const acos = (cos: number): number => (cos >= 1 ? 0 : cos <= -1 ? Math.PI : Math.acos(cos));

/** Bounds on the off-axis angle over any cell of the sky. They are exact for a single direction. */
export function offAxisBounds(pointing: Pointing): OffAxisByAzimuth {
  if (pointing.type === 'fixed') return fromDirection(pointing.direction);
  if (pointing.type === 'tracks') return fromTracks(pointing.tracks);
  const lowestRad = pointing.minElevationDeg * RAD_PER_DEG;
  return () => (fromRad, toRad, result) => {
    result.leastRad = lowestRad - toRad;
    result.greatestRad = Math.PI - lowestRad - fromRad;
  };
}

/** At one azimuth, cos φ = sin e·sin e₀ + cos e·cos e₀·cos(a − a₀) is a sinusoid in the elevation e. */
function fromDirection({ azimuthDeg, elevationDeg }: Direction): OffAxisByAzimuth {
  const up = Math.sin(elevationDeg * RAD_PER_DEG);
  const level = Math.cos(elevationDeg * RAD_PER_DEG);
  return (fromAzimuthRad, toAzimuthRad) => {
    const halfRad = (toAzimuthRad - fromAzimuthRad) / 2;
    const turnRad = fromAzimuthRad + halfRad - azimuthDeg * RAD_PER_DEG;
    const apartRad = Math.abs(wrap(turnRad + Math.PI, FULL_TURN_RAD) - Math.PI);
    const nearest = level * Math.cos(Math.max(0, apartRad - halfRad));
    const farthest = level * Math.cos(Math.min(Math.PI, apartRad + halfRad));
    const [peakRad, peak] = [Math.atan2(up, nearest), Math.hypot(up, nearest)];
    const [troughRad, trough] = [Math.atan2(-up, -farthest), -Math.hypot(up, farthest)];
    return (fromRad, toRad, result) => {
      const sinFrom = Math.sin(fromRad);
      const cosFrom = Math.cos(fromRad);
      const sinTo = toRad === fromRad ? sinFrom : Math.sin(toRad);
      const cosTo = toRad === fromRad ? cosFrom : Math.cos(toRad);
      const most =
        peakRad >= fromRad && peakRad <= toRad
          ? peak
          : Math.max(up * sinFrom + nearest * cosFrom, up * sinTo + nearest * cosTo);
      const least =
        troughRad >= fromRad && troughRad <= toRad
          ? trough
          : Math.min(up * sinFrom + farthest * cosFrom, up * sinTo + farthest * cosTo);
      result.leastRad = acos(most);
      result.greatestRad = least === most ? result.leastRad : acos(least);
    };
  };
}

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The angle from a cell's centre to the tracks, give or take the cell's radius. */
function fromTracks(tracks: Direction[][]): OffAxisByAzimuth {
  const points = tracks.map((track) => track.map(unitVector));
  const vertices = points.flat();
  const arcs = points.flatMap((track) =>
    track.slice(1).flatMap((end, index) => {
      const normal = cross(track[index], end);
      const length = Math.sqrt(dot(normal, normal));
      if (length < 1e-9) return [];
      const pole: Vector = [normal[0] / length, normal[1] / length, normal[2] / length];
      return [{ pole, afterStart: cross(pole, track[index]), beforeEnd: cross(end, pole) }];
    }),
  );
  return (fromAzimuthRad, toAzimuthRad) => {
    const east = Math.sin((fromAzimuthRad + toAzimuthRad) / 2);
    const north = Math.cos((fromAzimuthRad + toAzimuthRad) / 2);
    const centre: Vector = [0, 0, 0];
    return (fromRad, toRad, result) => {
      const level = Math.cos((fromRad + toRad) / 2);
      centre[0] = level * east;
      centre[1] = level * north;
      centre[2] = Math.sin((fromRad + toRad) / 2);
      let most = -1;
      let least = 1;
      for (const vertex of vertices) {
        const cos = dot(centre, vertex);
        if (cos > most) most = cos;
        if (cos < least) least = cos;
      }
      for (const { pole, afterStart, beforeEnd } of arcs) {
        const along = dot(centre, afterStart);
        if (along * dot(centre, beforeEnd) < 0) continue;
        // The direction, or else its opposite, lies abreast of this arc.
        const cos = Math.sqrt(Math.max(0, 1 - dot(centre, pole) ** 2));
        if (along >= 0) most = Math.max(most, cos);
        else least = Math.min(least, -cos);
      }
      const tallRad = (toRad - fromRad) / 2;
      const wideRad = (Math.min(1, level + tallRad) * (toAzimuthRad - fromAzimuthRad)) / 2;
      const radiusRad = Math.sqrt(tallRad * tallRad + wideRad * wideRad);
      result.leastRad = acos(most) - radiusRad;
      result.greatestRad = acos(least) + radiusRad;
    };
  };
}
