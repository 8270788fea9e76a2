import type { Feature, Point, Polygon } from 'geojson';
import type { Prism } from '../../fence/geofence.js';
import type { Bounds } from '../../geo/bounds.js';
import type { ZoneEntry, ZoneStore } from '../zones/store.js';
import { type Filter, meetsValidity, polygonTest } from './filter.js';

/** A layer to which each zone gives some features. */
export interface Collection {
  title: string;
  description: string;
  count(zone: ZoneEntry): number;
  /** A box round the zone's features, by which most zones are passed over without being read. */
  bounds(zone: ZoneEntry): Bounds | undefined;
  /** The zone's features in a fixed order, with `undefined` in place of each that the filter leaves out. */
  read(zone: ZoneEntry, filter: Filter, store: ZoneStore): Promise<(Feature | undefined)[]>;
}

type PrismFeature = Feature<Polygon, Omit<Prism, 'rings'>>;

function meetsHeights(filter: Filter, prism: Omit<Prism, 'rings'>): boolean {
  const { lowerEllipsoidM, upperEllipsoidM, fromSurface } = prism;
  return (
    upperEllipsoidM >= filter.lowestEllipsoidM && (fromSurface || lowerEllipsoidM <= filter.highestEllipsoidM)
  );
}

const zones: Collection = {
  title: 'No-fly zones',
  description: 'One polygon for each prism of each fence, with its floor and ceiling.',
  count: (zone) => zone.prismCount,
  bounds: (zone) => zone.bounds,
  async read({ id, name, revision, station: { groundKnown }, period }, filter, store) {
    const stored = await store.read(id, revision);
    if (stored === undefined) throw new Error(`revision ${revision} of ${id} is missing from the store`);
    const features: PrismFeature[] = JSON.parse(stored.geojson).features;
    const meetsBox = polygonTest(filter);
    // Over unknown ground a prism may lie at any altitude.
    const isWanted = ({ properties, geometry }: PrismFeature): boolean =>
      (!groundKnown || meetsHeights(filter, properties)) &&
      meetsValidity(filter, properties) &&
      meetsBox(geometry);
    // A GIS takes its columns from the first features, so every feature has every property.
    const shared = {
      name,
      revision,
      groundKnown,
      lowerAglM: null,
      upperAglM: null,
      validFrom: null,
      validTo: null,
      assessedUntil: period?.validTo ?? null,
    };
    return features.map((feature, index) =>
      isWanted(feature)
        ? { ...feature, id: `${id}.${index}`, properties: { ...shared, ...feature.properties } }
        : undefined,
    );
  },
};

const stations: Collection = {
  title: 'Ground stations',
  description: 'One point for each protected station, with the size of its zone.',
  count: () => 1,
  bounds: ({ station: { lonDeg, latDeg } }) => ({
    westDeg: lonDeg,
    southDeg: latDeg,
    eastDeg: lonDeg,
    northDeg: latDeg,
  }),
  async read({ id, name, revision, station, volumeM3, fenceVolumeM3, reachM, topAboveStationM, warnings }) {
    const geometry: Point = { type: 'Point', coordinates: [station.lonDeg, station.latDeg] };
    const sizes = { volumeM3, fenceVolumeM3, reachM, topAboveStationM };
    const properties = { stationId: id, name, revision, ...sizes, warnings: warnings.join('\n') };
    return [{ type: 'Feature', id, geometry, properties }];
  },
};

export const COLLECTIONS = { zones, stations };
