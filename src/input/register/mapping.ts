import { InputError } from '../../base/errors.js';
import { headingKey } from '../text/header.js';
import { quote } from '../text/typing.js';
import { FIELD_NAMES, FIELDS, type FieldName, isScenarioKey } from './fields.js';
import type { Header } from './header.js';
import { listedSides } from './hemispheres.js';
import { findQualifiers, type Qualifiers, readQualifiers } from './qualifiers.js';
import { findField, recognise } from './recognise.js';
import { wordKey } from './words.js';

export interface RegisterColumn extends Qualifiers {
  index: number;
  heading: string;
  /** What the user has said that its words stand for, such as `south` or `ft`, by `wordKey`. */
  meanings?: Map<string, string>;
}

export interface Mapping {
  fields: Partial<Record<FieldName, RegisterColumn>>;
  /** Columns that set a scenario key directly. */
  keys: Record<string, RegisterColumn>;
  /** The fields and keys that the user has given a column, or has said to have none. */
  chosen: Set<string>;
  /** The languages that the letters of its hemispheres could be in. By default, English. */
  alphabets?: string[];
}

const LAT_LON: FieldName[] = FIELD_NAMES.filter((field) => /^(lat|lon)/.test(field));
const SAMPLE_ROWS = 200;

/**
 * Gives each field its column: first those in `chosen`, then those with usual headings.
 * A key of `chosen` is a field, with any units after colons (`ground:ft`), or a scenario key. A field of
 * hemispheres or units may instead explain one of its words (`latHemisphere:G:south`).
 */
export function mapColumns(header: Header, chosen: Record<string, string>, preferGrid: boolean): Mapping {
  const mapping: Mapping = { fields: {}, keys: {}, chosen: new Set() };
  for (const [name, heading] of Object.entries(chosen))
    mapping.chosen.add(choose(mapping, header.headings, name, heading));
  const settled = new Set(mapping.chosen);
  const { prefix = '' } = header;
  const keyOf = (heading: string): string => {
    const key = headingKey(heading);
    return key.startsWith(prefix) && /^(lat|lon|lng)/.test(key.slice(prefix.length))
      ? key.slice(prefix.length)
      : key;
  };
  const isFree = (index: number): boolean => columnsOf(mapping).every((column) => column.index !== index);

  header.headings.forEach((heading, index) => {
    if (isScenarioKey(heading) && !settled.has(heading) && isFree(index))
      mapping.keys[heading] = { index, heading };
  });
  const candidates = header.headings
    .flatMap((heading, index) => recognise(keyOf(heading)).map((found) => ({ ...found, index, heading })))
    .filter(
      ({ field, index, heading }) => suitsContent(field, sampleOf(header, index)) && !hasMark(field, heading),
    )
    // Parts go first, so that `lat_s` beside `lat_m` is seconds, and not a southern latitude.
    .sort((a, b) => Number(isPart(b.field)) - Number(isPart(a.field)) || a.rank - b.rank);
  for (const { field, index, heading, qualifiers } of candidates) {
    const lacksMinutes =
      field.endsWith('Seconds') &&
      !candidates.some((other) => other.field === field.replace('Seconds', 'Minutes'));
    if (settled.has(field) || !isFree(index) || lacksMinutes) continue;
    mapping.fields[field] = { index, heading, ...withPlainSide(heading, qualifiers, true) };
    settled.add(field);
  }
  if (!settled.has('elevation')) addElevationBesideAzimuth(mapping, header, isFree);
  keepOnePosition(mapping, preferGrid);
  return mapping;
}

export const columnsOf = ({ fields, keys }: Mapping): RegisterColumn[] => [
  ...Object.values(fields),
  ...Object.values(keys),
];

export const hasPosition = ({ fields }: Mapping): boolean =>
  Boolean((fields.lat && fields.lon) || (fields.x && fields.y) || fields.position);

const isPart = (field: FieldName): boolean => ['part', 'side'].includes(FIELDS[field].quantity);

/** A key leaves out the mark of `Latitude (')`, which is minutes, and of `Diameter (')`, which is feet. */
const hasMark = (field: FieldName, heading: string): boolean =>
  FIELDS[field].quantity !== 'text' && !isPart(field) && /^[^°º]*[ ([]['"′″]{1,2}[)\]]?$/.test(heading);

const sampleOf = ({ body }: Header, index: number): string[] =>
  body
    .slice(0, SAMPLE_ROWS)
    .map(({ cells }) => cells[index] ?? '')
    .filter((cell) => cell !== '');

/** Some headings are trusted only with the right content: `Datum` is also German for a date. */
function suitsContent(field: FieldName, cells: string[]): boolean {
  const mostly = (pattern: RegExp): boolean =>
    cells.filter((cell) => pattern.test(cell)).length >= cells.length / 2;
  if (field === 'datum') return !mostly(/^\d{1,4}[-./:]\d/) && cells.length > 0;
  if (field.endsWith('Hemisphere')) return mostly(/^\D+$/);
  return field !== 'id' || cells.length > 0;
}

/** Returns the name of what was settled. An empty heading leaves the field to the template. */
function choose(mapping: Mapping, headings: string[], name: string, heading: string): string {
  const [, ...words] = name.split(':');
  const field = findField(name);
  const refuse = (reason: string): InputError =>
    new InputError({ place: `column for ${quote(name)}`, reason });
  if (!field && !isScenarioKey(name)) {
    throw refuse(`expected a scenario key such as airspace.rangeM, or one of ${FIELD_NAMES.join(', ')}`);
  }
  if (heading === '') return field ?? name;

  const index = findColumn(headings, heading);
  if (index < 0) throw refuse(`there is no column ${quote(heading)}; there are ${listHeadings(headings)}`);
  const column = { index, heading: headings[index] };
  if (!field) {
    mapping.keys[name] = column;
    return name;
  }
  const { quantity } = FIELDS[field];
  // Several answers about one column add up.
  const earlier = mapping.fields[field]?.index === index ? mapping.fields[field] : undefined;
  if (quantity === 'side' || field.endsWith('Unit')) {
    const meanings = new Map(earlier?.meanings);
    if (words.length === 2) meanings.set(wordKey(words[0]), words[1]);
    if (words.length === 0 || words.length === 2) {
      mapping.fields[field] = { ...column, meanings };
      return field;
    }
  }
  const stated = readQualifiers(headingKey(words.join('')), quantity);
  if (!stated) throw refuse(`${quote(words.join(':'))} is no unit or datum of ${FIELDS[field].label}`);
  const isUsual = recognise(headingKey(column.heading)).some((found) => found.field === field);
  const ofHeading = withPlainSide(column.heading, findQualifiers(column.heading, quantity), isUsual);
  mapping.fields[field] = { ...column, ...ofHeading, ...earlier, ...stated };
  return field;
}

/** `Longitude (°W)` gives its numbers a side. `Longitude (E/W)`, `Longitude (-W)` and `Column W` do not. */
function withPlainSide(heading: string, { hemisphere, ...rest }: Qualifiers, isUsual: boolean): Qualifiers {
  const isPlain =
    (isUsual || /[°([] ?\p{L}+[)\]]?$|(north|south|east|west)\W*$/iu.test(heading)) &&
    !/neg|minus|[([ ] ?[-−]\p{L}|[-−] ?[)\]]/iu.test(heading) &&
    !listedSides(heading, 'latitude') &&
    !listedSides(heading, 'longitude');
  return hemisphere && isPlain ? { ...rest, hemisphere } : rest;
}

/** By its heading, or by its number from 1 where headings repeat. */
function findColumn(headings: string[], wanted: string): number {
  if (headings.includes(wanted)) return headings.indexOf(wanted);
  if (/^#\d+$/.test(wanted))
    return Number(wanted.slice(1)) <= headings.length ? Number(wanted.slice(1)) - 1 : -1;
  return headings.map(headingKey).indexOf(headingKey(wanted));
}

export const listHeadings = (headings: string[]): string =>
  headings.filter(Boolean).slice(0, 40).map(quote).join(', ') || 'none';

/** A bare `Elevation` is a height in most registers, and an angle only as the second half of a pointing. */
function addElevationBesideAzimuth(
  { fields }: Mapping,
  header: Header,
  isFree: (index: number) => boolean,
): void {
  if (!fields.azimuth) return;
  const index = fields.azimuth.index + 1;
  const heading = header.headings[index] ?? '';
  const areAngles = sampleOf(header, index).every((cell) => !(Number.parseFloat(cell) > 90));
  if (/^(elevation|elev|el)$/.test(headingKey(heading)) && areAngles && isFree(index))
    fields.elevation = { index, heading };
}

function keepOnePosition({ fields, chosen }: Mapping, preferGrid: boolean): void {
  const ways: FieldName[][] = [LAT_LON, ['x', 'y'], ['position']];
  const complete = [fields.lat && fields.lon, fields.x && fields.y, fields.position];
  const order = preferGrid ? [1, 0, 2] : [0, 1, 2];
  const usable = order.filter((way) => complete[way]);
  const kept =
    usable.find((way) => ways[way].some((field) => chosen.has(field) && fields[field])) ?? usable[0];
  if (kept === undefined) return;
  // Minutes and hemispheres that the user names complete x and y, or one cell, too.
  for (const field of ways.filter((_, way) => way !== kept).flat())
    if (!(isPart(field) && chosen.has(field))) delete fields[field];
}
