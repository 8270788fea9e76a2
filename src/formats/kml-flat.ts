import { describeCeiling } from './flat/ceiling.js';
import { flatFence } from './flat/flat-fence.js';
import { closeRing, polygonsAmong } from './flat/shapes.js';
import type { Writer } from './format.js';
import { KML_FRAME, placemark, polygonElement, tuple } from './kml-parts.js';

export const write: Writer = (geofences, options) => {
  const { fences, warnings } = flatFence(geofences, options, 'importer');
  const placemarks = fences.flatMap(({ geofence, ceiling, shapes }) =>
    polygonsAmong(shapes).map(({ vertices }) =>
      placemark({
        name: geofence.name,
        description: `Keep out. This fence holds ${describeCeiling(geofence, ceiling)}.`,
        data: { stationId: geofence.id },
        geometry: polygonElement(
          [closeRing(vertices).map((vertex) => tuple(vertex, 0))],
          '<tessellate>1</tessellate>',
        ),
      }),
    ),
  );
  if (placemarks.length > 1) {
    warnings.push(
      `This file has ${placemarks.length} polygons, and QGroundControl may import only the first; ` +
        'the qgc-plan format carries them all.',
    );
  }
  return { content: KML_FRAME.join(placemarks.join('\n')), warnings };
};
