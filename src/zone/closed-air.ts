import { countBelow } from '../base/sorted.js';
import type { Spans } from '../base/spans.js';
import type { Section } from '../geo/section.js';
import type { ClosedBand } from './zone.js';

/** For bands that ascend and do not overlap, the ranges at which a ray from the antenna is inside them. */
export function closedRanges(section: Section, bands: ClosedBand[]): (sin: number, cos: number) => Spans {
  const filled = bands.filter(({ distancesM }) => distancesM.length > 0);
  const topsM = filled.map(({ highM }) => highM);
  const firstAbove = countBelow(topsM, 0);
  return (sin, cos) => {
    const rangesM: Spans = [];
    /** Adds what a band closes of the part of the ray that lies between its heights. Parts come nearest first. */
    const add = ({ distancesM }: ClosedBand, entersM: number, leavesM: number): void => {
      for (let at = 0; at < distancesM.length; at += 2) {
        const fromM = Math.max(
          entersM,
          distancesM[at] > 0 ? section.rangeAtDistanceM(distancesM[at], sin, cos) : 0,
        );
        const toM = Math.min(leavesM, section.rangeAtDistanceM(distancesM[at + 1], sin, cos));
        if (!(fromM < toM)) continue;
        if (rangesM[rangesM.length - 1] >= fromM) rangesM[rangesM.length - 1] = toM;
        else rangesM.push(fromM, toM);
      }
    };
    // A ray that starts downward falls through the bands to its lowest point, and then rises through them again.
    const lowestM = section.lowestAtM(sin);
    const halfChordM = (heightM: number): number => Math.max(0, section.halfChordM(heightM, sin));
    let index = firstAbove;
    if (lowestM > 0) {
      for (index = Math.min(index, filled.length - 1); index >= 0; index--) {
        const band = filled[index];
        const underTopM = halfChordM(band.highM);
        if (underTopM === 0) break;
        add(band, Math.max(0, lowestM - underTopM), lowestM - halfChordM(band.lowM));
      }
      index++;
    }
    for (; index < filled.length; index++) {
      const band = filled[index];
      add(band, Math.max(0, lowestM + halfChordM(band.lowM)), lowestM + halfChordM(band.highM));
    }
    return rangesM;
  };
}
