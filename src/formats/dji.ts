import { md5 } from '@noble/hashes/legacy.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { v5 as nameBasedUuid } from 'uuid';
import { InputError } from '../base/errors.js';
import { isRecord, parseJson } from '../input/text/json.js';
import { flatFence } from './flat/flat-fence.js';
import { expectList, expectPosition, expectRadiusM, expectRecord, readOwnFile } from './flat/own-file.js';
import { closeRing, type FlatShape, type OwnFence } from './flat/shapes.js';
import type { Writer } from './format.js';

const MIN_RADIUS_M = 10;
const AREA_NAMESPACE = '6f0f3c52-8d5b-4c1e-9a37-b2e4d7a91c08';
/** An area's id is its zone's UUID with the last digits replaced by the area's number. */
const NUMBER_DIGITS = 4;

type Entry = Record<string, unknown>;

export const write: Writer = async (geofences, options) => {
  const stems = new Set(geofences.map(({ id }) => idStem(id)));
  const own =
    options.merge && (await readOwnFile(options.merge, (text, name) => readAreas(text, name, stems)));
  const { fences, warnings } = flatFence(geofences, options, 'dock', own?.fence);
  const added = fences.flatMap(({ geofence, shapes }) =>
    shapes.map((shape, index) => ({
      id: idStem(geofence.id) + index.toString(16).padStart(NUMBER_DIGITS, '0'),
      type: 'Feature',
      geofence_type: 'nfz',
      ...describeArea(shape),
    })),
  );
  const features = [...(own?.features ?? []), ...added];
  const content = `${JSON.stringify({ type: 'FeatureCollection', ...own?.collection, features })}\n`;
  const fileName = `geofence_${bytesToHex(md5(utf8ToBytes(content)))}.json`;
  warnings.push('A dock must stand outside every no-fly area, and over 10 m from its edge.');
  return { content, warnings, fileName };
};

const idStem = (zoneId: string): string =>
  nameBasedUuid(utf8ToBytes(zoneId), AREA_NAMESPACE).slice(0, -NUMBER_DIGITS);

function describeArea(shape: FlatShape): Entry {
  return shape.type === 'circle'
    ? {
        geometry: { type: 'Point', coordinates: shape.center },
        properties: { subType: 'Circle', radius: Math.max(MIN_RADIUS_M, shape.radiusM), enable: true },
      }
    : {
        geometry: { type: 'Polygon', coordinates: [closeRing(shape.vertices)] },
        properties: { radius: 0, enable: true },
      };
}

/** The user's areas, less those that an earlier export of the same zones put among them. */
function readAreas(
  text: string,
  fileName: string,
  stems: Set<string>,
): { collection: Entry; features: Entry[]; fence: OwnFence } {
  const collection = parseJson(text);
  if (!isRecord(collection) || collection.type !== 'FeatureCollection') {
    throw new InputError({
      place: 'type',
      reason: 'expected "FeatureCollection": this is not a file of DJI flight areas',
    });
  }
  const fence: OwnFence = { fileName, keepOut: [], others: [], returnPoints: 0 };
  const features = expectList(collection.features, 'features').flatMap((value, index) => {
    const place = `features[${index}]`;
    const feature = expectRecord(value, place);
    if (typeof feature.id === 'string' && stems.has(feature.id.slice(0, -NUMBER_DIGITS))) return [];
    if (typeof feature.geofence_type !== 'string') {
      throw new InputError({ place: `${place}.geofence_type`, reason: 'expected "nfz" or "dfence"' });
    }
    const { enable, radius } = expectRecord(feature.properties, `${place}.properties`);
    const keepsOut = feature.geofence_type === 'nfz' && enable === true;
    (keepsOut ? fence.keepOut : fence.others).push(readShape(feature.geometry, radius, place));
    return [feature];
  });
  return { collection, features, fence };
}

function readShape(geometry: unknown, radius: unknown, place: string): FlatShape {
  const { type, coordinates } = expectRecord(geometry, `${place}.geometry`);
  const coordinatesPlace = `${place}.geometry.coordinates`;
  if (type === 'Point') {
    return {
      type: 'circle',
      center: expectPosition(coordinates, coordinatesPlace, 'lon, lat'),
      radiusM: expectRadiusM(radius, `${place}.properties.radius`),
    };
  }
  if (type !== 'Polygon' || expectList(coordinates, coordinatesPlace).length !== 1) {
    throw new InputError({
      place: `${place}.geometry`,
      reason: 'expected a Point, or a Polygon of one ring',
    });
  }
  const ring = expectList((coordinates as unknown[])[0], `${coordinatesPlace}[0]`).map((vertex, index) =>
    expectPosition(vertex, `${coordinatesPlace}[0][${index}]`, 'lon, lat'),
  );
  return { type: 'polygon', vertices: String(ring[0]) === String(ring.at(-1)) ? ring.slice(0, -1) : ring };
}
