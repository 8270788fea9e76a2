import { computed, effect } from '@preact/signals';
import type { Scene } from 'cesium';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import { polygonsIn } from '../../../src/input/polygons.js';
import { drape } from '../../cesium/painted.js';
import { edits, read } from '../editor/edits.js';
import { carriedText } from '../editor/files.js';
import { comparison } from '../history/history.js';
import { tab } from '../state.js';
import { CEILING_ALPHA, ceilingColour, ceilings } from './ceilings.js';
import * as cesium from './engine.js';
import { CHANGE_COLOURS, TRAFFIC_COLOUR } from './readings.js';

/** Polygons painted on the ground. The colour is `#rrggbb`. */
interface Patch {
  polygons: LonLat[][][];
  colour: string;
  alpha: number;
}

/** Keeps some patches on the map, over any relief. */
function paint(scene: Scene, make: () => Patch[]): void {
  effect(() => {
    const patches = make();
    if (patches.length === 0) return undefined;
    return drape(cesium, scene, (context, toPixel) => {
      for (const { polygons, colour, alpha } of patches) {
        context.beginPath();
        for (const ring of polygons.flat()) {
          context.moveTo(...toPixel(ring[0]));
          for (const corner of ring) context.lineTo(...toPixel(corner));
        }
        Object.assign(context, { fillStyle: colour, strokeStyle: colour, globalAlpha: alpha }).fill(
          'evenodd',
        );
        Object.assign(context, { globalAlpha: Math.min(1, 2 * alpha) }).stroke();
      }
    });
  });
}

/** As text, so that an edit elsewhere in the scenario paints nothing again. */
const trafficAreas = computed((): string => {
  const areas = tab.value === 'stations' && read('drones.density.areas');
  return JSON.stringify(
    (Array.isArray(areas) ? areas : []).flatMap((area, at) => {
      try {
        return [
          polygonsIn(
            area.geometry ??
              JSON.parse(carriedText(edits.value?.scenario, `drones.density.areas[${at}].path`) ?? ''),
          ),
        ];
      } catch {
        // It is half drawn, or the editor already says what is wrong with it.
        return [];
      }
    }),
  );
});

export function showAreas(scene: Scene): void {
  paint(scene, () =>
    (ceilings.value ?? []).flatMap(({ polygons, maxHeightAglM }) => {
      const colour = ceilingColour(maxHeightAglM);
      return colour ? { polygons, colour, alpha: CEILING_ALPHA } : [];
    }),
  );
  paint(scene, () =>
    (comparison.value.difference?.footprint.features ?? []).map(({ geometry, properties: { change } }) => ({
      polygons: [geometry.coordinates as LonLat[][]],
      colour: CHANGE_COLOURS[change],
      alpha: change === 'kept' ? 0.35 : 0.6,
    })),
  );
  paint(scene, () =>
    JSON.parse(trafficAreas.value).map((polygons: LonLat[][][]) => ({
      polygons,
      colour: TRAFFIC_COLOUR,
      alpha: 0.3,
    })),
  );
}
