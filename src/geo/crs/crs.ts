import proj4 from 'proj4';
import { InputError } from '../../base/errors.js';
import type { Bounds } from '../bounds.js';
import { type LonLat, unwrapLonDeg } from '../ellipsoid.js';
import { type CrsDefinition, defineCrs, parseProjection } from './definition.js';
import { type Datum, findDatum, listDatums } from './epsg.js';
import { chooseShift, movedM, outsideDeg } from './shift.js';

/** Zones are often used well past their edge, but a swapped or mislabelled position lands farther off. */
const AREA_SLACK_DEG = 3;
/** Growing a fence by more than this would hide a position that ought to be converted properly. */
const MAX_ACCURACY_M = 200;
/** proj4's code for a system whose positions it never shifts. */
const NO_DATUM = 5;
const CONVERT =
  "Convert to WGS 84 first, with the national mapping agency's converter or with PROJ and its grids (cs2cs, gdalwarp), or give the system as a PROJ string with +towgs84";

/** A coordinate system with the one datum shift that suits a neighbourhood. Outside its domain it gives NaN. */
export interface LocalCrs {
  toLonLat(x: number, y: number): LonLat;
  fromLonLat(lonDeg: number, latDeg: number): [x: number, y: number];
  /** How far a converted position may be from the true one. */
  accuracyM: number;
  /** Why positions here are not good enough to use. They still tell roughly where something lies. */
  refusal?: InputError;
  warnings: string[];
}

export interface LocatedPosition {
  lonDeg: number;
  latDeg: number;
  accuracyM: number;
  warnings: string[];
}

/** A horizontal coordinate system. In every one, x is the easting or longitude. */
export class Crs {
  readonly isGeographic: boolean;
  /** Metres in one unit of a projected system. */
  readonly unitM: number;
  /** Degrees in one unit of a geographic system. */
  readonly unitDeg: number;
  readonly datumName: string;
  readonly #definition: CrsDefinition;
  readonly #project: (way: 'forward' | 'inverse', point: [number, number]) => [number, number];

  constructor(definition: CrsDefinition) {
    const parsed = parseProjection(definition.name, definition.projection);
    if (parsed.projName === 'eqc' && parsed.a !== parsed.b) {
      throw new InputError({
        reason: `${definition.name} is equidistant cylindrical on an ellipsoid, which programs compute in two ways that are up to 30 km apart. Convert to EPSG:4326 with the program that made it`,
      });
    }
    parsed.datum.datum_type = NO_DATUM;
    const converter = proj4(parsed as unknown as string, 'WGS84');
    // WKT puts latitude first, which x and y do not follow. Only a PROJ string's own axes are meant.
    const keepAxes = /\+axis=/.test(definition.projection);
    this.isGeographic = parsed.projName === 'longlat';
    this.unitM = this.isGeographic ? 1 : (parsed.to_meter ?? 1);
    this.unitDeg = definition.degPerUnit ?? 1;
    this.datumName = definition.datum.name;
    this.#definition = definition;
    this.#project = (way, point) => finiteOrNaN(() => converter[way](point, keepAxes));
  }

  #toDatum(x: number, y: number): LonLat {
    return this.#project('forward', [x * this.unitDeg, y * this.unitDeg]);
  }

  /** By any name that EPSG or Esri has for it. */
  isOnDatum(name: string): boolean {
    return name === this.datumName || findDatum(name)?.name === this.datumName;
  }

  near(position: LonLat): LocalCrs {
    const { name, datum, ownShift } = this.#definition;
    const { accuracyM, isLocal, toWgs84, fromWgs84 } = chooseShift(datum, position, ownShift);
    const reason = this.#whyRefused(position, accuracyM);
    return {
      toLonLat: (x, y) => finiteOrNaN(() => toWgs84(this.#toDatum(x, y))),
      fromLonLat: (lonDeg, latDeg) => {
        const onDatum = finiteOrNaN(() => fromWgs84([unwrapLonDeg(lonDeg, 0), latDeg]));
        const [x, y] = this.#project('inverse', onDatum);
        return [x / this.unitDeg, y / this.unitDeg];
      },
      accuracyM,
      refusal: reason ? new InputError({ reason }) : undefined,
      warnings: isLocal
        ? [
            `Positions in ${name} reach WGS 84 by a datum shift without a grid, which is good to ${Math.ceil(accuracyM)} m. The fence allows for that.`,
          ]
        : [],
    };
  }

  #whyRefused(position: LonLat, accuracyM: number): string | undefined {
    const { name, datum, isAssumed } = this.#definition;
    if (accuracyM === Infinity)
      return `${name} has no known shift to WGS 84${datum.shifts.length > 0 ? ' in this area' : ' that is good enough'}. ${CONVERT}`;
    if (accuracyM > MAX_ACCURACY_M)
      return `${name} has shifts to WGS 84 that disagree here, so a position could be ${Math.ceil(accuracyM)} m out. ${CONVERT}`;
    const other = isAssumed ? findLookalike(datum, position) : undefined;
    return (
      other &&
      `${name} names only its ellipsoid, which ${other.name} uses here too, far from WGS 84. Give its EPSG code, or add +towgs84=0,0,0 if it is a modern system`
    );
  }

  /** A position that a user gave, on WGS 84. It must lie in the system's area of use. */
  locate(x: number, y: number): LocatedPosition {
    const { name, area } = this.#definition;
    const onDatum = this.#toDatum(x, y);
    if (!isInArea(onDatum, area)) {
      const hint = isInArea(this.#toDatum(y, x), area)
        ? 'They fit when swapped: x is the easting or longitude'
        : 'Check the system and the units';
      throw new InputError({
        reason: `x ${x}, y ${y} lie outside the area in which ${name} is used. ${hint}`,
      });
    }
    const { toLonLat, accuracyM, refusal, warnings } = this.near(onDatum);
    if (refusal) throw refusal;
    const [lonDeg, latDeg] = toLonLat(x, y);
    return { lonDeg: unwrapLonDeg(lonDeg, 0), latDeg, accuracyM, warnings };
  }
}

/** A system by EPSG code, PROJ string or WKT. */
export const openCrs = (crs: string | number): Crs => new Crs(defineCrs(crs));

/** proj4 throws, or gives nothing, outside a projection's domain. */
function finiteOrNaN(convert: () => [number, number] | undefined): [number, number] {
  try {
    return convert() ?? [NaN, NaN];
  } catch {
    return [NaN, NaN];
  }
}

function isInArea(position: LonLat, area: Bounds | undefined): boolean {
  if (!(Number.isFinite(position[0]) && Math.abs(position[1]) <= 90)) return false;
  const [lonDeg, latDeg] = area ? outsideDeg(area, position) : [0, 0];
  return latDeg <= AREA_SLACK_DEG && lonDeg <= AREA_SLACK_DEG * (Math.abs(position[1]) > 60 ? 6 : 3);
}

let onGrs80: Datum[] | undefined;

/** A datum on the same ellipsoid that is used at a position and is not a modern one, as in Israel and Greece. */
function findLookalike(assumed: Datum, position: LonLat): Datum | undefined {
  onGrs80 ??= listDatums().filter(({ semiMinorM }) => Math.abs(semiMinorM - assumed.semiMinorM) < 0.01);
  const { accuracyM } = assumed.shifts[0];
  const isOtherHere = (datum: Datum): boolean =>
    datum.shifts.some(
      (shift) =>
        Math.hypot(...outsideDeg(shift.area, position)) === 0 && movedM(datum, shift, position) > accuracyM,
    );
  return onGrs80.find(isOtherHere);
}
