import type { Geofence } from '../fence/geofence.js';
import { AssessedAirspace } from '../fence/index/assessed-airspace.js';
import { BoxTree } from '../fence/index/box-tree.js';
import { enclose, overlap } from '../fence/index/boxes.js';
import { FenceIndex } from '../fence/index/fence-index.js';
import type { Bounds } from '../geo/bounds.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { groundDistanceM } from '../geo/geodesic.js';
import { boundsWithinRange } from '../geo/range-bounds.js';
import { extentOfPath } from './extent.js';

/** One zone, with what it knows of the ground. */
export interface Site {
  geofence: Geofence;
  airspace: AssessedAirspace;
  /** Holds its range and its fence. */
  reach: Bounds;
  /** Also holds the air beyond the range where a drone may do harm. */
  bounds: Bounds;
}

function siteOf(geofence: Geofence): Site {
  const { lonDeg, latDeg } = geofence.station;
  const airspace = new AssessedAirspace(geofence);
  // A margin can take a fence beyond the range.
  const reach = boundsWithinRange(lonDeg, latDeg, Math.max(airspace.rangeM, geofence.reachM));
  return { geofence, airspace, reach, bounds: enclose([reach, airspace.outerBounds]) };
}

/** The zones of one check. Each has its own idea of the ground, so some legs are put to them one by one. */
export class Sites {
  readonly index: FenceIndex;
  readonly #tree: BoxTree<Site>;
  readonly #byId: Map<string, Site>;
  readonly #indexOf = new Map<Site, FenceIndex>();

  constructor(geofences: readonly Geofence[]) {
    this.index = new FenceIndex(geofences);
    this.#tree = new BoxTree(geofences.map(siteOf));
    this.#byId = new Map(this.#tree.items.map((site) => [site.geofence.id, site]));
  }

  get isEmpty(): boolean {
    return this.#byId.size === 0;
  }

  withId(id: string): Site {
    return this.#byId.get(id) as Site;
  }

  indexOf(site: Site): FenceIndex {
    const index = this.#indexOf.get(site) ?? new FenceIndex([site.geofence], this.index);
    this.#indexOf.set(site, index);
    return index;
  }

  /** The zones that may have something to say within `sidewaysM` of a path through some points. */
  around(lonLats: LonLat[], sidewaysM = 0): Site[] {
    return this.#tree.over(extentOfPath(lonLats, sidewaysM));
  }

  /** Those whose range or fence the path may meet. */
  inRange(lonLats: LonLat[]): Site[] {
    if (lonLats.length === 0) return [];
    const extent = extentOfPath(lonLats);
    return this.#tree.over(extent).filter(({ reach }) => overlap(reach, extent));
  }

  /** The zone whose station is nearest, among some or all. */
  nearest(place: LonLat, sites: Site[] = this.#tree.items): Site | undefined {
    if (sites.length === 1) return sites[0];
    const distancesM = sites.map(({ airspace }) => groundDistanceM(airspace.station, place));
    return sites[distancesM.indexOf(distancesM.reduce((a, b) => Math.min(a, b), Infinity))];
  }
}
