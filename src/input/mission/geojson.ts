import { InputError } from '../../base/errors.js';
import { UNKNOWN_HEIGHT } from '../../mission/height.js';
import type { Waypoint } from '../../mission/mission.js';
import { isRecord, parseJson } from '../text/json.js';
import { type Drawing, emptyDrawing, linesPlan } from './drawing.js';
import { asList, asNumber, asRecord, refuseValue } from './json-values.js';
import { checkedHeightM, checkedLonLat, type MissionReader } from './reader.js';

export const read: MissionReader = ({ text }) => {
  const root = asRecord(parseJson(text), 'the file');
  if (root.crs && !/CRS84|\b(4326|4979)\b/.test(JSON.stringify(root.crs))) {
    throw new InputError({ place: 'crs', reason: 'is not WGS 84; export the route as RFC 7946 GeoJSON' });
  }
  const drawing = emptyDrawing();
  draw(root, '', undefined, drawing);
  return linesPlan(drawing);
};

/** `path` is empty or ends in a full stop. */
function draw(
  object: Record<string, unknown>,
  path: string,
  name: string | undefined,
  drawing: Drawing,
): void {
  const { type, coordinates, properties } = object;
  const each = <T>(list: unknown, place: string, visit: (value: unknown, place: string) => T): T[] =>
    asList(list, place).map((value, index) => visit(value, `${place}[${index}]`));
  const drawPart = (value: unknown, place: string): void =>
    draw(asRecord(value, place), `${place}.`, name, drawing);
  const drawLine = (value: unknown, place: string): unknown =>
    drawing.lines.push({ name, points: each(value, place, readPoint) });
  const drawArea = (value: unknown, place: string): unknown =>
    drawing.areas.push({ name, points: each(asList(value, place)[0] ?? [], `${place}[0]`, readPoint) });
  const drawPoint = (value: unknown, place: string): unknown => drawing.points.push(readPoint(value, place));
  const place = `${path}coordinates`;

  if (type === 'FeatureCollection') each(object.features, `${path}features`, drawPart);
  else if (type === 'GeometryCollection') each(object.geometries, `${path}geometries`, drawPart);
  else if (type === 'Feature') {
    const title = isRecord(properties) && typeof properties.name === 'string' ? properties.name : undefined;
    if (object.geometry !== null)
      draw(asRecord(object.geometry, `${path}geometry`), `${path}geometry.`, title, drawing);
  } else if (type === 'LineString') drawLine(coordinates, place);
  else if (type === 'MultiLineString') each(coordinates, place, drawLine);
  else if (type === 'Point') drawPoint(coordinates, place);
  else if (type === 'MultiPoint') each(coordinates, place, drawPoint);
  else if (type === 'Polygon') drawArea(coordinates, place);
  else if (type === 'MultiPolygon') each(coordinates, place, drawArea);
  else refuseValue(type, `${path}type`, 'a GeoJSON type');
}

/** RFC 7946, section 4: the third coordinate is the height above the ellipsoid. */
function readPoint(value: unknown, place: string): Waypoint {
  const [lonDeg, latDeg, heightM = null] = asList(value, place);
  return {
    place: checkedLonLat(asNumber(lonDeg, `${place}[0]`), asNumber(latDeg, `${place}[1]`), place),
    height:
      heightM === null
        ? UNKNOWN_HEIGHT
        : { reference: 'WGS84', heightM: checkedHeightM(asNumber(heightM, `${place}[2]`), place) },
  };
}
