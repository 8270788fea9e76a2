import { InputError } from '../../base/errors.js';
import { type Axis, hemisphereOf, readAngleDeg } from '../text/angle.js';
import { headingKey } from '../text/header.js';
import { readNumber } from '../text/number.js';
import { plainTyping, quote } from '../text/typing.js';
import type { Cells } from './cells.js';

/** Longitude and latitude in degrees, or easting and northing in a projected system. */
export type Coordinates = [x: number, y: number];

const DATUM_AFTER_ANGLE = /[ ,(]{0,3}(WGS|NAD|ETRS|ED)[ -]?\d\d\)?$/i;
const LONGEST_POSITION = 200;

export function readCoordinates(row: Cells, hasCrs: boolean): Coordinates {
  const { lat, x } = row.mapping.fields;
  if (lat)
    return readPair(
      () => readAxis(row, 'lon'),
      () => readAxis(row, 'lat'),
    );
  if (!x) return readOneCell(row, hasCrs);
  const [xText = '', yText = ''] = [row.text('x'), row.text('y')];
  return hasCrs
    ? readGrid(row, xText, yText, row.place('x'), row.place('y'))
    : readDegrees(xText, yText, row.place('x'), row.place('y'));
}

/** Latitude first: a swap shows in it. */
function readPair(lonDeg: () => number, latDeg: () => number): Coordinates {
  const y = latDeg();
  return [lonDeg(), y];
}

function readDegrees(lon: string, lat: string, lonPlace: string, latPlace: string): Coordinates {
  if (/^-?\d{4,}([.,]\d+)?$/.test(lat) && /^-?\d{4,}([.,]\d+)?$/.test(lon)) {
    throw new InputError({
      reason: `${quote(lon)} and ${quote(lat)} are not degrees; name their coordinate system, as in --crs EPSG:25832`,
    });
  }
  return readPair(
    () => readAngleDeg(lon, lonPlace, { axis: 'longitude' }),
    () => readAngleDeg(lat, latPlace, { axis: 'latitude' }),
  );
}

const readGrid = (row: Cells, x: string, y: string, xPlace: string, yPlace: string): Coordinates => [
  readNumber(x, xPlace, row.decimalMark),
  readNumber(y, yPlace, row.decimalMark),
];

/** Joins the cells of an angle, so that it is read by the same rules as an angle in one cell. */
function readAxis(row: Cells, field: 'lat' | 'lon'): number {
  const { fields } = row.mapping;
  const degrees = row.text(field)?.replace(DATUM_AFTER_ANGLE, '') ?? '';
  const [minutes, seconds] = [row.text(`${field}Minutes`), row.text(`${field}Seconds`)];
  const letter = row.text(`${field}Hemisphere`) ?? fields[field]?.hemisphere;
  const axis: Axis = field === 'lat' ? 'latitude' : 'longitude';
  if (degrees === '') return readAngleDeg('', row.place(field), { axis });
  if (fields[`${field}Minutes`] && minutes === undefined && !/[.,]/.test(degrees)) {
    throw row.refuse(`${field}Minutes`, 'expected minutes, and found nothing');
  }
  const angle = [degrees, minutes, seconds].filter(Boolean).join(' ');
  const isSigned = plainTyping(degrees).startsWith('-') || hemisphereOf(angle) !== undefined;
  if (fields[`${field}Hemisphere`] && letter === undefined && !isSigned) {
    throw row.refuse(`${field}Hemisphere`, 'expected a hemisphere, and found nothing');
  }
  // Under the heading `Latitude (N)`, a minus sign or a cell's own letter is meant.
  const byHeading = row.text(`${field}Hemisphere`) === undefined;
  if (byHeading && letter && /[SW]/.test(letter) && isSigned && hemisphereOf(angle) === undefined) {
    throw row.refuse(
      field,
      `${quote(degrees)} is negative under a heading that says ${letter}, so it could be either side`,
    );
  }
  return readAngleDeg(letter && !(byHeading && isSigned) ? `${angle} ${letter}` : angle, row.place(field), {
    axis,
  });
}

/** `POINT (x y)`, or two angles whose order the heading or their hemisphere letters give. */
function readOneCell(row: Cells, hasCrs: boolean): Coordinates {
  const place = row.place('position');
  const text = plainTyping(row.text('position') ?? '')
    .slice(0, LONGEST_POSITION)
    .replace(DATUM_AFTER_ANGLE, '');
  const point = /^POINT ?Z? ?\( ?(\S+) ([^\s)]+)( \S+)? ?\)$/i.exec(text);
  if (point)
    return hasCrs ? [Number(point[1]), Number(point[2])] : readDegrees(point[1], point[2], place, place);

  const bare = text.replace(/^[([] ?| ?[)\]]$/g, '');
  const halves = [/ ?[;/] ?|, /, /(?<=[\d\s"'°″′][NSEW])[ ,]+/i, / (?=[NSEW] ?\d)/i, /,/, / +/]
    .map((separator) => bare.split(separator))
    .find((parts) => parts.length === 2 && parts.every((part) => /\d/.test(part)));
  if (!halves)
    throw row.refuse(
      'position',
      `expected a latitude and a longitude, and found ${text ? quote(text) : 'nothing'}`,
    );
  const letter = hemisphereOf(halves[0]);
  const { first, heading = '' } = row.mapping.fields.position ?? {};
  const order = first ?? /lat|lon|lng/.exec(headingKey(heading))?.[0];
  if (!letter && !order) {
    throw row.refuse(
      'position',
      `${quote(text)} does not say which is the latitude; map the column as position:latlon or position:lonlat`,
    );
  }
  const [lat, lon] = (letter ? /[NS]/.test(letter) : order === 'lat') ? halves : halves.toReversed();
  return readDegrees(lon, lat, place, place);
}
