import { InputError } from '../base/errors.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { ringsTouch } from '../geo/polygons.js';
import { decodeText } from './text/decode.js';
import { isRecord, parseJson } from './text/json.js';

const MAX_VERTICES = 20_000;

function listAt(value: unknown, place: string): [item: unknown, place: string][] {
  if (!Array.isArray(value)) throw new InputError({ place, reason: 'expected a list' });
  return value.map((item, index) => [item, `${place}[${index}]`]);
}

function positionAt(value: unknown, place: string): LonLat {
  const [lon, lat] = Array.isArray(value) ? value : [];
  if (typeof lon === 'number' && typeof lat === 'number' && Math.abs(lon) <= 180 && Math.abs(lat) <= 90)
    return [lon, lat];
  throw new InputError({
    place,
    reason: `expected [longitude, latitude] in degrees on WGS 84, got ${JSON.stringify(value)?.slice(0, 60)}`,
  });
}

function ringAt(value: unknown, place: string): LonLat[] {
  const same = (a: LonLat, b: LonLat): boolean => a[0] === b[0] && a[1] === b[1];
  const positions = listAt(value, place).map((item) => positionAt(...item));
  const open = positions.filter(
    (position, index) => !same(position, positions[(index + 1) % positions.length]),
  );
  if (open.length < 3)
    throw new InputError({ place, reason: `expected a ring of at least 3 corners, got ${open.length}` });
  if (open.length <= MAX_VERTICES && ringsTouch([open]))
    throw new InputError({ place, reason: 'the ring crosses or touches itself' });
  const jump = open.findIndex(([lon], index) => Math.abs(lon - open[(index + 1) % open.length][0]) > 180);
  if (jump >= 0 && Math.abs(open[jump][0]) < 180) {
    throw new InputError({
      place,
      reason:
        'an edge spans over 180° of longitude. Cut a polygon that crosses 180° in two, as RFC 7946 asks',
    });
  }
  return [...open, open[0]];
}

function collect(value: unknown, place: string): LonLat[][][] {
  const object = isRecord(value) ? value : {};
  const at = (key: string): [unknown, string] => [object[key], place ? `${place}.${key}` : key];
  const polygonAt = (rings: unknown, where: string): LonLat[][] =>
    listAt(rings, where).map((ring) => ringAt(...ring));
  switch (object.type) {
    case 'FeatureCollection':
      return listAt(...at('features')).flatMap((feature) => collect(...feature));
    case 'GeometryCollection':
      return listAt(...at('geometries')).flatMap((geometry) => collect(...geometry));
    case 'Feature':
      return collect(...at('geometry'));
    case 'MultiPolygon':
      return listAt(...at('coordinates')).map((polygon) => polygonAt(...polygon));
    case 'Polygon':
      return [polygonAt(...at('coordinates'))];
    default:
      throw new InputError({
        place: place || undefined,
        reason: `expected GeoJSON polygons, got ${JSON.stringify(object.type ?? null).slice(0, 40)}`,
      });
  }
}

/** Every polygon in a GeoJSON value, with closed rings. Anything that has no area is refused, not skipped. */
export function polygonsIn(value: unknown, place = ''): LonLat[][][] {
  const polygons = collect(value, place).filter((rings) => rings.length > 0);
  const vertices = polygons.flat().reduce((sum, ring) => sum + ring.length, 0);
  if (vertices > 0 && vertices <= MAX_VERTICES) return polygons;
  throw new InputError({
    place: place || undefined,
    reason: `expected polygons with up to ${MAX_VERTICES} vertices in all, got ${vertices}`,
  });
}

export const readPolygons = (bytes: Uint8Array): LonLat[][][] => polygonsIn(parseJson(decodeText(bytes)));
