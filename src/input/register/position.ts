import { InputError } from '../../base/errors.js';
import type { Crs } from '../../geo/crs/crs.js';
import { type Axis, hemisphereOf, readAngleDeg } from '../text/angle.js';
import { headingKey } from '../text/header.js';
import { readNumber } from '../text/number.js';
import { plainTyping, quote } from '../text/typing.js';
import { isBlank } from './blank.js';
import { type Cells, plainPart } from './cells.js';
import type { FieldName } from './fields.js';
import { mentionsNegative, type Side, sideOf } from './hemispheres.js';
import { couldBePacked } from './qualifiers.js';
import { meaningOf } from './words.js';

/** Longitude and latitude in degrees, or easting and northing in a projected system. */
export type Coordinates = [x: number, y: number];

const DATUM_AFTER_ANGLE = /[ ,(]{0,3}(WGS|NAD|ETRS|ED)[ -]?\d\d\)?$/i;
const LONGEST_POSITION = 200;
const BEYOND_DEGREES = /^-?\d{4,}([.,]\d+)?$/;

/** In the units of `system`, or in degrees without one. */
export function readCoordinates(row: Cells, system: Crs | undefined): Coordinates {
  const { lat, x } = row.mapping.fields;
  if (!lat && !x) return readOneCell(row, system);
  const [xField, yField] = lat ? (['lon', 'lat'] as const) : (['x', 'y'] as const);
  const [xText = '', yText = ''] = [row.text(xField), row.text(yField)];
  if (!lat && system?.isGeographic === false) return [readGrid(row, 'x', system), readGrid(row, 'y', system)];
  if (!lat) refuseGrid(xText, yText);
  if (!row.mapping.fields.latMinutes && !row.mapping.fields.lonMinutes) refuseLostZeros(xText, yText);
  // Latitude first: a swap shows in it.
  const y = readAngle(row, 'lat', yField, yText, system);
  return [readAngle(row, 'lon', xField, xText, system), y];
}

function refuseGrid(x: string, y: string): void {
  if (!(BEYOND_DEGREES.test(x) && BEYOND_DEGREES.test(y))) return;
  throw new InputError({
    reason: `${quote(x)} and ${quote(y)} are not degrees; name their coordinate system with --crs EPSG:CODE`,
  });
}

/** A spreadsheet turns 0012815, which is 1° 28′ 15″, into 12815, which is 128° 15′. The other angle shows it. */
function refuseLostZeros(lon: string, lat: string): void {
  const [lonDigits, latDigits] = [lon, lat].map(
    (text) => /^[NSEW]? ?(\d+)(?:[.,]\d+)? ?[NSEW]?$/i.exec(text)?.[1].length,
  );
  if (!lonDigits || !latDigits || Math.max(lonDigits, latDigits) < 4 || lonDigits === latDigits + 1) return;
  throw new InputError({
    reason: `${quote(lat)} and ${quote(lon)} are neither degrees, nor packed alike as DDMMSS and DDDMMSS; restore any leading zeros, or part degrees, minutes and seconds with spaces`,
  });
}

function readGrid(row: Cells, field: 'x' | 'y', { unitM }: Crs): number {
  const { unit } = row.qualified(field);
  // The two kinds of foot differ by less than this, and the system says which is meant.
  if (unit && Math.abs(unit.scale / unitM - 1) > 1e-3)
    throw row.refuse(
      field,
      `is in ${unit.name}, and its coordinate system is not; convert it, or name another`,
    );
  return readNumber(row.text(field) ?? '', row.place(field), row.decimalMark);
}

/** The letter that a row's column of hemispheres gives, if it has such a column and the cell is filled. */
function readSide(row: Cells, field: FieldName, axis: Axis): Side | undefined {
  const column = row.mapping.fields[field];
  const cell = (column && row.cells[column.index]) ?? '';
  if (!column || (isBlank(cell) && plainTyping(cell) !== '-')) return undefined;
  const side = sideOf(meaningOf(cell, column.meanings), axis, row.mapping.alphabets);
  if (side) return side;
  throw row.refuse(field, `expected a hemisphere, and found ${quote(cell)}`);
}

/** Joins the cells of an angle, so that it is read by the same rules as an angle in one cell. */
export function readAngle(
  row: Cells,
  name: 'lat' | 'lon' | 'satellite',
  field: FieldName,
  text: string,
  system?: Crs,
): number {
  const { fields } = row.mapping;
  const axis: Axis = name === 'lat' ? 'latitude' : 'longitude';
  const degrees = text.replace(DATUM_AFTER_ANGLE, '');
  if (degrees === '') return readAngleDeg('', row.place(field), { axis });
  const angle = name === 'satellite' ? degrees : withParts(row, name, degrees);
  const { unit, isSexagesimal } = row.qualified(field);
  if (isSexagesimal && couldBePacked(angle)) {
    throw row.refuse(
      field,
      `${quote(angle)} is said to be degrees and minutes, but is written as a decimal. Part them with spaces; or, if it is decimal degrees, map the column as ${field}:decimal`,
    );
  }
  if (unit && !['rad', 'gon'].includes(unit.name))
    throw row.refuse(
      field,
      `is in ${unit.name}, so it is no angle; name its coordinate system with --crs EPSG:CODE`,
    );
  const inDegrees = unit ? String(readNumber(angle, row.place(field), 'point') * unit.scale) : angle;

  const sideField = `${name}Hemisphere` as const;
  const side = readSide(row, sideField, axis);
  const ofHeading = field === 'position' ? undefined : fields[field]?.hemisphere;
  const isNegative = plainTyping(degrees).startsWith('-');
  const isSigned = isNegative || hemisphereOf(angle) !== undefined;
  if (fields[sideField] && !side && !ofHeading && !isSigned)
    throw row.refuse(sideField, 'expected a hemisphere, and found nothing');
  if (!side && ofHeading && /[SW]/.test(ofHeading) && isNegative && hemisphereOf(angle) === undefined) {
    throw row.refuse(
      field,
      `${quote(degrees)} is negative under a heading that says ${ofHeading}, so it could be either side`,
    );
  }
  // Under the heading `Latitude (N)`, a minus sign or a cell's own letter is meant.
  const letter =
    side === hemisphereOf(angle) && side ? undefined : (side ?? (isSigned ? undefined : ofHeading));
  const valueDeg = readAngleDeg(letter ? `${inDegrees} ${letter}` : inDegrees, row.place(field), { axis });
  return unit ? valueDeg / (system?.unitDeg ?? 1) : valueDeg;
}

/** A blank part is refused, since it could be 0 or not known. After a decimal, no part is expected. */
function withParts(row: Cells, name: 'lat' | 'lon', degrees: string): string {
  const [minutesField, secondsField] = [`${name}Minutes`, `${name}Seconds`] as const;
  const fields = [minutesField, secondsField].filter((field) => row.mapping.fields[field]);
  if (fields.length === 0) return degrees;
  let angle = plainPart(degrees);
  for (const field of fields) {
    const [text, count] = [row.text(field), angle.match(/\d+/g)?.length];
    const isNext = !/[.,]/.test(angle) && count === (field === minutesField ? 1 : 2);
    if (text === undefined && isNext)
      throw row.refuse(
        field,
        `expected ${field === minutesField ? 'minutes' : 'seconds'}, and found nothing; write 0 if there are none`,
      );
    if (text !== undefined && field === secondsField && count === 1 && !/[.,]/.test(angle))
      throw row.refuse(field, `holds seconds, but no column is mapped as ${minutesField}`);
    if (text !== undefined) angle += ` ${plainPart(text)}`;
  }
  return angle;
}

/** `POINT (x y)`, or two angles whose order the heading or their hemisphere letters give. */
function readOneCell(row: Cells, system: Crs | undefined): Coordinates {
  const text = plainTyping(row.text('position') ?? '')
    .slice(0, LONGEST_POSITION)
    .replace(DATUM_AFTER_ANGLE, '');
  const point = /^POINT ?Z? ?\( ?(\S+) ([^\s)]+)( \S+)? ?\)$/i.exec(text);
  const inDegrees = (lon: string, lat: string): Coordinates => {
    refuseGrid(lon, lat);
    refuseLostZeros(lon, lat);
    const y = readAngle(row, 'lat', 'position', lat);
    return [readAngle(row, 'lon', 'position', lon), y];
  };
  if (point) return system ? [Number(point[1]), Number(point[2])] : inDegrees(point[1], point[2]);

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
  if (!letter && (mentionsNegative(heading, 'latitude') || mentionsNegative(heading, 'longitude')))
    throw row.refuse('position', 'has a heading that names a hemisphere; write N, S, E or W in its cells');
  return inDegrees(lon, lat);
}
