// The volume of every layer that a cover could have. These are estimates, which serve only to choose among layers.
import { countBelow } from '../../base/sorted.js';
import { Bands } from './bands.js';
import { estimateFootprint } from './footprint.js';
import type { LayerCosts } from './stacks.js';
import type { Wedge } from './wedge.js';

/** At [j · count + i]: the area under band j that lies under band i − 1 too, and under no band between them. */
function areasFirstShadedM2(wedges: Wedge[], bands: Bands): Float64Array {
  const count = bands.bands.length;
  const areasM2 = new Float64Array(count * count);
  for (const wedge of wedges) {
    const { spans } = estimateFootprint(wedge, bands);
    // The ends of all spans divide the wedge into strips, each wholly in or out of every band.
    const endsM = new Float64Array(([] as number[]).concat(...spans)).sort();
    const unshadedSince = new Int32Array(endsM.length);
    const halfWidthRad = (wedge.toRad - wedge.fromRad) / 2;
    spans.forEach((own, band) => {
      for (let at = 0; at < own.length; at += 2) {
        for (let strip = countBelow(endsM, own[at]); endsM[strip] < own[at + 1]; strip++) {
          areasM2[band * count + unshadedSince[strip]] +=
            halfWidthRad * (endsM[strip + 1] ** 2 - endsM[strip] ** 2);
          unshadedSince[strip] = band + 1;
        }
      }
    });
  }
  return areasM2;
}

/** A layer of a cover costs its volume: its height, times the area under the zone in any of its bands. */
export function coverCosts(wedges: Wedge[], edgesM: number[], marginM: number): LayerCosts {
  const count = edgesM.length - 1;
  const firstShadedM2 = areasFirstShadedM2(wedges, new Bands(edgesM, 0, marginM));
  const volumesM3 = new Float64Array(count * count);
  // For each first band, the area under it and the bands above it so far.
  const areasM2 = new Float64Array(count);
  for (let last = 0; last < count; last++) {
    let addedM2 = 0;
    for (let first = 0; first <= last; first++) {
      addedM2 += firstShadedM2[last * count + first];
      areasM2[first] += addedM2;
      volumesM3[first * count + last] = areasM2[first] * (edgesM[last + 1] - edgesM[first]);
    }
  }
  const mayStayOpen = edgesM.slice(1).map((_, band) => volumesM3[band * count + band] === 0);
  return { costsM3: volumesM3, mayStayOpen, baseM3: 0 };
}
