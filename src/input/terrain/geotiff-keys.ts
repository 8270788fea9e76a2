import type { GeoTIFFImage } from 'geotiff';
import { InputError } from '../../base/errors.js';
import {
  type CrsDefinition,
  datumOfEllipsoid,
  defineByCode,
  defineByText,
  defineSystem,
  ownShiftOf,
} from '../../geo/crs/definition.js';
import {
  findDatum,
  findEllipsoidAxesM,
  findLengthUnitM,
  findProjection,
  findSystem,
} from '../../geo/crs/epsg.js';

// The keys and their codes are those of OGC GeoTIFF 1.1 (19-008r4).
export type GeoKeys = NonNullable<ReturnType<GeoTIFFImage['getGeoKeys']>>;

const USER_DEFINED = 32_767;
const MODEL_GEOGRAPHIC = 2;
const DEGREE_UNITS = [undefined, 9102, 9122];
const GREENWICH = 8901;
const NAME = "the terrain's system";

/** PROJ's names for the values of `ProjCoordTransGeoKey`. */
// biome-ignore format: one list
const METHODS: Record<number, string> = {
  1: 'tmerc', 3: 'omerc +no_uoff', 7: 'merc', 8: 'lcc', 9: 'lcc', 10: 'laea', 11: 'aea', 12: 'aeqd', 13: 'eqdc',
  14: 'stere', 15: 'stere', 16: 'sterea', 17: 'eqc', 18: 'cass', 19: 'gnom', 20: 'mill', 22: 'poly', 24: 'sinu',
  26: 'nzmg', 27: 'tmerc +axis=wsu', 28: 'cea', 9815: 'omerc',
};
const [LAMBERT_ONE_PARALLEL, POLAR_STEREOGRAPHIC] = [9, 15];

const isCode = (value: unknown): value is number =>
  typeof value === 'number' && value > 0 && value !== USER_DEFINED;

const cannotRead = (): InputError =>
  new InputError({
    reason:
      'has a coordinate system that proj4 cannot handle; reproject it, as with gdalwarp -t_srs EPSG:4326',
  });

/** Metres in one unit of x and y, if the keys say. */
const linearUnitM = (keys: GeoKeys): number | undefined =>
  isCode(keys.ProjLinearUnitsGeoKey)
    ? findLengthUnitM(keys.ProjLinearUnitsGeoKey)
    : keys.ProjLinearUnitSizeGeoKey;

function projectionOf(keys: GeoKeys, unitM: number): string | undefined {
  if (isCode(keys.ProjectionGeoKey)) return findProjection(keys.ProjectionGeoKey);
  const method = keys.ProjCoordTransGeoKey;
  if (!METHODS[method] || !DEGREE_UNITS.includes(keys.GeogAngularUnitsGeoKey)) return undefined;
  // Writers differ in which of the keys for an origin they use.
  const first = (...names: string[]): number | undefined =>
    names.map((name) => keys[`Proj${name}GeoKey` as keyof GeoKeys]).find((value) => value !== undefined);
  const latDeg = first('NatOriginLat', 'FalseOriginLat', 'CenterLat') ?? 0;
  const lonDeg = first('StraightVertPoleLong', 'NatOriginLong', 'FalseOriginLong', 'CenterLong') ?? 0;
  const parallelDeg = method === LAMBERT_ONE_PARALLEL ? latDeg : first('StdParallel1');
  // A centre line that runs due east, as in Switzerland and Hungary, has formulas of its own.
  const name = METHODS[method] === 'omerc' && first('AzimuthAngle') === 90 ? 'somerc' : METHODS[method];
  const parameters = {
    lat_0: latDeg,
    [name.startsWith('omerc') ? 'lonc' : 'lon_0']: lonDeg,
    [/^(merc|eqc|cea)/.test(name) ? 'lat_ts' : 'lat_1']: parallelDeg,
    lat_2: first('StdParallel2'),
    k: first('ScaleAtNatOrigin', 'ScaleAtCenter'),
    alpha: first('AzimuthAngle'),
    gamma: first('RectifiedGridAngle'),
    x_0: unitM * (first('FalseEasting', 'FalseOriginEasting', 'CenterEasting') ?? 0),
    y_0: unitM * (first('FalseNorthing', 'FalseOriginNorthing', 'CenterNorthing') ?? 0),
    // Away from the pole, the origin's latitude is the one at which the scale is true.
    ...(method === POLAR_STEREOGRAPHIC &&
      Math.abs(latDeg) < 90 && { lat_0: 90 * Math.sign(latDeg), lat_ts: latDeg }),
  };
  const terms = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return [`+proj=${name}`, ...terms.map((term) => term.join('='))].join(' +');
}

function datumOf(keys: GeoKeys): Pick<CrsDefinition, 'datum' | 'isAssumed' | 'ownShift'> {
  const datum = isCode(keys.GeographicTypeGeoKey)
    ? findSystem(keys.GeographicTypeGeoKey)?.datum
    : isCode(keys.GeogGeodeticDatumGeoKey)
      ? findDatum(keys.GeogGeodeticDatumGeoKey)
      : findDatum(/Datum = ([^|]+)/.exec(keys.GeogCitationGeoKey ?? '')?.[1] ?? '');
  if (datum && datum.shifts.length > 0) return { datum };

  const coded = isCode(keys.GeogEllipsoidGeoKey) ? findEllipsoidAxesM(keys.GeogEllipsoidGeoKey) : undefined;
  const majorM = datum?.semiMajorM ?? coded?.[0] ?? keys.GeogSemiMajorAxisGeoKey;
  const flattening = keys.GeogInvFlatteningGeoKey ? 1 / keys.GeogInvFlatteningGeoKey : 0;
  const minorM = datum?.semiMinorM ?? coded?.[1] ?? keys.GeogSemiMinorAxisGeoKey ?? majorM * (1 - flattening);
  const meridian = keys.GeogPrimeMeridianGeoKey;
  if (!(majorM > 0 && minorM > 0) || (isCode(meridian) && meridian !== GREENWICH)) throw cannotRead();
  const base = datum ? { datum } : datumOfEllipsoid(majorM, minorM, keys.GeogPrimeMeridianLongGeoKey ?? 0);
  const given: number[] = Array.from(keys.GeogTOWGS84GeoKey ?? []);
  return [3, 7].includes(given.length)
    ? { datum: { ...base.datum, shifts: [] }, ownShift: ownShiftOf(given) }
    : base;
}

/** The coordinate system that a GeoTIFF's keys name, or spell out. */
export function defineByKeys(keys: GeoKeys): CrsDefinition {
  const isGeographic = keys.GTModelTypeGeoKey === MODEL_GEOGRAPHIC;
  const code = isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  const unitM = isGeographic ? undefined : linearUnitM(keys);
  if (isCode(code)) {
    const definition = defineByCode(code);
    // As in GDAL, a unit beside a code replaces the code's own.
    const system = findSystem(code);
    return unitM && system?.projection
      ? defineSystem(definition.name, { ...system, unit: unitM })
      : definition;
  }
  const esri = /^ESRI PE String = (PROJCS\[.*\])/.exec(keys.PCSCitationGeoKey ?? '')?.[1];
  const projection = isGeographic ? undefined : projectionOf(keys, unitM ?? 1);
  // No key can say that Web Mercator is drawn on a sphere.
  if (esri && (!projection || esri.includes('Auxiliary_Sphere'))) return defineByText(esri, NAME);
  if (isGeographic ? !DEGREE_UNITS.includes(keys.GeogAngularUnitsGeoKey) : !projection) throw cannotRead();
  const { datum, ...rest } = datumOf(keys);
  return { ...defineSystem(NAME, { datum, projection, unit: unitM ?? 1 }), ...rest };
}
