import { InputError } from '../../base/errors.js';
import { readAngleDeg } from '../text/angle.js';
import { headingKey } from '../text/header.js';
import { type DecimalMark, readNumber } from '../text/number.js';
import { plainTyping, quote } from '../text/typing.js';
import { isBlank } from './blank.js';
import { FIELDS, type FieldName, UNIT_FIELDS } from './fields.js';
import type { Mapping, RegisterColumn } from './mapping.js';
import { type Qualifiers, type Quantity, readQualifiers, readUnitCell } from './qualifiers.js';
import { meaningOf } from './words.js';

const UNIT_AFTER_NUMBER = /^(.{0,63}\d) ?([a-z][a-z ]{0,20}(?:84|96)?)$/i;

/** A part of an angle as people write it, where a program has written `19.0` or `1.9E+01`. */
export function plainPart(cell: string): string {
  const plain = plainTyping(cell);
  const [, sign, size] = /^([-+]?)(\d{1,3}[.,]0{1,20}|\d(?:[.,]\d{1,20})?e[-+]?\d{1,3})$/i.exec(plain) ?? [];
  return size === undefined ? plain : sign + Number(size.replace(',', '.'));
}

/** Parts a cell such as `120 ft` into its number and what it says of it. */
export function splitUnit(text: string, quantity: Quantity): { digits: string; own?: Qualifiers } {
  const [, digits, words] = UNIT_AFTER_NUMBER.exec(plainTyping(text)) ?? [];
  const own = words ? readQualifiers(headingKey(words), quantity) : undefined;
  return { digits: own ? digits : text, own };
}

/** One row's cells, read by field. A field that is unmapped or blank gives `undefined`. */
export class Cells {
  constructor(
    readonly cells: string[],
    readonly mapping: Mapping,
    readonly decimalMark: DecimalMark,
  ) {}

  at(column: RegisterColumn | undefined): string | undefined {
    const cell = (column && this.cells[column.index]) ?? '';
    return isBlank(cell) ? undefined : meaningOf(cell, column?.meanings);
  }

  text(field: FieldName): string | undefined {
    return this.at(this.mapping.fields[field]);
  }

  place(field: FieldName): string {
    return `column ${quote(this.mapping.fields[field]?.heading ?? field)}`;
  }

  refuse(field: FieldName, reason: string): InputError {
    return new InputError({ place: this.place(field), reason });
  }

  /** What the heading says of a cell, then its column of units, and then the cell itself, as in `120 ft`. */
  qualified(field: FieldName): Qualifiers & { digits?: string } {
    const text = this.text(field);
    if (text === undefined) return { ...this.mapping.fields[field] };
    const { digits, own } = splitUnit(text, FIELDS[field].quantity);
    return { ...this.mapping.fields[field], ...this.#besideOf(field, Boolean(own?.unit)), ...own, digits };
  }

  #besideOf(field: FieldName, hasOwnUnit: boolean): Qualifiers | undefined {
    const [unitField, column] = [UNIT_FIELDS[field], this.mapping.fields[field]];
    if (!unitField || !this.mapping.fields[unitField]) return undefined;
    const { quantity, label } = FIELDS[field];
    const text = this.text(unitField);
    if (text === undefined && (hasOwnUnit || column?.unit)) return undefined;
    const read = readUnitCell(text ?? '', quantity);
    const isMisplaced =
      read?.reference !== undefined && (read.reference === 'AGL') !== (quantity === 'length');
    if (!read || isMisplaced)
      throw this.refuse(
        unitField,
        `expected a unit of the ${label}, and found ${text ? quote(text) : 'nothing'}`,
      );
    if (read.unit && column?.unit && read.unit.name !== column.unit.name)
      throw this.refuse(
        unitField,
        `says ${read.unit.name}, and the heading ${quote(column.heading)} says ${column.unit.name}`,
      );
    return read;
  }

  /** In the scenario's unit. */
  number(field: FieldName): number | undefined {
    const { digits, unit } = this.qualified(field);
    if (digits === undefined) return undefined;
    const value = readNumber(digits, this.place(field), this.decimalMark);
    return unit ? Number((value * unit.scale + (unit.offset ?? 0)).toPrecision(15)) : value;
  }

  angleDeg(field: FieldName): number | undefined {
    const text = this.text(field);
    return text === undefined ? undefined : readAngleDeg(text, this.place(field));
  }
}
