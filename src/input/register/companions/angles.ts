import type { Axis } from '../../text/angle.js';
import { hemisphereOf } from '../../text/angle.js';
import { plainPart } from '../cells.js';
import type { FieldName } from '../fields.js';
import { possibleSides, SIDES_OF, wordsOf } from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import type { Survey } from './survey.js';

/** An angle that other columns may complete. */
export interface MappedAngle {
  name: 'lat' | 'lon' | 'satellite';
  label: string;
  axis: Axis;
  /** The field of its degrees. */
  field: FieldName;
  degrees: RegisterColumn;
}

/** Eastings and northings have no hemispheres or minutes, whatever their headings call them. */
export function holdsGrid(survey: Survey): boolean {
  const { x, y, lat = y, lon = x } = survey.mapping.fields;
  const isLarge = (cell: string): boolean =>
    /^-?\d[\d.,' ]*$/.test(cell) && /^-?(\d{4}|\d+[.,' ]\d{3}[.,' ])/.test(cell);
  return [lat, lon].some((column) => column && survey.share(column.index, isLarge) > 0.5) && Boolean(x);
}

export function mappedAngles(survey: Survey, withPosition: boolean): MappedAngle[] {
  const { fields } = survey.mapping;
  const first = (...names: FieldName[]): FieldName | undefined => names.find((name) => fields[name]);
  const isInDegrees = withPosition && !holdsGrid(survey);
  const all = [
    ['lat', 'latitude', 'latitude', isInDegrees && first('lat', 'y', 'position')],
    ['lon', 'longitude', 'longitude', isInDegrees && first('lon', 'x', 'position')],
    ['satellite', "satellite's longitude", 'longitude', first('satelliteLon')],
  ] as const;
  return all.flatMap(([name, label, axis, field]) =>
    field ? [{ name, label, axis, field, degrees: fields[field] as RegisterColumn }] : [],
  );
}

/** The columns of an angle's degrees, minutes and seconds. */
export function partsOf({ mapping: { fields } }: Survey, { name, degrees }: MappedAngle): RegisterColumn[] {
  const rest = name === 'satellite' ? [] : [fields[`${name}Minutes`], fields[`${name}Seconds`]];
  return [degrees, ...rest.flatMap((column) => column ?? [])];
}

export const textOf = (parts: RegisterColumn[], row: string[]): string =>
  parts
    .map(({ index }) => plainPart(row[index] ?? ''))
    .join(' ')
    .trim();

/** Whether a hemisphere from elsewhere could move an angle. One cell may hold two, of which only one has a sign. */
export const lacksSide = ({ field }: MappedAngle, text: string): boolean =>
  /\d/.test(text) && hemisphereOf(text) === undefined && (field === 'position' || !text.startsWith('-'));

/** Whether no row gives an angle a sign or a hemisphere of its own. */
export function isUnsigned(survey: Survey, angle: MappedAngle): boolean {
  const parts = partsOf(survey, angle);
  const isSigned = (text: string): boolean =>
    /(^|[ ,;(])[-+]\d/.test(text) || hemisphereOf(text) !== undefined;
  const texts = survey.rowsWith(angle.degrees.index).map((row) => textOf(parts, row));
  return (
    !angle.degrees.hemisphere && texts.length > 0 && !texts.some((text) => /\d/.test(text) && isSigned(text))
  );
}

/** Whether a heading has a word of one angle's heading that the other's lacks. */
export const singlesOut = (heading: string, angle: MappedAngle, other: MappedAngle): boolean =>
  wordsOf(heading).some(
    (word) => wordsOf(angle.degrees.heading).includes(word) && !wordsOf(other.degrees.heading).includes(word),
  );

export const namesSideOf = ({ axis }: MappedAngle, cell: string): boolean =>
  possibleSides(cell).some((side) => SIDES_OF[axis].includes(side));
