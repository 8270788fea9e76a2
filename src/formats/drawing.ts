import { InputError } from '../base/errors.js';
import { drawGeofence } from './drawing/draw.js';
import type { Drawing } from './drawing/types.js';
import type { Writer } from './format.js';

export const write: Writer = async (geofences, _options, zonesOf) => {
  const drawings: Drawing[] = [];
  for (const geofence of geofences) {
    const zones = await zonesOf(geofence);
    if (zones === undefined) {
      throw new InputError({
        place: geofence.id,
        reason: 'a drawing shows the smooth zone, which a fence does not hold; give the scenario instead',
      });
    }
    drawings.push(drawGeofence(geofence, zones));
  }
  return { content: `${JSON.stringify({ version: 1, drawings })}\n`, warnings: [] };
};
