import type { DecimalMark } from '../text/number.js';
import type { Row } from '../text/table.js';

export interface SheetRow extends Row {
  /** Where a user finds the row, when `line N` would not say. */
  place?: string;
  /** Why the row cannot be used, as far as the file's own structure shows. */
  fault?: string;
}

/** A register of any kind of file as rows of text, titles and header included. */
export interface Sheet {
  rows: SheetRow[];
  decimalMark: DecimalMark;
  notes: string[];
  /** Set where the file itself says that the first row is the header, and which columns give the position. */
  position?: { x: string; y: string; crs?: string };
}

export const placeOf = (row: SheetRow): string => row.place ?? `line ${row.line}`;

/** A stored number as a cell. A fourth decimal keeps 1.234 from being taken for thousands. */
export const numberCell = (value: number): string => String(value).replace(/\.\d{3}$/, '$&0');
