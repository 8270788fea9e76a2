import { clamp } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { ecefFromGeodetic, type Geodetic, type LonLat, type Vector } from '../../geo/ellipsoid.js';
import { StationFrame } from '../../geo/frame.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import type { Exposure, Geofence } from '../geofence.js';
import { AssessedTime } from './assessed-time.js';
import { boxAt, enclose, widen } from './boxes.js';
import { ExposedAir } from './exposed-air.js';
import { ANY_GROUND_M, Ground, type HeightRange } from './ground.js';
import { inferExposure } from './older-geofence.js';
import type { HeightReference } from './types.js';
import { type Vertical, verticalAt } from './vertical.js';

/** Beyond the range, a height that has no upper bound is followed up to here, which is above any drone. */
export const HIGHEST_FLIGHT_M = 20_000;

/** EGM96 is nowhere farther above the ellipsoid. */
const HIGHEST_GEOID_M = 90;

/** The air and the time that one station's fence speaks for, and the air beyond it where a drone may do harm. */
export class AssessedAirspace {
  readonly station: LonLat;
  readonly antennaEllipsoidM: number;
  readonly groundKnown: boolean;
  readonly ground: Ground;
  readonly time: AssessedTime;
  /** How far a vehicle may be from its stated position relative to the antenna, in a straight line. */
  readonly slackM: number;
  /** The range, with that slack. */
  readonly rangeM: number;
  /** Holds everything in range. */
  readonly bounds: Bounds;
  readonly beyond: ExposedAir;
  /** Holds `bounds`, and the exposed air beyond them up to `HIGHEST_FLIGHT_M` in any reference. */
  readonly outerBounds: Bounds;
  /** No vehicle lower than this, in any reference, is near the exposed air beyond the range. */
  readonly lowestExposedM: number;
  readonly #exposure: Exposure;
  #harmful: ExposedAir | undefined;
  readonly #antenna: Vector;
  readonly #ceilingAglM: number;
  /** The part of the margin for which the zone was not solved. It comes off the ceiling. */
  readonly #unsolvedMarginM: number;

  constructor(geofence: Geofence) {
    const { station, airspace, marginM } = geofence;
    const { lonDeg, latDeg } = station;
    this.station = [lonDeg, latDeg];
    this.antennaEllipsoidM = station.groundEllipsoidM + station.antennaHeightM;
    this.groundKnown = station.groundKnown;
    this.ground = new Ground(geofence);
    this.time = new AssessedTime(geofence);
    this.slackM = Math.hypot(marginM + (station.accuracyM ?? 0), marginM);
    this.rangeM = airspace.rangeM + this.slackM;
    this.bounds = boundsWithinRange(lonDeg, latDeg, this.rangeM);
    this.#antenna = ecefFromGeodetic(this.#origin);
    this.#ceilingAglM = airspace.ceilingAglM ?? Infinity;
    this.#unsolvedMarginM = Math.max(0, marginM - (airspace.headroomM ?? 0));
    this.#exposure =
      airspace.exposure ?? inferExposure(geofence, this.ground, new StationFrame(this.#origin));
    this.beyond = this.exposedFrom(airspace.rangeM);
    const topM = HIGHEST_FLIGHT_M + ANY_GROUND_M[1] + airspace.reliefM + this.slackM;
    this.outerBounds = enclose([this.bounds, this.beyond.boundsBelow(topM, this.slackM)]);
    const groundM = this.hasTerrain ? ANY_GROUND_M[1] : this.ground.overallM[1] + this.ground.reliefM;
    const datumM = Math.max(groundM, this.groundKnown ? HIGHEST_GEOID_M : -ANY_GROUND_M[0]);
    this.lowestExposedM = this.beyond.lowestEllipsoidM(this.slackM) - datumM;
  }

  get #origin(): Geodetic {
    return { lonDeg: this.station[0], latDeg: this.station[1], heightEllipsoidM: this.antennaEllipsoidM };
  }

  get hasTerrain(): boolean {
    return this.ground.hasTerrain;
  }

  /** The air, from some range outward, in which a drone may do harm. */
  exposedFrom(rangeM: number): ExposedAir {
    return new ExposedAir(this.#exposure, this.#origin, rangeM);
  }

  /** The exposed air at any range, without a cone that only stands for the whole range. */
  get harmful(): ExposedAir {
    const { axis, cones } = this.#exposure;
    const telling = cones.filter(
      ({ halfAngleDeg, rangeM }) => halfAngleDeg < 180 || rangeM < this.beyond.fromRangeM,
    );
    this.#harmful ??= new ExposedAir({ axis, cones: telling }, this.#origin, 0);
    return this.#harmful;
  }

  /** Whether heights from this reference can be compared with the fence's. */
  compares(reference: HeightReference): boolean {
    return this.groundKnown || reference === 'AGL';
  }

  /** Bounds, over a box, on the ellipsoidal height of what heights are measured from. */
  datumM(box: Bounds, reference: HeightReference): HeightRange {
    return this.ground.datumM(box, reference);
  }

  /** Bounds, over a box, on the greatest height that is known to have been assessed. */
  ceilingWithin(box: Bounds, reference: HeightReference): HeightRange {
    const { ground } = this;
    const aglM = this.#ceilingAglM - this.#unsolvedMarginM;
    if (aglM === Infinity) return [aglM, aglM];
    const beside = widen(box, this.#unsolvedMarginM);
    if (reference !== 'AGL') return this.#overGround(beside, aglM + ground.reliefM, reference);
    if (beside === box) return [aglM, aglM];
    // A vehicle that is off to one side may be over lower ground, and so higher above it.
    const [lowM, highM] = ground.within(beside);
    return [aglM - (highM - lowM), aglM];
  }

  /** Bounds, over a box, on the least height that was assessed. */
  floorWithin(box: Bounds, reference: HeightReference): HeightRange {
    return reference === 'AGL' ? [0, 0] : this.#overGround(box, -this.ground.reliefM, reference);
  }

  #overGround(box: Bounds, aglM: number, reference: HeightReference): HeightRange {
    const [groundLowM, groundHighM] = this.ground.within(box);
    const [datumLowM, datumHighM] = this.datumM(box, reference);
    return [groundLowM + aglM - datumHighM, groundHighM + aglM - datumLowM];
  }

  verticalAt(lonLat: LonLat): Vertical {
    return verticalAt(this.#antenna, lonLat);
  }

  /** The least straight-line distance from the antenna to a point, over a range of ellipsoidal heights. */
  distanceM(lonLat: LonLat, [lowM, highM]: HeightRange): number {
    const { closestEllipsoidM, distanceM } = this.verticalAt(lonLat);
    return Math.sqrt(distanceM ** 2 + (clamp(closestEllipsoidM, lowM, highM) - closestEllipsoidM) ** 2);
  }

  /** Whether some height above a point is in range. */
  isOverRange(lonLat: LonLat): boolean {
    return this.distanceM(lonLat, this.anyHeightM) <= this.rangeM;
  }

  /** Ellipsoidal heights that hold everything in range. */
  get anyHeightM(): HeightRange {
    return [this.antennaEllipsoidM - this.rangeM, this.antennaEllipsoidM + this.rangeM];
  }

  /** The ellipsoidal heights that a vehicle may have over a box: any, if the fence cannot place them. */
  ellipsoidHeightsM(box: Bounds, lowM: number, highM: number, reference: HeightReference): HeightRange {
    if (!this.compares(reference)) return this.anyHeightM;
    const [datumLowM, datumHighM] = this.datumM(box, reference);
    return [lowM + datumLowM, highM + datumHighM];
  }

  /**
   * Whether the ground is known within `radiusM` of a point. Terrain is read only as far as the range. Level
   * ground is the scenario's premise, and holds beyond it too.
   */
  knowsGroundNear(lonLat: LonLat, radiusM = 0): boolean {
    return !this.hasTerrain || this.distanceM(lonLat, this.anyHeightM) + radiusM <= this.rangeM - this.slackM;
  }

  /** `datumM` where the ground may be unknown: in a box that lies within `radiusM` of a point. */
  datumBeyondM(lonLat: LonLat, reference: HeightReference, box = boxAt(lonLat), radiusM = 0): HeightRange {
    // Such a geofence puts its ground at 0, so an altitude stands above it by itself less the true ground.
    if (!this.compares(reference)) return [-ANY_GROUND_M[1], -ANY_GROUND_M[0]];
    if (reference === 'AGL' && !this.knowsGroundNear(lonLat, radiusM)) return ANY_GROUND_M;
    return this.datumM(box, reference);
  }
}
