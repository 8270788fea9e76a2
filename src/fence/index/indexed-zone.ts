import type { Bounds } from '../../geo/bounds.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Geofence } from '../geofence.js';
import { AssessedAirspace } from './assessed-airspace.js';
import { boxAt, enclose } from './boxes.js';
import type { HeightRange } from './ground.js';
import { outlineHolds } from './outline.js';
import { type IndexedPrism, type PrismTable, tabulate } from './prism-table.js';
import type { HeightReference } from './types.js';

/** One geofence, copied into the form that queries read. */
export class IndexedZone {
  readonly id: string;
  readonly prisms: PrismTable;
  readonly warnings: string[];
  readonly airspace: AssessedAirspace;
  /** Holds the station and the prisms. */
  readonly fenceBounds: Bounds;
  /** Beyond this, the zone has nothing to say. */
  readonly bounds: Bounds;
  readonly #highestFloorsM: Partial<Record<HeightReference, number>> = {};

  constructor(geofence: Geofence, prisms: PrismTable) {
    this.id = geofence.id;
    this.prisms = prisms;
    this.warnings = [...geofence.warnings];
    this.airspace = new AssessedAirspace(geofence);
    this.fenceBounds = enclose([boxAt(this.airspace.station), ...this.prisms.copy()]);
    this.bounds = enclose([this.airspace.outerBounds, this.fenceBounds]);
  }

  /** Bounds, over a box, on what to add to a height before comparing it with `floorM` and `roofM`. */
  offsetM(box: Bounds, reference: HeightReference): HeightRange {
    return reference === 'AGL' ? this.airspace.datumM(box, reference) : [0, 0];
  }

  /** A vehicle at or above this height is nowhere in range below the ground. */
  highestFloorM(reference: HeightReference): number {
    this.#highestFloorsM[reference] ??= this.airspace.floorWithin(this.airspace.bounds, reference)[1];
    return this.#highestFloorsM[reference];
  }

  /** A quick test, which is false only if no leg in a box and between two heights can enter the fence. */
  mayMeet(box: Bounds, [lowM, highM]: HeightRange, reference: HeightReference): boolean {
    if (box.westDeg <= -180 || box.eastDeg >= 180) return true;
    // A leg that is straight across terrain may be at any height above it.
    if (reference === 'AGL' && this.airspace.hasTerrain)
      return this.prisms.mayMeet(box, -Infinity, Infinity, false);
    const offsetM = this.offsetM(box, reference);
    return this.prisms.mayMeet(box, lowM + offsetM[0], highM + offsetM[1], reference === 'AMSL');
  }

  /** The prisms above or below a point, at any time. */
  prismsOver([lonDeg, latDeg]: LonLat): IndexedPrism[] {
    return this.prisms
      .list()
      .filter((prism) =>
        outlineHolds(prism, unwrapLonDeg(lonDeg, (prism.westDeg + prism.eastDeg) / 2), latDeg),
      );
  }
}

export const indexZones = (geofences: readonly Geofence[]): IndexedZone[] =>
  tabulate(geofences.map(({ prisms }) => prisms)).map((table, i) => new IndexedZone(geofences[i], table));
