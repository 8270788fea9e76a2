import type { Cartesian2, Cartesian3 } from 'cesium';
import type { FenceStation, Geofence, Prism } from '../../src/fence/geofence.js';
import { bearingFor, cornersOf, type Flight, flyOver, flyToFit, isPlanView } from './camera.js';
import { Catalog } from './catalog.js';
import { Emitter } from './emitter.js';
import { FenceView, type Switches } from './fence-view.js';
import type { Cesium, Host } from './host.js';
import { type Marker, Markers } from './markers.js';
import { USUAL_HEIGHT_AGL_M } from './measures.js';
import { Slot } from './slot.js';
import type { Source, Station } from './source.js';
import { Surface } from './surface.js';

/** How a layer starts. */
export interface LayerOptions {
  /** The switches that differ from their defaults. */
  show?: Partial<Switches>;
  /** A catalog that the caller keeps, and destroys. By default the layer has its own. */
  catalog?: Catalog;
}

/** The prism nearest the camera under a point of the canvas. */
export interface PickedPrism {
  geofence: Geofence;
  prism: Prism;
}

/** A position at which to draw something of your own. */
export interface Place {
  lonDeg: number;
  latDeg: number;
  heightM: number;
  /** By default `WGS84`. `AGL` is measured from the relief, or else from the ground at the nearest station. */
  heightReference?: 'WGS84' | 'AMSL' | 'AGL';
}

export interface LayerEvents {
  /** A station's marker was chosen. Without a listener, the layer flies there. */
  choose: Station;
  /** The globe was clicked, on a prism or not. */
  pick: PickedPrism | undefined;
  /** Something could not be loaded. Without a listener, it goes to the console. */
  error: Error;
}

const MAX_FENCES = 24;
/** A fence is drawn once the camera is within this many times its size. */
const DRAWN_WITHIN_SIZES = 40;
const SAME_SITE_M = 500;
/** Once a frame has spent this long making shapes, the other fences wait for the next. */
const FRAME_BUDGET_MS = 10;

/**
 * Beamfence's fences on a Cesium globe.
 *
 * @example
 * const layer = new BeamfenceLayer(Cesium, viewer, { show: { relief: true } });
 * await layer.load({ server: 'http://127.0.0.1:8080' });
 * await layer.flyTo('wallops');
 */
export class BeamfenceLayer extends Emitter<LayerEvents> {
  readonly catalog: Catalog;
  /** Change these at any time. */
  readonly show: Switches;
  /** Marks what is closed at this height above each station's ground. */
  flightHeightM: number | undefined;
  /** This station is always drawn and, unless `show.others` is on, it alone. */
  selected: string | undefined;
  /** This station is left out, as while an edited copy takes its place. */
  hidden: string | undefined;

  readonly #cesium: Cesium;
  readonly #host: Host;
  readonly #surface: Surface;
  readonly #markers: Markers;
  readonly #shown = new Map<string, Slot>();
  readonly #releases: (() => void)[] = [];
  #placed: (Marker & { station: FenceStation; sizeM: number })[] = [];
  #seen = '';

  constructor(cesium: Cesium, host: Host, { show, catalog }: LayerOptions = {}) {
    super();
    if (cesium?.Primitive === undefined || host?.scene === undefined) {
      throw new TypeError('Expected Cesium, and then a Viewer or a CesiumWidget.');
    }
    this.#cesium = cesium;
    this.#host = host;
    this.catalog = catalog ?? new Catalog();
    this.show = {
      prisms: true,
      zone: true,
      dome: false,
      station: true,
      boresight: true,
      rings: false,
      others: true,
      ...show,
    };
    this.#surface = new Surface(cesium, host.scene);
    this.#markers = new Markers(cesium, host.scene, (members) => this.#choose(members));
    const clicks = new cesium.ScreenSpaceEventHandler(host.scene.canvas);
    clicks.setInputAction(
      ({ position }: { position: Cartesian2 }) =>
        this.isHeard('pick') && this.emit('pick', this.pick(position)),
      cesium.ScreenSpaceEventType.LEFT_CLICK,
    );
    this.#releases.push(
      () => clicks.destroy(),
      () => this.#markers.destroy(),
      host.scene.preUpdate.addEventListener(() => this.#update()),
      this.catalog.on('change', (ids) => this.#reload(ids)),
      this.catalog.on('connection', (error) => (error ? this.#fail(error) : this.#retry())),
    );
    if (catalog === undefined) this.#releases.push(() => this.catalog.destroy());
    this.#reload([]);
  }

  /** Adds a source's stations. If the layer is destroyed meanwhile, it resolves and adds nothing. */
  load(source: Source): Promise<void> {
    return this.catalog.load(source);
  }

  /** Flies to one station's fence or, without an id, to all the stations. */
  async flyTo(id?: string, flight: Flight = {}): Promise<void> {
    if (this.isDestroyed()) return;
    if (id === undefined) return flyOver(this.#cesium, this.#host.scene, this.#placed, flight.seconds);
    try {
      await this.#flyToFence(id, flight);
    } catch (error) {
      if (!this.isDestroyed()) throw error;
    }
  }

  async #flyToFence(id: string, { viewpoint = '3d', seconds }: Flight): Promise<void> {
    const geofence = await this.catalog.geofence(id);
    const site = await this.#surface.siteOf(geofence);
    const dome = this.show.dome ? (await this.catalog.drawing(id))?.baselines?.dome : undefined;
    if (this.isDestroyed()) return;
    await flyToFit(
      this.#cesium,
      this.#host.scene,
      cornersOf(site, geofence, dome?.radiusM),
      bearingFor(geofence, viewpoint),
      seconds,
    );
  }

  /** The prism under a point of the canvas. */
  pick(position: Cartesian2): PickedPrism | undefined {
    const picked: Partial<PickedPrism> | undefined = this.#host.scene.pick(position)?.id;
    return picked?.geofence && picked.prism ? (picked as PickedPrism) : undefined;
  }

  /** Where to draw something so that it is at the right height beside the nearest fence, with or without terrain. */
  positionOf({ lonDeg, latDeg, heightM, heightReference = 'WGS84' }: Place): Cartesian3 {
    const { Cartesian3: Vector } = this.#cesium;
    const relief = heightReference === 'AGL' ? this.#surface.raised : undefined;
    const position = Vector.fromDegrees(lonDeg, latDeg, heightM + (relief?.surfaceM(lonDeg, latDeg) ?? 0));
    const distance = (marker: Marker): number => Vector.distanceSquared(marker.position, position);
    if (relief || this.#placed.length === 0) return position;
    const { id, station } = this.#placed.reduce((best, next) =>
      distance(next) < distance(best) ? next : best,
    );
    const { groundEllipsoidM, groundAmslM } = station;
    const datumM = { WGS84: 0, AMSL: groundEllipsoidM - groundAmslM, AGL: groundEllipsoidM }[heightReference];
    const offsetM = this.#shown.get(id)?.view?.site.footing.offsetM ?? this.#surface.roughOffsetM(station);
    return Vector.fromDegrees(lonDeg, latDeg, datumM + heightM + offsetM);
  }

  /** Resolves when all that the camera should now see has been loaded. */
  async settled(): Promise<void> {
    if (this.isDestroyed()) return;
    this.#update();
    await Promise.all(Array.from(this.#shown.values(), (slot) => slot.settled()));
    while (!this.isDestroyed() && !this.#update()) await new Promise(requestAnimationFrame);
  }

  isDestroyed(): boolean {
    return this.#releases.length === 0;
  }

  override destroy(): void {
    for (const release of this.#releases.splice(0)) release();
    for (const id of this.#shown.keys()) this.#hide(id);
    this.#surface.destroy();
    super.destroy();
  }

  /** Shows the terrain of the selected station, or else of the one that was drawn first. */
  #updateSurface(flat: boolean): void {
    const { relief = false, hiddenGround } = this.show;
    const slots =
      relief || hiddenGround ? [this.#shown.get(this.selected ?? ''), ...this.#shown.values()] : [];
    const geofence = slots.find((slot) => slot?.view?.geofence.airspace.terrain)?.view?.geofence;
    const hiddenAtAglM = hiddenGround ? (this.flightHeightM ?? USUAL_HEIGHT_AGL_M) : undefined;
    if (this.#surface.update(geofence, { raised: relief, hiddenAtAglM }, flat)) this.#retry();
  }

  #fail(error: Error): void {
    if (!this.isDestroyed() && !this.emit('error', error)) console.error(error);
  }

  #retry(): void {
    this.#reload([...this.#shown.keys()]);
  }

  #reload(ids: string[]): void {
    this.#placed = this.catalog.stations.map(({ id, name, station, reachM, topAboveStationM }) => {
      const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = station;
      const heightM = groundEllipsoidM + antennaHeightM + this.#surface.roughOffsetM(station);
      const position = this.#cesium.Cartesian3.fromDegrees(lonDeg, latDeg, heightM);
      return { id, name, position, station, sizeM: Math.max(reachM, topAboveStationM, 100) };
    });
    for (const id of ids) {
      if (this.catalog.station(id)) this.#shown.get(id)?.reload();
      else this.#hide(id);
    }
    this.#seen = '';
  }

  /**
   * Runs before every frame, also one that is not rendered, so it must be cheap when nothing has changed.
   * Returns whether every fence is up to date.
   */
  #update(): boolean {
    const { scene, clock } = this.#host;
    const flat = isPlanView(this.#cesium, scene);
    this.#updateSurface(flat);
    const eye = scene.camera.positionWC;
    const seen =
      [eye.x, eye.y, eye.z].map(Math.round).join() +
      [this.selected, this.hidden, this.show.others, this.show.station];
    if (seen !== this.#seen) {
      this.#seen = seen;
      const wanted = this.#wanted(eye);
      for (const id of this.#shown.keys()) if (!wanted.includes(id)) this.#hide(id);
      for (const id of wanted) if (!this.#shown.has(id)) this.#showFence(id);
      this.#markers.set(
        this.#placed.filter(({ id }) => this.show.station && id !== this.hidden),
        this.selected,
      );
    }
    const timeMs = this.#cesium.JulianDate.toDate(clock.currentTime).getTime();
    const untilMs = performance.now() + FRAME_BUDGET_MS;
    for (const [id, slot] of this.#shown) {
      if (performance.now() > untilMs) return false;
      // Where many stations share a view, only their prisms stay legible.
      const plain = this.selected === undefined ? this.#shown.size > 3 : id !== this.selected;
      const show = plain ? { ...this.show, zone: false, dome: false, rings: false } : this.show;
      slot.update({ show, timeMs, flightHeightM: this.flightHeightM, flat });
    }
    return true;
  }

  #wanted(eye: Cartesian3): string[] {
    const selected =
      this.selected !== undefined && this.catalog.station(this.selected) ? [this.selected] : [];
    if (selected.length > 0 && !this.show.others) return selected;
    const near = this.#placed
      .map(({ id, position, sizeM }) => ({
        id,
        sizes: this.#cesium.Cartesian3.distance(eye, position) / sizeM,
      }))
      .filter(({ id, sizes }) => sizes < DRAWN_WITHIN_SIZES && id !== this.selected && id !== this.hidden)
      .sort((a, b) => a.sizes - b.sizes);
    return [...selected, ...near.slice(0, MAX_FENCES).map(({ id }) => id)];
  }

  #showFence(id: string): void {
    const { scene } = this.#host;
    const view = async (): Promise<FenceView> => {
      const geofence = await this.catalog.geofence(id);
      return new FenceView(scene, await this.#surface.siteOf(geofence), geofence);
    };
    const drawing = () => this.catalog.drawing(id);
    this.#shown.set(id, new Slot({ view, drawing, fail: (error) => this.#fail(error) }));
  }

  #hide(id: string): void {
    this.#shown.get(id)?.destroy();
    this.#shown.delete(id);
  }

  #choose(members: Marker[]): void {
    const apart = members.some(
      ({ position }) => this.#cesium.Cartesian3.distance(position, members[0].position) > SAME_SITE_M,
    );
    const station = this.catalog.station(members[0].id);
    if (apart) flyOver(this.#cesium, this.#host.scene, members);
    else if (station && !this.emit('choose', station))
      this.flyTo(station.id).catch((error) => this.#fail(error));
  }
}
