import type { PrimitiveCollection, Scene } from 'cesium';
import { formatLength } from '../../src/base/quantities.js';
import type { Geofence } from '../../src/fence/geofence.js';
import type { Drawing } from '../../src/formats/drawing/types.js';
import { COLOURS } from './colours.js';
import { prismsAtHeight, roundStep } from './measures.js';
import { type Pin, Pins, styled } from './pins.js';
import { drawLines, drawSolids } from './primitives.js';
import {
  boresightShapes,
  closedShapes,
  domeShapes,
  planShapes,
  prismShapes,
  ringShapes,
  type Shapes,
  zoneShapes,
} from './shapes.js';
import type { Site } from './site.js';
import { boresightsAt, isValidAt, prismsAt } from './time.js';

/** What is drawn of a station. */
export interface Switches {
  prisms: boolean;
  /** The smooth zone from which the prisms were made. */
  zone: boolean;
  /** The smallest dome that would protect the station as well. */
  dome: boolean;
  station: boolean;
  boresight: boolean;
  /** Labelled range rings, for a base map that shows no detail. */
  rings: boolean;
  /** The fences of other stations while one is selected. */
  others: boolean;
  /** Gives a globe that has no terrain the shape of the terrain that the fence carries. */
  relief?: boolean;
  /** Tints the ground over which that terrain hides a drone from the antenna. */
  hiddenGround?: boolean;
}

export interface ViewState {
  show: Switches;
  timeMs: number;
  flightHeightM: number | undefined;
  /** The camera looks straight down without perspective, and may be lower than the fence's top. */
  flat: boolean;
}

const LABEL_ROOM_PX = 36;
const LABEL_CSS = `translate:-50% -50%;padding:0 4px;border-radius:3px;white-space:nowrap;background:#fffc;color:${COLOURS.ink};font-size:11px`;

/** One station on the globe. Each part is made again only when what it shows has changed. */
export class FenceView {
  drawing: Drawing | undefined;
  readonly #root: PrimitiveCollection;
  readonly #pins: Pins;
  readonly #parts = new Map<string, { inputs: unknown[]; primitives: PrimitiveCollection }>();

  constructor(
    private readonly scene: Scene,
    readonly site: Site,
    readonly geofence: Geofence,
  ) {
    this.#root = scene.primitives.add(new site.cesium.PrimitiveCollection());
    this.#pins = new Pins(site.cesium, scene);
  }

  update({ show, timeMs, flightHeightM, flat }: ViewState): void {
    const { site, geofence, drawing } = this;
    const prisms = prismsAt(geofence, timeMs);
    const zones = drawing?.zones.filter((zone) => isValidAt(zone, timeMs)) ?? [];
    const directions = show.boresight ? boresightsAt(geofence, timeMs) : [];
    const domeRadiusM = show.dome ? (drawing?.baselines?.dome.radiusM ?? 0) : 0;
    const radiiM = show.rings ? ringRadiiM(geofence.reachM) : [];

    if (this.#draw('rings', radiiM, () => ringShapes(site, radiiM))) this.#pins.set(this.#labels(radiiM));
    this.#draw('dome', domeRadiusM > 0 ? [domeRadiusM] : [], () => domeShapes(site, geofence, domeRadiusM));
    this.#draw('zone', show.zone && !flat ? [show.prisms, ...zones] : [], () =>
      zoneShapes(site, zones, !show.prisms),
    );
    this.#draw('prisms', show.prisms && !flat ? prisms : [], () => prismShapes(site, geofence, prisms));
    this.#draw('plan', show.prisms && flat ? prisms : [], () => planShapes(site, prisms));
    const angles = directions.flatMap(({ azimuthDeg, elevationDeg }) => [azimuthDeg, elevationDeg]);
    this.#draw('boresight', angles, () => boresightShapes(site, geofence, directions));
    const heightM = flightHeightM ?? 0;
    this.#draw('closed', flightHeightM === undefined ? [] : [heightM, flat, ...prisms], () =>
      closedShapes(
        site,
        prismsAtHeight(geofence, prisms, heightM),
        geofence.station.groundEllipsoidM + (flat ? 0 : heightM),
      ),
    );
  }

  destroy(): void {
    this.#pins.destroy();
    if (this.scene.isDestroyed()) return;
    this.scene.primitives.remove(this.#root);
    this.scene.requestRender();
  }

  /** No inputs means that there is nothing to draw. Returns whether the part changed. */
  #draw(name: string, inputs: unknown[], make: () => Shapes): boolean {
    const old = this.#parts.get(name);
    if (old?.inputs.length === inputs.length && old.inputs.every((input, index) => input === inputs[index]))
      return false;
    const { cesium } = this.site;
    const { solids = [], lines = [] } = inputs.length > 0 ? make() : {};
    const primitives = old?.primitives ?? this.#root.add(new cesium.PrimitiveCollection());
    primitives.removeAll();
    for (const primitive of [drawSolids(cesium, solids), drawLines(cesium, lines)]) {
      if (primitive) primitives.add(primitive);
    }
    this.#parts.set(name, { inputs, primitives });
    this.scene.requestRender();
    return true;
  }

  #labels(radiiM: number[]): Pin[] {
    const label = (text: string, azimuthDeg: number, outM: number, css = ''): Pin => ({
      position: this.site.along(azimuthDeg, [outM, 0]),
      element: styled('span', `${LABEL_CSS};${css}`, text),
      roomPx: outM > 0 ? LABEL_ROOM_PX : undefined,
    });
    const besideBeamDeg = (this.geofence.boresight?.azimuthDeg ?? 90) + 14;
    // The first keeps the others away from the station's marker.
    const pins = [
      label('', 0, 0, 'padding:0'),
      ...radiiM.map((radiusM) => label(formatLength(radiusM), besideBeamDeg, radiusM)),
    ];
    const rimM = radiiM.at(-1);
    if (rimM)
      pins.push(...[...'NESW'].map((point, turn) => label(point, turn * 90, rimM, 'font-weight:700')));
    if (!this.geofence.station.groundKnown) {
      pins.push(label('Ground height unknown: drawn relative to the ground', 0, 0, 'translate:-50% 14px'));
    }
    return pins;
  }
}

function ringRadiiM(reachM: number): number[] {
  const outerM = Math.max(reachM, 50);
  const stepM = roundStep(outerM / 2);
  return Array.from({ length: Math.ceil(outerM / stepM - 0.05) }, (_, ring) => (ring + 1) * stepM);
}
