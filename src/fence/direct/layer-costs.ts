// The cost of every layer that a direct fence could have. These are estimates, which serve only to choose among layers.
import { countBelow } from '../../base/sorted.js';
import { holdsSpan } from '../../base/spans.js';
import { Bands } from '../cover/bands.js';
import { estimateFootprint } from '../cover/footprint.js';
import type { LayerCosts } from '../cover/stacks.js';
import type { Wedge } from '../cover/wedge.js';
import type { SectionWorth } from './worth.js';

/** A wedge of the zone, the worth of the air in its middle, and a distance beyond which no column is worth closing. */
export interface ValuedWedge {
  wedge: Wedge;
  worth: SectionWorth;
  farthestM: number;
}

const COLUMNS_PER_WEDGE = 24;
/** Each wedge's columns are offset from its neighbour's by the golden ratio, so that together they leave no gaps. */
const STAGGER = (Math.sqrt(5) - 1) / 2;

/** One column of air: its area, and for each band its height less its worth, and whether it must be closed. */
interface AirColumn {
  areaM2: number;
  lossesM: Float64Array;
  isRequired: Uint8Array;
}

/** A layer closes the column if it must, or if that costs less than the interference which it removes. */
function addColumn(costsM3: Float64Array, { areaM2, lossesM, isRequired }: AirColumn): void {
  const count = lossesM.length;
  let lastWanted = count - 1;
  while (lastWanted >= 0 && !isRequired[lastWanted] && lossesM[lastWanted] >= 0) lastWanted--;
  for (let first = 0; first <= lastWanted; first++) {
    let lossM = 0;
    let required = 0;
    for (let last = first; last < count; last++) {
      lossM += lossesM[last];
      required |= isRequired[last];
      if (required || lossM < 0) costsM3[first * count + last] += areaM2 * lossM;
      else if (last >= lastWanted) break;
    }
  }
}

/** A layer costs its volume, less the interference that it removes over the fence's μ: `leastWorth` times the zone's. */
export function directCosts(
  {
    valued,
    required,
    zoneM3,
    marginM,
  }: { valued: ValuedWedge[]; required: Wedge[]; zoneM3: number; marginM: number },
  edgesM: number[],
  leastWorth: number,
): LayerCosts {
  const count = edgesM.length - 1;
  const bands = new Bands(edgesM, 0, marginM);
  const footprints = required.map((wedge) => estimateFootprint(wedge, bands));
  const endsRad = required.map(({ toRad }) => toRad);
  const costsM3 = new Float64Array(count * count);
  const lossesM = new Float64Array(count);
  const isRequired = new Uint8Array(count);
  valued.forEach(({ wedge, worth, farthestM }, index) => {
    const { spans } = footprints[countBelow(endsRad, worth.azimuthRad)];
    const offset = ((index + 1) * STAGGER) % 1;
    for (let column = 0; column < COLUMNS_PER_WEDGE && farthestM > 0; column++) {
      // Distance goes as the square of the step, which brings columns closer together near the antenna.
      const share = (column + offset) / COLUMNS_PER_WEDGE;
      const distanceM = farthestM * share * share;
      worth.ofBandsM(distanceM, edgesM, lossesM);
      for (let band = 0; band < count; band++) {
        lossesM[band] = edgesM[band + 1] - edgesM[band] - lossesM[band] / leastWorth;
        isRequired[band] = Number(holdsSpan(spans[band], distanceM, distanceM));
      }
      const depthM = (2 * farthestM * share) / COLUMNS_PER_WEDGE;
      addColumn(costsM3, { areaM2: (wedge.toRad - wedge.fromRad) * distanceM * depthM, lossesM, isRequired });
    }
  });
  return {
    costsM3,
    mayStayOpen: bands.bands.map(({ bottomM, topM }) => bottomM > topM),
    // With a layer for every band, the fence is all but the zone itself.
    baseM3: bands.bands.reduce((baseM3, _, band) => baseM3 - costsM3[band * count + band], zoneM3),
  };
}
