import { headingKey } from '../../text/header.js';
import { quote } from '../../text/typing.js';
import { splitUnit } from '../cells.js';
import { FIELD_NAMES, FIELDS, type FieldName, UNIT_FIELDS } from '../fields.js';
import { wordsOf } from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import { couldBePacked, type Qualifiers, readUnitCell, USUAL_UNITS } from '../qualifiers.js';
import type { Survey } from './survey.js';

/** A column of numbers that may take its unit from another column. */
interface Size {
  field: FieldName;
  unitField: FieldName;
  column: RegisterColumn;
}

const MAX_COLUMNS = 50;
const OF_UNIT = /^(units?|uom|unite|einheit|unidade?|unita|eenheid|type|in|of|de|du|der|m|ft)$/;
/** These are also the codes of states and countries. */
const ALSO_CODES = /^(IN|CM|MM|KM)$/;

const follows = ({ index }: RegisterColumn, { column }: Size): boolean => index === column.index + 1;

/** What a cell says of a size. The ground has one field for its unit, and another for its datum. */
function readCell({ field, unitField }: Size, cell: string): Qualifiers | undefined {
  const read = readUnitCell(cell, FIELDS[field].quantity);
  if (field !== 'ground') return read;
  const isDatum = read?.reference !== undefined && !read.unit && read.reference !== 'AGL' && !/84/.test(cell);
  return (unitField === 'groundReference' ? isDatum : read?.unit) ? read : undefined;
}

const suits = (survey: Survey, size: Size, column: RegisterColumn): boolean =>
  survey.share(
    column.index,
    (cell) => readCell(size, cell) !== undefined && (follows(column, size) || !ALSO_CODES.test(cell)),
  ) >= 0.5;

/** Whether a column would make any number of a size mean something else than it does without it. */
function matters(survey: Survey, size: Size, { index }: RegisterColumn): boolean {
  const { quantity } = FIELDS[size.field];
  const own = size.column;
  const assumedUnit = own.unit?.name ?? USUAL_UNITS[quantity] ?? 'm';
  const assumedReference = quantity === 'length' ? 'AGL' : (own.reference ?? 'AMSL');
  const isClose = index > own.index && index <= own.index + 2;
  // A heading that gives the unit outweighs any column but its neighbour.
  if (own.unit && !isClose) return false;
  return survey.rowsWith(index).some((row) => {
    const number = row[own.index] ?? '';
    if (!/\d/.test(number) || splitUnit(number, quantity).own?.unit) return false;
    const { unit, reference, isSexagesimal } = { ...readCell(size, row[index]) };
    if (isSexagesimal) return couldBePacked(number);
    const isOtherDatum = reference !== undefined && reference !== assumedReference;
    return (
      (unit !== undefined && unit.name !== assumedUnit) ||
      (isOtherDatum && (isClose || quantity !== 'length'))
    );
  });
}

const keysOf = (heading: string): string[] =>
  wordsOf(heading)
    .map(headingKey)
    .filter((key) => !OF_UNIT.test(key));

/** The columns of numbers that a column of units names, as `Elevation unit` does `Site elevation`. */
function namedBy(survey: Survey, { index, heading }: RegisterColumn): number[] {
  const own = keysOf(heading);
  if (own.length === 0) return [];
  return survey.header.headings.flatMap((other, at) =>
    at !== index && survey.holdsNumbers(at) && own.every((key) => keysOf(other).includes(key)) ? at : [],
  );
}

function listSizes(survey: Survey, withPosition: boolean): Size[] {
  const { fields } = survey.mapping;
  const sizes = FIELD_NAMES.flatMap((field): Size[] => {
    const [column, unitField] = [fields[field], UNIT_FIELDS[field]];
    return column && unitField && (withPosition || unitField !== 'positionUnit')
      ? [{ field, unitField, column }]
      : [];
  });
  const ground = sizes.find(({ field }) => field === 'ground');
  return ground ? [...sizes, { ...ground, unitField: 'groundReference' }] : sizes;
}

/**
 * Gives each size its column of units: the one whose heading names it, or the one that follows it where no
 * other size could share it. Of any other that would change a number, the user is asked.
 */
export function findUnits(survey: Survey, withPosition: boolean): void {
  const { fields } = survey.mapping;
  const sizes = listSizes(survey, withPosition);
  const openFor = (column: RegisterColumn): Size[] =>
    sizes.filter((size) => survey.isOpen(size.unitField) && suits(survey, size, column));
  // A column that was given to one size may serve the others too.
  const columns = [...survey.spare(), ...sizes.flatMap(({ unitField }) => fields[unitField] ?? [])]
    .filter((column) => openFor(column).length > 0)
    .slice(0, MAX_COLUMNS);

  const owned = columns.flatMap((column) => {
    const [named, open] = [namedBy(survey, column), openFor(column)];
    const hasOwn = (size: Size): boolean =>
      Boolean(size.column.unit) ||
      open.some((twin) => twin.unitField === size.unitField && columns.some((other) => follows(other, twin)));
    const owners =
      named.length > 0
        ? open.filter((size) => named.includes(size.column.index))
        : open.filter(
            (size) => follows(column, size) && keysOf(column.heading).length === 0 && open.every(hasOwn),
          );
    const isOne =
      new Set(owners.map(({ unitField }) => unitField)).size === 1 && owners.length >= named.length;
    return isOne && survey.isSpare(column.index) ? [{ unitField: owners[0].unitField, column }] : [];
  });
  for (const { unitField, column } of owned)
    if (owned.filter((other) => other.unitField === unitField).length === 1) fields[unitField] = column;

  /** A column that names another is that one's. But a file with some lengths in feet may have them all so. */
  const couldServe = (size: Size, column: RegisterColumn): boolean => {
    const named = namedBy(survey, column);
    const hasFeet = survey
      .rowsWith(column.index)
      .some((row) => readCell(size, row[column.index])?.unit?.name === 'ft');
    return (
      named.length === 0 ||
      named.includes(size.column.index) ||
      (hasFeet && size.unitField !== 'positionUnit')
    );
  };
  for (const unitField of new Set(sizes.map((size) => size.unitField))) {
    const own = sizes.filter((size) => size.unitField === unitField && survey.isOpen(unitField));
    const found = columns.filter((column) =>
      own.some((size) => suits(survey, size, column) && couldServe(size, column)),
    );
    if (!found.some((column) => own.some((size) => matters(survey, size, column)))) continue;
    const what = unitField === 'groundReference' ? 'datum' : 'unit';
    survey.askWhich(unitField, found, `hold the ${what} of ${quote(survey.nameOf(own[0].column))}`);
  }
}
