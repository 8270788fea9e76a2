import { cutsBetween, pairs } from '../../base/sorted.js';
import { mergeSpans, type Spans } from '../../base/spans.js';
import { clamp, RAD_PER_DEG } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { ecefFromGeodetic, type Geodetic, SEMI_MAJOR_AXIS_M, type Vector } from '../../geo/ellipsoid.js';
import { type Direction, dot, StationFrame } from '../../geo/frame.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import type { Exposure, ExposureCone } from '../geofence.js';
import { halfChordM, type Vertical } from './vertical.js';

/** Below the Earth's least radius of curvature, and above its greatest. */
const [MIN_RADIUS_M, MAX_RADIUS_M] = [0.99 * SEMI_MAJOR_AXIS_M, 1.01 * SEMI_MAJOR_AXIS_M];

/** An upper bound on where a ray, by the sine of its elevation, climbs through a height: the law of cosines. */
export function rangeToHeightM(sin: number, aboveM: number): number {
  const onSphereM = (radiusM: number): number =>
    Math.sqrt((radiusM * sin) ** 2 + aboveM * (2 * radiusM + aboveM)) - radiusM * sin;
  return Math.max(onSphereM(MIN_RADIUS_M), onSphereM(MAX_RADIUS_M));
}

/** The part of a geofence's exposure that lies farther from the antenna than some range. */
export class ExposedAir {
  readonly cones: ExposureCone[];
  readonly axis: Direction;
  readonly #axis: Vector;
  readonly #antenna: Geodetic;

  constructor(
    { axis, cones }: Exposure,
    antenna: Geodetic,
    readonly fromRangeM: number,
  ) {
    this.cones = cones.filter(({ rangeM }) => rangeM > fromRangeM);
    const from = ecefFromGeodetic(antenna);
    const to = ecefFromGeodetic(new StationFrame(antenna).geodeticFromSpherical({ ...axis, rangeM: 1000 }));
    this.#axis = [(to[0] - from[0]) / 1000, (to[1] - from[1]) / 1000, (to[2] - from[2]) / 1000];
    this.axis = axis;
    this.#antenna = antenna;
  }

  /**
   * The ellipsoidal heights at which a vertical line is within `slackM` of this air, erring towards near.
   * With a negative slack, those at which it is that deep inside.
   */
  heightsOn(vertical: Vertical, slackM: number): Spans {
    const { closestEllipsoidM, distanceM } = vertical;
    const innerM = halfChordM(vertical, this.fromRangeM - slackM);
    const nearestM = Math.max(distanceM, this.fromRangeM - slackM);
    const slackRad = Math.abs(slackM) < nearestM ? Math.asin(slackM / nearestM) : Math.sign(slackM) * Math.PI;
    // At s above the closest point, the cosine of the angle from the axis is (a + b·s) / √(d² + s²).
    const [a, b] = [dot(vertical.offset, this.#axis), dot(vertical.up, this.#axis)];
    const spans: Spans = [];
    for (const { halfAngleDeg, rangeM } of this.cones) {
      const outerM = halfChordM(vertical, rangeM + slackM);
      const halfAngleRad = halfAngleDeg * RAD_PER_DEG + slackRad;
      if (Number.isNaN(outerM) || halfAngleRad < 0) continue;
      const cos = halfAngleDeg >= 180 || halfAngleRad >= Math.PI ? -2 : Math.cos(halfAngleRad);
      // It meets the cone where (b² − cos²)·s² + 2ab·s + a² − cos²·d² = 0. This form of the roots does not cancel.
      const square = b * b - cos * cos;
      const q = -a * b - (a * b < 0 ? -1 : 1) * Math.abs(cos) * Math.sqrt(a * a + distanceM ** 2 * square);
      const roots = [q / square, (a * a - (cos * distanceM) ** 2) / q];
      for (const [fromM, toM] of pairs(cutsBetween(-outerM, outerM, [-innerM, innerM, ...roots]))) {
        const middleM = (fromM + toM) / 2;
        if (Math.abs(middleM) < innerM || a + b * middleM < cos * Math.hypot(distanceM, middleM)) continue;
        spans.push(closestEllipsoidM + fromM, closestEllipsoidM + toM);
      }
    }
    return mergeSpans(spans);
  }

  /** No point within `slackM` of this air has a lower ellipsoidal height. */
  lowestEllipsoidM(slackM: number): number {
    const heightsM = this.cones.map((cone) => {
      const sin = this.#lowestSin(cone);
      const rangeM = clamp(-MAX_RADIUS_M * sin, this.fromRangeM, cone.rangeM);
      return Math.sqrt(MAX_RADIUS_M ** 2 + rangeM * (rangeM + 2 * MAX_RADIUS_M * sin)) - MAX_RADIUS_M;
    });
    return this.#antenna.heightEllipsoidM + Math.min(...heightsM) - slackM;
  }

  /** The greatest range of the air that lies below an ellipsoidal height; 0 if none does. */
  reachBelowM(heightEllipsoidM: number): number {
    return Math.max(0, ...this.#conesBelow(heightEllipsoidM).map(({ rangeM }) => rangeM));
  }

  /** A box that, with the antenna, holds all within `slackM` of the air that lies below an ellipsoidal height. */
  boundsBelow(heightEllipsoidM: number, slackM: number): Bounds {
    const { lonDeg, latDeg } = this.#antenna;
    const low = this.#conesBelow(heightEllipsoidM);
    const reachM = this.reachBelowM(heightEllipsoidM);
    const halfRad = Math.max(0, ...low.map(({ halfAngleDeg }) => halfAngleDeg)) * RAD_PER_DEG;
    const allRound = boundsWithinRange(lonDeg, latDeg, reachM + 2 * slackM);
    // A straight line from the antenna bows by less than this in longitude and latitude (see `edgeBowM`).
    const tan = Math.tan(Math.max(-allRound.southDeg, allRound.northDeg) * RAD_PER_DEG);
    const bowM = (reachM ** 2 * (1 + tan)) / MIN_RADIUS_M / 2;
    if (halfRad > Math.PI / 6 || bowM > reachM / 4 || slackM > this.fromRangeM / 2) return allRound;
    // A cone lies between its tip and the ball that holds its far end. The slack widens it as in `heightsOn`.
    const end = new StationFrame(this.#antenna).geodeticFromSpherical({
      ...this.axis,
      rangeM: reachM * Math.cos(halfRad),
    });
    const radiusM = reachM * (Math.sin(halfRad) + slackM / (this.fromRangeM - slackM)) + slackM + bowM;
    return boundsWithinRange(end.lonDeg, end.latDeg, radiusM);
  }

  /** The cones, each cut where its lowest ray climbs through a height. */
  #conesBelow(heightEllipsoidM: number): ExposureCone[] {
    const aboveM = Math.max(0, heightEllipsoidM - this.#antenna.heightEllipsoidM);
    return this.cones
      .map((cone) => ({
        ...cone,
        rangeM: Math.min(cone.rangeM, rangeToHeightM(this.#lowestSin(cone), aboveM)),
      }))
      .filter(({ rangeM }) => rangeM > this.fromRangeM);
  }

  #lowestSin({ halfAngleDeg }: ExposureCone): number {
    return Math.sin(Math.max(-90, this.axis.elevationDeg - halfAngleDeg) * RAD_PER_DEG);
  }
}
