import type { LonLat } from '../../geo/ellipsoid.js';
import type { Geofence } from '../geofence.js';
import { BoxTree } from './box-tree.js';
import { boxAt, widen } from './boxes.js';
import { ClearanceSearch } from './clearance.js';
import { type IndexedZone, indexZones } from './indexed-zone.js';
import { Leg } from './leg.js';
import { PointTable } from './point-table.js';
import { envelopeOf, isValid } from './position.js';
import { entriesOf, inRouteOrder, unassessedOf } from './stretches.js';
import {
  type Clearance,
  type Entry,
  HEIGHT_REFERENCES,
  type HeightReference,
  type Position,
  type PositionCheck,
  type QueryOptions,
  type RouteCheck,
  STATUSES,
  statusOf,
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
  #tree: BoxTree<IndexedZone>;
  readonly #zoneOf = new WeakMap<Geofence, IndexedZone>();
  /** Made on first use, since only `containsMany` needs them. */
  readonly #tables: Partial<Record<HeightReference, PointTable>> = {};

  /**
   * The index copies what it needs, and keeps no hold on the geofences.
   * @param previous An earlier index, whose work is reused for the geofence objects that it was given too.
   */
  constructor(geofences: readonly Geofence[], previous?: FenceIndex) {
    const known = (previous ?? this).#zoneOf;
    const fresh = indexZones(geofences.filter((geofence) => !known.has(geofence))).values();
    const zones = geofences.map((geofence) => known.get(geofence) ?? (fresh.next().value as IndexedZone));
    for (const [i, geofence] of geofences.entries()) this.#zoneOf.set(geofence, zones[i]);
    this.#tree = new BoxTree(zones);
  }

  /** A new index, in which `geofences` are added or replace those with the same ids. This one is unchanged. */
  with(geofences: readonly Geofence[], removedIds: readonly string[] = []): FenceIndex {
    const gone = new Set([...removedIds, ...geofences.map(({ id }) => id)]);
    const next = new FenceIndex(geofences);
    next.#tree = new BoxTree([...this.#tree.items.filter(({ id }) => !gone.has(id)), ...next.#tree.items]);
    return next;
  }

  /**
   * @param points Longitude, latitude and height of each point in turn.
   * @returns For each point: 0 clear, 1 inside, 2 unassessed.
   */
  containsMany(points: Float64Array, options: QueryOptions & { timeMs?: number } = {}): Uint8Array {
    if (points.length % 3 !== 0) {
      throw new RangeError(`Expected longitude, latitude and height triples, got ${points.length} numbers.`);
    }
    const reference = referenceOf(options);
    const { timeMs } = options;
    const statuses = new Uint8Array(points.length / 3);
    if (timeMs !== undefined && !Number.isFinite(timeMs))
      return statuses.fill(STATUSES.indexOf('unassessed'));
    this.#tables[reference] ??= new PointTable(this.#tree.items, reference);
    this.#tables[reference].fill({ points, timeMs: timeMs ?? Number.NaN, statuses }, (point) => {
      const [lonDeg, latDeg, heightM] = points.slice(3 * point, 3 * point + 3);
      return STATUSES.indexOf(this.locate({ lonDeg, latDeg, heightM, timeMs }, options).status);
    });
    return statuses;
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
    for (const zone of this.#tree.over(boxAt(place))) {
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
      const flown = new Leg(leg, from, to, sidewaysM);
      for (const zone of this.#tree.over(flown.bounds)) {
        const found = entriesOf(zone, flown, reference);
        entries.push(...found);
        unassessed.push(...unassessedOf(zone, flown, reference, found));
      }
    }
    entries.sort(inRouteOrder);
    unassessed.sort(inRouteOrder);
    return { status: statusOf(entries, unassessed), entries, unassessed };
  }

  /** The entries of `checkRoute` alone, for less work. No entries does not mean clear. */
  findEntries(positions: readonly Position[], options: QueryOptions = {}): Entry[] {
    const reference = referenceOf(options);
    const entries: Entry[] = [];
    for (const leg of legsOf(positions)) {
      for (const zone of this.#tree.over(leg.bounds)) entries.push(...entriesOf(zone, leg, reference));
    }
    return entries.sort(inRouteOrder);
  }

  /**
   * The least distance from a position or a route to any prism: 0 inside one, and `undefined` when there is
   * none within `withinM`. Where a fence cannot place the heights, it is the distance over the ground.
   */
  nearest(
    positions: Position | readonly Position[],
    options: QueryOptions & { withinM?: number } = {},
  ): Clearance | undefined {
    const legs = legsOf([positions].flat());
    const search = new ClearanceSearch(referenceOf(options), options.withinM ?? Infinity);
    // Widening by steps finds a near fence, which rules out the far ones, before any of those is measured.
    const limitM = search.withinM;
    for (let radiusM = 1000; !search.best; radiusM *= 8) {
      search.withinM = radiusM < HALF_WAY_ROUND_M ? Math.min(limitM, radiusM) : limitM;
      const last = search.withinM === limitM;
      for (const leg of legs) {
        search.visit(this.#tree.over(widen(leg.bounds, search.withinM)), leg);
      }
      if (last || Number.isNaN(limitM)) break;
    }
    return search.best;
  }
}

function referenceOf({ reference = 'WGS84' }: QueryOptions): HeightReference {
  if (!HEIGHT_REFERENCES.includes(reference)) {
    throw new RangeError(`Expected a height reference (${HEIGHT_REFERENCES.join(', ')}), got ${reference}.`);
  }
  return reference;
}

/** A route of one position is a leg of no length. */
function pairsOf(positions: readonly Position[]): [Position, Position][] {
  if (positions.length === 1) return [[positions[0], positions[0]]];
  return positions.slice(1).map((to, leg) => [positions[leg], to]);
}

/** For answers that have no way to say that a position is invalid. */
function legsOf(positions: readonly Position[]): Leg[] {
  const invalid = positions.findIndex((position) => !isValid(position));
  if (invalid >= 0) {
    throw new RangeError(
      `Expected valid positions, got ${JSON.stringify(positions[invalid])} at ${invalid}.`,
    );
  }
  return pairsOf(positions).map(([from, to], leg) => new Leg(leg, from, to));
}
