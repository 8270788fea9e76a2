import { Cartesian3, Matrix4, type Scene, Transforms } from 'cesium';
import { clamp, RAD_PER_DEG } from '../../../src/base/units.js';
import { camera, viewpoint } from '../state.js';
import { focusOf } from './ground.js';

const TURN_RAD = 8 * RAD_PER_DEG;
const PAN_SHARE = 0.1;
const LOWEST_M = 5;

function recordPose({ camera: eye }: Scene): void {
  const { longitude, latitude, height } = eye.positionCartographic;
  const degrees = (rad: number, digits: number): number => Number((rad / RAD_PER_DEG).toFixed(digits));
  camera.value = [
    degrees(longitude, 6),
    degrees(latitude, 6),
    Math.round(height),
    degrees(eye.heading, 2),
    degrees(eye.pitch, 2),
  ];
}

export function restorePose(scene: Scene, [lonDeg, latDeg, heightM, headingDeg, pitchDeg]: number[]): void {
  const isFlat = viewpoint.value === 'above';
  scene.camera.cancelFlight();
  scene.camera.setView({
    destination: Cartesian3.fromDegrees(lonDeg, latDeg, heightM),
    orientation: {
      heading: headingDeg * RAD_PER_DEG,
      pitch: (isFlat ? -90 : pitchDeg) * RAD_PER_DEG,
      roll: 0,
    },
  });
}

const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number> = { '+': 0.3, '=': 0.3, '-': -0.43 };

/** Arrows move the map, with Shift they turn it, and + and − zoom. Returns whether the key is one of those. */
export function steer(scene: Scene, { key, shiftKey }: { key: string; shiftKey?: boolean }): boolean {
  if (!(key in ARROWS || key in ZOOMS)) return false;
  const eye = scene.camera;
  const focus = focusOf(scene);
  const distanceM = Cartesian3.distance(eye.positionWC, focus);
  eye.cancelFlight();
  if (key in ZOOMS) eye.moveForward(ZOOMS[key] * distanceM);
  else if (shiftKey && viewpoint.value !== 'above') {
    const [right, up] = ARROWS[key];
    const pitchRad = eye.pitch;
    eye.lookAtTransform(Transforms.eastNorthUpToFixedFrame(focus));
    eye.rotateRight(right * TURN_RAD);
    eye.rotateUp(clamp(pitchRad + up * TURN_RAD, -89 * RAD_PER_DEG, -2 * RAD_PER_DEG) - pitchRad);
    eye.lookAtTransform(Matrix4.IDENTITY);
  } else {
    const [right, up] = ARROWS[key];
    const stepRad = (PAN_SHARE * distanceM) / Cartesian3.magnitude(focus);
    eye.rotate(Cartesian3.cross(eye.positionWC, eye.rightWC, new Cartesian3()), -right * stepRad);
    eye.rotate(Cartesian3.clone(eye.rightWC), up * stepRad);
  }
  const { longitude, latitude, height } = eye.positionCartographic;
  // Unlike moving the camera, this also sets the scale of a view without perspective.
  eye.setView({
    destination: Cartesian3.fromRadians(longitude, latitude, clamp(height, LOWEST_M, 4e7)),
    orientation: { heading: eye.heading, pitch: eye.pitch, roll: 0 },
  });
  recordPose(scene);
  return true;
}

/** Notes the camera in the URL once the user, and not a flight, has moved it. */
export function recordGestures(scene: Scene): void {
  let touched = false;
  const touch = (): void => {
    touched = true;
  };
  scene.canvas.addEventListener('wheel', touch, { passive: true });
  scene.canvas.addEventListener(
    'pointermove',
    ({ buttons, movementX, movementY }) => buttons && Math.hypot(movementX, movementY) > 1 && touch(),
  );
  scene.camera.moveEnd.addEventListener(() => {
    if (touched) recordPose(scene);
    touched = false;
  });
}

/** In metres for the position, and for unit vectors far less than a pixel. */
const ROUNDING = 1e-7;

/**
 * Cesium reads the camera's heading before each frame, which moves it by a rounding error. In some poses it takes
 * that for a reason to draw again, without end, and a map at rest would drain a phone's battery.
 */
export function holdStill({ camera: eye, preUpdate }: Scene): void {
  const parts = ['position', 'direction', 'up', 'right'] as const;
  const held = parts.map((part) => eye[part].clone());
  preUpdate.addEventListener(() => {
    const isStill = parts.every((part, at) => Cartesian3.distance(eye[part], held[at]) < ROUNDING);
    for (const [at, part] of parts.entries()) {
      if (isStill) held[at].clone(eye[part]);
      else eye[part].clone(held[at]);
    }
  });
}
