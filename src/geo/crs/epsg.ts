import type { Bounds } from '../bounds.js';
import table from './epsg.json' with { type: 'json' };

/*
 * The table is made by src/tools/epsg-table.mjs. It is kept as text, and only what is asked for is parsed.
 * A datum is `code|name|keys of its names|major minor meridian|shifts|systems`, in which
 *   a shift is `area:accuracy:parameters`, and
 *   a system is `code:area:projection:unit`, without a projection if it is geographic, or a unit if that is 1.
 * Areas and projections are numbers in their own lists. The other entries are lists of `code:value`.
 */

/** A way from a datum to WGS 84 that needs no grid. */
export interface DatumShift {
  /** As `+towgs84` takes them, with Position Vector rotations. None for a datum that is not moved. */
  parameters: number[];
  /** Where it was fitted. */
  area: Bounds;
  accuracyM: number;
}

export interface Datum {
  name: string;
  semiMajorM: number;
  semiMinorM: number;
  /** The longitude, from Greenwich, of its prime meridian. */
  meridianDeg: number;
  /** Best first. Empty if none is known well enough. */
  shifts: DatumShift[];
}

export interface EpsgSystem {
  datum: Datum;
  area: Bounds;
  /** A PROJ string without an ellipsoid or a unit. Absent for latitude and longitude. */
  projection?: string;
  /** Metres, or degrees, in one unit of x and y. */
  unit: number;
}

const DATUM_ROWS = table.datums.map((row) => row.split('|'));
const AREAS = table.areas.split(',');

const words = (text: string): string[] => (text === '' ? [] : text.split(' '));
const valuesAt = (list: string, code: number): string[] | undefined =>
  new RegExp(`(?:^| )${Math.trunc(code)}:(\\S+)`).exec(list)?.[1].split(':');
const numbersAt = (list: string, code: number): number[] | undefined => valuesAt(list, code)?.map(Number);

function areaAt(index: string): Bounds {
  const [westDeg, southDeg, eastDeg, northDeg] = AREAS[Number(index)].split(' ').map(Number);
  return { westDeg, southDeg, eastDeg: eastDeg + (eastDeg < westDeg ? 360 : 0), northDeg };
}

const projectionAt = (index: number): string => `+proj=${table.projections[index].replaceAll(' ', ' +')}`;

function toDatum([, name, , figure, shifts]: string[]): Datum {
  const [semiMajorM, semiMinorM, meridianDeg] = figure.split(' ').map(Number);
  return {
    name,
    semiMajorM,
    semiMinorM,
    meridianDeg,
    shifts: words(shifts).map((shift) => {
      const [area, accuracyM, parameters] = shift.split(':');
      return {
        parameters: parameters ? parameters.split(',').map(Number) : [],
        area: areaAt(area),
        accuracyM: Number(accuracyM),
      };
    }),
  };
}

export function findSystem(code: number): EpsgSystem | undefined {
  const start = `${code}:`;
  const row = DATUM_ROWS.find(
    ([, , , , , systems]) => systems.startsWith(start) || systems.includes(` ${start}`),
  );
  if (!row) return undefined;
  const [area, projection, unit = '1'] = valuesAt(row[5], code) as string[];
  return {
    datum: toDatum(row),
    area: areaAt(area),
    projection: projection ? projectionAt(Number(projection)) : undefined,
    unit: Number(unit),
  };
}

/** By EPSG's code, or by a name as EPSG or Esri spells it. */
export function findDatum(codeOrName: number | string): Datum | undefined {
  const key = String(codeOrName)
    .replace(/^D_|[^a-z\d]/gi, '')
    .toLowerCase();
  const named = DATUM_ROWS.filter(([code, , names]) =>
    typeof codeOrName === 'number' ? code === key : words(names).includes(key),
  );
  // A name that two datums share says neither.
  return named.length === 1 ? toDatum(named[0]) : undefined;
}

/** Every datum, with the codes of the systems on it. */
export const listDatums = (): (Datum & { codes: number[] })[] =>
  DATUM_ROWS.map((row) => ({
    ...toDatum(row),
    codes: words(row[5]).map((entry) => Number.parseInt(entry, 10)),
  }));

/** The projection that EPSG numbers apart from any datum, such as 16032 for UTM zone 32 N. */
export function findProjection(code: number): string | undefined {
  const index = numbersAt(table.conversions, code)?.[0];
  return index === undefined ? undefined : projectionAt(index);
}

export const findEllipsoidAxesM = (code: number): number[] | undefined => numbersAt(table.ellipsoids, code);
export const findLengthUnitM = (code: number): number | undefined => numbersAt(table.lengths, code)?.[0];
/** Metres upward in one unit of a vertical system: negative for depths. */
export const findVerticalUnitM = (code: number): number | undefined => numbersAt(table.verticals, code)?.[0];

/** Whether EPSG has a system of this code that gives no position here, such as a vertical one. */
export const isUnsupported = (code: number): boolean =>
  findVerticalUnitM(code) !== undefined || words(table.unsupported).includes(String(code));
