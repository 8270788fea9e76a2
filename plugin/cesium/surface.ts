import type { Scene, TerrainProvider } from 'cesium';
import type { FenceStation, Geofence } from '../../src/fence/geofence.js';
import type { Cesium, ReliefParts } from './host.js';
import { Relief, type ReliefLook } from './relief.js';
import { findFooting, hasTerrain, Site } from './site.js';

/** What fences stand on: the bare ellipsoid, the host's terrain, or the relief that one of them carries. */
export class Surface {
  #terrain: TerrainProvider | undefined;
  #relief: Relief | undefined;

  constructor(
    private readonly cesium: Cesium,
    private readonly scene: Scene,
  ) {
    this.#terrain = scene.globe?.terrainProvider;
  }

  /** The relief, while the globe has its shape. */
  get raised(): Relief | undefined {
    return this.#relief?.provider === this.#terrain ? this.#relief : undefined;
  }

  /**
   * Shows the terrain of a geofence, or of none. Returns whether the globe's shape has changed, by this or by the
   * host, so that all must be placed again.
   */
  update(geofence: Geofence | undefined, look: ReliefLook, flat: boolean): boolean {
    const { cesium, scene } = this;
    if (!(geofence && this.#relief?.isOf(geofence))) this.destroy();
    if (geofence?.airspace.terrain && scene.globe) {
      this.#relief ??= new Relief(cesium as ReliefParts, scene, geofence.station, geofence.airspace.terrain);
      const { terrainProvider } = scene.globe;
      const hostHasTerrain = terrainProvider !== this.#relief.provider && hasTerrain(cesium, terrainProvider);
      this.#relief.update({ ...look, raised: look.raised && !hostHasTerrain }, flat);
    }
    const before = this.#terrain;
    this.#terrain = scene.globe?.terrainProvider;
    return this.#terrain !== before;
  }

  /** What to add to a station's ellipsoidal heights, as far as can be told without sampling the host's terrain. */
  roughOffsetM(station: FenceStation): number {
    if (this.raised) return this.raised.offsetM(station);
    return hasTerrain(this.cesium, this.#terrain) ? 0 : -station.groundEllipsoidM;
  }

  async siteOf(geofence: Geofence): Promise<Site> {
    const footing = this.raised
      ? { offsetM: this.raised.offsetM(geofence.station) }
      : await findFooting(this.cesium, this.scene.globe?.terrainProvider, geofence);
    return new Site(this.cesium, geofence.station, footing);
  }

  /** Takes the relief away, and gives the globe back its own terrain. */
  destroy(): void {
    this.#relief?.destroy();
    this.#relief = undefined;
  }
}
