import { clamp } from '../../base/units.js';
import type { Section } from '../../geo/section.js';
import type { Block } from './slab.js';
import type { Ray, WedgePart } from './wedge.js';

/** Two heights, and the distances that lie between them: from, to, and perhaps from and to again. */
export class Slice {
  floorM = Number.NaN;
  ceilingM = Number.NaN;
  readonly distancesM = new Float64Array(4);
}

/**
 * The points of a piece out to a range: the part of a disc round the antenna that lies between two rays.
 * A fence has millions, so one object serves for each in turn, and numbers pass in objects that are reused.
 */
export class Sector {
  piece!: WedgePart;
  rangeM = Number.NaN;
  /** Its greatest distance. */
  widestM = Number.NaN;

  constructor(readonly section: Section) {}

  of(piece: WedgePart, rangeM: number): this {
    const { section } = this;
    this.piece = piece;
    this.rangeM = rangeM;
    // The disc is widest where a vertical grazes it, just below the horizon.
    const sin = clamp(-rangeM / section.radiusM, piece.low.sin, piece.high.sin);
    const ray = sin === piece.low.sin ? piece.low : sin === piece.high.sin ? piece.high : undefined;
    this.widestM = section.distanceM(rangeM, sin, ray?.cos ?? Math.sqrt(1 - sin * sin));
    return this;
  }

  /** Its least height over a block, leaving out what is nearer than `fromRangeM`. That is on the low ray. */
  bottomM({ nearM }: Block, fromRangeM: number): number {
    const { section } = this;
    const { sin, cos } = this.piece.low;
    const entersM = nearM > 0 ? section.rangeAtDistanceM(nearM, sin, cos) : 0;
    return section.aboveAntennaM(
      Math.min(this.rangeM, Math.max(entersM, fromRangeM, section.lowestAtM(sin))),
      sin,
    );
  }

  /** Its greatest height over a block. That is at one end of the high ray, since a ray only curves upward. */
  topM({ nearM, farM }: Block): number {
    const { high } = this.piece;
    const atEndM = Math.max(0, this.section.aboveAntennaM(this.rangeM, high.sin));
    if (high.cos < 1e-9 && high.sin > 0) return atEndM;
    const overBlockM = Math.max(
      this.#heightOverM(high, nearM),
      this.#heightOverM(high, Math.min(farM, this.widestM)),
    );
    return Math.min(atEndM, overBlockM);
  }

  /**
   * Finds the distances within a block at which it has a point in a slice. A vertical meets the disc, the fan of
   * rays and the slice in one interval each, and three intervals share a point if each two of them do.
   * @returns How many of the slice's distances it wrote.
   */
  cut({ nearM, farM }: Block, slice: Slice): number {
    const { distancesM } = slice;
    // The low ray is under the ceiling, and the disc meets the slice.
    if (!this.#findUnder(this.piece.low, slice, true)) return 0;
    const fromM = Math.max(nearM, distancesM[0]);
    const toM = Math.min(farM, this.widestM, this.#discWidthM(slice), distancesM[1]);
    if (fromM > toM) return 0;
    // The high ray is not under the floor. Where it is, there is a gap.
    const hasGap = this.#findUnder(this.piece.high, slice, false);
    const gapFromM = hasGap ? distancesM[0] : Infinity;
    const gapToM = hasGap ? distancesM[1] : Infinity;
    let count = 0;
    if (fromM <= gapFromM) {
      distancesM[count++] = fromM;
      distancesM[count++] = Math.min(toM, gapFromM);
    }
    if (hasGap && toM >= gapToM) {
      distancesM[count++] = Math.max(fromM, gapToM);
      distancesM[count++] = toM;
    }
    return count;
  }

  /** Whether a ray's line is ever under a slice's ceiling or floor. It writes from where to where; -1 is behind. */
  #findUnder({ sin, cos }: Ray, slice: Slice, isCeiling: boolean): boolean {
    const { section } = this;
    const halfM = section.halfChordM(isCeiling ? slice.ceilingM : slice.floorM, sin);
    if (halfM < 0) return false;
    const lowestM = section.lowestAtM(sin);
    slice.distancesM[0] = lowestM < halfM ? -1 : section.distanceM(lowestM - halfM, sin, cos);
    slice.distancesM[1] = lowestM + halfM < 0 ? -1 : section.distanceM(lowestM + halfM, sin, cos);
    return true;
  }

  /** How far out the disc goes in a slice; -1 if it misses it. */
  #discWidthM({ floorM, ceilingM }: Slice): number {
    const { section, rangeM } = this;
    const widestAtM = (-rangeM * rangeM) / (2 * section.radiusM);
    if (widestAtM >= floorM && widestAtM <= ceilingM) return Infinity;
    const sin = section.sinAt(rangeM, widestAtM < floorM ? floorM : ceilingM);
    return Math.abs(sin) <= 1 ? section.distanceM(rangeM, sin, Math.sqrt(1 - sin * sin)) : -1;
  }

  #heightOverM({ sin, cos }: Ray, distanceM: number): number {
    if (distanceM <= 0) return 0;
    const rangeM = this.section.rangeAtDistanceM(distanceM, sin, cos);
    return rangeM < Infinity ? this.section.aboveAntennaM(rangeM, sin) : sin * Infinity;
  }
}
