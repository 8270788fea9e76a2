import { countBelow, pairs } from '../../base/sorted.js';
import { addSpan, holdsSpan, type Spans } from '../../base/spans.js';
import { type Sector, Slice } from './sector.js';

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
  fromM: number;
  toM: number;
}

/** Looks at one band's share of a sector, and says whether to go on to the next. */
type ShareVisitor = (share: Share, band: Band, spans: Spans) => boolean;

const takeIn: ShareVisitor = (share, band, spans) => {
  addSpan(spans, share.fromM, share.toM);
  band.bottomM = Math.min(band.bottomM, share.bottomM);
  band.topM = Math.max(band.topM, share.topM);
  band.onSurface ||= share.onSurface;
  band.atCeiling ||= share.atCeiling;
  return true;
};

const isHeld: ShareVisitor = (share, band, spans) =>
  share.bottomM >= band.bottomM && share.topM <= band.topM && holdsSpan(spans, share.fromM, share.toM);

/**
 * Cuts sectors by height, into a list of spans of distance for each band. `errorM` bounds the section's error in
 * height, and `marginM` is the navigation error. Every height in this folder is a height above the antenna.
 */
export class Bands {
  readonly bands: Band[];
  /** A fence has millions of shares, so one object serves for each in turn. */
  readonly #share: Share = {
    fromM: Number.NaN,
    toM: Number.NaN,
    bottomM: Number.NaN,
    topM: Number.NaN,
    onSurface: false,
    atCeiling: false,
  };

  readonly #slice = new Slice();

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
    this.#everyShare(spans, sector, heldM, takeIn);
  }

  /** Whether adding a sector would leave every span and height as it is. */
  holds(spans: Spans[], sector: Sector, heldM: number): boolean {
    return this.#everyShare(spans, sector, heldM, isHeld);
  }

  #everyShare(spans: Spans[], sector: Sector, heldM: number, visit: ShareVisitor): boolean {
    const { edgesM, errorM, marginM } = this;
    const share = this.#share;
    const slice = this.#slice;
    const { slab, low, high } = sector.piece;
    if (sector.rangeM <= heldM) return true;
    for (const block of slab.blocksMet(low.elevationRad, high.elevationRad, sector.widestM)) {
      // The true heights of the sector's points in this block: the section's, give or take its error.
      const bottomM = Math.max(block.floorM, sector.bottomM(block, heldM) - errorM);
      const topM = Math.min(block.ceilingM, sector.topM(block) + errorM);
      if (block.nearM > sector.widestM || bottomM > topM) continue;
      share.onSurface = bottomM <= block.highestGroundM;
      share.atCeiling = topM >= block.lowestCeilingM;
      const first = Math.max(0, countBelow(edgesM, bottomM - marginM) - 1);
      for (let index = first; index < this.bands.length && edgesM[index] <= topM + marginM; index++) {
        const band = this.bands[index];
        const { lowM, highM } = band;
        share.bottomM = Math.max(lowM, bottomM - marginM);
        share.topM = Math.min(highM, topM + marginM);
        // The band answers for true heights within the margin of it, which the section may misjudge by its error.
        slice.floorM = Math.max(lowM - marginM, bottomM) - errorM;
        slice.ceilingM = Math.min(highM + marginM, topM) + errorM;
        for (let at = 0, count = sector.cut(block, slice); at < count; at += 2) {
          share.fromM = slice.distancesM[at];
          share.toM = slice.distancesM[at + 1];
          if (!visit(share, band, spans[index])) return false;
        }
      }
    }
    return true;
  }
}
