import { RAD_PER_DEG } from '../../base/units.js';
import { ecefFromGeodetic, type LonLat, type Vector } from '../../geo/ellipsoid.js';
import { dot } from '../../geo/frame.js';

/** The vertical line through a point on the ground, as an antenna sees it. Vectors are Earth-centred. */
export interface Vertical {
  /** The ellipsoidal height at which the line passes closest to the antenna. */
  closestEllipsoidM: number;
  /** From the antenna to that point. */
  offset: Vector;
  /** The length of `offset`. */
  distanceM: number;
  up: Vector;
}

export function verticalAt(antenna: Vector, [lonDeg, latDeg]: LonLat): Vertical {
  const foot = ecefFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: 0 });
  const level = Math.cos(latDeg * RAD_PER_DEG);
  const up: Vector = [
    level * Math.cos(lonDeg * RAD_PER_DEG),
    level * Math.sin(lonDeg * RAD_PER_DEG),
    Math.sin(latDeg * RAD_PER_DEG),
  ];
  const toFoot: Vector = [foot[0] - antenna[0], foot[1] - antenna[1], foot[2] - antenna[2]];
  const closestEllipsoidM = -dot(toFoot, up);
  const offset: Vector = [
    toFoot[0] + closestEllipsoidM * up[0],
    toFoot[1] + closestEllipsoidM * up[1],
    toFoot[2] + closestEllipsoidM * up[2],
  ];
  return { closestEllipsoidM, offset, distanceM: Math.sqrt(dot(offset, offset)), up };
}

/** The line is within a range of the antenna for this far either side of its closest point. NaN if it never is. */
export const halfChordM = ({ distanceM }: Vertical, rangeM: number): number =>
  rangeM >= distanceM ? Math.sqrt(rangeM ** 2 - distanceM ** 2) : Number.NaN;
