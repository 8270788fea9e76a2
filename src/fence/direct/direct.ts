// Prisms that hold what one drone forbids, as a cover does, and close as little else as meets the limits on the total.
// Estimates choose their shape. They are published only after the limits have been checked outside them.
import type { Shape } from '../../zone/zone.js';
import { Bands } from '../cover/bands.js';
import { type CoarseWedges, estimateFootprint, sampledWedges } from '../cover/footprint.js';
import { LayerHeights, type Layering } from '../cover/layer-heights.js';
import type { FencesByLayers } from '../layer-count.js';
import { checkedFence, type DirectTask, type SizedLayer } from './checked-fence.js';
import { directCosts, type ValuedWedge } from './layer-costs.js';
import type { Trial } from './least-passing.js';
import { SectionWorth } from './worth.js';
import { worthClosing } from './worth-closing.js';

/** Columns are valued this much farther out than the zone goes, since the fence's μ is lower than the zone's. */
const BEYOND_ZONE = 1.25;
/** Layers are chosen for the zone's μ. If the fence's is lower by more than e to this power, they are chosen again. */
const RECUT_SIZE = 0.12;
/** New cuts win back some of the difference, so they are chosen for this share of it. */
const RECUT_SHARE = 0.6;
/** In a taller stack it matters little where the cuts fall. */
const MAX_RECUT_LAYERS = 8;

/** The direct fences of a zone, by their count of layers. */
export function directFences(
  task: DirectTask,
  { zone: { airspace }, wedges, verticalM }: CoarseWedges,
  { totals, exponent, zoneM3 }: { totals: Shape; exponent: number; zoneM3: number },
): FencesByLayers {
  const { marginM } = task.budget;
  const whole = new Bands([-Infinity, Infinity], 0, 0);
  const valued = wedges.map(
    (wedge): ValuedWedge => ({
      wedge,
      worth: new SectionWorth((wedge.fromRad + wedge.toRad) / 2, { airspace, totals, exponent, marginM }),
      farthestM: Math.min(
        airspace.rangeM,
        BEYOND_ZONE * (estimateFootprint(wedge, whole).spans[0].at(-1) ?? 0),
      ),
    }),
  );
  const priced = { valued, required: sampledWedges(task.required.zone), zoneM3, marginM };
  const heightsFor = (size: number): LayerHeights =>
    new LayerHeights(airspace, wedges, marginM, (edgesM) => directCosts(priced, edgesM, Math.exp(-size)));
  const fitTo = ({ edgesM, isLayer }: Layering): Trial | undefined => {
    // The zone's own extent in each band tells where the ground and the ceiling end a layer.
    const bands = new Bands(edgesM, verticalM, marginM);
    const footprints = wedges.map((wedge) => estimateFootprint(wedge, bands));
    const layers = bands.bands.flatMap((band, index): SizedLayer[] => {
      if (!isLayer[index] || !(band.bottomM < band.topM)) return [];
      const ringsAbove = worthClosing(
        valued,
        band,
        footprints.map(({ spans }) => spans[index]),
      );
      return [{ ...band, ringsAt: (size) => ringsAbove(Math.exp(-size)) }];
    });
    return layers.length > 0 ? checkedFence(task, layers) : undefined;
  };
  const heights = heightsFor(0);
  return {
    zoneM3,
    likelyVolumesM3: (layers) => heights.likelyVolumesM3(layers),
    fit(layers) {
      const first = fitTo(heights.choose(layers));
      const second =
        first && first.size > RECUT_SIZE && layers <= MAX_RECUT_LAYERS
          ? fitTo(heightsFor(RECUT_SHARE * first.size).choose(layers))
          : undefined;
      return first && second && second.fence.volumeM3 < first.fence.volumeM3 ? second.fence : first?.fence;
    },
  };
}
