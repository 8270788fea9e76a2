import type { Feature, Point, Polygon } from 'geojson';
import type { Geofence, Prism } from '../../fence/geofence.js';
import { heightsAboveStation, prismProperties } from '../../formats/prism-properties.js';
import type { Bounds } from '../../geo/bounds.js';
import type { ZoneEntry, ZoneStore } from '../zones/store.js';
import { type Filter, meetsValidity, polygonTest } from './filter.js';
import { type Column, column, cubicMetres, instant, metres } from './schema.js';

/** A layer to which each zone gives some features. */
export interface Collection {
  title: string;
  description: string;
  geometry: 'polygon' | 'point';
  /** Every property of its features. */
  columns: Record<string, Column>;
  count(zone: ZoneEntry): number;
  /** A box round the zone's features, by which most zones are passed over without being read. */
  bounds(zone: ZoneEntry): Bounds | undefined;
  /** The zone's features in a fixed order, with `undefined` in place of each that the filter leaves out. */
  read(zone: ZoneEntry, filter: Filter, store: ZoneStore): Promise<(Feature | undefined)[]>;
}

const STATION_COLUMNS = {
  stationId: column('string', 'Station id'),
  name: column('string', 'Station'),
  revision: column('integer', 'Revision'),
};

function meetsHeights(filter: Filter, prism: Prism): boolean {
  const { lowerEllipsoidM, upperEllipsoidM, fromSurface } = prism;
  return (
    upperEllipsoidM >= filter.lowestEllipsoidM && (fromSurface || lowerEllipsoidM <= filter.highestEllipsoidM)
  );
}

const zones: Collection = {
  title: 'No-fly zones',
  description: 'One polygon for each prism of each fence, with its floor and ceiling.',
  geometry: 'polygon',
  columns: {
    ...STATION_COLUMNS,
    layer: column('integer', 'Layer'),
    lowerAboveStationM: metres("Floor above the station's ground"),
    upperAboveStationM: metres("Top above the station's ground"),
    lowerAmslM: metres('Floor above sea level'),
    upperAmslM: metres('Top above sea level'),
    lowerEllipsoidM: metres('Floor above the ellipsoid'),
    upperEllipsoidM: metres('Top above the ellipsoid'),
    groundKnown: column('boolean', "The ground's height is known"),
    lowerAglM: metres('Floor above unknown ground'),
    upperAglM: metres('Top above unknown ground'),
    fromSurface: column('boolean', 'Reaches the ground'),
    toCeiling: column('boolean', 'Unassessed above'),
    validFrom: instant('In force from', 'primary-interval-start'),
    validTo: instant('In force until', 'primary-interval-end'),
    assessedUntil: instant('Assessed until'),
  },
  count: (zone) => zone.prismCount,
  bounds: (zone) => zone.bounds,
  async read(zone, filter, store) {
    const { value: geofence } = (await store.geofences([zone]).next()) as { value: Geofence };
    const { id, name, revision, period } = zone;
    const { groundKnown } = zone.station;
    const meetsBox = polygonTest(filter);
    // A GIS that reads no schema takes its columns from the first features, so every feature has every property.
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
    return geofence.prisms.map((prism, index) => {
      const geometry: Polygon = { type: 'Polygon', coordinates: prism.rings };
      // Over unknown ground a prism may lie at any altitude.
      const isWanted = (!groundKnown || meetsHeights(filter, prism)) && meetsValidity(filter, prism);
      if (!isWanted || !meetsBox(geometry)) return undefined;
      const properties = {
        ...shared,
        ...prismProperties(geofence, prism),
        ...heightsAboveStation(geofence, prism),
      };
      return { type: 'Feature', id: `${id}.${index}`, properties, geometry };
    });
  },
};

const stations: Collection = {
  title: 'Ground stations',
  description: 'One point for each protected station, with the size of its zone.',
  geometry: 'point',
  columns: {
    ...STATION_COLUMNS,
    volumeM3: cubicMetres('Volume of the zone'),
    fenceVolumeM3: cubicMetres('Volume of the fence'),
    reachM: metres('Reach'),
    topAboveStationM: metres("Top above the station's ground"),
    warnings: column('string', 'Warnings'),
  },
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
