import { InputError } from '../../base/errors.js';
import { boundsOf } from '../../geo/bounds.js';
import { geoidRangeM } from '../../geo/geoid.js';
import type { Budget } from '../budget.js';
import type { Polygon, Prism } from '../geofence.js';
import { type Band, Bands } from './bands.js';
import { fitOutlines } from './fit.js';
import { boundFootprints, coarseWedges } from './footprint.js';
import { chooseCutsM } from './layer-heights.js';
import { widenRings } from './outline.js';
import { traceBand } from './trace.js';
import type { Coverable } from './wedge.js';

/** To whole centimetres, outward. A height that is already whole may differ from that in its last bit. */
const floorCm = (heightM: number): number => Math.floor(heightM * 100 + 1e-7) / 100 + 0;
const ceilCm = (heightM: number): number => Math.ceil(heightM * 100 - 1e-7) / 100 + 0;

function budgetTooSmall(maxVertices: number): InputError {
  return new InputError({
    place: 'fence.maxVertices',
    reason: `${maxVertices} is too few to hold this zone. Expected at least 3, or 8 for a zone across 180°, and more close to a pole.`,
  });
}

/**
 * The stack of prisms of least volume, within a budget, that holds a zone. Every step from the gain bound to
 * the rounding only adds to the zone, so containment does not rest on sampling.
 *
 * With `groundKnown` false there is no geoid to allow for: both pairs of heights are heights above the ground.
 */
export function coverZone(zone: Coverable, budget: Budget, groundKnown = true): Prism[] {
  const { layers, maxVertices, marginM } = budget;
  const { frame } = zone.airspace;
  const { wedges, verticalM, horizontalM } = coarseWedges(zone);
  for (let allowed = Math.min(layers, Math.floor(maxVertices / 3)); allowed >= 1; ) {
    const cutsM = chooseCutsM(wedges, zone.airspace, { ...budget, layers: allowed });
    const bands = new Bands([-Infinity, ...cutsM, Infinity], verticalM, marginM);
    const footprints = boundFootprints(zone, wedges, bands);
    const filled = bands.bands
      .map((band, index) => ({
        band,
        rings: traceBand(footprints, index),
        weight: band.topM - band.bottomM + 0.01,
      }))
      .filter(({ rings }) => rings.length > 0);
    const outlines = filled.map(({ rings, weight }) => ({
      rings: marginM > 0 ? widenRings(rings, marginM) : rings,
      weight,
    }));
    // The section's error counts twice, as in height: once where a block's walls cut a sector, and once on the map.
    // Air that the estimate took for empty may hold a sliver, which then needs a layer of its own.
    const polygons =
      filled.length <= layers && fitOutlines(frame, outlines, { maxVertices, clearanceM: 2 * horizontalM });
    if (polygons) {
      return filled.flatMap(({ band }, layer) =>
        polygons[layer].map((rings) => ({
          layer,
          rings,
          ...heightsOf(band, frame.origin.heightEllipsoidM, groundKnown ? rings : undefined),
          fromSurface: layer === 0 && band.onSurface,
          toCeiling: layer === filled.length - 1 && band.atCeiling,
        })),
      );
    }
    allowed = Math.min(allowed - 1, Math.max(1, cutsM.length));
  }
  throw budgetTooSmall(maxVertices);
}

function heightsOf(
  { bottomM, topM }: Band,
  antennaEllipsoidM: number,
  rings?: Polygon,
): Pick<Prism, 'lowerEllipsoidM' | 'upperEllipsoidM' | 'lowerAmslM' | 'upperAmslM'> {
  const lowerEllipsoidM = floorCm(antennaEllipsoidM + bottomM);
  const upperEllipsoidM = Math.max(ceilCm(antennaEllipsoidM + topM), ceilCm(lowerEllipsoidM + 0.01));
  const geoid = rings ? geoidRangeM(boundsOf(rings[0])) : { lowM: 0, highM: 0 };
  return {
    lowerEllipsoidM,
    upperEllipsoidM,
    lowerAmslM: floorCm(lowerEllipsoidM - geoid.highM),
    upperAmslM: ceilCm(upperEllipsoidM - geoid.lowM),
  };
}
