import type { Feature, FeatureCollection, Polygon } from 'geojson';
import { digestOf } from '../fence/digest.js';
import { refuseRepeatedIds } from '../fence/distinct.js';
import type { Geofence } from '../fence/geofence.js';
import { GEOJSON_VERSION } from '../input/geofence-collection.js';
import { checkGeoJson } from './geojson-check.js';
import { heightsAboveStation, type PrismProperties, prismProperties } from './prism-properties.js';
import { jsonItems, type Layout, writerOf } from './stream.js';

/** A geofence without its prisms. Their number and the digest let a reader see that nothing has changed. */
export type ZoneMember = Omit<Geofence, 'prisms' | 'station'> & {
  station: object;
  prismCount: number;
  digest: string;
};

/** What `toGeoJson` gives: a feature for each prism, and the record of what was assessed. */
export interface FenceCollection extends FeatureCollection<Polygon, PrismProperties> {
  beamfence: { version: typeof GEOJSON_VERSION; zones: ZoneMember[] };
}

const featuresOf = (geofence: Geofence): Feature<Polygon, PrismProperties>[] =>
  geofence.prisms.map((prism, index) => ({
    type: 'Feature',
    id: `${geofence.id}.${index}`,
    properties: { ...prismProperties(geofence, prism), ...heightsAboveStation(geofence, prism) },
    geometry: { type: 'Polygon', coordinates: prism.rings },
  }));

function memberOf(geofence: Geofence): ZoneMember {
  const { prisms, ...rest } = geofence;
  const { station } = geofence;
  const member = {
    ...rest,
    station: station.groundKnown ? station : { ...station, groundEllipsoidM: null, groundAmslM: null },
    prismCount: prisms.length,
  };
  return { ...member, digest: digestOf(member, featuresOf(geofence)) };
}

/**
 * RFC 7946, one feature a prism. The foreign member `beamfence` holds the rest, for `fromGeoJson`.
 *
 * @example
 * await writeFile('zones.geojson', JSON.stringify(toGeoJson([geofence])));
 */
export function toGeoJson(geofences: Geofence[]): FenceCollection {
  refuseRepeatedIds(geofences);
  const collection: FenceCollection = {
    type: 'FeatureCollection',
    features: geofences.flatMap(featuresOf),
    beamfence: { version: GEOJSON_VERSION, zones: geofences.map(memberOf) },
  };
  checkGeoJson(collection);
  return collection;
}

export const layout: Layout = {
  frame: () => [
    '{"type":"FeatureCollection","features":[',
    `],"beamfence":{"version":${GEOJSON_VERSION},"zones":[`,
    ']}}\n',
  ],
  separator: ',\n',
  batch(geofences) {
    const { features, beamfence } = toGeoJson(geofences);
    return { lists: [jsonItems(features), jsonItems(beamfence.zones)], warnings: [] };
  },
};

export const write = writerOf(layout);
