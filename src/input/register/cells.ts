import { InputError } from '../../base/errors.js';
import { readAngleDeg } from '../text/angle.js';
import { headingKey } from '../text/header.js';
import { type DecimalMark, readNumber } from '../text/number.js';
import { plainTyping, quote } from '../text/typing.js';
import { FIELDS, type FieldName } from './fields.js';
import type { Mapping, RegisterColumn } from './mapping.js';
import { type Qualifiers, readQualifiers } from './qualifiers.js';

/** Ways of writing that a value is not known. */
const BLANK = /^(-+|\?|n\/?a|#n\/a|null|none|nan|unknown)?$/i;
const UNIT_AFTER_NUMBER = /^(.{0,63}\d) ?([a-z][a-z ]{0,20}(?:84|96)?)$/i;

/** One row's cells, read by field. A field that is unmapped or blank gives `undefined`. */
export class Cells {
  constructor(
    readonly cells: string[],
    readonly mapping: Mapping,
    readonly decimalMark: DecimalMark,
  ) {}

  at(column: RegisterColumn | undefined): string | undefined {
    const cell = (column && this.cells[column.index]) ?? '';
    return BLANK.test(plainTyping(cell)) ? undefined : cell;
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

  /** What the heading says of a cell, and then what the cell says itself, as in `120 ft`. */
  qualified(field: FieldName): Qualifiers & { digits?: string } {
    const text = this.text(field);
    const [, digits, words] = UNIT_AFTER_NUMBER.exec(plainTyping(text ?? '')) ?? [];
    const own = words ? readQualifiers(headingKey(words), FIELDS[field].quantity) : undefined;
    return { ...this.mapping.fields[field], ...own, digits: own ? digits : text };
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
