import type { Cartesian2, Cartesian3, Scene } from 'cesium';
import { COLOURS } from './colours.js';
import type { Cesium } from './host.js';
import { addSheet, moveTo, styled, toCanvas } from './pins.js';

export interface Marker {
  id: string;
  name: string;
  position: Cartesian3;
}

interface Cluster {
  point: Cartesian2;
  members: Marker[];
}

const SPACING_PX = 44;
const LABEL = { widthPx: 180, heightPx: 24, maxShown: 40 };

const BUTTON_CSS = `translate:-50% -50%;pointer-events:auto;cursor:pointer;box-sizing:border-box;padding:0;
  border:2px solid #fff;border-radius:99px;font:inherit;font-size:11px;font-weight:600;color:#fff;box-shadow:0 1px 3px #0006`;
const LABEL_CSS = `position:absolute;top:50%;translate:0 -50%;max-width:${LABEL.widthPx - 30}px;
  overflow:hidden;text-overflow:ellipsis;white-space:nowrap;padding:2px 6px;border-radius:4px;font-weight:500;
  background:#fffe;color:${COLOURS.ink}`;

/** Gives each marker to the first cluster within the spacing, which a grid finds in constant time. */
function cluster(placed: { marker: Marker; point: Cartesian2 }[]): Cluster[] {
  const cells = new Map<number, Cluster[]>();
  const around = [-1, 0, 1].flatMap((column) => [-1, 0, 1].map((row) => column * 4096 + row));
  for (const { marker, point } of placed) {
    const cell = Math.floor(point.x / SPACING_PX) * 4096 + Math.floor(point.y / SPACING_PX);
    const near = around
      .flatMap((offset) => cells.get(cell + offset) ?? [])
      .find((other) => Math.hypot(other.point.x - point.x, other.point.y - point.y) < SPACING_PX);
    if (near) near.members.push(marker);
    else cells.set(cell, [...(cells.get(cell) ?? []), { point, members: [marker] }]);
  }
  return [...cells.values()].flat();
}

/** Stations as buttons over the globe. Those that would overlap become one, with a count. */
export class Markers {
  readonly #sheet: HTMLElement;
  readonly #stop: () => void;
  #markers: Marker[] = [];
  #selected: string | undefined;
  #buttons = new Map<string, HTMLButtonElement>();

  constructor(
    private readonly cesium: Cesium,
    private readonly scene: Scene,
    private readonly onChoose: (members: Marker[]) => void,
  ) {
    this.#sheet = addSheet(scene);
    this.#stop = scene.postRender.addEventListener(() => this.#layOut());
  }

  set(markers: Marker[], selected: string | undefined): void {
    this.#markers = markers.toSorted((a, b) => Number(b.id === selected) - Number(a.id === selected));
    this.#selected = selected;
    this.scene.requestRender();
  }

  destroy(): void {
    this.#stop();
    this.#sheet.remove();
  }

  #layOut(): void {
    const size = { width: this.scene.canvas.clientWidth, height: this.scene.canvas.clientHeight };
    const clusters = cluster(
      this.#markers.flatMap((marker) => {
        const point = toCanvas(this.cesium, this.scene, marker.position, size);
        return point ? [{ marker, point }] : [];
      }),
    );
    const isAtRight = ({ point }: Cluster): boolean => point.x > size.width - LABEL.widthPx;
    const crowds = (here: Cluster, other: Cluster): boolean =>
      other !== here &&
      other.point.x > here.point.x !== isAtRight(here) &&
      Math.abs(other.point.x - here.point.x) < LABEL.widthPx &&
      Math.abs(other.point.y - here.point.y) < LABEL.heightPx;
    const buttons = new Map<string, HTMLButtonElement>();
    for (const here of clusters) {
      const [first] = here.members;
      const selected = first.id === this.#selected;
      const members = selected ? [first] : here.members;
      const labelled =
        members.length === 1 &&
        !selected &&
        clusters.length <= LABEL.maxShown &&
        !clusters.some((other) => crowds(here, other));
      // Kept from frame to frame, so that a button does not lose the focus or a click in progress.
      const side = isAtRight(here) ? 'right' : 'left';
      const key = JSON.stringify([first.id, first.name, members.length, labelled && side, selected]);
      const button =
        this.#buttons.get(key) ?? this.#sheet.appendChild(makeButton(members, labelled && side, selected));
      button.onclick = () => this.onChoose(members);
      moveTo(button, here.point);
      buttons.set(key, button);
    }
    for (const [key, button] of this.#buttons) if (!buttons.has(key)) button.remove();
    this.#buttons = buttons;
  }
}

/** `labelEdge` is the edge of the label that meets the button, if it has one. */
function makeButton(
  members: Marker[],
  labelEdge: 'left' | 'right' | false,
  selected: boolean,
): HTMLButtonElement {
  const single = members.length === 1;
  const sizePx = single ? (selected ? 12 : 16) : 24 + 4 * String(members.length).length;
  const look = `width:${sizePx}px;height:${sizePx}px;min-height:0;background:${COLOURS.ink}`;
  const button = styled('button', `${BUTTON_CSS};${look}`, single ? '' : String(members.length));
  button.type = 'button';
  button.title = single ? members[0].name : `${members.length} stations`;
  button.ariaLabel = button.title;
  button.className = selected ? 'beamfence-marker selected' : 'beamfence-marker';
  if (labelEdge) button.append(styled('span', `${LABEL_CSS};${labelEdge}:calc(100% + 6px)`, members[0].name));
  return button;
}
