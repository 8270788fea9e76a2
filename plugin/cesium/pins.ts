import type { Cartesian2, Cartesian3, Scene } from 'cesium';
import type { Cesium } from './host.js';

export interface Pin {
  position: Cartesian3;
  element: HTMLElement;
  /** It is left out while an earlier pin is nearer than this. */
  roomPx?: number;
}

/** Where a position is on the canvas, unless it is off it or round the back of the globe. */
export function toCanvas(
  cesium: Cesium,
  scene: Scene,
  position: Cartesian3,
  size: { width: number; height: number },
): Cartesian2 | undefined {
  const { Cartesian3: Vector } = cesium;
  const eye = scene.camera.positionWC;
  const squared = Vector.magnitudeSquared(position);
  // The slack keeps a pin in sight that a low camera looks up at.
  if (scene.mode === cesium.SceneMode.SCENE3D && Vector.dot(eye, position) < 0.997 * squared)
    return undefined;
  const point = scene.cartesianToCanvasCoordinates(position);
  return point && point.x >= 0 && point.y >= 0 && point.x <= size.width && point.y <= size.height
    ? point
    : undefined;
}

export function styled<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  css: string,
  text = '',
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = css;
  element.textContent = text;
  return element;
}

/** A transparent sheet over the canvas. Text in the page stays sharp, readable aloud and reachable by keyboard. */
export function addSheet(scene: Scene): HTMLElement {
  const sheet = styled(
    'div',
    'position:absolute;inset:0;overflow:clip;pointer-events:none;font:12px/1.3 var(--beamfence-font,system-ui,sans-serif)',
  );
  sheet.className = 'beamfence-pins';
  scene.canvas.after(sheet);
  return sheet;
}

export function moveTo(element: HTMLElement, { x, y }: Cartesian2): void {
  element.style.position = 'absolute';
  element.style.left = `${Math.round(x)}px`;
  element.style.top = `${Math.round(y)}px`;
}

/** Elements that follow positions on the globe. */
export class Pins {
  readonly #sheet: HTMLElement;
  readonly #stop: () => void;
  #pins: Pin[] = [];

  constructor(
    private readonly cesium: Cesium,
    private readonly scene: Scene,
  ) {
    this.#sheet = addSheet(scene);
    this.#stop = scene.postRender.addEventListener(() => this.#place());
  }

  set(pins: Pin[]): void {
    this.#pins = pins;
    this.#sheet.replaceChildren(...pins.map(({ element }) => element));
    this.#place();
  }

  destroy(): void {
    this.#stop();
    this.#sheet.remove();
  }

  #place(): void {
    if (this.#pins.length === 0) return;
    const size = { width: this.scene.canvas.clientWidth, height: this.scene.canvas.clientHeight };
    const taken: Cartesian2[] = [];
    for (const { position, element, roomPx } of this.#pins) {
      const point = toCanvas(this.cesium, this.scene, position, size);
      const isCrowded =
        point && roomPx && taken.some(({ x, y }) => Math.hypot(x - point.x, y - point.y) < roomPx);
      element.hidden = !point || Boolean(isCrowded);
      if (!point || isCrowded) continue;
      moveTo(element, point);
      taken.push(point);
    }
  }
}
