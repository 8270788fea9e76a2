// The verdict on a position. `locate`, `containsMany` and the column all come here.
import { RAD_PER_DEG } from '../../base/units.js';
import { HIGHEST_FLIGHT_M } from './assessed-airspace.js';
import { boxAt } from './boxes.js';
import { FenceBlocks } from './fence-blocks.js';
import type { IndexedZone } from './indexed-zone.js';
import { metresPerDeg } from './leg.js';
import { GROUND_TOLERANCE_M, isAboveCeiling, isBuried, isExposed, isInRange } from './point-causes.js';
import { FARTHEST_HEIGHT_M, newPointQuery, type PointQuery } from './position.js';
import { floorM, type PrismTable, roofM } from './prism-table.js';
import type { HeightReference, PositionCheck, UnassessedCause } from './types.js';
import type { ZoneGrid } from './zone-grid.js';

/** Positions in `STATUSES`. */
const [CLEAR, INSIDE, UNASSESSED] = [0, 1, 2];

// A zone's summary: bounds that hold over its whole range, with heights in the engine's reference. They settle
// most positions. Between a low bound and a high one, the exact test of point-causes.ts decides.
const SUMMARY = 16;
const [FLAGS, LON, LAT, EAST_M_PER_DEG, NORTH_M_PER_DEG, ANTENNA, ANTENNA_SLACK] = [0, 1, 2, 3, 4, 5, 6];
const [SURELY_IN2, SURELY_OUT2, CEILING_LOW, CEILING_HIGH, FLOOR_HIGH] = [7, 8, 9, 10, 11];
const [LOWEST_EXPOSED, SURELY_BURIED, OFFSET_LOW, OFFSET_HIGH] = [12, 13, 14, 15];
const [IS_WRITTEN, GROUND_UNKNOWN, TIME_LIMITED, UNEVEN] = [1, 2, 4, 8];

/** Judges positions whose heights have one reference. */
export class PointEngine {
  /** Each is written when a position first comes near its zone. */
  readonly #summaries: Float64Array;
  readonly #blocks: FenceBlocks;
  /** Reused, since making an object takes as long as judging a position. */
  readonly #placed = newPointQuery();
  readonly #prisms: PrismTable[];

  constructor(
    private readonly zones: IndexedZone[],
    private readonly grid: ZoneGrid,
    private readonly reference: HeightReference,
  ) {
    this.#summaries = new Float64Array(SUMMARY * zones.length);
    this.#blocks = new FenceBlocks(zones.length);
    this.#prisms = zones.map(({ prisms }) => prisms);
  }

  /**
   * @param check Gets every zone's finding. Without it, only as much is looked at as decides the verdict.
   * @returns The verdict's position in `STATUSES`.
   */
  judge(query: PointQuery, nowMs: number | undefined, check?: PositionCheck): number {
    // The grid's boxes hold the beams only as far up as any drone flies.
    const asksAll = query.lowM > HIGHEST_FLIGHT_M;
    const count = asksAll ? this.zones.length : this.grid.find(query);
    let status = CLEAR;
    for (let i = 0; i < count; i++) {
      const zone = asksAll ? i : this.grid.found[i];
      if (this.#summaries[SUMMARY * zone + FLAGS] === 0) this.#prepare(zone);
      if (this.#blocks.mayHold(zone, query) && this.#isInside(zone, query)) {
        if (!check) return INSIDE;
        check.inside.push(this.zones[zone].id);
        status = INSIDE;
      } else if (check || status === CLEAR) {
        const cause = this.#causeOf(zone, query, nowMs);
        if (cause === undefined) continue;
        check?.unassessed.push({ zoneId: this.zones[zone].id, cause });
        status ||= UNASSESSED;
      }
    }
    return status;
  }

  /** Whether some height above a position is in a zone's range. */
  isOverRange(zone: number, query: PointQuery): boolean {
    const at = SUMMARY * zone;
    if (this.#summaries[at + FLAGS] === 0) this.#prepare(zone);
    return (
      this.#groundM2(at, query) < this.#summaries[at + SURELY_IN2] ||
      this.zones[zone].airspace.isOverRange([query.lonDeg, query.latDeg])
    );
  }

  /** The square of the distance from the antenna, over the flat map. */
  #groundM2(at: number, { lonDeg, latDeg }: PointQuery): number {
    const summaries = this.#summaries;
    const apartDeg = Math.abs(lonDeg - summaries[at + LON]);
    const eastM = (apartDeg > 180 ? 360 - apartDeg : apartDeg) * summaries[at + EAST_M_PER_DEG];
    const northM = (latDeg - summaries[at + LAT]) * summaries[at + NORTH_M_PER_DEG];
    return eastM * eastM + northM * northM;
  }

  #prepare(number: number): void {
    const { reference } = this;
    const zone = this.zones[number];
    const summary = this.#summaries.subarray(SUMMARY * number);
    summarise(summary, zone, reference);
    if (summary[FLAGS] & GROUND_UNKNOWN) return;
    const { fenceBounds } = zone;
    const isAt180 = fenceBounds.westDeg <= -180 || fenceBounds.eastDeg >= 180;
    const solids = zone.prisms.copy().map((prism) => ({
      westDeg: isAt180 ? -180 : prism.westDeg,
      southDeg: prism.southDeg,
      eastDeg: isAt180 ? 180 : prism.eastDeg,
      northDeg: prism.northDeg,
      lowM: floorM(prism, reference) - summary[OFFSET_HIGH] - 1e-6,
      highM: roofM(prism, reference) - summary[OFFSET_LOW] + 1e-6,
    }));
    this.#blocks.mark(
      number,
      isAt180 ? { ...fenceBounds, westDeg: -180, eastDeg: 180 } : fenceBounds,
      solids,
    );
  }

  #isInside(zone: number, query: PointQuery): boolean {
    const { lonDeg } = query;
    const prisms = this.#prisms[zone];
    const placed = this.reference === 'AGL' ? this.#onGround(zone, query) : query;
    const isAmsl = this.reference === 'AMSL';
    if (prisms.holds(placed, isAmsl)) return true;
    // A prism that ends at 180° holds a point there by either sign.
    return Math.abs(lonDeg) === 180 && prisms.holds({ ...placed, lonDeg: -lonDeg }, isAmsl);
  }

  /** The ellipsoidal heights that a position above the ground may have, by one zone's knowledge of the ground. */
  #onGround(zone: number, query: PointQuery): PointQuery {
    const summaries = this.#summaries;
    const at = SUMMARY * zone;
    const placed = this.#placed;
    const groundM =
      summaries[at + FLAGS] & UNEVEN
        ? this.zones[zone].offsetM(boxAt([query.lonDeg, query.latDeg]), 'AGL')
        : undefined;
    placed.lonDeg = query.lonDeg;
    placed.latDeg = query.latDeg;
    placed.lowM = query.lowM + (groundM ? groundM[0] : summaries[at + OFFSET_LOW]);
    placed.highM = query.highM + (groundM ? groundM[1] : summaries[at + OFFSET_HIGH]);
    placed.earliestMs = query.earliestMs;
    placed.latestMs = query.latestMs;
    return placed;
  }

  /** Why a zone says nothing about a position that is not in its fence, if that is so. The first cause counts. */
  #causeOf(zone: number, query: PointQuery, nowMs: number | undefined): UnassessedCause | undefined {
    const { reference, zones } = this;
    const summaries = this.#summaries;
    const at = SUMMARY * zone;
    const flags = summaries[at + FLAGS] | 0;
    const { lowM, highM } = query;

    // Squares of the least and the greatest distance from the antenna, on the flat map.
    const groundM2 = this.#groundM2(at, query);
    // `Math.max` branches, which the processor cannot predict; `Math.abs` does not.
    const middleM = Math.abs((lowM + highM) / 2 - summaries[at + ANTENNA]);
    const slackM = (highM - lowM) / 2 + summaries[at + ANTENNA_SLACK];
    const nearM = (middleM - slackM + Math.abs(middleM - slackM)) / 2;
    const farM = middleM + slackM;
    const mayBeInRange = groundM2 + nearM * nearM <= summaries[at + SURELY_OUT2];
    const isWellInRange = groundM2 + farM * farM < summaries[at + SURELY_IN2];

    if (mayBeInRange) {
      let cause: UnassessedCause | undefined;
      if (flags & GROUND_UNKNOWN) cause = 'unknown-ground';
      else if (flags & TIME_LIMITED) cause = zones[zone].airspace.time.causeDuring(query, nowMs);
      if (cause === undefined && highM > summaries[at + CEILING_LOW]) {
        const isAbove = highM > summaries[at + CEILING_HIGH] || isAboveCeiling(zones[zone], query, reference);
        if (isAbove) cause = 'above-ceiling';
      }
      if (cause !== undefined && (isWellInRange || isInRange(zones[zone], query, reference))) return cause;
    }
    const mayBeBuried = highM < summaries[at + FLOOR_HIGH] && groundM2 <= summaries[at + SURELY_OUT2];
    if (mayBeBuried) {
      const isDeep = isWellInRange && highM < summaries[at + SURELY_BURIED];
      if (isDeep || isBuried(zones[zone], query, reference)) return 'below-ground';
    }
    const mayBeExposed = !isWellInRange && highM >= summaries[at + LOWEST_EXPOSED];
    return mayBeExposed && isExposed(zones[zone], query, reference) ? 'beyond-range' : undefined;
  }
}

function summarise(summary: Float64Array, zone: IndexedZone, reference: HeightReference): void {
  const { airspace } = zone;
  const { station, bounds, rangeM, slackM, antennaEllipsoidM } = airspace;
  const compares = airspace.compares(reference);
  summary[FLAGS] =
    IS_WRITTEN |
    (compares ? 0 : GROUND_UNKNOWN) |
    (airspace.time.isLimited ? TIME_LIMITED : 0) |
    (airspace.hasTerrain ? UNEVEN : 0);
  const [eastMPerDeg, northMPerDeg] = metresPerDeg(station[1]);
  summary.set([...station, eastMPerDeg, northMPerDeg], LON);

  summary.set(zone.offsetM(zone.bounds, reference), OFFSET_LOW);

  const [datumLowM, datumHighM] = compares
    ? airspace.datumM(bounds, reference)
    : [-2 * FARTHEST_HEIGHT_M, 2 * FARTHEST_HEIGHT_M];
  summary.set([antennaEllipsoidM - (datumLowM + datumHighM) / 2, (datumHighM - datumLowM) / 2], ANTENNA);
  summary.set(airspace.ceilingWithin(bounds, reference), CEILING_LOW);
  summary[FLOOR_HIGH] = compares ? zone.highestFloorM(reference) : -Infinity;
  summary[SURELY_BURIED] = airspace.floorWithin(bounds, reference)[0] - GROUND_TOLERANCE_M;
  summary[LOWEST_EXPOSED] = airspace.lowestExposedM;

  // The flat map's error in a squared distance, as a share. Over the range, the scale of longitude changes by
  // range·tan φ / radius, and both scales by height / radius.
  const tan = Math.tan(Math.max(-bounds.southDeg, bounds.northDeg) * RAD_PER_DEG);
  const bend = (rangeM / 6.3e6) * (1.1 + tan);
  const error = bend / 2 + 2 * bend ** 2 + Math.abs(antennaEllipsoidM) / 3e6;
  const isFlatEnough = error < 0.2;
  // Well in range means clear of the exposed air beyond it too, which starts two slacks nearer.
  summary[SURELY_IN2] = isFlatEnough ? (1 - error) * Math.max(0, rangeM - 2 * slackM - 2) ** 2 : 0;
  summary[SURELY_OUT2] = isFlatEnough ? (1 + error) * (rangeM + 2) ** 2 : Infinity;
}
