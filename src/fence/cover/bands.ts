import { countBelow, pairs } from '../../base/sorted.js';
import { addSpan, holdsSpan, type Spans } from '../../base/spans.js';
import type { Sector } from './sector.js';

/** How far down and up something goes, and whether that is as far as the airspace does. */
export interface Extent {
  bottomM: number;
  topM: number;
  onSurface: boolean;
  atCeiling: boolean;
}

/** A layer of the fence to be: the heights between which it was cut, and the extent of what has been added to it. */
export interface Band extends Extent {
  lowM: number;
  highM: number;
}

/** What one band must take in to hold its part of a sector. */
interface Share extends Extent {
  index: number;
  fromM: number;
  toM: number;
}

/**
 * Cuts sectors by height, into a list of spans of distance for each band. `errorM` bounds the section's error in
 * height, and `marginM` is the navigation error. Every height in this folder is a height above the antenna.
 */
export class Bands {
  readonly bands: Band[];

  constructor(
    readonly edgesM: number[],
    readonly errorM: number,
    readonly marginM: number,
  ) {
    this.bands = pairs(edgesM).map(([lowM, highM]) => ({
      lowM,
      highM,
      bottomM: Infinity,
      topM: -Infinity,
      onSurface: false,
      atCeiling: false,
    }));
  }

  /** Adds a sector. What is nearer than `heldM` is in the spans already. */
  add(spans: Spans[], sector: Sector, heldM: number): void {
    for (const share of this.#shares(sector, heldM)) {
      const band = this.bands[share.index];
      addSpan(spans[share.index], share.fromM, share.toM);
      band.bottomM = Math.min(band.bottomM, share.bottomM);
      band.topM = Math.max(band.topM, share.topM);
      band.onSurface ||= share.onSurface;
      band.atCeiling ||= share.atCeiling;
    }
  }

  /** Whether adding a sector would leave every span and height as it is. */
  holds(spans: Spans[], sector: Sector, heldM: number): boolean {
    return this.#shares(sector, heldM).every(
      ({ index, fromM, toM, bottomM, topM }) =>
        bottomM >= this.bands[index].bottomM &&
        topM <= this.bands[index].topM &&
        holdsSpan(spans[index], fromM, toM),
    );
  }

  #shares(sector: Sector, heldM: number): Share[] {
    const { edgesM, errorM, marginM } = this;
    const { slab, low, high } = sector.piece;
    const shares: Share[] = [];
    if (sector.rangeM <= heldM) return shares;
    for (const block of slab.blocksMet(low.elevationRad, high.elevationRad, sector.widestM)) {
      // The true heights of the sector's points in this block: the section's, give or take its error.
      const bottomM = Math.max(block.floorM, sector.bottomM(block, heldM) - errorM);
      const topM = Math.min(block.ceilingM, sector.topM(block) + errorM);
      if (block.nearM > sector.widestM || bottomM > topM) continue;
      const first = Math.max(0, countBelow(edgesM, bottomM - marginM) - 1);
      for (let index = first; index < this.bands.length && edgesM[index] <= topM + marginM; index++) {
        const { lowM, highM } = this.bands[index];
        // The band answers for true heights within the margin of it, which the section may misjudge by its error.
        const spans = sector.distancesM(
          block,
          Math.max(lowM - marginM, bottomM) - errorM,
          Math.min(highM + marginM, topM) + errorM,
        );
        for (let at = 0; at < spans.length; at += 2) {
          shares.push({
            index,
            fromM: spans[at],
            toM: spans[at + 1],
            bottomM: Math.max(lowM, bottomM - marginM),
            topM: Math.min(highM, topM + marginM),
            onSurface: bottomM <= block.highestGroundM,
            atCeiling: topM >= block.lowestCeilingM,
          });
        }
      }
    }
    return shares;
  }
}
