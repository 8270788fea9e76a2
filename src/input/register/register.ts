import { InputError, inFile } from '../../base/errors.js';
import { LIMITS, tooMany } from '../text/limits.js';
import { addCompanions, type Question } from './companions/companions.js';
import { findOldDatum } from './datum.js';
import { describeMapping, type MappingEntry } from './describe.js';
import { findRegisterHeader, guessHeader, type Header } from './header.js';
import { hasPosition, listHeadings, type Mapping, mapColumns } from './mapping.js';
import { findMisplaced } from './misplaced.js';
import { readSheet } from './read-sheet.js';
import type { Sheet, SheetRow } from './sheet.js';
import { type Failure, type RegisterStation, readStations } from './stations.js';
import { systemOpener } from './systems.js';
import { toTemplate, valueAt } from './template.js';
import { markTotals } from './totals.js';

export interface RegisterOptions {
  /** The scenario whose values the rows override. */
  template: unknown;
  /** Headings by field or scenario key, where the usual ones are wrong. An empty heading maps nothing. */
  columns?: Record<string, string>;
  /** The coordinate system of the positions, if it is not WGS 84 in degrees. */
  crs?: string;
  /** Which sheet of a workbook to read. */
  sheet?: string;
}

export interface Register {
  headings: string[];
  mapping: MappingEntry[];
  /** Headings of the columns that nothing is taken from. */
  unused: string[];
  notes: string[];
  stations: RegisterStation[];
  /** The rows that give no station. */
  failures: Failure[];
  /** What only the user can tell of the columns. No row is read until `columns` answers them all. */
  questions: Question[];
  /** Why no row was read: the columns of the position must first be mapped, or there are questions. */
  incomplete?: string;
}

/**
 * A scenario for each row of a register. Bad rows are listed, and a bad file throws. An error that names no
 * file lies in the template.
 */
export async function readRegister(
  bytes: Uint8Array,
  fileName: string,
  options: RegisterOptions,
): Promise<Register> {
  const template = toTemplate(options.template);
  const { sheet, header, mapping, crs } = await inFile(fileName, () => readLayout(bytes, options));
  const { headings, titles, body } = header;
  const isGeometry = mapping.fields.x?.heading === (sheet.position?.x ?? null);
  const questions = hasPosition(mapping)
    ? await inFile(fileName, () => addCompanions(header, mapping, isGeometry))
    : [];
  const described = describeMapping(mapping, headings);
  const layout = { headings, ...described, questions, notes: [...sheet.notes, ...described.notes] };
  if (!hasPosition(mapping)) {
    const incomplete = `found no columns of latitude and longitude, or of x and y, among ${listHeadings(headings)}`;
    return { ...layout, stations: [], failures: [], incomplete };
  }
  if (questions.length > 0)
    return { ...layout, stations: [], failures: [], incomplete: questions.map(({ text }) => text).join(' ') };

  const rows = markTotals(
    body.filter((row) => !isComment(row)),
    mapping,
  );
  if (rows.length === 0) throw new InputError({ reason: 'has a header, but no stations' }, fileName);
  if (rows.length < body.length)
    layout.notes.push(`Comment rows, which start with #, were left out: ${body.length - rows.length}.`);
  const fileDatum = findOldDatum([...titles.flatMap(({ cells }) => cells), ...headings]);
  const openSystem = systemOpener();
  // An unknown system is one fault of the file, and not one of each row.
  if (crs !== undefined) await inFile(fileName, () => openSystem(crs));
  const setting = { template, crs, fileDatum, columnCount: headings.length, openSystem };
  const { stations, failures } = await readStations({ ...sheet, rows }, mapping, setting);
  warnOfMisplaced(stations, options.template);
  return { ...layout, stations, failures };
}

function readLayout(
  bytes: Uint8Array,
  options: RegisterOptions,
): { sheet: Sheet; header: Header; mapping: Mapping; crs: string | undefined } {
  const sheet = readSheet(bytes, options.sheet);
  if (sheet.rows.length === 0) throw new InputError({ reason: 'is empty' });
  const { crs: ownCrs, ...geometry } = sheet.position ?? {};
  const columns = { ...geometry, ...options.columns };
  const crs = options.crs ?? ownCrs;
  const header = findRegisterHeader(sheet.rows, columns) ?? guessHeader(sheet.rows);
  if (header.body.length > LIMITS.registerRows) throw tooMany('stations', LIMITS.registerRows);
  return { sheet, header, mapping: mapColumns(header, columns, crs !== undefined), crs };
}

/** `#12` or `#N/A` beside other cells may well be a station. */
const isComment = ({ cells }: SheetRow): boolean => (cells.length === 1 ? /^#/ : /^# /).test(cells[0]);

function warnOfMisplaced(stations: RegisterStation[], template: unknown): void {
  const [lon, lat] = ['lonDeg', 'latDeg'].map((key) => valueAt(template, `station.${key}`));
  const warnings = findMisplaced(
    stations.map(({ lonDeg, latDeg }) => [lonDeg, latDeg]),
    typeof lon === 'number' && typeof lat === 'number' ? [lon, lat] : undefined,
  );
  warnings.forEach((warning, index) => {
    if (warning) stations[index].warnings.push(warning);
  });
}
