import { InputError } from '../base/errors.js';
import type { Geofence } from '../fence/geofence.js';
import type { Writer, Written, ZoneSource } from './format.js';
import { type FormatOptions, type OptionKey, parseOptions } from './options.js';
import type { Layout } from './stream.js';

/** One row of `FORMATS`. */
export interface FormatEntry {
  /** For a menu. */
  title: string;
  /** What reads it: a flight planner, a UTM service, a map or GIS, a fleet server, or another program. */
  audience: 'planner' | 'utm' | 'map' | 'fleet' | 'data';
  description: string;
  mediaType: string;
  /** With its leading dot. */
  extension: string;
  options: readonly OptionKey[];
  /** Without time, a format holds the union of a geofence's slices. */
  carriesTime: boolean;
  /** Its module also exports a `layout`, so that registers and the server can write it a batch at a time. */
  streams?: boolean;
  /** A station's features depend on its neighbours, so its batch must be given them. */
  joinsNeighbours?: boolean;
  /** It shows the smooth zone, which the prisms do not give. */
  needsScenario?: boolean;
  /** Only the format that is written gets loaded, which keeps start-up quick. */
  load(): Promise<{ write: Writer; layout?: Layout }>;
}

const JSON_TYPE = 'application/json';
const GEOJSON_TYPE = 'application/geo+json';
const KML_TYPE = 'application/vnd.google-earth.kml+xml';
const TEXT_TYPE = 'text/plain';

const FLAT: OptionKey[] = ['flightCeilingM', 'flightCeilingAglM', 'speedMps', 'maxVertices', 'marginM'];
const AUTOPILOT: OptionKey[] = [...FLAT, 'vehicle', 'airframe'];

/** Every format that `writeFormat` writes, by name. */
// biome-ignore format: one line a format
export const FORMATS: Record<string, FormatEntry> = {
  geojson: { title: 'GeoJSON', audience: 'map', description: 'GeoJSON, one feature a prism', mediaType: GEOJSON_TYPE, extension: '.geojson', options: [], carriesTime: true, streams: true, load: () => import('./geojson.js') },
  czml: { title: 'CZML for Cesium', audience: 'map', description: 'CZML for Cesium', mediaType: JSON_TYPE, extension: '.czml', options: [], carriesTime: true, streams: true, load: () => import('./czml.js') },
  kml: { title: 'KML for Google Earth', audience: 'map', description: 'KML solids for Google Earth', mediaType: KML_TYPE, extension: '.kml', options: [], carriesTime: true, streams: true, load: () => import('./kml.js') },
  ceilings: { title: 'Ceiling map', audience: 'map', description: 'GeoJSON of the greatest height above the ground at each point', mediaType: GEOJSON_TYPE, extension: '.ceilings.geojson', options: ['stepM'], carriesTime: false, streams: true, joinsNeighbours: true, load: () => import('./ceilings.js') },
  ed318: { title: 'ED-318', audience: 'utm', description: 'EUROCAE ED-318 geographical zones', mediaType: GEOJSON_TYPE, extension: '.ed318.json', options: ['oneZonePerPrism'], carriesTime: true, streams: true, load: () => import('./ed318.js') },
  ed269: { title: 'ED-269', audience: 'utm', description: 'EUROCAE ED-269 geographical zones', mediaType: JSON_TYPE, extension: '.ed269.json', options: ['oneZonePerPrism', 'profile'], carriesTime: true, streams: true, load: () => import('./ed269.js') },
  'qgc-plan': { title: 'QGroundControl', audience: 'planner', description: 'QGroundControl plan with a flat fence', mediaType: JSON_TYPE, extension: '.plan', options: [...AUTOPILOT, 'merge'], carriesTime: false, load: () => import('./qgc-plan.js') },
  'mission-planner': { title: 'Mission Planner or MAVProxy', audience: 'planner', description: 'Mission Planner and MAVProxy flat fence (WPL 110)', mediaType: TEXT_TYPE, extension: '.waypoints', options: [...AUTOPILOT, 'merge'], carriesTime: false, load: () => import('./mission-planner.js') },
  poly: { title: 'Mission Planner polygon', audience: 'planner', description: 'Mission Planner polygon, one flat ring', mediaType: TEXT_TYPE, extension: '.poly', options: AUTOPILOT, carriesTime: false, load: () => import('./poly.js') },
  dji: { title: 'DJI Dock', audience: 'planner', description: 'DJI custom flight areas, flat', mediaType: JSON_TYPE, extension: '.dji.json', options: [...FLAT, 'merge'], carriesTime: false, load: () => import('./dji.js') },
  'kml-flat': { title: 'Flat KML polygon', audience: 'planner', description: "flat KML for planners' polygon import", mediaType: KML_TYPE, extension: '.flat.kml', options: AUTOPILOT, carriesTime: false, load: () => import('./kml-flat.js') },
  traccar: { title: 'Traccar', audience: 'fleet', description: 'Traccar geofences with floors and ceilings', mediaType: JSON_TYPE, extension: '.traccar.json', options: [], carriesTime: false, streams: true, load: () => import('./traccar.js') },
  tile38: { title: 'Tile38', audience: 'fleet', description: 'Tile38 commands, one channel a prism', mediaType: TEXT_TYPE, extension: '.tile38', options: [], carriesTime: false, streams: true, load: () => import('./tile38.js') },
  'spherical-csv': { title: 'Zone as a table of ranges', audience: 'data', description: "the zone's range in each direction, as CSV", mediaType: 'text/csv', extension: '.csv', options: [], carriesTime: false, needsScenario: true, load: () => import('./spherical-csv.js') },
  drawing: { title: 'Drawing for the Cesium plugin', audience: 'data', description: 'the smooth zone and its baselines, for the Cesium plugin', mediaType: JSON_TYPE, extension: '.drawing.json', options: [], carriesTime: true, needsScenario: true, load: () => import('./drawing.js') },
};

export const STREAMED_FORMATS = Object.keys(FORMATS).filter((name) => FORMATS[name].streams);

export function findFormat(name: string): FormatEntry & { name: string } {
  if (Object.hasOwn(FORMATS, name)) return { ...FORMATS[name], name };
  throw new InputError({
    place: 'format',
    reason: `expected one of ${Object.keys(FORMATS).join(', ')}, got ${JSON.stringify(name)}`,
  });
}

/**
 * Writes geofences in one of `FORMATS`. Only `drawing` and `spherical-csv` use `zonesOf`: they show the smooth
 * zones, and every other format is made from the published prisms.
 *
 * @example
 * const { content, warnings } = await writeFormat('qgc-plan', [geofence], { flightCeilingM: 120, speedMps: 12 });
 */
export async function writeFormat(
  name: string,
  geofences: Geofence[],
  options: FormatOptions = {},
  zonesOf: ZoneSource = async () => undefined,
): Promise<Written> {
  const format = findFormat(name);
  const checked = parseOptions(options, format, 'key');
  const { write } = await format.load();
  return write(geofences, checked, zonesOf);
}
