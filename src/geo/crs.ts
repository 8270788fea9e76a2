import proj4, { type Converter } from 'proj4';
import { InputError } from '../base/errors.js';
import { wrap } from '../base/units.js';
import { type LonLat, unwrapLonDeg } from './ellipsoid.js';

/** An entry of the EPSG register, as the epsg-index package has it. */
export interface EpsgEntry {
  name: string;
  kind: string;
  proj4: string | null;
  wkt: string | null;
  unit: string | null;
  bbox: [northDeg: number, westDeg: number, southDeg: number, eastDeg: number] | null;
}

export type FindEpsg = (code: number) => Promise<EpsgEntry | undefined>;

/** A horizontal coordinate system. The first two functions give NaN outside its domain. */
export interface Crs {
  toLonLat(x: number, y: number): LonLat;
  fromLonLat(lonDeg: number, latDeg: number): [x: number, y: number];
  /** `toLonLat` for a position that a user gave, which must lie in the system's area of use. */
  locate(x: number, y: number): LonLat;
  warnings: string[];
}

/** Zones are often used well past their edge, but a swapped or mislabelled position lands farther off. */
const AREA_SLACK_DEG = 3;
/** EPSG transformation 1173, the mean for the contiguous United States. */
const NAD27_SHIFT = '+towgs84=-8,160,176';
const NAD27_CODE = '4267';
/** proj4's codes for a datum that has a shift of three or of seven parameters. */
const SHIFTED_DATUM_TYPES = [1, 2];

const refuse = (reason: string): InputError => new InputError({ reason });

interface Parsed {
  a: number;
  b: number;
  projName?: string;
  datum: { datum_type: number };
}
const parse = (definition: string): Parsed => new proj4.Proj(definition) as unknown as Parsed;

/** Systems on GRS 80 or WGS 84 are tied to the Earth's centre, and agree with WGS 84 to a metre or two. */
function isModern(definition: string): boolean {
  const { a, b } = parse(definition);
  return Math.abs(a - 6_378_137) < 0.01 && (Math.abs(b - 6_356_752.314) < 0.01 || /@null/.test(definition));
}

/** Without its shift an old datum is hundreds of metres out, and proj4 would not say so. */
function withDatumShift(given: string, wkt: string, name: string): string {
  const definition = given.replace(/\+nadgrids=(?!@null)("[^"]*"|\S+)/, '');
  if (isModern(definition) || SHIFTED_DATUM_TYPES.includes(parse(definition).datum.datum_type))
    return definition;
  const geographicCode = /GEOGCS\[.*?UNIT\[.*?AUTHORITY\["EPSG","(4\d{3})"\]\]/.exec(wkt)?.[1];
  if (geographicCode === NAD27_CODE || /\+datum=NAD27/i.test(definition)) {
    return `${definition.replace(/\+datum=\S+/, '+ellps=clrk66')} ${NAD27_SHIFT}`;
  }
  const named = `${definition} +datum=EPSG_${geographicCode}`;
  const { datum_params } = parse(named) as { datum_params?: unknown[] };
  if (datum_params) return `${definition} +towgs84=${datum_params.join(',')}`;
  throw refuse(
    `${name} has no known shift to WGS 84. Convert the position first, or give the system as a PROJ string with +towgs84`,
  );
}

async function lookUp(
  crs: string | number,
  findEpsg: FindEpsg,
): Promise<Partial<EpsgEntry> & { name: string; proj4: string }> {
  const text = String(crs).trim();
  const code = /^(?:EPSG\s*:?\s*|urn:ogc:def:crs:EPSG:[\d.]*:)?(\d{1,6})$/i.exec(text)?.[1];
  if (code === undefined) {
    if (/^\+\w|^[A-Z_]+\[/.test(text)) return { name: 'the given system', proj4: text, wkt: text };
    throw refuse(
      `expected an EPSG code such as "EPSG:25832", a PROJ string or WKT, got ${JSON.stringify(text.slice(0, 60))}`,
    );
  }
  const name = `EPSG:${Number(code)}`;
  const entry = await findEpsg(Number(code));
  if (entry?.proj4 && !/VERT|GCEN|ENG/.test(entry.kind))
    return { ...entry, name: `${name} (${entry.name})`, proj4: entry.proj4 };
  if (entry)
    throw refuse(`${name} (${entry.name}) is not a geographic or projected system that proj4 can convert`);
  if (proj4.defs(name)) return { name, proj4: name };
  throw refuse(`${name} is not a known system. Expected a code of the EPSG register, or a PROJ string`);
}

function inArea([lonDeg, latDeg]: LonLat, bbox: EpsgEntry['bbox'] | undefined): boolean {
  if (!(Number.isFinite(lonDeg) && Math.abs(latDeg) <= 90)) return false;
  if (!bbox) return true;
  const [northDeg, westDeg, southDeg, eastDeg] = bbox;
  const widthDeg = eastDeg - westDeg + (eastDeg < westDeg ? 360 : 0);
  const lonSlackDeg = AREA_SLACK_DEG * (Math.abs(latDeg) > 60 ? 6 : 3);
  return (
    latDeg >= southDeg - AREA_SLACK_DEG &&
    latDeg <= northDeg + AREA_SLACK_DEG &&
    wrap(lonDeg - westDeg + lonSlackDeg, 360) <= widthDeg + 2 * lonSlackDeg
  );
}

/** A system by EPSG code, PROJ string or WKT. In every one, x is the easting or longitude. */
export async function openCrs(crs: string | number, findEpsg: FindEpsg): Promise<Crs> {
  const { name, proj4: given, wkt, unit, bbox } = await lookUp(crs, findEpsg);
  let definition: string;
  let converter: Converter;
  try {
    definition = withDatumShift(given, wkt ?? '', name);
    converter = proj4(definition, 'EPSG:4326');
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refuse(`${name} cannot be used: proj4 does not understand it or lacks its projection`);
  }
  const degPerUnit = unit === 'grad' ? 0.9 : 1;
  // WKT puts latitude first, which x and y do not follow. Only a PROJ string's own axes are meant.
  const keepAxes = /\+axis=/.test(definition);
  const convert = (way: 'forward' | 'inverse', a: number, b: number): [number, number] => {
    try {
      return converter[way]([a, b], keepAxes) ?? [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
  const toLonLat = (x: number, y: number): LonLat => convert('forward', x * degPerUnit, y * degPerUnit);
  const fromLonLat = (lonDeg: number, latDeg: number): [number, number] => {
    const [x, y] = convert('inverse', unwrapLonDeg(lonDeg, 0), latDeg);
    return [x / degPerUnit, y / degPerUnit];
  };
  return {
    toLonLat,
    fromLonLat,
    locate(x, y) {
      const position = toLonLat(x, y);
      if (inArea(position, bbox)) return [unwrapLonDeg(position[0], 0), position[1]];
      const hint = inArea(toLonLat(y, x), bbox)
        ? 'They fit when swapped: x is the easting or longitude'
        : 'Check the system and the units';
      throw refuse(`x ${x}, y ${y} lie outside the area in which ${name} is used. ${hint}`);
    },
    warnings: isModern(definition)
      ? []
      : [
          `Positions in ${name} reach WGS 84 by a datum shift without a grid, which can be ${definition.endsWith(NAD27_SHIFT) ? 'tens of' : 'several'} metres out. fence.marginM can allow for that.`,
        ],
  };
}
