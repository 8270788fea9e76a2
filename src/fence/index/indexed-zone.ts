import type { Bounds } from '../../geo/bounds.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Geofence, Prism } from '../geofence.js';
import { AssessedAirspace } from './assessed-airspace.js';
import { type Window, windowOf } from './assessed-time.js';
import { boxAt, enclose, overlap } from './boxes.js';
import type { HeightRange } from './ground.js';
import { outlineBounds, outlineHolds, type PackedPolygon, packOutlines } from './outline.js';
import { type Envelope, FARTHEST_HEIGHT_M } from './position.js';
import type { HeightReference } from './types.js';

export interface IndexedPrism extends Bounds, Window {
  outline: PackedPolygon;
  lowerEllipsoidM: number;
  upperEllipsoidM: number;
  lowerAmslM: number;
  upperAmslM: number;
}

/** Below any height, and finite, so that a height can be subtracted from it. */
const BOTTOMLESS_M = -2 * FARTHEST_HEIGHT_M;

function indexPrism(prism: Prism, outline: PackedPolygon): IndexedPrism {
  const { westDeg, southDeg, eastDeg, northDeg } = outlineBounds(outline);
  const { fromMs, toMs } = windowOf(prism);
  const { lowerEllipsoidM, upperEllipsoidM, lowerAmslM, upperAmslM } = prism;
  // A NaN would fail every comparison, and so make the prism vanish.
  if (
    !(
      westDeg <= eastDeg &&
      southDeg <= northDeg &&
      lowerEllipsoidM <= upperEllipsoidM &&
      lowerAmslM <= upperAmslM
    )
  ) {
    throw new RangeError(`Expected rings and heights in order in the prism of layer ${prism.layer}.`);
  }
  return {
    outline,
    westDeg,
    southDeg,
    eastDeg,
    northDeg,
    fromMs,
    toMs,
    lowerEllipsoidM: prism.fromSurface ? BOTTOMLESS_M : lowerEllipsoidM,
    upperEllipsoidM,
    lowerAmslM: prism.fromSurface ? BOTTOMLESS_M : lowerAmslM,
    upperAmslM,
  };
}

export const floorM = (prism: IndexedPrism, reference: HeightReference): number =>
  reference === 'AMSL' ? prism.lowerAmslM : prism.lowerEllipsoidM;

export const roofM = (prism: IndexedPrism, reference: HeightReference): number =>
  reference === 'AMSL' ? prism.upperAmslM : prism.upperEllipsoidM;

/** Comparisons with NaN fail, so without a time every prism is in force. */
export const isInForce = (prism: Window, { earliestMs, latestMs }: Envelope): boolean =>
  !(latestMs < prism.fromMs || earliestMs > prism.toMs);

/** One geofence, copied into the form that queries read. */
export class IndexedZone {
  readonly id: string;
  readonly warnings: string[];
  readonly airspace: AssessedAirspace;
  readonly prisms: IndexedPrism[];
  /** Holds the station and the prisms. */
  readonly fenceBounds: Bounds;
  /** Beyond this, the zone has nothing to say. */
  readonly bounds: Bounds;

  constructor(geofence: Geofence, outlines: PackedPolygon[]) {
    this.id = geofence.id;
    this.warnings = [...geofence.warnings];
    this.airspace = new AssessedAirspace(geofence);
    this.prisms = geofence.prisms.map((prism, i) => indexPrism(prism, outlines[i]));
    this.fenceBounds = enclose([boxAt(this.airspace.station), ...this.prisms]);
    this.bounds = enclose([this.airspace.outerBounds, this.fenceBounds]);
  }

  /** Bounds, over a box, on what to add to a height before comparing it with `floorM` and `roofM`. */
  offsetM(box: Bounds, reference: HeightReference): HeightRange {
    return reference === 'AGL' ? this.airspace.datumM(box, reference) : [0, 0];
  }

  /** A vehicle at or above this height is nowhere in range below the ground. */
  highestFloorM(reference: HeightReference): number {
    return this.airspace.floorWithin(this.airspace.bounds, reference)[1];
  }

  /** Whether the zone has anything to say about any height above a point. */
  bearsOn(lonLat: LonLat): boolean {
    const { airspace } = this;
    const vertical = airspace.verticalAt(lonLat);
    // From the far side of the Earth, the line comes near the antenna only deep underground.
    if (vertical.closestEllipsoidM < -FARTHEST_HEIGHT_M / 2) return false;
    return (
      vertical.distanceM <= airspace.rangeM ||
      overlap(this.fenceBounds, boxAt(lonLat)) ||
      airspace.beyond.heightsOn(vertical, airspace.slackM).length > 0
    );
  }

  /** The prisms above or below a point, at any time. */
  prismsOver([lonDeg, latDeg]: LonLat): IndexedPrism[] {
    return this.prisms.filter((prism) =>
      outlineHolds(prism.outline, unwrapLonDeg(lonDeg, (prism.westDeg + prism.eastDeg) / 2), latDeg),
    );
  }

  /** Whether any of the envelope's heights, at any of its times, is in a prism. */
  holds(place: LonLat, envelope: Envelope, reference: HeightReference): boolean {
    const [lonDeg, latDeg] = place;
    const [lowOffsetM, highOffsetM] = this.offsetM(boxAt(place), reference);
    return this.prisms.some(
      (prism) =>
        latDeg >= prism.southDeg &&
        latDeg <= prism.northDeg &&
        envelope.highM + highOffsetM >= floorM(prism, reference) &&
        envelope.lowM + lowOffsetM <= roofM(prism, reference) &&
        isInForce(prism, envelope) &&
        outlineHolds(prism.outline, unwrapLonDeg(lonDeg, (prism.westDeg + prism.eastDeg) / 2), latDeg),
    );
  }
}

export function indexZones(geofences: readonly Geofence[]): IndexedZone[] {
  const outlines = packOutlines(geofences.flatMap(({ prisms }) => prisms.map(({ rings }) => rings)));
  let end = 0;
  return geofences.map((geofence) => {
    end += geofence.prisms.length;
    return new IndexedZone(geofence, outlines.slice(end - geofence.prisms.length, end));
  });
}
