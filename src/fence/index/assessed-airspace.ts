import { clamp, RAD_PER_DEG } from '../../base/units.js';
import type { Bounds } from '../../geo/bounds.js';
import { ecefFromGeodetic, type LonLat, type Vector } from '../../geo/ellipsoid.js';
import { dot } from '../../geo/frame.js';
import { geoidRangeM } from '../../geo/geoid.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import { restoreTerrain, type StoredTerrain } from '../../geo/stored-terrain.js';
import { type GroundRange, groundWithin, type Terrain } from '../../geo/terrain.js';
import type { Geofence, Validity } from '../geofence.js';
import { boxAt } from './boxes.js';
import { type Envelope, FARTHEST_TIME_MS } from './position.js';
import type { HeightReference, UnassessedCause } from './types.js';

export type HeightRange = [lowM: number, highM: number];

export interface Window {
  fromMs: number;
  toMs: number;
}

export function windowOf({ validFrom, validTo }: Validity = {}): Window {
  const fromMs = validFrom === undefined ? -FARTHEST_TIME_MS : Date.parse(validFrom);
  const toMs = validTo === undefined ? FARTHEST_TIME_MS : Date.parse(validTo);
  if (!(fromMs <= toMs)) throw new RangeError(`Expected a span of time, got ${validFrom} to ${validTo}.`);
  return { fromMs, toMs };
}

const areaDeg2 = (box: Bounds): number => (box.eastDeg - box.westDeg) * (box.northDeg - box.southDeg);

/** The place and time that one station's fence speaks for, and what is known of the ground there. */
export class AssessedAirspace {
  readonly station: LonLat;
  readonly antennaEllipsoidM: number;
  readonly groundKnown: boolean;
  readonly rangeM: number;
  /** Holds everything in range. */
  readonly bounds: Bounds;
  readonly period: Window;
  readonly #antenna: Vector;
  readonly #ceilingAglM: number;
  readonly #reliefM: number;
  readonly #stored: StoredTerrain | undefined;
  /** Megabytes, so it is kept only once a query has come near. */
  #terrain: Terrain | undefined;
  readonly #anyGround: GroundRange;

  constructor({ station, airspace, period }: Geofence) {
    const { lonDeg, latDeg, groundEllipsoidM } = station;
    this.station = [lonDeg, latDeg];
    this.antennaEllipsoidM = groundEllipsoidM + station.antennaHeightM;
    this.groundKnown = station.groundKnown;
    this.rangeM = airspace.rangeM;
    this.bounds = boundsWithinRange(lonDeg, latDeg, this.rangeM);
    this.period = windowOf(period);
    this.#antenna = ecefFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: this.antennaEllipsoidM });
    this.#ceilingAglM = airspace.ceilingAglM ?? Infinity;
    this.#reliefM = airspace.reliefM;
    this.#stored = airspace.terrain;
    const terrain = this.#stored && restoreTerrain(this.#stored);
    const level = { lowEllipsoidM: groundEllipsoidM, highEllipsoidM: groundEllipsoidM };
    this.#anyGround = (terrain && groundWithin(terrain, terrain)) ?? level;
  }

  get hasTerrain(): boolean {
    return this.#stored !== undefined;
  }

  /** Whether heights from this reference can be compared with the fence's. */
  compares(reference: HeightReference): boolean {
    return this.groundKnown || reference === 'AGL';
  }

  /** Bounds, over a box, on the ellipsoidal height of what heights are measured from. */
  datumM(box: Bounds, reference: HeightReference): HeightRange {
    if (reference === 'WGS84') return [0, 0];
    if (reference === 'AMSL') {
      const { lowM, highM } = geoidRangeM(box);
      return [lowM, highM];
    }
    const ground = this.#groundWithin(box);
    return [ground.lowEllipsoidM - this.#reliefM, ground.highEllipsoidM + this.#reliefM];
  }

  /** Whether the same is known of the ground all over a box. */
  isEvenWithin(box: Bounds): boolean {
    if (!this.#stored) return true;
    const all = this.#groundWithin(box);
    const { westDeg, southDeg, eastDeg, northDeg } = box;
    return [
      this.#groundWithin(boxAt([westDeg, southDeg])),
      this.#groundWithin(boxAt([eastDeg, northDeg])),
    ].every(
      (corner) => corner.lowEllipsoidM === all.lowEllipsoidM && corner.highEllipsoidM === all.highEllipsoidM,
    );
  }

  /** Bounds, over a box, on the greatest height that is known to have been assessed. */
  ceilingWithin(box: Bounds, reference: HeightReference): HeightRange {
    if (reference === 'AGL' || this.#ceilingAglM === Infinity) return [this.#ceilingAglM, this.#ceilingAglM];
    const ground = this.#groundWithin(box);
    const aboveM = this.#ceilingAglM + this.#reliefM;
    const [datumLowM, datumHighM] = this.datumM(box, reference);
    return [ground.lowEllipsoidM + aboveM - datumHighM, ground.highEllipsoidM + aboveM - datumLowM];
  }

  /** The least straight-line distance from the antenna to a place, over a range of ellipsoidal heights. */
  distanceM([lonDeg, latDeg]: LonLat, [lowM, highM]: HeightRange): number {
    const foot = ecefFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: 0 });
    const toAntenna: Vector = [
      this.#antenna[0] - foot[0],
      this.#antenna[1] - foot[1],
      this.#antenna[2] - foot[2],
    ];
    const level = Math.cos(latDeg * RAD_PER_DEG);
    const up: Vector = [
      level * Math.cos(lonDeg * RAD_PER_DEG),
      level * Math.sin(lonDeg * RAD_PER_DEG),
      Math.sin(latDeg * RAD_PER_DEG),
    ];
    const nearestM = dot(toAntenna, up);
    const sidewaysM2 = Math.max(0, dot(toAntenna, toAntenna) - nearestM ** 2);
    return Math.sqrt(sidewaysM2 + (clamp(nearestM, lowM, highM) - nearestM) ** 2);
  }

  /** The ellipsoidal heights that a vehicle may have over a box: any, if the fence cannot place them. */
  ellipsoidHeightsM(box: Bounds, lowM: number, highM: number, reference: HeightReference): HeightRange {
    if (!this.compares(reference)) return [-this.rangeM, this.rangeM];
    const [datumLowM, datumHighM] = this.datumM(box, reference);
    return [lowM + datumLowM, highM + datumHighM];
  }

  /** Why the fence says nothing about a position, if that is so. */
  unassessedCause(
    place: LonLat,
    envelope: Envelope,
    reference: HeightReference,
  ): UnassessedCause | undefined {
    const box = boxAt(place);
    let cause: UnassessedCause;
    if (!this.compares(reference)) cause = 'unknown-ground';
    else if (envelope.earliestMs < this.period.fromMs || envelope.latestMs > this.period.toMs) {
      cause = 'outside-period';
    } else if (envelope.highM > this.ceilingWithin(box, reference)[0]) cause = 'above-ceiling';
    else return undefined;
    const heightsM = this.ellipsoidHeightsM(box, envelope.lowM, envelope.highM, reference);
    return this.distanceM(place, heightsM) <= this.rangeM ? cause : undefined;
  }

  #groundWithin(box: Bounds): GroundRange {
    // Reading every cell of a large box costs more than halving the box, as callers do if they need better.
    if (!this.#stored || 16 * areaDeg2(box) > areaDeg2(this.#stored)) return this.#anyGround;
    this.#terrain ??= restoreTerrain(this.#stored);
    return groundWithin(this.#terrain, box) ?? this.#anyGround;
  }
}
