import type { FeatureCollection, Polygon, Position } from 'geojson';
import { structureFaults } from '#geojson-structure';
import { booleanClockwise, kinks } from '../vendor/turf.js';

/** In whole 1e-7° from the first vertex, Turf's cross products are exact. */
function inUnits(rings: Position[][]): Position[][] {
  const [lon0, lat0] = rings[0][0];
  return rings.map((ring) =>
    ring.map(([lon, lat]) => [Math.round((lon - lon0) * 1e7), Math.round((lat - lat0) * 1e7)]),
  );
}

function ringFault(rings: Position[][]): string | undefined {
  if (!rings.flat().every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90))
    return 'a position is out of range';
  const coordinates = inUnits(rings);
  if (coordinates.some((ring, index) => booleanClockwise(ring) === (index === 0)))
    return 'a ring winds the wrong way';
  if (kinks({ type: 'Polygon', coordinates }).features.length > 0)
    return 'a ring crosses or touches itself or another';
  return undefined;
}

/** Throws unless a collection is RFC 7946. geojson-validation knows only structure, so Turf checks the rings. */
export function checkGeoJson(collection: FeatureCollection<Polygon>): void {
  const [structureFault] = structureFaults(collection);
  if (structureFault) throw new Error(`The GeoJSON is not valid, and was not written: ${structureFault}`);
  for (const { id, geometry } of collection.features) {
    const fault = ringFault(geometry.coordinates);
    if (fault) throw new Error(`Prism ${id} is not valid, and was not written: ${fault}`);
  }
}
