// Prisms that hold a zone. Every step from the gain bound to the rounding only adds to the zone, so containment does
// not rest on sampling. docs/fence.md goes through the steps.
import { type Budget, DEFAULT_BUDGET } from '../budget.js';
import type { FencesByLayers } from '../layer-count.js';
import { Bands } from './bands.js';
import { boundFootprints, type CoarseWedges } from './footprint.js';
import { LayerHeights } from './layer-heights.js';
import { coverCosts } from './layer-volumes.js';
import { widenRings } from './outline.js';
import { fitPrisms, type TracedLayer } from './prisms.js';
import { NEGLIGIBLE_SHARE } from './simplify.js';
import { traceBand } from './trace.js';

/** In a tall stack, a vertex must save this share of the volume, so that the file stays small. */
const TALL_STACK_NEGLIGIBLE_SHARE = 1e-5;

/** For each band between some heights, what holds the zone and its margin there. An empty band has no rings. */
export function coverBands({ zone, wedges, verticalM }: CoarseWedges, edgesM: number[], marginM: number): TracedLayer[] {
  const bands = new Bands(edgesM, verticalM, marginM);
  const footprints = boundFootprints(zone, wedges, bands);
  return bands.bands.map((band, index) => {
    const rings = traceBand(footprints, index);
    return { ...band, rings: marginM > 0 && rings.length > 0 ? widenRings(rings, marginM) : rings };
  });
}

/** The section's error counts twice, as in height: once where a block's walls cut a sector, and once on the map. */
export const clearanceOfM = ({ horizontalM }: CoarseWedges): number => 2 * horizontalM;

/** The covers of a zone, by their count of layers. */
export function coverFences(coarse: CoarseWedges, { maxVertices, marginM }: Budget, groundKnown: boolean): FencesByLayers {
  const heights = new LayerHeights(coarse, marginM, (edgesM) => coverCosts(coarse.wedges, edgesM, marginM));
  return {
    likelyVolumesM3: (layers) => heights.likelyVolumesM3(layers),
    fit(layers) {
      const filled = coverBands(coarse, heights.choose(layers).edgesM, marginM).filter(({ rings }) => rings.length > 0);
      // Air that the estimate took for empty may hold a sliver, which then needs a layer of its own.
      if (filled.length > layers) return undefined;
      return fitPrisms(filled, {
        frame: coarse.zone.airspace.frame,
        maxVertices,
        clearanceM: clearanceOfM(coarse),
        negligibleShare: layers > DEFAULT_BUDGET.layers ? TALL_STACK_NEGLIGIBLE_SHARE : NEGLIGIBLE_SHARE,
        groundKnown,
      });
    },
  };
}
