import type { Spans } from '../../base/spans.js';
import { clamp } from '../../base/units.js';
import type { Section } from '../../geo/section.js';
import type { Block } from './slab.js';
import type { Ray, WedgePart } from './wedge.js';

/** The points of a piece out to a range: the part of a disc round the antenna that lies between two rays. */
export class Sector {
  /** Its greatest distance. */
  readonly widestM: number;

  constructor(
    readonly section: Section,
    readonly piece: WedgePart,
    readonly rangeM: number,
  ) {
    // The disc is widest where a vertical grazes it, just below the horizon.
    const sin = clamp(-rangeM / section.radiusM, piece.low.sin, piece.high.sin);
    const ray = sin === piece.low.sin ? piece.low : sin === piece.high.sin ? piece.high : undefined;
    this.widestM = section.distanceM(rangeM, sin, ray?.cos ?? Math.sqrt(1 - sin * sin));
  }

  /** Its least height over a block, leaving out what is nearer than `fromRangeM`. That is on the low ray. */
  bottomM({ nearM }: Block, fromRangeM: number): number {
    const { section } = this;
    const { sin, cos } = this.piece.low;
    const entersM = nearM > 0 ? section.rangeAtDistanceM(nearM, sin, cos) : 0;
    return section.riseM(Math.min(this.rangeM, Math.max(entersM, fromRangeM, section.lowestAtM(sin))), sin);
  }

  /** Its greatest height over a block. That is at one end of the high ray, since a ray only curves upward. */
  topM({ nearM, farM }: Block): number {
    const { high } = this.piece;
    const atEndM = Math.max(0, this.section.riseM(this.rangeM, high.sin));
    if (high.cos < 1e-9 && high.sin > 0) return atEndM;
    const overBlockM = Math.max(
      this.#heightOverM(high, nearM),
      this.#heightOverM(high, Math.min(farM, this.widestM)),
    );
    return Math.min(atEndM, overBlockM);
  }

  /**
   * The distances within a block at which it has a point between two heights. A vertical meets the disc, the fan of
   * rays and those heights in one interval each, and three intervals share a point if each two of them do.
   */
  distancesM({ nearM, farM }: Block, floorM: number, ceilingM: number): Spans {
    // The disc meets the heights, and the low ray is under the ceiling.
    const [belowFromM, belowToM] = this.#distancesBelowM(this.piece.low, ceilingM);
    const fromM = Math.max(nearM, belowFromM);
    const toM = Math.min(farM, this.widestM, this.#discWidthM(floorM, ceilingM), belowToM);
    if (fromM > toM) return [];
    // The high ray is not under the floor.
    const [gapFromM, gapToM] = this.#distancesBelowM(this.piece.high, floorM);
    const spans: Spans = fromM <= gapFromM ? [fromM, Math.min(toM, gapFromM)] : [];
    if (gapFromM < Infinity && toM >= gapToM) spans.push(Math.max(fromM, gapToM), toM);
    return spans;
  }

  /** How far out the disc goes between two heights; -1 if it misses them. */
  #discWidthM(floorM: number, ceilingM: number): number {
    const { section, rangeM } = this;
    const widestAtM = (-rangeM * rangeM) / (2 * section.radiusM);
    if (widestAtM >= floorM && widestAtM <= ceilingM) return Infinity;
    const sin = section.sinAt(rangeM, widestAtM < floorM ? floorM : ceilingM);
    return Math.abs(sin) <= 1 ? section.distanceM(rangeM, sin, Math.sqrt(1 - sin * sin)) : -1;
  }

  /** Where a ray's line goes below a height, and comes back above it. Behind the antenna is -1. */
  #distancesBelowM({ sin, cos }: Ray, heightM: number): [fromM: number, toM: number] {
    const { section } = this;
    const halfChordM = section.halfChordM(heightM, sin);
    if (halfChordM < 0) return [Infinity, -Infinity];
    const [downM, upM] = [section.lowestAtM(sin) - halfChordM, section.lowestAtM(sin) + halfChordM];
    return [
      downM < 0 ? -1 : section.distanceM(downM, sin, cos),
      upM < 0 ? -1 : section.distanceM(upM, sin, cos),
    ];
  }

  #heightOverM({ sin, cos }: Ray, distanceM: number): number {
    if (distanceM <= 0) return 0;
    const rangeM = this.section.rangeAtDistanceM(distanceM, sin, cos);
    return rangeM < Infinity ? this.section.riseM(rangeM, sin) : sin * Infinity;
  }
}
