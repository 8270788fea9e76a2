import { BoundingSphere, Cartesian2, Cartesian3, Cartographic, type Scene } from 'cesium';
import { RAD_PER_DEG } from '../../../src/base/units.js';
import type { LonLat } from '../../../src/geo/ellipsoid.js';

/** Farther out than this, no one scale holds across the map. */
const MAX_SCALED_HEIGHT_M = 5e6;

export const centreOf = ({ canvas }: Scene): Cartesian2 =>
  new Cartesian2(canvas.clientWidth / 2, canvas.clientHeight / 2);

export function toLonLat(position: Cartesian3): LonLat {
  const { longitude, latitude } = Cartographic.fromCartesian(position);
  return [longitude / RAD_PER_DEG, latitude / RAD_PER_DEG];
}

/** The ground that is drawn at a point of the canvas, whatever fence stands before it. */
export function groundUnder(scene: Scene, point: Cartesian2): Cartesian3 | undefined {
  // Only relief needs the tiles, whose facets lie a little off the ellipsoid.
  const ray = scene.globe.depthTestAgainstTerrain && scene.camera.getPickRay(point);
  return (ray && scene.globe.pick(ray, scene)) || scene.camera.pickEllipsoid(point);
}

/** The ground in the middle of the map or, when that is sky, a point as far ahead as the camera is high. */
export function focusOf(scene: Scene): Cartesian3 {
  const eye = scene.camera;
  const ahead = Cartesian3.multiplyByScalar(
    eye.directionWC,
    Math.max(100, 3 * eye.positionCartographic.height),
    new Cartesian3(),
  );
  return eye.pickEllipsoid(centreOf(scene)) ?? Cartesian3.add(eye.positionWC, ahead, ahead);
}

export function metresPerPixelAt(scene: Scene, position = focusOf(scene)): number | undefined {
  if (scene.camera.positionCartographic.height > MAX_SCALED_HEIGHT_M) return undefined;
  const { drawingBufferWidth, drawingBufferHeight } = scene;
  return (
    scene.camera.getPixelSize(new BoundingSphere(position, 0), drawingBufferWidth, drawingBufferHeight) ||
    undefined
  );
}
