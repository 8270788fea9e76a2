import type { Geofence } from '../fence/geofence.js';
import { geoidRangeM } from '../geo/geoid.js';
import { boundsWithinRange } from '../geo/range-bounds.js';
import { readCollection } from './geofence-collection.js';
import { findChangedSize } from './geofence-sizes.js';

/** Each height was rounded outward in its own datum, and a floor on the ground a little more. */
const ROUNDING_M = 0.25;

/** Only the ellipsoidal heights are measured, so the others must still be the same heights. */
function datumsDisagree({ station, prisms, reachM }: Geofence): boolean {
  if (!station.groundKnown) return false;
  const { lowM, highM } = geoidRangeM(boundsWithinRange(station.lonDeg, station.latDeg, 1.5 * reachM));
  return prisms
    .flatMap((prism) => [prism.lowerEllipsoidM - prism.lowerAmslM, prism.upperEllipsoidM - prism.upperAmslM])
    .some((geoidM) => geoidM < lowM - ROUNDING_M || geoidM > highM + ROUNDING_M);
}

const findChange = (geofence: Geofence): string | undefined =>
  findChangedSize(geofence) ??
  (datumsDisagree(geofence) ? "a prism's heights above the ellipsoid and the sea disagree" : undefined);

/**
 * The geofences in GeoJSON that `toGeoJson` wrote. A file that was changed afterwards is refused with an `InputError`.
 *
 * @example
 * const geofences = fromGeoJson(JSON.parse(await readFile('wallops.geojson', 'utf8')));
 */
export function fromGeoJson(value: unknown): Geofence[] {
  return readCollection(value, findChange);
}
