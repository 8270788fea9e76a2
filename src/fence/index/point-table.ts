import { RAD_PER_DEG } from '../../base/units.js';
import { unwrapLonDeg } from '../../geo/ellipsoid.js';
import { CELL_WORDS, CELLS_ACROSS, cellScale, classifyCells } from './cells.js';
import { floorM, type IndexedZone, roofM } from './indexed-zone.js';
import { metresPerDeg } from './leg.js';
import { type Outline, outlineHolds } from './outline.js';
import type { HeightReference } from './types.js';
import { ZoneGrid } from './zone-grid.js';

const [CLEAR, INSIDE, UNASSESSED] = [0, 1, 2];

// A zone's record is 16 single floats, one cache line. Each limit in it errs to the side of looking closer.
const RECORD = 16;
const [LON, LAT, FENCE_WEST, FENCE_SOUTH, FENCE_EAST, FENCE_NORTH, FENCE_TOP, FIRST_PRISM] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
const [END_PRISM, EAST_SCALE, NORTH_SCALE, ANTENNA, SURELY_IN, SURELY_OUT, CEILING_LOW, CEILING_HIGH] = [
  8, 9, 10, 11, 12, 13, 14, 15,
];

/** Still at least `value` once it is a single float. */
const up = (value: number): number =>
  Number.isFinite(value) ? value + Math.abs(value) * 2e-7 + 1e-9 : value;
const down = (value: number): number => -up(-value);

/** Every zone in a few flat arrays, for testing many points whose heights have one reference. */
export class PointTable {
  readonly #grid: ZoneGrid;
  readonly #records: Float32Array;
  readonly #periodsMs: Float64Array;
  // For each prism: floor and roof; start and end; the corner and scales of its cells; its cells; its edges.
  readonly #heightsM: Float64Array;
  readonly #windowsMs: Float64Array;
  readonly #frames: Float64Array;
  readonly #cells: Int32Array;
  readonly #outlines: Outline[];

  constructor(
    private readonly zones: IndexedZone[],
    private readonly reference: Exclude<HeightReference, 'AGL'>,
  ) {
    const prisms = zones.flatMap((zone) => zone.prisms);
    this.#grid = new ZoneGrid(zones.map((zone) => zone.bounds));
    this.#records = new Float32Array(RECORD * zones.length);
    this.#periodsMs = new Float64Array(2 * zones.length);
    this.#heightsM = new Float64Array(2 * prisms.length);
    this.#windowsMs = new Float64Array(2 * prisms.length);
    this.#frames = new Float64Array(4 * prisms.length);
    this.#cells = new Int32Array(CELL_WORDS * prisms.length);
    this.#outlines = prisms.map((prism) => prism.outline);
    let firstPrism = 0;
    for (const [i, zone] of zones.entries()) {
      writeRecord(this.#records.subarray(RECORD * i), zone, firstPrism, reference);
      this.#periodsMs.set([zone.airspace.period.fromMs, zone.airspace.period.toMs], 2 * i);
      firstPrism += zone.prisms.length;
    }
    for (const [i, prism] of prisms.entries()) {
      const { westDeg, southDeg, eastDeg, northDeg } = prism;
      this.#heightsM.set([floorM(prism, reference), roofM(prism, reference)], 2 * i);
      this.#windowsMs.set([prism.fromMs, prism.toMs], 2 * i);
      this.#frames.set(
        [westDeg, southDeg, cellScale(westDeg, eastDeg), cellScale(southDeg, northDeg)],
        4 * i,
      );
      classifyCells(prism.outline, prism, this.#cells, CELL_WORDS * i);
    }
  }

  /** For a point whose longitude is strictly between ±180°. `timeMs` is NaN when there is none. */
  statusAt(lonDeg: number, latDeg: number, heightM: number, timeMs: number): number {
    const records = this.#records;
    const { starts, zones } = this.#grid;
    const bucket = this.#grid.bucketAt(lonDeg, latDeg);
    const timed = !Number.isNaN(timeMs);
    let status = CLEAR;
    for (let entry = starts[bucket], end = starts[bucket + 1]; entry < end; entry++) {
      const zone = zones[entry];
      const at = RECORD * zone;
      let eastDeg = lonDeg - records[at + LON];
      if (eastDeg > 180) eastDeg -= 360;
      else if (eastDeg < -180) eastDeg += 360;
      const northDeg = latDeg - records[at + LAT];
      if (
        heightM <= records[at + FENCE_TOP] &&
        eastDeg >= records[at + FENCE_WEST] &&
        eastDeg <= records[at + FENCE_EAST] &&
        northDeg >= records[at + FENCE_SOUTH] &&
        northDeg <= records[at + FENCE_NORTH] &&
        this.#inPrisms(
          records[at + FIRST_PRISM] | 0,
          records[at + END_PRISM] | 0,
          lonDeg,
          latDeg,
          heightM,
          timeMs,
        )
      ) {
        return INSIDE;
      }
      const untimely =
        timed && (timeMs < this.#periodsMs[2 * zone] || timeMs > this.#periodsMs[2 * zone + 1]);
      if (heightM <= records[at + CEILING_LOW] && !untimely) continue;
      const eastM = eastDeg * records[at + EAST_SCALE];
      const northM = northDeg * records[at + NORTH_SCALE];
      const upM = heightM - records[at + ANTENNA];
      const distanceM2 = eastM * eastM + northM * northM + upM * upM;
      if (distanceM2 > records[at + SURELY_OUT]) continue;
      const sure = distanceM2 < records[at + SURELY_IN] && (untimely || heightM > records[at + CEILING_HIGH]);
      if (sure || this.#isUnassessed(zone, lonDeg, latDeg, heightM, timeMs)) status = UNASSESSED;
    }
    return status;
  }

  #inPrisms(
    first: number,
    end: number,
    lonDeg: number,
    latDeg: number,
    heightM: number,
    timeMs: number,
  ): boolean {
    const heightsM = this.#heightsM;
    const frames = this.#frames;
    for (let prism = first; prism < end; prism++) {
      if (heightM > heightsM[2 * prism + 1] || heightM < heightsM[2 * prism]) continue;
      if (
        !Number.isNaN(timeMs) &&
        (timeMs < this.#windowsMs[2 * prism] || timeMs > this.#windowsMs[2 * prism + 1])
      )
        continue;
      const column = (lonDeg - frames[4 * prism]) * frames[4 * prism + 2];
      const row = (latDeg - frames[4 * prism + 1]) * frames[4 * prism + 3];
      if (column < 0 || column >= CELLS_ACROSS || row < 0 || row >= CELLS_ACROSS) continue;
      const word = CELL_WORDS * prism + 2 * (row | 0);
      const bit = 1 << column;
      if (
        this.#cells[word] & bit
          ? outlineHolds(this.#outlines[prism], lonDeg, latDeg)
          : this.#cells[word + 1] & bit
      ) {
        return true;
      }
    }
    return false;
  }

  #isUnassessed(zone: number, lonDeg: number, latDeg: number, heightM: number, timeMs: number): boolean {
    const envelope = { lowM: heightM, highM: heightM, earliestMs: timeMs, latestMs: timeMs };
    return (
      this.zones[zone].airspace.unassessedCause([lonDeg, latDeg], envelope, this.reference) !== undefined
    );
  }
}

function writeRecord(
  record: Float32Array,
  zone: IndexedZone,
  firstPrism: number,
  reference: HeightReference,
): void {
  const { airspace, fenceBounds, prisms } = zone;
  const { station, bounds, rangeM, groundKnown } = airspace;
  record[LON] = station[0];
  record[LAT] = station[1];
  record[FENCE_WEST] = down(unwrapLonDeg(fenceBounds.westDeg, station[0]) - record[LON]);
  record[FENCE_EAST] = up(unwrapLonDeg(fenceBounds.eastDeg, station[0]) - record[LON]);
  if (fenceBounds.eastDeg - fenceBounds.westDeg >= 180) record.set([-180, 0, 180], FENCE_WEST);
  record[FENCE_SOUTH] = down(fenceBounds.southDeg - record[LAT]);
  record[FENCE_NORTH] = up(fenceBounds.northDeg - record[LAT]);
  const topM = prisms.reduce((top, prism) => Math.max(top, roofM(prism, reference)), -Infinity);
  record[FENCE_TOP] = groundKnown ? up(topM) : -Infinity;
  record[FIRST_PRISM] = firstPrism;
  record[END_PRISM] = firstPrism + prisms.length;

  const [ceilingLowM, ceilingHighM] = airspace.ceilingWithin(bounds, reference);
  record[CEILING_LOW] = groundKnown ? down(ceilingLowM) : -Infinity;
  record[CEILING_HIGH] = groundKnown ? up(ceilingHighM) : -Infinity;

  // Distances on a flat map stand in for straight lines, except in a thin shell round the range.
  const [datumLowM, datumHighM] = airspace.datumM(bounds, reference);
  [record[EAST_SCALE], record[NORTH_SCALE]] = metresPerDeg(station[1]);
  record[ANTENNA] = airspace.antennaEllipsoidM - datumLowM;
  const tan = Math.tan(Math.max(-bounds.southDeg, bounds.northDeg) * RAD_PER_DEG);
  const bend = (rangeM / 6.3e6) * (1.1 + tan);
  const error = bend / 2 + 2 * bend ** 2 + Math.abs(airspace.antennaEllipsoidM) / 3e6;
  const slackM = 2 + datumHighM - datumLowM;
  const usable = groundKnown && error < 0.2;
  record[SURELY_IN] = usable ? (1 - error) * Math.max(0, rangeM - slackM) ** 2 : 0;
  record[SURELY_OUT] = usable ? (1 + error) * (rangeM + slackM) ** 2 : Infinity;
}
