import type { Spans } from '../../base/spans.js';
import { clamp } from '../../base/units.js';
import type { Section } from '../../geo/section.js';
import type { Block } from './slab.js';
import type { Ray, WedgePart } from './wedge.js';

const NOWHERE: Readonly<Spans> = [];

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
   * The distances within a block at which it has a point between two heights. A vertical meets the disc, the fan of
   * rays and those heights in one interval each, and three intervals share a point if each two of them do.
   */
  distancesM({ nearM, farM }: Block, floorM: number, ceilingM: number): Readonly<Spans> {
    const { section } = this;
    const { low, high } = this.piece;
    // The low ray is under the ceiling, and the disc meets the heights.
    const underCeilingM = section.halfChordM(ceilingM, low.sin);
    if (underCeilingM < 0) return NOWHERE;
    const fromM = Math.max(nearM, this.#pastLowestM(low, -underCeilingM));
    const toM = Math.min(
      farM,
      this.widestM,
      this.#discWidthM(floorM, ceilingM),
      this.#pastLowestM(low, underCeilingM),
    );
    if (fromM > toM) return NOWHERE;
    // The high ray is not under the floor. Where it is, there is a gap.
    const underFloorM = section.halfChordM(floorM, high.sin);
    if (underFloorM < 0) return [fromM, toM];
    const gapFromM = this.#pastLowestM(high, -underFloorM);
    const gapToM = this.#pastLowestM(high, underFloorM);
    if (toM < gapToM) return fromM <= gapFromM ? [fromM, Math.min(toM, gapFromM)] : NOWHERE;
    return fromM <= gapFromM ? [fromM, gapFromM, gapToM, toM] : [Math.max(fromM, gapToM), toM];
  }

  /** How far out the disc goes between two heights; -1 if it misses them. */
  #discWidthM(floorM: number, ceilingM: number): number {
    const { section, rangeM } = this;
    const widestAtM = (-rangeM * rangeM) / (2 * section.radiusM);
    if (widestAtM >= floorM && widestAtM <= ceilingM) return Infinity;
    const sin = section.sinAt(rangeM, widestAtM < floorM ? floorM : ceilingM);
    return Math.abs(sin) <= 1 ? section.distanceM(rangeM, sin, Math.sqrt(1 - sin * sin)) : -1;
  }

  /** The distance of the point on a ray's line that lies some way past its lowest. Behind the antenna is -1. */
  #pastLowestM({ sin, cos }: Ray, pastM: number): number {
    const rangeM = this.section.lowestAtM(sin) + pastM;
    return rangeM < 0 ? -1 : this.section.distanceM(rangeM, sin, cos);
  }

  #heightOverM({ sin, cos }: Ray, distanceM: number): number {
    if (distanceM <= 0) return 0;
    const rangeM = this.section.rangeAtDistanceM(distanceM, sin, cos);
    return rangeM < Infinity ? this.section.aboveAntennaM(rangeM, sin) : sin * Infinity;
  }
}
