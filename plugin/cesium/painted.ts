import type { ImageryLayer, ImageryProvider, Scene } from 'cesium';
import { RAD_PER_DEG } from '../../src/base/units.js';
import type { Bounds } from '../../src/geo/bounds.js';
import type { LonLat } from '../../src/geo/ellipsoid.js';
import type { ReliefParts } from './host.js';

const TILE_PX = 256;

/** Paints one tile. `toPixel` says where on it a position lies. */
export type Painter = (
  context: CanvasRenderingContext2D,
  toPixel: (position: LonLat) => [x: number, y: number],
  tile: Bounds,
) => void;

/** Drapes a picture over the globe. Each tile is painted when it is needed, so it is sharp at any scale. */
export function drape(cesium: ReliefParts, scene: Scene, paint: Painter): () => void {
  const tilingScheme = new cesium.GeographicTilingScheme();
  const provider = {
    tilingScheme,
    rectangle: tilingScheme.rectangle,
    tileWidth: TILE_PX,
    tileHeight: TILE_PX,
    minimumLevel: 0,
    maximumLevel: 19,
    hasAlphaChannel: true,
    errorEvent: new cesium.Event(),
    getTileCredits: () => [],
    pickFeatures: () => undefined,
    async requestImage(x: number, y: number, level: number): Promise<HTMLCanvasElement> {
      const { west, south, east, north } = tilingScheme.tileXYToRectangle(x, y, level);
      const [westDeg, southDeg, eastDeg, northDeg] = [west, south, east, north].map(
        (rad) => rad / RAD_PER_DEG,
      );
      const canvas = Object.assign(document.createElement('canvas'), { width: TILE_PX, height: TILE_PX });
      const pxPerDeg = TILE_PX / (eastDeg - westDeg);
      paint(
        canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D,
        ([lonDeg, latDeg]) => [(lonDeg - westDeg) * pxPerDeg, (northDeg - latDeg) * pxPerDeg],
        { westDeg, southDeg, eastDeg, northDeg },
      );
      // Nothing else tells a scene that renders on request that the tile has come.
      scene.requestRender();
      return canvas;
    },
  };
  const layer: ImageryLayer = scene.imageryLayers.addImageryProvider(provider as unknown as ImageryProvider);
  return () => {
    if (scene.isDestroyed()) return;
    scene.imageryLayers.remove(layer);
    scene.requestRender();
  };
}
