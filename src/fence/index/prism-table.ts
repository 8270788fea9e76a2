import { CELL_WORDS, CELLS_ACROSS, cellScale, classifyCells } from './cells.js';
import { floorM, type IndexedZone, roofM } from './indexed-zone.js';
import { outlineHolds, type PackedPolygon } from './outline.js';
import { Pairs } from './pairs.js';
import type { HeightReference } from './types.js';

/** Points to test at one time, which is NaN if there is none, and what has been found of each. */
export interface Batch {
  points: Float64Array;
  timeMs: number;
  statuses: Uint8Array;
}

/** The prisms of every zone in a few flat arrays. */
export class PrismTable {
  /** Zone `z` has the prisms from `starts[z]` up to, but not including, `starts[z + 1]`. */
  readonly #starts: Int32Array;
  // For each prism: floor and roof; start and end; the corner and scales of its cells; its cells; its edges.
  readonly #heightsM: Float64Array;
  readonly #windowsMs: Float64Array;
  readonly #frames: Float64Array;
  readonly #cells: Int32Array;
  readonly #outlines: PackedPolygon[] = [];
  readonly #level = new Pairs();
  readonly #inBox = new Pairs();
  readonly #nearEdge = new Pairs();

  constructor(zones: IndexedZone[], reference: HeightReference) {
    const count = zones.reduce((sum, { prisms }) => sum + prisms.length, 0);
    this.#starts = new Int32Array(zones.length + 1);
    this.#heightsM = new Float64Array(2 * count);
    this.#windowsMs = new Float64Array(2 * count);
    this.#frames = new Float64Array(4 * count);
    this.#cells = new Int32Array(CELL_WORDS * count);
    for (const [z, zone] of zones.entries()) {
      const [lowLiftM, highLiftM] = zone.liftM(zone.bounds, reference);
      for (const prism of zone.prisms) {
        const { westDeg, southDeg, eastDeg, northDeg } = prism;
        const i = this.#outlines.push(prism.outline) - 1;
        this.#heightsM.set([floorM(prism, reference) - highLiftM, roofM(prism, reference) - lowLiftM], 2 * i);
        this.#windowsMs.set([prism.fromMs, prism.toMs], 2 * i);
        this.#frames.set(
          [westDeg, southDeg, cellScale(westDeg, eastDeg), cellScale(southDeg, northDeg)],
          4 * i,
        );
        classifyCells(prism.outline, prism, this.#cells, CELL_WORDS * i);
      }
      this.#starts[z + 1] = this.#outlines.length;
    }
  }

  /** Gives the status 1 to each point that is in a prism of the zone that it is paired with. */
  markInside(batch: Batch, zones: Pairs): void {
    this.#findLevel(batch, zones);
    this.#findCells(batch);
    this.#readCells(batch);
    this.#countEdges(batch);
  }

  /** Pairs each point with the prisms that are at its height and in force. */
  #findLevel({ points, timeMs }: Batch, zones: Pairs): void {
    const level = this.#level;
    const starts = this.#starts;
    const heightsM = this.#heightsM;
    const windowsMs = this.#windowsMs;
    const timed = !Number.isNaN(timeMs);
    let fetched = 0;
    for (let i = 0; i < zones.length; i++) {
      const first = starts[zones.items[i]];
      const last = starts[zones.items[i] + 1] - 1;
      fetched += heightsM[2 * first] + heightsM[first + last] + heightsM[2 * last];
    }
    zones.fetched = fetched;
    level.restart(0);
    for (let i = 0; i < zones.length; i++) {
      const point = zones.points[i];
      const heightM = points[3 * point + 2];
      const first = starts[zones.items[i]];
      const end = starts[zones.items[i] + 1];
      level.reserve(end - first);
      for (let prism = first; prism < end; prism++) {
        if (timed && (timeMs < windowsMs[2 * prism] || timeMs > windowsMs[2 * prism + 1])) continue;
        level.offer(point, prism, +(heightM >= heightsM[2 * prism]) & +(heightM <= heightsM[2 * prism + 1]));
      }
    }
  }

  /** Pairs each point that is in a prism's box with its cell: the prism, then 5 bits of row and 5 of column. */
  #findCells({ points }: Batch): void {
    const level = this.#level;
    const inBox = this.#inBox;
    const frames = this.#frames;
    level.prefetch(frames, 4);
    inBox.restart(level.length);
    for (let i = 0; i < level.length; i++) {
      const point = level.points[i];
      const prism = level.items[i];
      const column = (points[3 * point] - frames[4 * prism]) * frames[4 * prism + 2];
      const row = (points[3 * point + 1] - frames[4 * prism + 1]) * frames[4 * prism + 3];
      const keep = +(column >= 0) & +(column < CELLS_ACROSS) & +(row >= 0) & +(row < CELLS_ACROSS);
      inBox.offer(point, (prism << 10) | (row << 5) | column, keep);
    }
  }

  /** Marks the points in cells that lie inside, and pairs those in cells that an edge touches with the prism. */
  #readCells({ statuses }: Batch): void {
    const inBox = this.#inBox;
    const nearEdge = this.#nearEdge;
    const cells = this.#cells;
    inBox.prefetch(cells, CELL_WORDS / CELLS_ACROSS ** 2);
    nearEdge.restart(inBox.length);
    for (let i = 0; i < inBox.length; i++) {
      const point = inBox.points[i];
      const cell = inBox.items[i];
      const word = 2 * (cell >>> 5);
      const onEdge = (cells[word] >> (cell & 31)) & 1;
      statuses[point] |= (cells[word + 1] >> (cell & 31)) & 1 & ~onEdge;
      nearEdge.offer(point, cell >>> 10, onEdge);
    }
  }

  #countEdges({ points, statuses }: Batch): void {
    const nearEdge = this.#nearEdge;
    const outlines = this.#outlines;
    let fetched = 0;
    for (let i = 0; i < nearEdge.length; i++) fetched += outlines[nearEdge.items[i]][0];
    nearEdge.fetched = fetched;
    for (let i = 0; i < nearEdge.length; i++) {
      const point = nearEdge.points[i];
      if (outlineHolds(outlines[nearEdge.items[i]], points[3 * point], points[3 * point + 1]))
        statuses[point] = 1;
    }
  }
}
