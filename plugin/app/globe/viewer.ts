import { batch, effect } from '@preact/signals';
import { type Cartesian2, CesiumWidget, Color, Credit, CreditDisplay, Ion, type Scene } from 'cesium';
import { RAD_PER_DEG } from '../../../src/base/units.js';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import type { AppSettings } from '../../../src/server/app/settings.js';
import { BeamfenceLayer } from '../../cesium/index.js';
import { cornersAt, edits, moveStation, picking, setCorners } from '../editor/edits.js';
import { spot } from '../fly/column.js';
import { comparison } from '../history/history.js';
import { missionFile, routePoints } from '../mission/mission.js';
import {
  catalog,
  goTo,
  PREVIEW_ID,
  report,
  select,
  selectedId,
  sheetRaised,
  shownHeightM,
  shownId,
  switches,
  tab,
  timeMs,
  viewpoint,
} from '../state.js';
import { showAreas } from './areas.js';
import { addBaseMap } from './base-map.js';
import { ceilings, followCeilings } from './ceilings.js';
import * as cesium from './engine.js';
import { followFraming } from './framing.js';
import { centreOf, focusOf, groundUnder, metresPerPixelAt, toLonLat } from './ground.js';
import { showOverlays } from './overlays.js';
import { baseMap, groundInSight, groundVersion, headingDeg, metresPerPixel } from './readings.js';
import { holdStill, recordGestures, steer } from './steering.js';

const SKY = '#dde7f0';

export interface Viewer {
  /** Takes a key as if it were pressed on the map, and returns whether it meant anything. */
  steer(key: { key: string; shiftKey?: boolean }): boolean;
}

function createWidget(container: HTMLElement): CesiumWidget {
  Ion.defaultAccessToken = '';
  // The default credit is the logo of Cesium ion, which is not used.
  CreditDisplay.cesiumCredit = new Credit('CesiumJS', true);
  const widget = new CesiumWidget(container, {
    baseLayer: false,
    skyBox: false,
    skyAtmosphere: false,
    scene3DOnly: true,
    requestRenderMode: true,
    maximumRenderTimeChange: Infinity,
    useBrowserRecommendedResolution: false,
    // It averages colours, which would muddy the zone with the prisms round it.
    orderIndependentTranslucency: false,
    showRenderLoopErrors: false,
  });
  const { scene } = widget;
  scene.backgroundColor = Color.fromCssColorString(SKY);
  scene.globe.showGroundAtmosphere = false;
  scene.fog.renderable = false;
  scene.renderError.addEventListener((_, error) =>
    report(`The map has stopped (${error?.message ?? error}). Reload the page to bring it back.`),
  );
  return widget;
}

function followState(widget: CesiumWidget, layer: BeamfenceLayer): void {
  effect(() => {
    const { ceilings: _, ...chosen } = switches.value;
    Object.assign(layer.show, { rings: baseMap.value !== 'tiles' }, chosen);
    // A pilot needs every fence, and nothing of how it was made.
    const isStation = tab.value === 'stations';
    if (!isStation) Object.assign(layer.show, { others: true, zone: false, dome: false, boresight: false });
    // These are painted on the ground, where a fence would cover them.
    if (comparison.value.difference || (ceilings.value && viewpoint.value === 'above'))
      Object.assign(layer.show, { prisms: false, zone: false, boresight: false });
    layer.selected = shownId.value;
    layer.hidden = shownId.value === PREVIEW_ID ? selectedId.value : PREVIEW_ID;
    layer.flightHeightM = shownHeightM.value;
    widget.clock.currentTime = cesium.JulianDate.fromDate(new Date(timeMs.value));
  });
}

function takeReadings({ scene }: CesiumWidget): void {
  scene.postRender.addEventListener(() => {
    const perPixelM = metresPerPixelAt(scene);
    const { clientWidth, clientHeight } = scene.canvas;
    batch(() => {
      metresPerPixel.value = perPixelM;
      headingDeg.value = Math.round(scene.camera.heading / RAD_PER_DEG);
      groundVersion.value = scene.globe.terrainProvider;
      groundInSight.value = perPixelM
        ? {
            centre: toLonLat(focusOf(scene)),
            radiusM: (perPixelM * Math.hypot(clientWidth, clientHeight)) / 2,
          }
        : undefined;
    });
  });
}

/** A tap asks about the ground under it, unless something is being drawn or placed. */
function tap([lonDeg, latDeg]: LonLat): void {
  const tool = tab.value === 'stations' ? picking.value : undefined;
  if (tool === 'position') moveStation({ lonDeg, latDeg });
  else if (tool) setCorners(tool.outline, [...cornersAt(tool.outline), [lonDeg, latDeg]]);
  else if (tab.value === 'mission' && !missionFile.value)
    routePoints.value = [...routePoints.value, [lonDeg, latDeg]];
  // The answer would be for the published fence, and the map shows another.
  else if (shownId.value !== PREVIEW_ID && !comparison.value.difference) spot.value = { lonDeg, latDeg };
  sheetRaised.value = false;
}

function tapAt(scene: Scene, point: Cartesian2): void {
  const ground = groundUnder(scene, point);
  if (ground) batch(() => tap(toLonLat(ground)));
}

function takeTaps({ scene }: CesiumWidget, layer: BeamfenceLayer): void {
  layer.on('error', report);
  layer.on('choose', ({ id, station }) =>
    batch(() => {
      if (id === shownId.value || (edits.value && tab.value === 'stations'))
        return tap([station.lonDeg, station.latDeg]);
      spot.value = undefined;
      select(id);
      if (tab.value === 'import') goTo('stations');
    }),
  );
  new cesium.ScreenSpaceEventHandler(scene.canvas).setInputAction(
    ({ position }: { position: Cartesian2 }) => tapAt(scene, position),
    cesium.ScreenSpaceEventType.LEFT_CLICK,
  );
}

export async function startViewer(container: HTMLElement, settings: AppSettings): Promise<Viewer> {
  const widget = createWidget(container);
  const { scene } = widget;
  await addBaseMap(scene, settings);
  const layer = new BeamfenceLayer(cesium, widget, { catalog });
  followState(widget, layer);
  takeReadings(widget);
  takeTaps(widget, layer);
  recordGestures(scene);
  followFraming(widget, layer);
  holdStill(scene);
  followCeilings();
  showOverlays(scene, layer);
  showAreas(scene);
  // For the browser's console, and for tests.
  Object.assign(globalThis, { beamfence: { cesium, widget, layer } });
  return {
    steer(key) {
      if (key.key === 'Enter') tapAt(scene, centreOf(scene));
      return key.key === 'Enter' || steer(scene, key);
    },
  };
}
