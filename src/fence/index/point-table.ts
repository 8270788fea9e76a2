import type { LonLat } from '../../geo/ellipsoid.js';
import type { IndexedZone } from './indexed-zone.js';
import { Pairs } from './pairs.js';
import { type Envelope, FARTHEST_HEIGHT_M } from './position.js';
import { type Batch, PrismTable } from './prism-table.js';
import type { HeightReference } from './types.js';
import { ZoneGrid } from './zone-grid.js';
import { type Sorted, ZoneRecords } from './zone-records.js';

const [CLEAR, INSIDE, UNASSESSED] = [0, 1, 2];

/** Points that go through each step together. Their lists stay in the fastest cache. */
const BLOCK = 512;

/** Every zone in a few flat arrays, for testing many points whose heights have one reference. */
export class PointTable {
  readonly #grid: ZoneGrid;
  readonly #records: ZoneRecords;
  readonly #prisms: PrismTable;
  /** Over terrain, a height above the ground means something else in every cell, so no table can hold it. */
  readonly #uneven: Set<number>;
  readonly #buckets = new Pairs();
  readonly #candidates = new Pairs();
  readonly #sorted: Sorted = { nearFence: new Pairs(), unassessed: new Pairs(), doubtful: new Pairs() };

  constructor(
    private readonly zones: IndexedZone[],
    private readonly reference: HeightReference,
  ) {
    this.#grid = new ZoneGrid(zones.map((zone) => zone.bounds));
    this.#records = new ZoneRecords(zones, reference);
    this.#prisms = new PrismTable(zones, reference);
    this.#uneven = new Set(
      zones.flatMap(({ airspace }, i) => (reference === 'AGL' && airspace.hasTerrain ? i : [])),
    );
  }

  /** @param statusOf Answers for a point that is on the 180° meridian, very far up or down, or no position at all. */
  fill(batch: Batch, statusOf: (point: number) => number): void {
    for (let first = 0; first < batch.statuses.length; first += BLOCK) {
      this.#findBuckets(batch, first, statusOf);
      this.#grid.findZones(batch.points, this.#buckets, this.#candidates);
      this.#records.sort(batch, this.#candidates, this.#sorted);
      if (this.#uneven.size > 0) this.#markOverTerrain(batch);
      this.#prisms.markInside(batch, this.#sorted.nearFence);
      this.#markUnassessed(batch);
    }
  }

  #findBuckets({ points, statuses }: Batch, first: number, statusOf: (point: number) => number): void {
    const buckets = this.#buckets;
    const end = Math.min(first + BLOCK, statuses.length);
    buckets.restart(BLOCK);
    for (let point = first; point < end; point++) {
      const lonDeg = points[3 * point];
      const latDeg = points[3 * point + 1];
      const heightM = points[3 * point + 2];
      if (Math.abs(lonDeg) < 180 && Math.abs(latDeg) <= 90 && Math.abs(heightM) < FARTHEST_HEIGHT_M) {
        buckets.offer(point, this.#grid.bucketAt(lonDeg, latDeg), 1);
      } else statuses[point] = statusOf(point);
    }
  }

  /** Settles the points near uneven zones one by one, and takes them off the list. */
  #markOverTerrain(batch: Batch): void {
    const { nearFence } = this.#sorted;
    const { length, points, items } = nearFence;
    nearFence.restart(length);
    for (let i = 0; i < length; i++) {
      if (!this.#uneven.has(items[i])) nearFence.offer(points[i], items[i], 1);
      else if (this.zones[items[i]].holds(...pointOf(batch, points[i]), this.reference))
        batch.statuses[points[i]] = INSIDE;
    }
  }

  #markUnassessed(batch: Batch): void {
    const { statuses } = batch;
    const { unassessed, doubtful } = this.#sorted;
    for (let i = 0; i < unassessed.length; i++) statuses[unassessed.points[i]] ||= UNASSESSED;
    for (let i = 0; i < doubtful.length; i++) {
      const point = doubtful.points[i];
      const { airspace } = this.zones[doubtful.items[i]];
      if (statuses[point] === CLEAR && airspace.unassessedCause(...pointOf(batch, point), this.reference)) {
        statuses[point] = UNASSESSED;
      }
    }
  }
}

function pointOf({ points, timeMs }: Batch, point: number): [LonLat, Envelope] {
  const heightM = points[3 * point + 2];
  return [
    [points[3 * point], points[3 * point + 1]],
    { lowM: heightM, highM: heightM, earliestMs: timeMs, latestMs: timeMs },
  ];
}
