import proj4 from 'proj4';
import { InputError } from '../../base/errors.js';
import { RAD_PER_DEG } from '../../base/units.js';
import type { Bounds } from '../bounds.js';
import { SEMI_MAJOR_AXIS_M } from '../ellipsoid.js';
import {
  type Datum,
  type DatumShift,
  type EpsgSystem,
  findDatum,
  findSystem,
  isUnsupported,
} from './epsg.js';

/** A coordinate system in two steps: from x and y to longitude and latitude on its datum, and from there. */
export interface CrsDefinition {
  /** For messages. */
  name: string;
  /** A PROJ string or WKT. Whatever it says of a datum shift is ignored. */
  projection: string;
  /** Degrees in one unit of x and y, for a geographic system that counts in grads. */
  degPerUnit?: number;
  datum: Datum;
  /** The shift that the definition itself gives, which is used in place of the datum's. */
  ownShift?: DatumShift;
  /** It names only the ellipsoid GRS 80, so its datum is taken to be a modern one. */
  isAssumed?: boolean;
  area?: Bounds;
}

const WORLD: Bounds = { westDeg: -180, southDeg: -90, eastDeg: 180, northDeg: 90 };
const WGS84_DATUM = 6326;
const WGS84_SEMI_MINOR_M = 6_356_752.314_245;
/** A definition does not state how good its own shift is. Published sets of seven and of three are about this. */
const SEVEN_PARAMETERS_M = 10;
const THREE_PARAMETERS_M = 25;
/** Frames that were surveyed by satellite lie within this of WGS 84. */
const MODERN_M = 5;
/** The datums that a PROJ string can name, where EPSG has no such alias. */
const PROJ_DATUMS: Record<string, number> = { hermannskogel: 6312, ire65: 6299, nzgd49: 6272, potsdam: 6314 };

const refuse = (reason: string): InputError => new InputError({ reason });

/** What is read here of proj4's parsed definition. */
export interface Parsed {
  a: number;
  b: number;
  projName: string;
  to_meter?: number;
  from_greenwich?: number;
  datum_params?: (number | string)[];
  datum: { datum_type: number };
}

export function parseProjection(name: string, text: string): Parsed {
  try {
    return new proj4.Proj(text.replace(/\+nadgrids=(?!@null)("[^"]*"|\S+)/, '')) as unknown as Parsed;
  } catch {
    throw refuse(`${name} cannot be used: proj4 does not understand it or lacks its projection`);
  }
}

export function defineSystem(
  name: string,
  { datum, projection, unit, area }: Omit<EpsgSystem, 'area'> & { area?: Bounds },
): CrsDefinition {
  const { semiMajorM, semiMinorM } = datum;
  // proj4's Swiss projection takes only the inverse flattening.
  const shape =
    semiMajorM === semiMinorM ? `+b=${semiMinorM}` : `+rf=${semiMajorM / (semiMajorM - semiMinorM)}`;
  // Web Mercator brings a sphere of its own.
  const ellipsoid = /\+(a|R)=/.test(projection ?? '') ? '' : `+a=${semiMajorM} ${shape}`;
  const rest = `${ellipsoid} +from_greenwich=${datum.meridianDeg}`;
  return projection
    ? { name, datum, area, projection: `${projection} ${rest} +to_meter=${unit}` }
    : { name, datum, area, projection: `+proj=longlat ${rest}`, degPerUnit: unit };
}

export function defineByCode(code: number): CrsDefinition {
  const system = findSystem(code);
  if (system) return defineSystem(`EPSG:${code} (on ${system.datum.name})`, system);
  throw refuse(
    isUnsupported(code)
      ? `EPSG:${code} is not a geographic or projected system that proj4 can convert`
      : `EPSG:${code} is not a known system. Expected a code of the EPSG register, or a PROJ string`,
  );
}

/** The shift of `+towgs84`. */
export function ownShiftOf(parameters: number[]): DatumShift {
  const isSmall = Math.hypot(...parameters) < MODERN_M;
  const fittedM = parameters.slice(3).some(Boolean) ? SEVEN_PARAMETERS_M : THREE_PARAMETERS_M;
  return { parameters, area: WORLD, accuracyM: isSmall ? MODERN_M : fittedM };
}

/** For a definition that gives an ellipsoid, and names no datum that is known. */
export function datumOfEllipsoid(
  semiMajorM: number,
  semiMinorM: number,
  meridianDeg: number,
): Pick<CrsDefinition, 'datum' | 'isAssumed'> {
  const datum: Datum = { name: 'its datum', semiMajorM, semiMinorM, meridianDeg, shifts: [] };
  const offM = Math.abs(semiMajorM - SEMI_MAJOR_AXIS_M) + Math.abs(semiMinorM - WGS84_SEMI_MINOR_M);
  // GRS 80 is 0.1 mm flatter than WGS 84.
  if (offM < 2e-5) return { datum: { ...(findDatum(WGS84_DATUM) as Datum), meridianDeg } };
  return offM < 0.01 ? { datum: { ...datum, shifts: [ownShiftOf([])] }, isAssumed: true } : { datum };
}

/** The projections that proj4 reads from WKT as PROJ does. It takes some others too, and is then kilometres out. */
const WKT_METHODS = new RegExp(
  `^(${[
    'transversemercator|gausskruger|lambertconformalconic([12]sp)?|lambertconicconformal[12]sp',
    'albers(conicequalarea|equalarea)?|lambertazimuthalequalarea|(oblique|double)stereographic',
    'polarstereographic(variant[ab])?|stereographicsouthpole|cassini(soldner)?|(american)?polyconic',
    'mercator([12]sp|variant[ab]|auxiliarysphere)|popularvisualisationpseudomercator|sinusoidal|mollweide',
    'hotineobliquemercator(azimuthcenter|azimuthnaturalorigin)?|azimuthalequidistant|newzealandmapgrid',
    'krovaknorthorientated',
  ].join('|')})$`,
);

function findUnchecked(text: string): string | undefined {
  if (/^GEO\w+\[[\s\S]*UNIT\["grad/i.test(text)) return 'angles in grads';
  const method = /\b(?:PROJECTION|METHOD)\[\s*"([^"]{0,80})/.exec(text)?.[1];
  const key = method?.toLowerCase().replace(/[^a-z\d]/g, '');
  // Esri has one name for all Mercators and one for all Krovaks, and proj4 computes one of each.
  const isUsual =
    (key === 'mercator' && /"Standard_Parallel_1",\s*0(\.0*)?\]/i.test(text)) ||
    (key === 'krovak' && /"X_Scale",\s*-1/.test(text));
  return key === undefined || isUsual || WKT_METHODS.test(key)
    ? undefined
    : `the projection ${JSON.stringify(method)}`;
}

function namedDatum(text: string): Datum | undefined {
  const inProj = /\+datum=(\S+)/.exec(text)?.[1].toLowerCase();
  if (inProj) return findDatum(Object.hasOwn(PROJ_DATUMS, inProj) ? PROJ_DATUMS[inProj] : inProj);
  const code = /\bDATUM\[[^[]*SPHEROID\[.*?\]\s*,\s*AUTHORITY\["EPSG",\s*"?(6\d{3}|1\d{3})"?\]\s*\]/s.exec(
    text,
  );
  const name = /\b(?:DATUM|ENSEMBLE)\[\s*"([^"]+)"/.exec(text)?.[1];
  return (code ? findDatum(Number(code[1])) : undefined) ?? (name ? findDatum(name) : undefined);
}

/** A PROJ string or WKT. proj4 has shifts of its own for datums that it knows by name, which are not used. */
export function defineByText(text: string, name = 'the given system'): CrsDefinition {
  const unchecked = findUnchecked(text);
  if (unchecked !== undefined) {
    const code = /\b(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\s*\]\s*$/.exec(text)?.[1];
    if (code !== undefined) return defineByCode(Number(code));
    throw refuse(
      `${name} has ${unchecked}, and such a system is not read from WKT. Give its EPSG code, or a PROJ string`,
    );
  }
  const parsed = parseProjection(name, text);
  const named = namedDatum(text);
  const isOnWgs84 = /\+nadgrids=@null/.test(text);
  const meridianDeg = (parsed.from_greenwich ?? 0) / RAD_PER_DEG;
  const base = isOnWgs84
    ? datumOfEllipsoid(SEMI_MAJOR_AXIS_M, WGS84_SEMI_MINOR_M, meridianDeg)
    : named
      ? { datum: named }
      : datumOfEllipsoid(parsed.a, parsed.b, meridianDeg);
  const given = /\+towgs84=|TOWGS84\[|BOUNDCRS\[/.test(text) ? parsed.datum_params?.map(Number) : undefined;
  if (!given || isOnWgs84) return { name, projection: text, ...base };
  if (!(given.every(Number.isFinite) && [3, 7].includes(given.length)))
    throw refuse(`${name} has a shift to WGS 84 that is not three or seven numbers`);
  // A datum that was only assumed from its ellipsoid cannot judge the shift that the definition gives.
  const datum = named ?? { ...base.datum, shifts: [] };
  return { name, projection: text, datum, ownShift: ownShiftOf(given) };
}

/** A system by EPSG code, PROJ string or WKT. */
export function defineCrs(crs: string | number): CrsDefinition {
  const text = String(crs).trim();
  const code = /^(?:(?:EPSG|ESRI)\s*:?\s*|urn:ogc:def:crs:EPSG:[\d.]*:)?(\d{1,6})$/i.exec(text)?.[1];
  if (code !== undefined) return defineByCode(Number(code));
  if (/^\+\w|^[A-Z_]+\[/.test(text)) return defineByText(text);
  throw refuse(
    `expected an EPSG code such as "EPSG:25832", a PROJ string or WKT, got ${JSON.stringify(text.slice(0, 60))}`,
  );
}
