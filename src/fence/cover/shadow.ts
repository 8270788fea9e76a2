import type { PlanePoint } from '../../geo/frame.js';
import { Bands } from './bands.js';
import { boundFootprints, coarseWedges } from './footprint.js';
import { growOutline, widenRings } from './outline.js';
import { traceBand } from './trace.js';
import type { Coverable } from './wedge.js';

/**
 * The ground under the part of some zones that lies below a height, with a margin sideways and up. The zones
 * belong to one station. The rings are on its map: counter-clockwise, apart, without holes and finely drawn.
 */
export function shadowOutlines(
  zones: Coverable[],
  { belowEllipsoidM, marginM }: { belowEllipsoidM: number; marginM: number },
): PlanePoint[][] {
  const rings = zones.flatMap((zone) => {
    const { wedges, verticalM, horizontalM } = coarseWedges(zone);
    const bands = new Bands(
      [-Infinity, belowEllipsoidM - zone.airspace.frame.origin.heightEllipsoidM],
      verticalM,
      marginM,
    );
    return widenRings(traceBand(boundFootprints(zone, wedges, bands), 0), marginM + 2 * horizontalM, false);
  });
  return zones.length > 1 ? growOutline(rings, 0, false) : rings;
}
