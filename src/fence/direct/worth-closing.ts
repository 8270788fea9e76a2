import type { Spans } from '../../base/spans.js';
import type { PlanePoint } from '../../geo/frame.js';
import type { Extent } from '../cover/bands.js';
import { areaM2 } from '../cover/footprint.js';
import { traceBand } from '../cover/trace.js';
import type { ValuedWedge } from './layer-costs.js';

const COLUMNS_PER_WEDGE = 10;
/** A thin layer crosses a narrow beam between those columns, so each span of the zone gets some of its own. */
const COLUMNS_PER_SPAN = 5;
/** An edge is interpolated between columns whose worths are within this ratio, or else found to this share of its distance. */
const SMOOTH_RATIO = 1.1;
const EDGE_SHARE = 2e-4;
/** Where the zone's area differs by this ratio between wedges, as at the side of a busy sector, it has a step. */
const STEP_RATIO = 1.5;

/** One layer at one azimuth, and the mean worth over its height at a row of distances. */
class ColumnRow {
  readonly #distancesM: Float64Array;
  readonly #means: Float64Array;
  readonly #edgesM: number[];
  readonly #worthM = new Float64Array(1);

  constructor(
    readonly valued: ValuedWedge,
    { bottomM, topM }: Extent,
    zoneSpans: Spans,
  ) {
    const { farthestM, worth } = valued;
    // No column at the range is worth anything, so every span ends.
    const distancesM = [worth.air.airspace.rangeM];
    for (let column = 0; column <= COLUMNS_PER_WEDGE; column++)
      distancesM.push(farthestM * (column / COLUMNS_PER_WEDGE) ** 2);
    for (let at = 0; at < zoneSpans.length; at += 2) {
      for (let column = 0.5; column < COLUMNS_PER_SPAN; column++)
        distancesM.push(zoneSpans[at] + ((zoneSpans[at + 1] - zoneSpans[at]) * column) / COLUMNS_PER_SPAN);
    }
    this.#edgesM = [bottomM, topM];
    this.#distancesM = Float64Array.from(distancesM).sort();
    this.#means = this.#distancesM.map((distanceM) => this.#meanAt(distanceM));
  }

  spansAbove(least: number): Spans {
    const spans: Spans = this.#means[0] >= least ? [0] : [];
    for (let at = 1; at < this.#means.length; at++) {
      const isIn = this.#means[at] >= least;
      if (isIn === this.#means[at - 1] >= least) continue;
      spans.push(isIn ? this.#edgeM(at, at - 1, least) : this.#edgeM(at - 1, at, least));
    }
    return spans;
  }

  /** The distance at which the worth falls to `least`, between a column that is closed and one that is open. */
  #edgeM(closed: number, open: number, least: number): number {
    let [closedM, closedMean] = [this.#distancesM[closed], this.#means[closed]];
    let [openM, openMean] = [this.#distancesM[open], this.#means[open]];
    while (closedMean > SMOOTH_RATIO * openMean) {
      if (Math.abs(openM - closedM) <= EDGE_SHARE * Math.max(openM, 1)) return openM;
      const middleM = (closedM + openM) / 2;
      const mean = this.#meanAt(middleM);
      if (mean >= least) [closedM, closedMean] = [middleM, mean];
      else [openM, openMean] = [middleM, mean];
    }
    return closedM + ((openM - closedM) * (closedMean - least)) / (closedMean - openMean);
  }

  #meanAt(distanceM: number): number {
    this.valued.worth.ofBandsM(Math.max(distanceM, 1e-3), this.#edgesM, this.#worthM);
    return this.#worthM[0] / (this.#edgesM[1] - this.#edgesM[0]);
  }
}

/**
 * Theorem 1 for a layer: rings round the columns whose mean worth over its height is at least some value.
 * `zoneSpans` gives, for each wedge, the distances at which the zone meets the layer.
 */
export function worthClosing(
  valued: ValuedWedge[],
  layer: Extent,
  zoneSpans: Spans[],
): (least: number) => PlanePoint[][] {
  const rows = valued.map((wedge, index) => new ColumnRow(wedge, layer, zoneSpans[index]));
  const areasM2 = zoneSpans.map(areaM2);
  const isStep = (one: number, other: number): boolean => {
    const both = [areasM2[one], areasM2.at(other % areasM2.length) as number];
    return Math.max(...both) > STEP_RATIO * Math.min(...both);
  };
  // The outline runs straight from the middle of one wedge to that of the next, unless it steps at their common side.
  const sides = valued.map(({ wedge, worth }, index) => ({
    fromRad: isStep(index, index - 1) ? wedge.fromRad : worth.azimuthRad,
    toRad: isStep(index, index + 1) ? wedge.toRad : worth.azimuthRad,
  }));
  return (least) =>
    traceBand(
      rows.map((row, index) => ({ ...sides[index], spans: [row.spansAbove(least)] })),
      0,
    );
}
