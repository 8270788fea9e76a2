import Flatbush from 'flatbush';
import type { Bounds } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Geofence } from '../geofence.js';
import { boxAt, cutAt180, widen } from './boxes.js';
import { ClearanceSearch } from './clearance.js';
import { IndexedZone } from './indexed-zone.js';
import { Leg } from './leg.js';
import { envelopeOf, isValid } from './position.js';
import { checkLeg } from './stretches.js';
import {
  type Clearance,
  HEIGHT_REFERENCES,
  type HeightReference,
  type Position,
  type PositionCheck,
  type QueryOptions,
  type RouteCheck,
  STATUSES,
  type Status,
} from './types.js';

const HALF_WAY_ROUND_M = 2.1e7;

/**
 * Answers where positions and routes stand among geofences. A boundary is inside; inside wins over
 * unassessed; and whatever is not a valid position is unassessed, never clear.
 *
 * @example
 * const index = new FenceIndex([geofence]);
 * index.locate({ lonDeg: -75.48, latDeg: 37.92, heightM: 60 }, { reference: 'AMSL' }).status;
 */
export class FenceIndex {
  readonly #zones: IndexedZone[];
  readonly #zoneOf = new WeakMap<Geofence, IndexedZone>();
  /** Over each zone's bounds, which are two boxes where they reach 180°. */
  readonly #tree: Flatbush | undefined;
  readonly #zoneOfBox: IndexedZone[];

  /** @param previous An earlier index, whose work is reused for the geofence objects that it shares with this one. */
  constructor(geofences: readonly Geofence[], previous?: FenceIndex) {
    const known = (previous ?? this).#zoneOf;
    this.#zones = geofences.map((geofence) => {
      const zone = known.get(geofence) ?? new IndexedZone(geofence);
      this.#zoneOf.set(geofence, zone);
      return zone;
    });
    const boxes = this.#zones.flatMap((zone) => cutAt180(zone.bounds).map((box) => ({ zone, box })));
    this.#zoneOfBox = boxes.map(({ zone }) => zone);
    if (boxes.length === 0) return;
    this.#tree = new Flatbush(boxes.length);
    for (const { box } of boxes) this.#tree.add(box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
    this.#tree.finish();
  }

  /**
   * @param points Longitude, latitude and height of each point in turn.
   * @returns For each point: 0 clear, 1 inside, 2 unassessed.
   */
  containsMany(points: Float64Array, options: QueryOptions & { timeMs?: number } = {}): Uint8Array {
    if (points.length % 3 !== 0) {
      throw new RangeError(`Expected longitude, latitude and height triples, got ${points.length} numbers.`);
    }
    return new Uint8Array(points.length / 3).map((_, i) => {
      const position = {
        lonDeg: points[3 * i],
        latDeg: points[3 * i + 1],
        heightM: points[3 * i + 2],
        timeMs: options.timeMs,
      };
      return STATUSES.indexOf(this.locate(position, options).status);
    });
  }

  /** Which zones hold one position, and which of the others in range say nothing about it. */
  locate(position: Position, options: QueryOptions = {}): PositionCheck {
    const reference = referenceOf(options);
    if (!isValid(position))
      return { status: 'unassessed', inside: [], unassessed: [{ cause: 'invalid-position' }] };
    const place: LonLat = [position.lonDeg, position.latDeg];
    const envelope = envelopeOf(position);
    const inside: string[] = [];
    const unassessed: PositionCheck['unassessed'] = [];
    for (const zone of this.#zonesOver(boxAt(place))) {
      if (zone.airspace.compares(reference) && zone.holds(place, envelope, reference)) {
        inside.push(zone.id);
        continue;
      }
      const cause = zone.airspace.unassessedCause(place, envelope, reference);
      if (cause) unassessed.push({ zoneId: zone.id, cause });
    }
    return { status: statusOf(inside, unassessed), inside, unassessed };
  }

  /**
   * Tests whole legs, not samples of them. A leg takes the short way round the Earth, and counts as flown
   * both straight in longitude and latitude and as a geodesic. With `sidewaysM`, whatever lies that
   * close to it over the ground counts too.
   */
  checkRoute(
    positions: readonly Position[],
    options: QueryOptions & { sidewaysM?: number } = {},
  ): RouteCheck {
    const { sidewaysM = 0 } = options;
    if (!(sidewaysM >= 0 && sidewaysM < Infinity))
      throw new RangeError(`Expected sidewaysM of 0 or more, got ${sidewaysM}.`);
    const reference = referenceOf(options);
    const entries: RouteCheck['entries'] = [];
    const unassessed: RouteCheck['unassessed'] = [];
    for (const [leg, [from, to]] of pairsOf(positions).entries()) {
      if (!isValid(from) || !isValid(to)) {
        unassessed.push({
          cause: 'invalid-position',
          leg,
          fromShare: 0,
          toShare: 1,
          from,
          to,
          lengthM: Number.NaN,
        });
        continue;
      }
      const flown = new Leg(from, to, sidewaysM);
      for (const zone of this.#zonesOver(flown.bounds)) {
        const found = checkLeg(zone, flown, leg, reference);
        entries.push(...found.entries);
        unassessed.push(...found.unassessed);
      }
    }
    for (const stretches of [entries, unassessed])
      stretches.sort((a, b) => a.leg - b.leg || a.fromShare - b.fromShare);
    return { status: statusOf(entries, unassessed), entries, unassessed };
  }

  /**
   * The least distance from a position or a route to any prism: 0 inside one, and `undefined` when there is
   * none within `withinM`. Where a fence cannot place the heights, it is the distance over the ground.
   */
  nearest(
    positions: Position | readonly Position[],
    options: QueryOptions & { withinM?: number } = {},
  ): Clearance | undefined {
    const route = [positions].flat();
    const invalid = route.findIndex((position) => !isValid(position));
    if (invalid >= 0)
      throw new RangeError(`Expected valid positions, got ${JSON.stringify(route[invalid])} at ${invalid}.`);
    const search = new ClearanceSearch(referenceOf(options), options.withinM ?? Infinity);
    const legs = pairsOf(route).map(([from, to]) => new Leg(from, to));
    // Widening by steps finds a near fence, which rules out the far ones, before any of those is measured.
    const limitM = search.withinM;
    for (let radiusM = 1000; !search.best; radiusM *= 8) {
      search.withinM = radiusM < HALF_WAY_ROUND_M ? Math.min(limitM, radiusM) : limitM;
      const last = search.withinM === limitM;
      for (const [number, leg] of legs.entries()) {
        search.visit(this.#zonesOver(widen(leg.bounds, search.withinM)), leg, number);
      }
      if (last || Number.isNaN(limitM)) break;
    }
    return search.best;
  }

  #zonesOver(bounds: Bounds): IndexedZone[] {
    const boxes = cutAt180(bounds).flatMap(
      (box) => this.#tree?.search(box.westDeg, box.southDeg, box.eastDeg, box.northDeg) ?? [],
    );
    return boxes
      .sort((a, b) => a - b)
      .map((box) => this.#zoneOfBox[box])
      .filter((zone, i, zones) => zone !== zones[i - 1]);
  }
}

function referenceOf({ reference = 'WGS84' }: QueryOptions): HeightReference {
  if (!HEIGHT_REFERENCES.includes(reference)) {
    throw new RangeError(`Expected a height reference (${HEIGHT_REFERENCES.join(', ')}), got ${reference}.`);
  }
  return reference;
}

function statusOf(inside: unknown[], unassessed: unknown[]): Status {
  if (inside.length > 0) return 'inside';
  return unassessed.length > 0 ? 'unassessed' : 'clear';
}

/** A route of one position is a leg of no length. */
function pairsOf(positions: readonly Position[]): [Position, Position][] {
  if (positions.length === 1) return [[positions[0], positions[0]]];
  return positions.slice(1).map((to, leg) => [positions[leg], to]);
}
