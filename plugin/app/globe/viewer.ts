import { effect } from '@preact/signals';
import { type Cartesian2, CesiumWidget, Color, Credit, CreditDisplay, Ion } from 'cesium';
import { RAD_PER_DEG } from '../../../src/base/units.js';
import type { AppSettings } from '../../../src/server/app/settings.js';
import { BeamfenceLayer } from '../../cesium/index.js';
import { draft, moveStation, placing } from '../editor/draft.js';
import {
  catalog,
  DRAFT_ID,
  flightHeightM,
  report,
  select,
  selectedId,
  shown,
  shownId,
  switches,
  tab,
  timeMs,
} from '../state.js';
import { addBaseMap } from './base-map.js';
import * as cesium from './engine.js';
import { followFraming } from './framing.js';
import { showRoutes, showVehicles } from './overlays.js';
import { baseMap, headingDeg, metresPerPixel, picked } from './readings.js';
import { metresPerPixelAt, recordGestures, steer } from './steering.js';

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
  // A longer lens than Cesium's keeps the layers of a fence in proportion.
  Object.assign(scene.camera.frustum, { fov: 40 * RAD_PER_DEG });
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
    // A route or a vehicle can be in any zone, so there none is hidden.
    const others = switches.value.others || tab.value === 'mission' || tab.value === 'fleet';
    Object.assign(layer.show, { rings: baseMap.value !== 'tiles' }, switches.value, { others });
    layer.selected = shownId.value;
    layer.hidden = shownId.value === DRAFT_ID ? selectedId.value : undefined;
    layer.flightHeightM = shownId.value === undefined ? undefined : flightHeightM.value;
    widget.clock.currentTime = cesium.JulianDate.fromDate(new Date(timeMs.value));
  });
  effect(() => {
    if (picked.peek()?.geofence !== shown.value?.geofence) picked.value = undefined;
  });
}

function takeReadings({ scene }: CesiumWidget, layer: BeamfenceLayer): void {
  scene.postRender.addEventListener(() => {
    const station = shown.peek()?.geofence.station;
    metresPerPixel.value = metresPerPixelAt(
      scene,
      station && layer.positionOf({ ...station, heightM: 0, heightReference: 'AGL' }),
    );
    headingDeg.value = Math.round(scene.camera.heading / RAD_PER_DEG);
  });
}

function takeClicks({ scene }: CesiumWidget, layer: BeamfenceLayer): void {
  layer.on('error', report);
  layer.on('pick', (prism) => {
    picked.value = placing.value ? undefined : prism;
  });
  layer.on('choose', ({ id }) => {
    if (draft.value) return;
    select(id);
    if (tab.value === 'import') tab.value = 'stations';
  });
  new cesium.ScreenSpaceEventHandler(scene.canvas).setInputAction(
    ({ position }: { position: Cartesian2 }) => {
      const ground = placing.value && tab.value === 'stations' && scene.camera.pickEllipsoid(position);
      if (!ground) return;
      const { longitude, latitude } = cesium.Cartographic.fromCartesian(ground);
      moveStation({ lonDeg: longitude / RAD_PER_DEG, latDeg: latitude / RAD_PER_DEG });
    },
    cesium.ScreenSpaceEventType.LEFT_CLICK,
  );
}

export async function startViewer(container: HTMLElement, settings: AppSettings): Promise<Viewer> {
  const widget = createWidget(container);
  const { scene } = widget;
  await addBaseMap(scene, settings);
  const layer = new BeamfenceLayer(cesium, widget, { catalog });
  followState(widget, layer);
  takeReadings(widget, layer);
  takeClicks(widget, layer);
  recordGestures(scene);
  followFraming(widget, layer);
  showRoutes(scene, layer);
  showVehicles(scene, layer);
  // For the browser's console, and for tests.
  Object.assign(globalThis, { beamfence: { cesium, widget, layer } });
  return { steer: (key) => steer(scene, key) };
}
