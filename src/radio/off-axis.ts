import { FULL_TURN_RAD, RAD_PER_DEG, wrap } from '../base/units.js';
import type { Vector } from '../geo/ellipsoid.js';
import { type Direction, dot, unitVector } from '../geo/frame.js';
import type { Pointing } from './pointing.js';

/** Bounds on the angle between every pointing and the directions in a wedge, over a range of elevations. */
export interface OffAxis {
  /** Among the pointings, it may be below 0. */
  leastRad(fromRad: number, toRad: number): number;
  greatestRad(fromRad: number, toRad: number): number;
}

export type OffAxisByAzimuth = (fromRad: number, toRad: number) => OffAxis;
type Least = (fromAzimuthRad: number, toAzimuthRad: number) => OffAxis['leastRad'];

const acos = (cos: number): number => (cos >= 1 ? 0 : cos <= -1 ? Math.PI : Math.acos(cos));

const opposite = ({ azimuthDeg, elevationDeg }: Direction): Direction => ({
  azimuthDeg: azimuthDeg + 180,
  elevationDeg: -elevationDeg,
});

/** Bounds on the off-axis angle over any cell of the sky. They are exact for a single direction. */
export function offAxisBounds(pointing: Pointing): OffAxisByAzimuth {
  if (pointing.type === 'tracking') {
    const lowestRad = pointing.minElevationDeg * RAD_PER_DEG;
    return () => ({
      leastRad: (_, toRad) => lowestRad - toRad,
      greatestRad: (fromRad) => Math.PI - lowestRad - fromRad,
    });
  }
  // What is farthest from a pointing is nearest to its opposite.
  const [near, far] =
    pointing.type === 'fixed'
      ? [pointing.direction, opposite(pointing.direction)].map(fromDirection)
      : [pointing.tracks, pointing.tracks.map((track) => track.map(opposite))].map(fromTracks);
  return (fromAzimuthRad, toAzimuthRad) => {
    // Most patterns fall steadily, and then nobody asks for the far side.
    let fromOppositeRad: ReturnType<Least> | undefined;
    return {
      leastRad: near(fromAzimuthRad, toAzimuthRad),
      greatestRad(fromRad, toRad) {
        fromOppositeRad ??= far(fromAzimuthRad, toAzimuthRad);
        return Math.PI - fromOppositeRad(fromRad, toRad);
      },
    };
  };
}

/** At one azimuth, cos φ = sin e·sin e₀ + cos e·cos e₀·cos(a − a₀) is a sinusoid in the elevation e. */
function fromDirection({ azimuthDeg, elevationDeg }: Direction): Least {
  const up = Math.sin(elevationDeg * RAD_PER_DEG);
  const level = Math.cos(elevationDeg * RAD_PER_DEG);
  return (fromAzimuthRad, toAzimuthRad) => {
    const halfRad = (toAzimuthRad - fromAzimuthRad) / 2;
    const turnRad = fromAzimuthRad + halfRad - azimuthDeg * RAD_PER_DEG;
    const apartRad = Math.abs(wrap(turnRad + Math.PI, FULL_TURN_RAD) - Math.PI);
    const nearest = level * Math.cos(Math.max(0, apartRad - halfRad));
    const peakRad = Math.atan2(up, nearest);
    const peak = Math.hypot(up, nearest);
    return (fromRad, toRad) => {
      if (peakRad >= fromRad && peakRad <= toRad) return acos(peak);
      const fromApart = Math.abs(fromRad - peakRad);
      const toApart = Math.abs(toRad - peakRad);
      // The way round from the farther end can be the shorter.
      const apart = Math.min(fromApart, toApart, FULL_TURN_RAD - Math.max(fromApart, toApart));
      return acos(peak * Math.cos(apart));
    };
  };
}

/** The elevations, at one azimuth, that lie at an angle from the nearest pointing. For tracks they are not sought. */
export function elevationsOffAxisRad(pointing: Pointing, azimuthRad: number, angleRad: number): number[] {
  if (pointing.type !== 'fixed')
    return pointing.type === 'tracking' ? [pointing.minElevationDeg * RAD_PER_DEG - angleRad] : [];
  const { azimuthDeg, elevationDeg } = pointing.direction;
  const up = Math.sin(elevationDeg * RAD_PER_DEG);
  const ahead = Math.cos(elevationDeg * RAD_PER_DEG) * Math.cos(azimuthRad - azimuthDeg * RAD_PER_DEG);
  const spreadRad = Math.acos(Math.cos(angleRad) / Math.hypot(up, ahead));
  return Number.isNaN(spreadRad)
    ? []
    : [-1, 1].map(
        (side) => wrap(Math.atan2(up, ahead) + side * spreadRad + Math.PI, FULL_TURN_RAD) - Math.PI,
      );
}

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The angle from a cell's centre to the tracks, less the cell's radius. */
function fromTracks(tracks: Direction[][]): Least {
  const points = tracks.map((track) => track.map(unitVector));
  const vertices = points.flat();
  // For each arc: its pole, and normals of the planes that bound what lies abreast of it.
  const arcs = points.flatMap((track) =>
    track.slice(1).flatMap((end, index) => {
      const normal = cross(track[index], end);
      const length = Math.sqrt(dot(normal, normal));
      if (length < 1e-9) return [];
      const pole: Vector = [normal[0] / length, normal[1] / length, normal[2] / length];
      return [pole, cross(pole, track[index]), cross(end, pole)];
    }),
  );
  return (fromAzimuthRad, toAzimuthRad) => {
    const east = Math.sin((fromAzimuthRad + toAzimuthRad) / 2);
    const north = Math.cos((fromAzimuthRad + toAzimuthRad) / 2);
    /** Each vector's level and upward components in this wedge's plane. */
    const inPlane = (vectors: Vector[]): number[] => {
      const components: number[] = [];
      for (const vector of vectors) components.push(vector[0] * east + vector[1] * north, vector[2]);
      return components;
    };
    const [ends, sides] = [inPlane(vertices), inPlane(arcs)];
    return (fromRad, toRad) => {
      const level = Math.cos((fromRad + toRad) / 2);
      const up = Math.sin((fromRad + toRad) / 2);
      let nearest = -1;
      for (let at = 0; at < ends.length; at += 2) {
        const cos = level * ends[at] + up * ends[at + 1];
        if (cos > nearest) nearest = cos;
      }
      for (let at = 0; at < sides.length; at += 6) {
        if (level * sides[at + 2] + up * sides[at + 3] < 0 || level * sides[at + 4] + up * sides[at + 5] < 0)
          continue;
        const off = level * sides[at] + up * sides[at + 1];
        nearest = Math.max(nearest, Math.sqrt(Math.max(0, 1 - off * off)));
      }
      const tallRad = (toRad - fromRad) / 2;
      const wideRad = (Math.min(1, level + tallRad) * (toAzimuthRad - fromAzimuthRad)) / 2;
      return acos(nearest) - Math.sqrt(tallRad * tallRad + wideRad * wideRad);
    };
  };
}
