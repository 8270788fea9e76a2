import { RAD_PER_DEG } from '../../base/units.js';
import { unwrapLonDeg } from '../../geo/ellipsoid.js';
import { type IndexedZone, roofM } from './indexed-zone.js';
import { metresPerDeg } from './leg.js';
import type { Pairs } from './pairs.js';
import type { Batch } from './prism-table.js';
import type { HeightReference } from './types.js';

// A zone's record is 16 single floats, the size of a cache line. Each limit in it errs to the side of looking closer.
const RECORD = 16;
const [LON, LAT, FENCE_WEST, FENCE_SOUTH, FENCE_EAST, FENCE_NORTH, FENCE_TOP] = [0, 1, 2, 3, 4, 5, 6];
const [EAST_SCALE, NORTH_SCALE, ANTENNA, SURELY_IN, SURELY_OUT] = [7, 8, 9, 10, 11];
const [CEILING_LOW, CEILING_HIGH] = [12, 13];

/** Still at least `value` once it is a single float. */
const up = (value: number): number =>
  Number.isFinite(value) ? value + Math.abs(value) * 2e-7 + 1e-9 : value;
const down = (value: number): number => -up(-value);

/** What sorting a point against a zone's record leaves to be done. */
export interface Sorted {
  /** It is in the box round the zone's prisms. */
  nearFence: Pairs;
  /** The zone says nothing about it, unless it is inside. */
  unassessed: Pairs;
  /** It is too near the ceiling or the edge of the range to tell. */
  doubtful: Pairs;
}

/** A rough outline of each zone, which settles most points. */
export class ZoneRecords {
  readonly #records: Float32Array;
  readonly #periodsMs: Float64Array;

  constructor(zones: IndexedZone[], reference: HeightReference) {
    this.#records = new Float32Array(RECORD * zones.length);
    this.#periodsMs = new Float64Array(2 * zones.length);
    for (const [i, zone] of zones.entries()) {
      writeFence(this.#records.subarray(RECORD * i), zone, reference);
      writeAirspace(this.#records.subarray(RECORD * i), zone, reference);
      this.#periodsMs.set([zone.airspace.period.fromMs, zone.airspace.period.toMs], 2 * i);
    }
  }

  sort({ points, timeMs }: Batch, candidates: Pairs, { nearFence, unassessed, doubtful }: Sorted): void {
    const records = this.#records;
    const periodsMs = this.#periodsMs;
    const timed = !Number.isNaN(timeMs);
    for (const pairs of [nearFence, unassessed, doubtful]) pairs.restart(candidates.length);
    // Typed arrays are not aligned to cache lines, so both ends of a record are fetched.
    let fetched = 0;
    for (let i = 0; i < candidates.length; i++) {
      const at = RECORD * candidates.items[i];
      fetched += records[at + LON] + records[at + CEILING_HIGH];
    }
    candidates.fetched = fetched;
    for (let i = 0; i < candidates.length; i++) {
      const point = candidates.points[i];
      const zone = candidates.items[i];
      const at = RECORD * zone;
      const apartDeg = points[3 * point] - records[at + LON];
      const eastDeg = apartDeg + 360 * (+(apartDeg < -180) - +(apartDeg > 180));
      const northDeg = points[3 * point + 1] - records[at + LAT];
      const heightM = points[3 * point + 2];
      nearFence.offer(
        point,
        zone,
        +(heightM <= records[at + FENCE_TOP]) &
          +(eastDeg >= records[at + FENCE_WEST]) &
          +(eastDeg <= records[at + FENCE_EAST]) &
          +(northDeg >= records[at + FENCE_SOUTH]) &
          +(northDeg <= records[at + FENCE_NORTH]),
      );
      const untimely = timed ? +(timeMs < periodsMs[2 * zone]) | +(timeMs > periodsMs[2 * zone + 1]) : 0;
      const eastM = eastDeg * records[at + EAST_SCALE];
      const northM = northDeg * records[at + NORTH_SCALE];
      const upM = heightM - records[at + ANTENNA];
      const distanceM2 = eastM * eastM + northM * northM + upM * upM;
      const maybe =
        (untimely | +(heightM > records[at + CEILING_LOW])) & +(distanceM2 <= records[at + SURELY_OUT]);
      const surely =
        (untimely | +(heightM > records[at + CEILING_HIGH])) & +(distanceM2 < records[at + SURELY_IN]);
      unassessed.offer(point, zone, surely);
      doubtful.offer(point, zone, maybe & ~surely);
    }
  }
}

function writeFence(record: Float32Array, zone: IndexedZone, reference: HeightReference): void {
  const { airspace, fenceBounds, prisms } = zone;
  const { station } = airspace;
  record[LON] = station[0];
  record[LAT] = station[1];
  record[FENCE_WEST] = down(unwrapLonDeg(fenceBounds.westDeg, station[0]) - record[LON]);
  record[FENCE_EAST] = up(unwrapLonDeg(fenceBounds.eastDeg, station[0]) - record[LON]);
  if (fenceBounds.eastDeg - fenceBounds.westDeg >= 180) record.set([-180, 0, 180], FENCE_WEST);
  record[FENCE_SOUTH] = down(fenceBounds.southDeg - record[LAT]);
  record[FENCE_NORTH] = up(fenceBounds.northDeg - record[LAT]);
  const topM = prisms.reduce((top, prism) => Math.max(top, roofM(prism, reference)), -Infinity);
  const [lowLiftM] = zone.liftM(zone.bounds, reference);
  record[FENCE_TOP] = airspace.compares(reference) ? up(topM - lowLiftM) : -Infinity;
}

function writeAirspace(record: Float32Array, { airspace }: IndexedZone, reference: HeightReference): void {
  const { station, bounds, rangeM } = airspace;
  const compares = airspace.compares(reference);
  const [ceilingLowM, ceilingHighM] = airspace.ceilingWithin(bounds, reference);
  record[CEILING_LOW] = compares ? down(ceilingLowM) : -Infinity;
  record[CEILING_HIGH] = compares ? up(ceilingHighM) : -Infinity;

  // Distances on a flat map stand in for straight lines, except in a thin shell round the range.
  const [datumLowM, datumHighM] = airspace.datumM(bounds, reference);
  [record[EAST_SCALE], record[NORTH_SCALE]] = metresPerDeg(station[1]);
  record[ANTENNA] = airspace.antennaEllipsoidM - datumLowM;
  const tan = Math.tan(Math.max(-bounds.southDeg, bounds.northDeg) * RAD_PER_DEG);
  const bend = (rangeM / 6.3e6) * (1.1 + tan);
  const error = bend / 2 + 2 * bend ** 2 + Math.abs(airspace.antennaEllipsoidM) / 3e6;
  const slackM = 2 + datumHighM - datumLowM;
  const usable = compares && error < 0.2;
  record[SURELY_IN] = usable ? (1 - error) * Math.max(0, rangeM - slackM) ** 2 : 0;
  record[SURELY_OUT] = usable ? (1 + error) * (rangeM + slackM) ** 2 : Infinity;
}
