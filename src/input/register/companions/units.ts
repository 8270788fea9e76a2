import { headingKey } from '../../text/header.js';
import { quote } from '../../text/typing.js';
import { splitUnit } from '../cells.js';
import { FIELD_NAMES, FIELDS, type FieldName, UNIT_FIELDS } from '../fields.js';
import { wordsOf } from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import { couldBePacked, type Qualifiers, type Quantity, readUnitCell, USUAL_UNITS } from '../qualifiers.js';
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

const HEADS_UNITS = /^(units?|uom|unite|einheit|unidade?|unita|eenheid)$/;
const LONGEST_UNIT_WORD = 8;
/** What is offered for a word that is not known. Any other unit can be typed in its place. */
const OFFERED_UNITS: Partial<Record<Quantity, string[]>> = {
  length: ['m', 'ft', 'cm', 'in'],
  altitude: ['m', 'ft'],
  gain: ['dBi', 'dBd'],
  frequency: ['MHz', 'GHz', 'kHz', 'Hz'],
};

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

const isUnknownUnit = (word: string): boolean =>
  Object.keys(OFFERED_UNITS).every((quantity) => !readUnitCell(word, quantity as Quantity));

/** Whether any number of a size would be taken in the usual unit, for want of its own. */
function lacksUnit(survey: Survey, { field, unitField, column }: Size): boolean {
  const { quantity } = FIELDS[field];
  const isBare = (cell: string): boolean => /\d/.test(cell) && !splitUnit(cell, quantity).own?.unit;
  return (
    quantity in OFFERED_UNITS &&
    unitField !== 'groundReference' &&
    !column.unit &&
    survey.rowsWith(column.index).some((row) => isBare(row[column.index]))
  );
}

/** Columns of one or two unknown words that could be a size's units: beside it, headed so, or another size's. */
function findUnknownUnits(survey: Survey, size: Size, sizes: Size[]): RegisterColumn[] {
  const isHeaded = (column: RegisterColumn): boolean =>
    wordsOf(column.heading).some((word) => HEADS_UNITS.test(headingKey(word))) &&
    (keysOf(column.heading).length === 0 || namedBy(survey, column).includes(size.column.index));
  const spare = survey
    .spare()
    .filter((column) => Math.abs(column.index - size.column.index) === 1 || isHeaded(column))
    .filter(({ index }) => survey.holdsLabels(index, LONGEST_UNIT_WORD) && !survey.holdsSides(index));
  const shared = sizes
    .filter(
      ({ field, unitField }) => unitField !== 'groundReference' && isLength(field) && isLength(size.field),
    )
    .flatMap(({ unitField }) => survey.mapping.fields[unitField] ?? []);
  const found = [...spare, ...shared].filter(({ index }) => survey.words(index).some(isUnknownUnit));
  return found.length > 0 && lacksUnit(survey, size) ? found : [];
}

const isLength = (field: FieldName): boolean => ['length', 'altitude'].includes(FIELDS[field].quantity);

/** Asks about unknown words in a size's column of units, and about a unit that its heading or a remark hints at. */
function checkUnitWords(survey: Survey, size: Size, remarks: string[]): void {
  const { field, unitField, column } = size;
  const units = OFFERED_UNITS[FIELDS[field].quantity] ?? [];
  const own = survey.mapping.fields[unitField];
  if (!lacksUnit(survey, size)) return;
  if (own) {
    const words = survey.words(own.index);
    // Among more, an unknown word is a slip, which fails only its row.
    if (words.length > 2 && !survey.mapping.chosen.has(unitField)) return;
    for (const word of words.filter(isUnknownUnit)) survey.askMeaning(unitField, word, units);
    return;
  }
  const bracketed = /[([]([\p{L}.]{1,8}|['′"″])[)\]]$/u.exec(column.heading)?.[1];
  const isHinted =
    (bracketed !== undefined && (isUnknownUnit(bracketed) || !/\p{L}/u.test(bracketed))) ||
    (isLength(field) &&
      remarks.some((remark) =>
        /\b(feet|ft(?!\.? [A-Z])|pieds|pies)\b/.test(remark.replace(/FEET|Feet/, 'feet')),
      ));
  if (!isHinted) return;
  const name = survey.nameOf(column);
  survey.ask(
    `In which unit is the column ${quote(name)}?`,
    units.map((unit) => ({ when: `for ${unit}`, columns: { [`${field}:${unit}`]: name } })),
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
    const unknown = own.flatMap((size) => findUnknownUnits(survey, size, sizes));
    if (unknown.length === 0 && !found.some((column) => own.some((size) => matters(survey, size, column))))
      continue;
    const what = unitField === 'groundReference' ? 'datum' : 'unit';
    survey.askWhich(
      unitField,
      [...found, ...unknown],
      `hold the ${what} of ${quote(survey.nameOf(own[0].column))}`,
    );
  }
  const remarks = survey.remarks();
  for (const size of sizes) checkUnitWords(survey, size, remarks);
}
