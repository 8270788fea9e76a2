import type { Geofence } from '../../fence/geofence.js';
import { fromGeoJson } from '../../input/geofence.js';

/** The geofence in a stored revision. The store never hands out a geofence in any other way. */
export function readPublished(geojson: string): Geofence {
  try {
    return fromGeoJson(JSON.parse(geojson))[0];
  } catch (cause) {
    // As an input error, this would be blamed on whoever happened to ask.
    throw new Error(`a stored fence cannot be read: ${(cause as Error).message}`, { cause });
  }
}
