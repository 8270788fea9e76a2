import type { Bounds } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Geofence } from '../geofence.js';
import { HIGHEST_FLIGHT_M } from './assessed-airspace.js';
import { BoxTree } from './box-tree.js';
import { boxAt, overlap, widen } from './boxes.js';
import { ClearanceSearch } from './clearance.js';
import { bandsAbove, changesAfter } from './column.js';
import { coursesOf } from './courses.js';
import { type IndexedZone, indexZones } from './indexed-zone.js';
import { Leg } from './leg.js';
import { causeAt } from './point-causes.js';
import { envelopeOf, isValid } from './position.js';
import { spansInRange } from './route-causes.js';
import { entriesOf, inRouteOrder, unassessedOf, wholeLeg } from './stretches.js';
import {
  type Clearance,
  type Column,
  type ColumnBand,
  type Entry,
  HEIGHT_REFERENCES,
  type HeightReference,
  type Position,
  type PositionCheck,
  type QueryOptions,
  type RouteCheck,
  type RouteOptions,
  STATUSES,
  statusOf,
  type ZoneWarnings,
} from './types.js';

const HALF_WAY_ROUND_M = 2.1e7;

/**
 * Answers where positions and routes stand among geofences. A boundary is inside; inside wins over
 * unassessed; and whatever is not a valid position is unassessed, never clear. So is everything, in an index
 * that has never held a geofence.
 *
 * @example
 * const index = new FenceIndex([geofence]);
 * index.locate({ lonDeg: -75.48, latDeg: 37.92, heightM: 60 }, { reference: 'AMSL' }).status;
 */
export class FenceIndex {
  #tree: BoxTree<IndexedZone>;
  readonly #zoneOf = new WeakMap<Geofence, IndexedZone>();
  #hasHeldAny: boolean;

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
    this.#hasHeldAny = zones.length > 0;
  }

  /** A new index, in which `geofences` are added or replace those with the same ids. This one is unchanged. */
  with(geofences: readonly Geofence[], removedIds: readonly string[] = []): FenceIndex {
    const gone = new Set([...removedIds, ...geofences.map(({ id }) => id)]);
    const next = new FenceIndex(geofences);
    next.#tree = new BoxTree([...this.#tree.items.filter(({ id }) => !gone.has(id)), ...next.#tree.items]);
    next.#hasHeldAny = this.#hasHeldAny || gone.size > 0;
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
    const { timeMs } = options;
    return Uint8Array.from({ length: points.length / 3 }, (_, point) => {
      const [lonDeg, latDeg, heightM] = points.subarray(3 * point, 3 * point + 3);
      return STATUSES.indexOf(this.locate({ lonDeg, latDeg, heightM, timeMs }, options).status);
    });
  }

  /** Which zones hold one position, and which of the others in range say nothing about it. */
  locate(position: Position, options: QueryOptions = {}): PositionCheck {
    const reference = referenceOf(options);
    if (!isValid(position))
      return { status: 'unassessed', inside: [], unassessed: [{ cause: 'invalid-position' }] };
    if (!this.#hasHeldAny) return { status: 'unassessed', inside: [], unassessed: [{ cause: 'no-zones' }] };
    const zones = this.#over(boxAt([position.lonDeg, position.latDeg]), position.heightM);
    return judge(zones, position, reference, options.nowMs);
  }

  /**
   * Tests whole legs, not samples of them. A leg takes the short way round the Earth, and counts as flown
   * both straight in longitude and latitude and as a geodesic. Between heights above the ground, it counts as
   * flown both along the terrain and straight across it.
   */
  checkRoute(positions: readonly Position[], options: RouteOptions = {}): RouteCheck {
    const [reference, sidewaysM] = [referenceOf(options), sidewaysOf(options)];
    const entries: RouteCheck['entries'] = [];
    const unassessed: RouteCheck['unassessed'] = [];
    for (const [number, [from, to]] of pairsOf(positions).entries()) {
      if (!isValid(from) || !isValid(to)) {
        unassessed.push({
          cause: 'invalid-position',
          leg: number,
          fromShare: 0,
          toShare: 1,
          from,
          to,
          lengthM: Number.NaN,
        });
        continue;
      }
      const leg = new Leg(number, from, to, sidewaysM);
      if (!this.#hasHeldAny) unassessed.push({ cause: 'no-zones', ...wholeLeg(leg) });
      for (const zone of this.#over(leg.bounds, Math.max(from.heightM, to.heightM))) {
        const courses = coursesOf(zone, leg, reference, options.followsGround);
        const found = entriesOf(zone, courses);
        entries.push(...found);
        unassessed.push(...unassessedOf(zone, courses, found, options.nowMs));
      }
    }
    entries.sort(inRouteOrder);
    unassessed.sort(inRouteOrder);
    return { status: statusOf(entries, unassessed), entries, unassessed };
  }

  /** The entries of `checkRoute` alone, for less work. No entries does not mean clear. */
  findEntries(positions: readonly Position[], options: RouteOptions = {}): Entry[] {
    const reference = referenceOf(options);
    const entries: Entry[] = [];
    for (const leg of legsOf(positions, sidewaysOf(options))) {
      for (const zone of this.#tree.over(leg.bounds)) {
        if (overlap(zone.fenceBounds, leg.bounds))
          entries.push(...entriesOf(zone, coursesOf(zone, leg, reference, options.followsGround)));
      }
    }
    return entries.sort(inRouteOrder);
  }

  /** The ids of the zones that can bear on a verdict within a box, up to 20 km high. Some are far outside it. */
  zonesNear(box: Bounds): string[] {
    return this.#tree.over(box).map(({ id }) => id);
  }

  /** The warnings of each zone whose range a position or a route is in, at any height. Invalid positions have none. */
  warningsNear(positions: Position | readonly Position[], options: RouteOptions = {}): ZoneWarnings[] {
    const near = new Set<IndexedZone>();
    for (const [from, to] of pairsOf([positions].flat())) {
      if (!isValid(from) || !isValid(to)) continue;
      const { bounds, ways } = new Leg(0, from, to, sidewaysOf(options));
      for (const zone of this.#tree.over(bounds)) {
        if (zone.warnings.length === 0 || near.has(zone)) continue;
        if (ways.some((way) => spansInRange(zone.airspace, way).length > 0)) near.add(zone);
      }
    }
    return [...near].map(({ id, warnings }) => ({ zoneId: id, warnings: [...warnings] }));
  }

  /**
   * How high one may fly above a point: what `locate` says of every height above the ground there.
   *
   * @example
   * index.column({ lonDeg: -75.4621, latDeg: 37.9405 }).clearUpToAglM;
   */
  column(
    { lonDeg, latDeg, timeMs }: Pick<Position, 'lonDeg' | 'latDeg' | 'timeMs'>,
    { nowMs = Date.now() }: Pick<QueryOptions, 'nowMs'> = {},
  ): Column {
    const foot = { lonDeg, latDeg, heightM: 0, timeMs };
    if (!isValid(foot) || Number.isNaN(new Date(timeMs ?? nowMs).getTime()))
      throw new RangeError(
        `Expected a valid point and time, got ${JSON.stringify({ lonDeg, latDeg, timeMs })}.`,
      );
    const lonLat: LonLat = [lonDeg, latDeg];
    const zones = this.#tree.items.filter((zone) => zone.bearsOn(lonLat));
    const bandsAt = (atMs: number): ColumnBand[] =>
      bandsAbove(zones, lonLat, (heightM) => {
        const position = { lonDeg, latDeg, heightM, timeMs: timeMs === undefined ? undefined : atMs };
        return this.#hasHeldAny ? judge(zones, position, 'AGL', atMs) : this.locate(position);
      });
    const startMs = timeMs ?? nowMs;
    const bands = bandsAt(startMs);
    const changeMs = [...new Set(zones.flatMap((zone) => changesAfter(zone, lonLat, startMs)))]
      .sort((a, b) => a - b)
      .find((atMs) => JSON.stringify(bandsAt(atMs)) !== JSON.stringify(bands));
    return {
      lonDeg,
      latDeg,
      time: timeMs === undefined ? null : new Date(timeMs).toISOString(),
      bands,
      clearUpToAglM: bands[0].status === 'clear' ? bands[0].toAglM : 0,
      nextChange: changeMs === undefined ? null : new Date(changeMs).toISOString(),
      warnings: this.warningsNear(foot),
    };
  }

  /** The zones that may have something to say about a box, for a vehicle that is known to reach some height. */
  #over(box: Bounds, heightM: number): IndexedZone[] {
    return heightM > HIGHEST_FLIGHT_M ? this.#tree.items : this.#tree.over(box);
  }

  /**
   * The least distance from a position or a route to any prism: 0 inside one, and `undefined` when there is
   * none within `withinM`. Where a fence cannot place the heights, it is the distance over the ground.
   */
  nearest(
    positions: Position | readonly Position[],
    options: Omit<RouteOptions, 'sidewaysM'> & { withinM?: number } = {},
  ): Clearance | undefined {
    const legs = legsOf([positions].flat());
    const search = new ClearanceSearch(
      referenceOf(options),
      options.withinM ?? Infinity,
      options.followsGround,
    );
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

function judge(
  zones: IndexedZone[],
  position: Position,
  reference: HeightReference,
  nowMs?: number,
): PositionCheck {
  const lonLat: LonLat = [position.lonDeg, position.latDeg];
  const envelope = envelopeOf(position);
  const inside: string[] = [];
  const unassessed: PositionCheck['unassessed'] = [];
  for (const zone of zones) {
    if (zone.airspace.compares(reference) && zone.holds(lonLat, envelope, reference)) {
      inside.push(zone.id);
      continue;
    }
    const cause = causeAt(zone, lonLat, envelope, reference, nowMs);
    if (cause) unassessed.push({ zoneId: zone.id, cause });
  }
  return { status: statusOf(inside, unassessed), inside, unassessed };
}

function sidewaysOf({ sidewaysM = 0 }: RouteOptions): number {
  if (sidewaysM >= 0 && sidewaysM < Infinity) return sidewaysM;
  throw new RangeError(`Expected sidewaysM of 0 or more, got ${sidewaysM}.`);
}

function referenceOf({ reference = 'WGS84', nowMs }: QueryOptions): HeightReference {
  if (nowMs !== undefined && !Number.isFinite(nowMs))
    throw new RangeError(`Expected nowMs in Unix time, got ${nowMs}.`);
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
function legsOf(positions: readonly Position[], sidewaysM = 0): Leg[] {
  const invalid = positions.findIndex((position) => !isValid(position));
  if (invalid >= 0) {
    throw new RangeError(
      `Expected valid positions, got ${JSON.stringify(positions[invalid])} at ${invalid}.`,
    );
  }
  return pairsOf(positions).map(([from, to], leg) => new Leg(leg, from, to, sidewaysM));
}
