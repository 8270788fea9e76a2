import { addSpan, holdsSpan, type Spans } from '../../base/spans.js';
import type { Section } from '../../geo/section.js';
import type { Block } from './slab.js';
import type { Ray, WedgePart } from './wedge.js';

/** A layer of the fence to be, in rises above the antenna. */
export interface Band {
  lowM: number;
  highM: number;
  /** How far down and up the zone has been found to go within it. */
  bottomM: number;
  topM: number;
  onSurface: boolean;
  atCeiling: boolean;
}

/** The distance at which a ray's line goes below a level (`side` -1) or comes back above it (`side` 1). */
function crossingM(section: Section, sin: number, cos: number, halfChordM: number, side: number): number {
  const rangeM = section.lowestAtM(sin) + side * halfChordM;
  return rangeM < 0 ? -1 : section.distanceM(rangeM, sin, cos);
}

/** How high a ray is above a distance. */
function riseOverM(section: Section, { sin, cos }: Ray, distanceM: number): number {
  if (distanceM <= 0) return 0;
  const rangeM = section.rangeAtDistanceM(distanceM, sin, cos);
  return rangeM < Infinity ? section.riseM(rangeM, sin) : sin * Infinity;
}

/**
 * Cuts pieces by height. A vertical line meets each of a piece's fan, its disc and a band in one interval, and
 * three intervals have a point in common if each two do. So the distances that a piece takes up in a band follow
 * exactly from where its two rays and its arc cross the band's floor and ceiling.
 */
export class Bands {
  readonly bands: Band[];
  /** A bound on the section's error in height, and the navigation error to allow for. */
  readonly #errorM: number;
  readonly #marginM: number;

  constructor(edgesM: number[], errorM: number, marginM: number) {
    this.#errorM = errorM;
    this.#marginM = marginM;
    this.bands = edgesM.slice(1).map((highM, index) => ({
      lowM: edgesM[index],
      highM,
      bottomM: Infinity,
      topM: -Infinity,
      onSurface: false,
      atCeiling: false,
    }));
  }

  /** How far outside a band a piece can be and still count for it. */
  get slackM(): number {
    return this.#errorM + this.#marginM;
  }

  /** Adds a piece to each band's spans, from the range within which they hold it already, out to a reach. */
  add(spans: Spans[], section: Section, piece: WedgePart, heldM: number, reachM: number): void {
    this.#cut(spans, section, piece, heldM, reachM, true);
  }

  /** Whether adding all the rest of a piece would change nothing. */
  holds(spans: Spans[], section: Section, piece: WedgePart, heldM: number): boolean {
    return this.#cut(spans, section, piece, heldM, piece.reachM, false);
  }

  #cut(
    spans: Spans[],
    section: Section,
    piece: WedgePart,
    heldM: number,
    reachM: number,
    adding: boolean,
  ): boolean {
    if (reachM <= heldM) return true;
    const { low, high } = piece;
    // The disc is widest where a vertical grazes it, just below the horizon.
    const widestSin = Math.min(high.sin, Math.max(low.sin, -reachM / section.radiusM));
    const widestCos =
      widestSin === low.sin
        ? low.cos
        : widestSin === high.sin
          ? high.cos
          : Math.sqrt(1 - widestSin * widestSin);
    const widestM = section.distanceM(reachM, widestSin, widestCos);
    for (const block of piece.slab.blocksMet(low.elevationRad, high.elevationRad, widestM)) {
      if (
        block.nearM <= widestM &&
        !this.#cutBlock(spans, section, piece, heldM, reachM, block, widestM, adding)
      )
        return false;
    }
    return true;
  }

  #cutBlock(
    spans: Spans[],
    section: Section,
    { low, high }: WedgePart,
    heldM: number,
    reachM: number,
    block: Block,
    widestM: number,
    adding: boolean,
  ): boolean {
    const errorM = this.#errorM;
    const { nearM } = block;
    const farM = Math.min(block.farM, widestM);
    const highestM = Math.min(
      Math.max(0, section.riseM(reachM, high.sin)),
      high.cos < 1e-9 && high.sin > 0
        ? Infinity
        : Math.max(riseOverM(section, high, nearM), riseOverM(section, high, farM)),
    );
    const nearRangeM = nearM > 0 ? section.rangeAtDistanceM(nearM, low.sin, low.cos) : 0;
    const lowestAtM = Math.min(reachM, Math.max(nearRangeM, heldM, section.lowestAtM(low.sin)));
    const bottomM = Math.max(block.floorM, section.riseM(lowestAtM, low.sin) - errorM);
    const topM = Math.min(block.ceilingM, highestM + errorM);
    if (bottomM > topM) return true;

    const marginM = this.#marginM;
    const widestRiseM = (-reachM * reachM) / (2 * section.radiusM);
    for (let index = 0; index < this.bands.length; index++) {
      const band = this.bands[index];
      if (band.highM < bottomM - marginM) continue;
      if (band.lowM > topM + marginM) break;
      const floorM = Math.max(band.lowM - marginM, bottomM) - errorM;
      const ceilingM = Math.min(band.highM + marginM, topM) + errorM;

      // Within the disc, and where the low ray is under the ceiling.
      let toM = farM;
      if (widestRiseM < floorM || widestRiseM > ceilingM) {
        const sin = section.sinAt(reachM, widestRiseM < floorM ? floorM : ceilingM);
        if (!(Math.abs(sin) <= 1)) continue;
        toM = Math.min(toM, section.distanceM(reachM, sin, Math.sqrt(1 - sin * sin)));
      }
      const underCeilingM = section.halfChordM(ceilingM, low.sin);
      if (underCeilingM < 0) continue;
      const fromM = Math.max(nearM, crossingM(section, low.sin, low.cos, underCeilingM, -1));
      toM = Math.min(toM, crossingM(section, low.sin, low.cos, underCeilingM, 1));
      if (fromM > toM) continue;

      // Less where the high ray is under the floor.
      const underFloorM = section.halfChordM(floorM, high.sin);
      const gapFromM = underFloorM < 0 ? Infinity : crossingM(section, high.sin, high.cos, underFloorM, -1);
      const gapToM = underFloorM < 0 ? Infinity : crossingM(section, high.sin, high.cos, underFloorM, 1);
      const before = fromM <= gapFromM;
      const after = toM >= gapToM;
      if (!before && !after) continue;
      const bandBottomM = Math.max(band.lowM, bottomM - marginM);
      const bandTopM = Math.min(band.highM, topM + marginM);
      if (adding) {
        if (before) addSpan(spans[index], fromM, Math.min(toM, gapFromM));
        if (after) addSpan(spans[index], Math.max(fromM, gapToM), toM);
        if (bandBottomM < band.bottomM) band.bottomM = bandBottomM;
        if (bandTopM > band.topM) band.topM = bandTopM;
        band.onSurface ||= bottomM <= block.surfaceM;
        band.atCeiling ||= topM >= block.lidM;
      } else if (
        bandBottomM < band.bottomM ||
        bandTopM > band.topM ||
        (before && !holdsSpan(spans[index], fromM, Math.min(toM, gapFromM))) ||
        (after && !holdsSpan(spans[index], Math.max(fromM, gapToM), toM))
      ) {
        return false;
      }
    }
    return true;
  }
}
