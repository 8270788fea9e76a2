import { effect, untracked } from '@preact/signals';
import type { CesiumWidget, Scene } from 'cesium';
import { RAD_PER_DEG, wrap } from '../../../src/base/units.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import { fillOf, flyToFit } from '../../cesium/camera.js';
import type { BeamfenceLayer, Viewpoint } from '../../cesium/index.js';
import { comparison } from '../history/history.js';
import {
  camera,
  framing,
  PREVIEW_ID,
  reframe,
  report,
  shown,
  shownId,
  stations,
  viewpoint,
} from '../state.js';
import * as cesium from './engine.js';
import { focusOf, metresPerPixelAt, toLonLat } from './ground.js';
import { restorePose } from './steering.js';

/** A longer lens than Cesium's keeps the layers of a fence in proportion. */
const FIELD_OF_VIEW_DEG = 40;
const PITCHES_DEG: Record<Viewpoint, number> = { above: -90, '3d': -35, side: -10 };
/** Ground wider than this is only ever seen from above, since the Earth's curve would hide it. */
const MAX_TILTED_RADIUS_M = 100_000;

/** From above, the globe is a map: it has no perspective, north is up, and it cannot be tilted. */
function project({ camera: eye, screenSpaceCameraController: gestures }: Scene, flat: boolean): void {
  if (flat && 'fov' in eye.frustum) eye.switchToOrthographicFrustum();
  if (!flat && !('fov' in eye.frustum)) eye.switchToPerspectiveFrustum();
  if (!flat) Object.assign(eye.frustum, { fov: FIELD_OF_VIEW_DEG * RAD_PER_DEG });
  gestures.enableTilt = gestures.enableLook = !flat;
}

/** Cesium measures the width of a flat view on whatever tiles are loaded, and coarse ones sag by kilometres. */
function keepScale({ camera: eye }: Scene): void {
  if (!('fov' in eye.frustum))
    Object.assign(eye.frustum, { width: Math.max(1, eye.positionCartographic.height) });
}

/** With room round the points, so that one vehicle or one short leg is seen in its setting. */
function flyAround(
  scene: Scene,
  layer: BeamfenceLayer,
  ground: LonLat[],
  roomM: number,
  seconds: number,
): void {
  const points = ground.map(([lonDeg, latDeg]) =>
    layer.positionOf({ lonDeg, latDeg, heightM: 0, heightReference: 'AGL' }),
  );
  const { center, radius } = cesium.BoundingSphere.fromPoints(points);
  const toWorld = cesium.Transforms.eastNorthUpToFixedFrame(center);
  const room = [-roomM, roomM]
    .flatMap((byM) => [new cesium.Cartesian3(byM, 0, 0), new cesium.Cartesian3(0, byM, 0)])
    .map((local) => cesium.Matrix4.multiplyByPoint(toWorld, local, local));
  const pitchDeg = PITCHES_DEG[Math.max(radius, roomM) > MAX_TILTED_RADIUS_M ? 'above' : viewpoint.value];
  flyToFit(cesium, scene, [...points, ...room], { headingDeg: 0, pitchDeg }, seconds);
}

/** The ground that the map shows now, as a subject to frame. */
function groundInView(scene: Scene): typeof framing.value {
  const { clientWidth, clientHeight } = scene.canvas;
  const [wide, tall] = fillOf(scene);
  const roomM = ((metresPerPixelAt(scene) ?? 0) * Math.min(wide * clientWidth, tall * clientHeight)) / 2;
  return roomM > 0 ? { ground: [toLonLat(focusOf(scene))], roomM } : {};
}

/** A camera that followed every edit would hide the change, so it moves only once the fence outgrows the view. */
function stillFits(framed: Geofence, next: Geofence): boolean {
  const growth = Math.max(next.reachM / framed.reachM, next.topAboveStationM / framed.topAboveStationM);
  const turnDeg =
    wrap((next.boresight?.azimuthDeg ?? 0) - (framed.boresight?.azimuthDeg ?? 0) + 180, 360) - 180;
  return growth > 0.5 && growth < 1.25 && Math.abs(turnDeg) < 45;
}

const samePosition = ({ station: a }: Geofence, { station: b }: Geofence): boolean =>
  a.lonDeg === b.lonDeg && a.latDeg === b.latDeg;

/** Asks for a new framing when the viewpoint changes, or the fence on show moves or outgrows the view. */
function watchSubject(scene: Scene): void {
  let [seenFrom, request] = [viewpoint.peek(), framing.peek()];
  effect(() => {
    const isTurnOnly = viewpoint.value !== seenFrom && framing.value === request;
    [seenFrom, request] = [viewpoint.value, framing.value];
    if (isTurnOnly) reframe(camera.peek() ? groundInView(scene) : { ...request });
  });
  let framed: Geofence | undefined;
  effect(() => {
    const [before, geofence] = [framed, shown.value?.geofence];
    if (geofence === undefined || geofence === before) return;
    const isPreview = geofence.id === PREVIEW_ID;
    const moved = before ? before.id === geofence.id && !samePosition(before, geofence) : false;
    const isNew = isPreview && (before === undefined || !samePosition(before, geofence));
    const outgrown = isPreview && before && !camera.peek() && !stillFits(before, geofence);
    if (moved || isNew || outgrown) reframe();
    if (moved || isNew || outgrown || !isPreview) framed = geofence;
  });
  effect(() => {
    const features = comparison.value.difference?.footprint.features ?? [];
    const ground = features.flatMap(({ geometry }) => geometry.coordinates[0] as LonLat[]);
    if (ground.length > 0) reframe({ ground, roomM: 50 });
  });
}

/** Points the camera where the URL says, or else at the ground asked for, the station on show, or all of them. */
export function followFraming(widget: CesiumWidget, layer: BeamfenceLayer): void {
  const { scene } = widget;
  let asked: object | undefined;
  const frame = (seconds: number): void => {
    const { ground, roomM = 0 } = framing.value;
    widget.resize();
    project(scene, viewpoint.value === 'above');
    if (camera.value) restorePose(scene, camera.value);
    else if (ground) flyAround(scene, layer, ground, roomM, seconds);
    else layer.flyTo(shownId.value, { viewpoint: viewpoint.value, seconds }).catch(report);
  };
  watchSubject(scene);
  scene.preUpdate.addEventListener(() => keepScale(scene));
  effect(() => {
    const [request, id] = [framing.value, shownId.value];
    const isLoading = stations.value === undefined || (id !== undefined && shown.value?.geofence.id !== id);
    if (isLoading || request === asked) return;
    const isFirst = asked === undefined;
    asked = request;
    if (isFirst) untracked(() => frame(0));
    // The page is about to change the map's size, and the subject must fit in what is left.
    else requestAnimationFrame(() => asked === request && frame(1));
  });
  new ResizeObserver(() => asked === framing.value && !camera.value && frame(0.3)).observe(scene.canvas);
}
