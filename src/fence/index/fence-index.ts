import type { Bounds } from '../../geo/bounds.js';
import type { Geofence } from '../geofence.js';
import { HIGHEST_FLIGHT_M } from './assessed-airspace.js';
import { BoxTree } from './box-tree.js';
import { boxAt, overlap, widen } from './boxes.js';
import { ClearanceSearch } from './clearance.js';
import { columnOver } from './column.js';
import { coursesOf } from './courses.js';
import { type IndexedZone, indexZones } from './indexed-zone.js';
import { boundsOfLeg, heightsOfLeg, RouteLeg } from './leg.js';
import { PointEngine } from './point-engine.js';
import { isValid, moveQuery, newPointQuery, queryOf } from './position.js';
import { spansOverRange } from './route-causes.js';
import { entriesOf, inRouteOrder, unassessedOf, wholeLeg } from './stretches.js';
import {
  type Clearance,
  type Column,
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
import { ZoneGrid } from './zone-grid.js';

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
  #zones: IndexedZone[];
  readonly #zoneOf = new WeakMap<Geofence, IndexedZone>();
  #hasHeldAny: boolean;
  // Each of these is made by the first query that needs it.
  #boxTree: BoxTree<IndexedZone> | undefined;
  #fenceBoxTree: BoxTree<{ bounds: Bounds; zone: IndexedZone }> | undefined;
  #zoneGrid: ZoneGrid | undefined;
  #byId: Map<string, IndexedZone> | undefined;
  readonly #engines: (PointEngine | undefined)[] = HEIGHT_REFERENCES.map(() => undefined);
  /** Reused by every position. */
  readonly #query = newPointQuery();

  /**
   * The index copies what it needs, and keeps no hold on the geofences.
   * @param previous An earlier index, whose work is reused for the geofence objects that it was given too.
   */
  constructor(geofences: readonly Geofence[], previous?: FenceIndex) {
    const known = (previous ?? this).#zoneOf;
    const fresh = indexZones(geofences.filter((geofence) => !known.has(geofence))).values();
    this.#zones = geofences.map((geofence) => known.get(geofence) ?? (fresh.next().value as IndexedZone));
    for (const [i, geofence] of geofences.entries()) this.#zoneOf.set(geofence, this.#zones[i]);
    this.#hasHeldAny = geofences.length > 0;
  }

  /** A new index, in which `geofences` are added or replace those with the same ids. This one is unchanged. */
  with(geofences: readonly Geofence[], removedIds: readonly string[] = []): FenceIndex {
    const gone = new Set([...removedIds, ...geofences.map(({ id }) => id)]);
    const next = new FenceIndex(geofences);
    next.#zones = [...this.#zones.filter(({ id }) => !gone.has(id)), ...next.#zones];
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
    const { timeMs, nowMs } = options;
    const engine = this.#engineFor(referenceOf(options));
    const statuses = new Uint8Array(points.length / 3).fill(STATUSES.indexOf('unassessed'));
    // The points share one time, which is checked once.
    const anywhere = { lonDeg: 0, latDeg: 0, heightM: 0, timeMs };
    if (!this.#hasHeldAny || !isValid(anywhere)) return statuses;
    const query = queryOf(anywhere, this.#query);
    for (let point = 0; point < statuses.length; point++) {
      if (moveQuery(query, points[3 * point], points[3 * point + 1], points[3 * point + 2]))
        statuses[point] = engine.judge(query, nowMs);
    }
    return statuses;
  }

  /** Which zones hold one position, and which of the others in range say nothing about it. */
  locate(position: Position, options: QueryOptions = {}): PositionCheck {
    const reference = referenceOf(options);
    if (!isValid(position))
      return { status: 'unassessed', inside: [], unassessed: [{ cause: 'invalid-position' }] };
    if (!this.#hasHeldAny) return { status: 'unassessed', inside: [], unassessed: [{ cause: 'no-zones' }] };
    const check: PositionCheck = { status: 'clear', inside: [], unassessed: [] };
    check.status =
      STATUSES[this.#engineFor(reference).judge(queryOf(position, this.#query), options.nowMs, check)];
    return check;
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
      const leg = new RouteLeg(number, from, to, sidewaysM);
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

  /**
   * The entries of `checkRoute` alone, for less work. No entries does not mean clear.
   * @param options.exceptZoneIds Zones to pass over, such as those that a vehicle is known to be in.
   */
  findEntries(
    positions: readonly Position[],
    options: RouteOptions & { exceptZoneIds?: readonly string[] } = {},
  ): Entry[] {
    const reference = referenceOf(options);
    const entries: Entry[] = [];
    const sidewaysM = sidewaysOf(options);
    requireValid(positions);
    for (let number = 0; number < Math.max(positions.length - 1, Math.sign(positions.length)); number++) {
      const [from, to = from] = [positions[number], positions[number + 1]];
      // Most of a fleet's legs come near no prism, and are ruled out before a `RouteLeg` is made.
      const box = boundsOfLeg(from, to, sidewaysM);
      const heightsM = heightsOfLeg(from, to);
      let leg: RouteLeg | undefined;
      for (const { zone } of this.#fenceTree.over(box)) {
        if (options.exceptZoneIds?.includes(zone.id) || !zone.mayMeet(box, heightsM, reference)) continue;
        leg ??= new RouteLeg(number, from, to, sidewaysM);
        entries.push(...entriesOf(zone, coursesOf(zone, leg, reference, options.followsGround)));
      }
    }
    return entries.sort(inRouteOrder);
  }

  /** The ids of the zones that can bear on a verdict within a box, up to 20 km high. Some are far outside it. */
  zonesNear(box: Bounds): string[] {
    return this.#tree.over(box).map(({ id }) => id);
  }

  /** The ids of the other zones that can bear on a verdict somewhere that one zone can. */
  neighboursOf(zoneId: string): string[] {
    this.#byId ??= new Map(this.#zones.map((zone) => [zone.id, zone]));
    const zone = this.#byId.get(zoneId);
    return zone ? this.zonesNear(zone.bounds).filter((id) => id !== zoneId) : [];
  }

  /** The warnings of each zone whose range a position or a route is in, at any height. Invalid positions have none. */
  warningsNear(positions: Position | readonly Position[], options: RouteOptions = {}): ZoneWarnings[] {
    const near = new Set<IndexedZone>();
    for (const [from, to] of pairsOf([positions].flat())) {
      if (!isValid(from) || !isValid(to)) continue;
      const { bounds, ways } = new RouteLeg(0, from, to, sidewaysOf(options));
      for (const zone of this.#tree.over(bounds)) {
        if (zone.warnings.length === 0 || near.has(zone)) continue;
        if (ways.some((way) => spansOverRange(zone.airspace, way).length > 0)) near.add(zone);
      }
    }
    return warningsOf(near);
  }

  /** `warningsNear` for positions that no legs join, such as a fleet's. */
  warningsAt(positions: readonly Position[]): ZoneWarnings[] {
    const near = new Set<number>();
    const [grid, engine] = [this.#grid, this.#engineFor('WGS84')];
    for (const position of positions.filter(isValid)) {
      const query = queryOf(position, this.#query);
      for (let i = 0, count = grid.find(query); i < count; i++)
        if (engine.isOverRange(grid.found[i], query)) near.add(grid.found[i]);
    }
    return warningsOf(
      Array.from(near, (zone) => this.#zones[zone]).filter(({ warnings }) => warnings.length > 0),
    );
  }

  /** Bounds on the height of the ground in a box, by the zones whose range reaches it. Undefined if none knows. */
  groundWithin(box: Bounds, reference: HeightReference): [lowM: number, highM: number] | undefined {
    if (reference === 'AGL') return [0, 0];
    const heightsM = this.#tree.over(box).flatMap(({ airspace }) => {
      if (!airspace.groundKnown || !overlap(airspace.bounds, box)) return [];
      const [[lowM, highM], datumM] = [airspace.datumM(box, 'AGL'), airspace.datumM(box, reference)];
      return [lowM - datumM[1], highM - datumM[0]];
    });
    return heightsM.length > 0 ? [Math.min(...heightsM), Math.max(...heightsM)] : undefined;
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
    const zones = this.#tree.over(boxAt([lonDeg, latDeg]));
    const column = columnOver(foot, zones, nowMs, (position, atMs) =>
      this.locate(position, { reference: 'AGL', nowMs: atMs }),
    );
    return { ...column, warnings: this.warningsAt([foot]) };
  }

  /**
   * The least distance from a position or a route to any prism: 0 inside one, and `undefined` when there is
   * none within `withinM`. Where a fence cannot place the heights, it is the distance over the ground.
   */
  nearest(
    positions: Position | readonly Position[],
    options: Omit<RouteOptions, 'sidewaysM'> & { withinM?: number } = {},
  ): Clearance | undefined {
    const route = [positions].flat();
    requireValid(route);
    const legs = pairsOf(route).map(([from, to], number) => new RouteLeg(number, from, to));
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

  get #tree(): BoxTree<IndexedZone> {
    this.#boxTree ??= new BoxTree(this.#zones);
    return this.#boxTree;
  }

  /** A fence's box is far smaller than that of all the air for which its zone speaks. */
  get #fenceTree(): BoxTree<{ bounds: Bounds; zone: IndexedZone }> {
    this.#fenceBoxTree ??= new BoxTree(this.#zones.map((zone) => ({ bounds: zone.fenceBounds, zone })));
    return this.#fenceBoxTree;
  }

  get #grid(): ZoneGrid {
    this.#zoneGrid ??= new ZoneGrid(this.#zones.map(({ bounds }) => bounds));
    return this.#zoneGrid;
  }

  #engineFor(reference: HeightReference): PointEngine {
    const which = reference === 'WGS84' ? 0 : reference === 'AMSL' ? 1 : 2;
    this.#engines[which] ??= new PointEngine(this.#zones, this.#grid, reference);
    return this.#engines[which];
  }

  /** The zones that may have something to say about a box, for a vehicle that is known to reach some height. */
  #over(box: Bounds, heightM: number): IndexedZone[] {
    return heightM > HIGHEST_FLIGHT_M ? this.#zones : this.#tree.over(box);
  }
}

const warningsOf = (zones: Iterable<IndexedZone>): ZoneWarnings[] =>
  [...zones].map(({ id, warnings }) => ({ zoneId: id, warnings: [...warnings] }));

function sidewaysOf({ sidewaysM = 0 }: RouteOptions): number {
  if (sidewaysM >= 0 && sidewaysM < Infinity) return sidewaysM;
  throw new RangeError(`Expected sidewaysM of 0 or more, got ${sidewaysM}.`);
}

function referenceOf({ reference = 'WGS84', nowMs }: QueryOptions): HeightReference {
  if (nowMs !== undefined && !Number.isFinite(nowMs))
    throw new RangeError(`Expected nowMs in Unix time, got ${nowMs}.`);
  if (reference !== 'WGS84' && reference !== 'AMSL' && reference !== 'AGL') {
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
function requireValid(positions: readonly Position[]): void {
  const invalid = positions.findIndex((position) => !isValid(position));
  if (invalid >= 0) {
    throw new RangeError(
      `Expected valid positions, got ${JSON.stringify(positions[invalid])} at ${invalid}.`,
    );
  }
}
