// Prisms that hold a zone. Every step from the gain bound to the rounding only adds to the zone, so containment does
// not rest on sampling. docs/fence.md goes through the steps.
import { type Budget, DEFAULT_BUDGET } from '../budget.js';
import type { FencesByLayers } from '../layer-count.js';
import { Bands } from './bands.js';
import { boundFootprints, type CoarseWedges, sampledWedges } from './footprint.js';
import { LayerHeights } from './layer-heights.js';
import { coverCosts } from './layer-volumes.js';
import { widenRings } from './outline.js';
import { fitPrisms, type TracedLayer } from './prisms.js';
import { NEGLIGIBLE_SHARE } from './simplify.js';
import { traceBand } from './trace.js';
import type { Wedge } from './wedge.js';

/** In a tall stack, a vertex must save this share of the volume, so that the file stays small. */
const TALL_STACK_NEGLIGIBLE_SHARE = 1e-5;
/** Outlines are widened with this many times the vertices that they can keep. */
const SPARE_VERTEX_RATIO = 5;

/** For each band between some heights, what holds the zone and its margin there. An empty band has no rings. */
export function coverBands(
  { zone, wedges, verticalM }: CoarseWedges,
  edgesM: number[],
  budget: Pick<Budget, 'marginM' | 'maxVertices'>,
): TracedLayer[] {
  const { marginM } = budget;
  const bands = new Bands(edgesM, verticalM, marginM);
  const footprints = boundFootprints(zone, wedges, bands);
  const inAll = SPARE_VERTEX_RATIO * Math.max(budget.maxVertices, DEFAULT_BUDGET.maxVertices);
  const maxVertices = Math.ceil(inAll / bands.bands.length);
  return bands.bands.map((band, index) => {
    const rings = traceBand(footprints, index);
    return {
      ...band,
      rings: marginM > 0 && rings.length > 0 ? widenRings(rings, marginM, { maxVertices }) : rings,
    };
  });
}

/** The section's error counts twice, as in height: once where a block's walls cut a sector, and once on the map. */
export const clearanceOfM = ({ horizontalM }: CoarseWedges): number => 2 * horizontalM;

/** The covers of a zone, by their count of layers. */
export function coverFences(
  coarse: CoarseWedges,
  { maxVertices, marginM }: Budget,
  groundKnown: boolean,
): FencesByLayers {
  const { zone } = coarse;
  const heightsFrom = (wedges: Wedge[]): LayerHeights =>
    new LayerHeights(zone.airspace, wedges, marginM, (edgesM) => coverCosts(wedges, edgesM, marginM));
  const sampled = heightsFrom(sampledWedges(zone));
  let known: LayerHeights | undefined;
  const bounded = (): LayerHeights => {
    known ??= heightsFrom(coarse.wedges);
    return known;
  };
  return {
    zoneM3: zone.volumeM3 ?? 0,
    likelyVolumesM3: (layers) => sampled.likelyVolumesM3(layers),
    fit(layers) {
      const isTall = layers > DEFAULT_BUDGET.layers;
      // A short stack is cut where the coarse wedges say: published fences were, and a rebuild must not move them.
      const heights = isTall ? sampled : bounded();
      const filled = coverBands(coarse, heights.choose(layers).edgesM, { marginM, maxVertices }).filter(
        ({ rings }) => rings.length > 0,
      );
      // Air that the estimate took for empty may hold a sliver, which then needs a layer of its own.
      if (filled.length > layers) return undefined;
      return fitPrisms(filled, {
        frame: zone.airspace.frame,
        maxVertices,
        clearanceM: clearanceOfM(coarse),
        negligibleShare: isTall ? TALL_STACK_NEGLIGIBLE_SHARE : NEGLIGIBLE_SHARE,
        groundKnown,
      });
    },
  };
}
