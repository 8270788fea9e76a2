// Areas round a station as rings in whole 1e-7°. Each errs towards the lower limit, by more than snapping undoes.
import { clamp, FULL_TURN_RAD, RAD_PER_DEG, UNITS_PER_DEG } from '../../base/units.js';
import type { ExposureCone } from '../../fence/geofence.js';
import type { AssessedAirspace } from '../../fence/index/assessed-airspace.js';
import { widen } from '../../fence/index/boxes.js';
import { rangeToHeightM } from '../../fence/index/exposed-air.js';
import { edgeBowM, type LonLat, SEMI_MAJOR_AXIS_M } from '../../geo/ellipsoid.js';
import { type PlanePoint, StationFrame } from '../../geo/frame.js';
import { boxRing, growMitred, type Point } from '../../geo/polygons.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import { MAX_SNAP_UNITS } from '../../geo/snap-rounding.js';

/** Covers snapping, and the rounding of each clip before it. */
export const PAD_UNITS = MAX_SNAP_UNITS + 3;

const SIDES = 128;
const WEDGES_A_CONE = 24;

export const inUnits = ([lonDeg, latDeg]: LonLat): Point => [
  Math.round(lonDeg * UNITS_PER_DEG),
  Math.round(latDeg * UNITS_PER_DEG),
];

export const padded = (rings: Point[][]): Point[][] => growMitred(rings, PAD_UNITS, 2);

/** An azimuth, and a distance in the station's plane. */
type Polar = [azimuthRad: number, distanceM: number];

type StarSide = 'inside' | 'outside';

/**
 * Rings that hold the star through some points, which are in order of azimuth, or that lie inside it.
 * Round a pole no ring can be drawn, so a box stands for the one and nothing for the other.
 */
function starRings(
  { station, antennaEllipsoidM }: AssessedAirspace,
  star: Polar[],
  side: StarSide,
): Point[][] {
  const farthestM = Math.max(...star.map(([, distanceM]) => distanceM));
  const box = boundsWithinRange(...station, 1.01 * farthestM + 1);
  if (box.eastDeg - box.westDeg > 90) {
    const [southWest, northEast] = [
      inUnits([box.westDeg, box.southDeg]),
      inUnits([box.eastDeg, box.northDeg]),
    ];
    return side === 'outside' ? [boxRing([...southWest, ...northEast])] : [];
  }
  // A chord falls short of its arc by 1 − cos(half its angle). In the plane, a length differs from the same length
  // at another height by height / R, and from one over the ground by (distance / R)².
  const arc = farthestM / SEMI_MAJOR_AXIS_M;
  const share = 1 / Math.cos(Math.PI / SIDES) - 1 + arc * (arc + 0.01);
  const sign = side === 'outside' ? 1 : -1;
  const corners = star.map(([azimuthRad, distanceM]): PlanePoint => {
    const outM = distanceM * (1 + sign * share);
    return [outM * Math.sin(azimuthRad), outM * Math.cos(azimuthRad)];
  });

  // An edge that is straight in longitude and latitude bows away from one that is straight in the plane.
  const bowM = 0.1 + 2e-5 * farthestM;
  const frame = new StationFrame({
    lonDeg: station[0],
    latDeg: station[1],
    heightEllipsoidM: antennaEllipsoidM,
  });
  const along = (from: PlanePoint, to: PlanePoint): LonLat[] => {
    const start = frame.fromPlane(from);
    if (edgeBowM(start, frame.fromPlane(to)) <= bowM) return [start];
    const middle: PlanePoint = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    return [...along(from, middle), ...along(middle, to)];
  };
  const ring = corners.flatMap((corner, i) => along(corner, corners[(i + 1) % corners.length]));
  const bowUnits = (widen(box, bowM).eastDeg - box.eastDeg) * UNITS_PER_DEG;
  return growMitred([ring.map(inUnits).reverse()], sign * (bowUnits + PAD_UNITS), 2);
}

export const disc = (airspace: AssessedAirspace, radiusM: number, side: StarSide): Point[][] =>
  starRings(
    airspace,
    Array.from({ length: SIDES }, (_, corner): Polar => [(corner * FULL_TURN_RAD) / SIDES, radiusM]),
    side,
  );

/** Rings that hold the ground under all exposed air that is beyond the range, and below an ellipsoidal height. */
export function shadowsBelow(airspace: AssessedAirspace, topEllipsoidM: number, innerM: number): Point[][] {
  const { beyond, slackM, antennaEllipsoidM } = airspace;
  const aboveM = Math.max(0, topEllipsoidM + slackM - antennaEllipsoidM);
  const axisRad = beyond.axis.elevationDeg * RAD_PER_DEG;
  const slackRad =
    slackM < beyond.fromRangeM / 2 ? Math.asin(slackM / (beyond.fromRangeM - slackM)) : Math.PI;

  const shadowOf = ({ halfAngleDeg, rangeM }: ExposureCone): Point[][] => {
    const halfRad = Math.min(Math.PI, halfAngleDeg * RAD_PER_DEG + slackRad);
    /** How far the cone's lowest ray at an azimuth from its axis stays under the height, over the ground. */
    const distanceAtM = (asideRad: number): number => {
      // cos(half) = sin e·sin(axis) + cos e·cos(axis)·cos(aside), which is size·cos(e − middle).
      const [sin, cos] = [Math.sin(axisRad), Math.cos(axisRad) * Math.cos(asideRad)];
      const spreadRad = Math.acos(clamp(Math.cos(halfRad) / Math.hypot(sin, cos), -1, 1));
      const lowestRad = clamp(Math.atan2(sin, cos) - spreadRad, -Math.PI / 2, Math.PI / 2);
      const reachM = Math.min(rangeM + slackM, rangeToHeightM(Math.sin(lowestRad), aboveM));
      return reachM < beyond.fromRangeM - slackM ? 0 : reachM * Math.cos(Math.max(0, lowestRad));
    };
    if (distanceAtM(0) <= innerM) return [];
    const isAllRound = halfRad >= Math.PI / 2 - Math.abs(axisRad);
    const widestRad = isAllRound ? Math.PI : Math.asin(Math.sin(halfRad) / Math.cos(axisRad)) + 1e-4;
    const half = Math.max(WEDGES_A_CONE / 2, Math.ceil((widestRad * SIDES) / FULL_TURN_RAD));
    // The distance falls away from the axis, so each corner takes that of the one before it.
    const star = Array.from({ length: 2 * half + (isAllRound ? 0 : 1) }, (_, corner): Polar => {
      const insideRad = (Math.max(0, Math.abs(corner - half) - 1) * widestRad) / half;
      return [
        beyond.axis.azimuthDeg * RAD_PER_DEG + ((corner - half) * widestRad) / half,
        distanceAtM(insideRad),
      ];
    });
    return starRings(airspace, isAllRound ? star : [...star, [0, 0]], 'outside');
  };
  return beyond.cones.flatMap(shadowOf);
}
