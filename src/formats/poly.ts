import { InputError } from '../base/errors.js';
import { flatFence } from './flat/flat-fence.js';
import { closeRing, latLonText, polygonsAmong } from './flat/shapes.js';
import type { Writer } from './format.js';
import { oneLine } from './text.js';

export const write: Writer = (geofences, options) => {
  const { fences, warnings } = flatFence(geofences, options, 'importer');
  const rings = fences.flatMap(({ geofence, shapes }) =>
    polygonsAmong(shapes).map(({ vertices }) => ({ geofence, vertices })),
  );
  if (rings.length > 1) {
    const oneZone = rings.every(({ geofence }) => geofence === rings[0].geofence);
    const cause = oneZone ? `${rings[0].geofence.id} is cut in two at 180°` : 'there are several zones';
    throw new InputError({
      place: 'format',
      reason: `a .poly file holds one ring, and ${cause}; use mission-planner`,
    });
  }
  const lines = rings.flatMap(({ geofence, vertices }) => [
    `# Keep out: ${oneLine(geofence.name)}`,
    ...closeRing(vertices).map((vertex) => latLonText(vertex, ' ')),
  ]);
  if (lines.length === 0) lines.push('# No zone at these heights');
  else {
    warnings.push(
      'A .poly file does not say which side is closed: make it an exclusion fence in Mission Planner. Never load it ' +
        'in MAVProxy, whose `fence load` takes it for an inclusion fence and keeps the aircraft inside; ' +
        'use the mission-planner format there.',
    );
  }
  return { content: `${lines.join('\n')}\n`, warnings };
};
