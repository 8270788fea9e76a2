import {
  buildModuleUrl,
  Color,
  Credit,
  type Scene,
  TileMapServiceImageryProvider,
  UrlTemplateImageryProvider,
} from 'cesium';
import { clamp } from '../../../src/base/units.js';
import type { AppSettings } from '../../../src/server/app/settings.js';
import { baseMap } from './readings.js';

const PAPER = '#eef0ec';
/** Cesium's own imagery is a blur below the first height, so it fades to plain paper by the second. */
const FADE_M = [1_500_000, 100_000];

function creditFor({ attribution, attributionUrl }: NonNullable<AppSettings['tiles']>): Credit {
  const element = document.createElement(attributionUrl ? 'a' : 'span');
  element.textContent = attribution;
  if (attributionUrl) element.setAttribute('href', attributionUrl);
  return new Credit(element.outerHTML, true);
}

/** Cesium's own imagery lies under the tiles, so it shows wherever they fail. */
export async function addBaseMap(scene: Scene, { tiles }: AppSettings): Promise<void> {
  scene.globe.baseColor = Color.fromCssColorString(PAPER);
  const bundled = scene.imageryLayers.addImageryProvider(
    await TileMapServiceImageryProvider.fromUrl(buildModuleUrl('Assets/Textures/NaturalEarthII')),
  );
  scene.preUpdate.addEventListener(() => {
    const [fromM, toM] = FADE_M;
    bundled.alpha = clamp(
      Math.log(Math.max(1, scene.camera.positionCartographic.height) / toM) / Math.log(fromM / toM),
      0,
      0.9,
    );
  });
  if (tiles === null) {
    baseMap.value = 'bundled';
    return;
  }
  const provider = new UrlTemplateImageryProvider({
    url: tiles.url,
    maximumLevel: 19,
    credit: creditFor(tiles),
  });
  provider.errorEvent.addEventListener(() => {
    baseMap.value = 'failed';
  });
  // Paler, so that a road or a lake is never taken for part of a zone.
  scene.imageryLayers.addImageryProvider(provider).saturation = 0.45;
}
