import type { Geofence } from '../fence/geofence.js';
import { AssessedAirspace } from '../fence/index/assessed-airspace.js';
import { BoxTree } from '../fence/index/box-tree.js';
import { boxAt, enclose, widen } from '../fence/index/boxes.js';
import { FenceIndex } from '../fence/index/fence-index.js';
import type { Bounds } from '../geo/bounds.js';
import { edgeBowM, type LonLat, unwrapLonDeg } from '../geo/ellipsoid.js';
import { boundsWithinRange } from '../geo/range-bounds.js';
import { groundDistanceM } from './geometry.js';

/** One zone, with what it knows of the ground. */
export interface Site {
  geofence: Geofence;
  airspace: AssessedAirspace;
  /** Holds its range and its fence. */
  bounds: Bounds;
}

/** A margin can take a fence beyond the range. */
const reachOf = ({ station, airspace, reachM }: Geofence): Bounds =>
  boundsWithinRange(station.lonDeg, station.latDeg, Math.max(airspace.rangeM, reachM));

/** The zones of one check. Each has its own idea of the ground, so some legs are put to them one by one. */
export class Sites {
  readonly index: FenceIndex;
  readonly #tree: BoxTree<Site>;
  readonly #byId: Map<string, Site>;
  readonly #indexOf = new Map<Site, FenceIndex>();

  constructor(geofences: readonly Geofence[]) {
    this.index = new FenceIndex(geofences);
    this.#tree = new BoxTree(
      geofences.map((geofence) => ({
        geofence,
        airspace: new AssessedAirspace(geofence),
        bounds: reachOf(geofence),
      })),
    );
    this.#byId = new Map(this.#tree.items.map((site) => [site.geofence.id, site]));
  }

  withId(id: string): Site {
    return this.#byId.get(id) as Site;
  }

  indexOf(site: Site): FenceIndex {
    const index = this.#indexOf.get(site) ?? new FenceIndex([site.geofence], this.index);
    this.#indexOf.set(site, index);
    return index;
  }

  /** The zones whose range or fence may come within `sidewaysM` of a path through some lonLats. */
  around(lonLats: LonLat[], sidewaysM = 0): Site[] {
    const bowM = lonLats.reduce((maxM, [lonDeg, latDeg], index) => {
      const before = lonLats[Math.max(0, index - 1)];
      return Math.max(maxM, edgeBowM(before, [unwrapLonDeg(lonDeg, before[0]), latDeg]));
    }, 0);
    return this.#tree.over(widen(enclose(lonLats.map(boxAt)), sidewaysM + bowM));
  }

  /** The zone whose station is nearest, among some or all. */
  nearest(place: LonLat, sites: Site[] = this.#tree.items): Site | undefined {
    if (sites.length === 1) return sites[0];
    const distancesM = sites.map(({ airspace }) => groundDistanceM(airspace.station, place));
    return sites[distancesM.indexOf(distancesM.reduce((a, b) => Math.min(a, b), Infinity))];
  }
}
