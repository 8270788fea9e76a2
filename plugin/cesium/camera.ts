import type { Cartesian3, PerspectiveFrustum, Scene } from 'cesium';
import { clamp, RAD_PER_DEG } from '../../src/base/units.js';
import type { Geofence } from '../../src/fence/geofence.js';
import type { Cesium } from './host.js';
import { domeProfile } from './measures.js';
import type { Site } from './site.js';

/** From where a fence is seen: across its beam and from above, straight down, or level. */
export type Viewpoint = '3d' | 'above' | 'side';

/** How the camera goes to a fence. */
export interface Flight {
  /** By default `3d`. */
  viewpoint?: Viewpoint;
  /** By default 1. With 0 the camera jumps. */
  seconds?: number;
}

export interface Bearing {
  headingDeg: number;
  pitchDeg: number;
}

/** The share of the picture that the subject may fill. */
const FILL = 0.8;
/** A map's controls lie along its top and bottom. On a low canvas they take more than that leaves. */
const CONTROLS_PX = 66;
const LEAST_FILL = 0.7;

/** The shares of the picture's width and height that the subject may fill. */
export const fillOf = ({ canvas }: Scene): [wide: number, tall: number] => [
  FILL,
  clamp(1 - (2 * CONTROLS_PX) / canvas.clientHeight, LEAST_FILL, FILL),
];

/** Whether the globe is seen as on a map: straight down, and without perspective. */
export const isPlanView = (cesium: Cesium, { camera, mode }: Scene): boolean =>
  mode === cesium.SceneMode.SCENE3D && !('fovy' in camera.frustum) && camera.pitch < -85 * RAD_PER_DEG;

/** Without perspective, Cesium makes the view as wide as the camera is far from the ground. */
function halfHeightPerDistance({ camera }: Scene): number {
  const { fovy, aspectRatio = 1 } = camera.frustum as Partial<PerspectiveFrustum>;
  return fovy === undefined ? 0.5 / aspectRatio : Math.tan(fovy / 2);
}

/** Looks across the beam, so that it runs from left to right, and down more steeply on a flatter fence. */
export function bearingFor({ boresight, reachM, topAboveStationM }: Geofence, viewpoint: Viewpoint): Bearing {
  const acrossDeg = (boresight?.azimuthDeg ?? 90) - 90;
  if (viewpoint === 'above') return { headingDeg: 0, pitchDeg: -90 };
  if (viewpoint === 'side') return { headingDeg: acrossDeg, pitchDeg: -2 };
  return {
    headingDeg: acrossDeg + (boresight ? 18 : 0),
    pitchDeg: topAboveStationM > reachM / 4 ? -22 : -30,
  };
}

export function cornersOf(
  site: Site,
  { prisms, station, airspace }: Geofence,
  domeRadiusM = 0,
): Cartesian3[] {
  if (prisms.length === 0) return site.circle([100, station.antennaHeightM]);
  const corners = prisms.flatMap(({ rings, lowerEllipsoidM, upperEllipsoidM }) =>
    rings[0].flatMap((corner) => [site.at(corner, lowerEllipsoidM), site.at(corner, upperEllipsoidM)]),
  );
  const dome = domeRadiusM > 0 ? domeProfile(domeRadiusM, station.antennaHeightM, airspace) : [];
  return [site.along(0, [0, 0]), ...corners, ...dome.flatMap((point) => site.circle(point))];
}

/** Flies to where the points just fill the picture. A bounding sphere would leave a long, thin beam tiny. */
export function flyToFit(
  cesium: Cesium,
  scene: Scene,
  points: Cartesian3[],
  bearing: Bearing,
  seconds = 1,
): Promise<void> {
  const { Cartesian3: Vector, Matrix3, Matrix4, Transforms } = cesium;
  const { center } = cesium.BoundingSphere.fromPoints(points);
  const toWorld = Matrix4.getMatrix3(Transforms.eastNorthUpToFixedFrame(center), new Matrix3());
  const headingRad = bearing.headingDeg * RAD_PER_DEG;
  const axis = (pitchRad: number): Cartesian3 => {
    const level = Math.cos(pitchRad);
    const local = new Vector(level * Math.sin(headingRad), level * Math.cos(headingRad), Math.sin(pitchRad));
    return Matrix3.multiplyByVector(toWorld, local, local);
  };
  const direction = axis(bearing.pitchDeg * RAD_PER_DEG);
  const up = axis((bearing.pitchDeg + 90) * RAD_PER_DEG);
  const right = Vector.cross(direction, up, new Vector());

  const { aspectRatio = 1 } = scene.camera.frustum as Partial<PerspectiveFrustum>;
  const offsets = points.map((point) => Vector.subtract(point, center, new Vector()));
  if (!('fovy' in scene.camera.frustum)) {
    // Only the ground's distance sets the scale, so everything counts as lying on it.
    const groundM = offsets.reduce((farM, at) => Math.max(farM, Vector.dot(at, direction)), -Infinity);
    for (const at of offsets) {
      const shift = Vector.multiplyByScalar(direction, groundM - Vector.dot(at, direction), new Vector());
      Vector.add(at, shift, at);
    }
  }
  /** Slides two opposite sides of the frustum in until each touches a point; the eye is where they meet. */
  const fit = (across: Cartesian3, slope: number): { shiftM: number; backM: number } => {
    const [ahead, behind] = [1, -1].map((sign) =>
      offsets.reduce(
        (far, at) => Math.max(far, sign * Vector.dot(at, across) - slope * Vector.dot(at, direction)),
        -Infinity,
      ),
    );
    return { shiftM: (ahead - behind) / 2, backM: (ahead + behind) / (2 * slope) };
  };
  const [slope, [wideFill, tallFill]] = [halfHeightPerDistance(scene), fillOf(scene)];
  const [wide, tall] = [fit(right, wideFill * slope * aspectRatio), fit(up, tallFill * slope)];
  const destination = Vector.clone(center);
  const move = (along: Cartesian3, byM: number): Cartesian3 =>
    Vector.add(destination, Vector.multiplyByScalar(along, byM, new Vector()), destination);
  move(right, wide.shiftM);
  move(up, tall.shiftM);
  move(direction, -Math.max(wide.backM, tall.backM, 'fovy' in scene.camera.frustum ? 50 : -Infinity));

  return fly(scene, { destination, orientation: { direction, up } }, seconds);
}

/** Looks straight down on markers, or on the side of the globe that holds most of them. */
export async function flyOver(
  cesium: Cesium,
  scene: Scene,
  markers: { position: Cartesian3 }[],
  seconds = 1,
): Promise<void> {
  if (markers.length === 0) return;
  const { Cartesian3: Vector } = cesium;
  const points = markers.map(({ position }) => position);
  const { center, radius } = cesium.BoundingSphere.fromPoints(points);
  const middle =
    radius < 1e6 ? center : points.reduce((sum, point) => Vector.add(sum, point, sum), new Vector(1, 0, 0));
  const { longitude, latitude } = cesium.Cartographic.fromCartesian(
    Vector.multiplyByScalar(Vector.normalize(middle, middle), 6.4e6, middle),
  );
  const { aspectRatio = 1 } = scene.camera.frustum as Partial<PerspectiveFrustum>;
  const slope = halfHeightPerDistance(scene) * Math.min(1, aspectRatio);
  // In perspective, the globe's rim lies well beyond the ground under the camera.
  const wholeGlobeM = 7e6 / slope - ('fovy' in scene.camera.frustum ? 5e6 : 0);
  const heightM = clamp((1.3 * radius) / slope, radius === 0 ? 30_000 : 2000, wholeGlobeM);
  await fly(scene, { destination: Vector.fromRadians(longitude, latitude, heightM) }, seconds);
}

function fly(
  scene: Scene,
  target: { destination: Cartesian3; orientation?: object },
  seconds: number,
): Promise<void> {
  const still = matchMedia('(prefers-reduced-motion: reduce)').matches;
  return new Promise((done) => {
    scene.camera.flyTo({ ...target, duration: still ? 0 : seconds, complete: done, cancel: done });
    scene.requestRender();
  });
}
