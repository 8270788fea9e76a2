import type { GeoTIFFImage } from 'geotiff';
import { InputError } from '../../base/errors.js';
import { type Crs, type FindEpsg, openCrs } from '../../geo/crs.js';
import { unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Raster } from './raster.js';

type Keys = NonNullable<ReturnType<GeoTIFFImage['getGeoKeys']>>;

/** The package's own declarations do not resolve under Node's rules for modules. */
interface GeoKeysToProj4 {
  toProj4(keys: Keys): { proj4: string; errors: object; conversionParameters: { x: number; y: number } };
}

const USER_DEFINED = 32_767;
const MODEL_GEOGRAPHIC = 2;
const PIXEL_IS_POINT = 2;

/** x = a·column + b·row + c and y = d·column + e·row + f, for the centre of a pixel. */
async function affineOf(image: GeoTIFFImage, keys: Keys): Promise<number[]> {
  const [matrix, ties, scale] = await Promise.all([
    image.fileDirectory.loadValue('ModelTransformation'),
    image.fileDirectory.loadValue('ModelTiepoint'),
    image.fileDirectory.loadValue('ModelPixelScale'),
  ]);
  const [a, b, c, d, e, f] = matrix
    ? [0, 1, 3, 4, 5, 7].map((index) => matrix[index])
    : ties && scale
      ? [scale[0], 0, ties[3] - ties[0] * scale[0], 0, -scale[1], ties[4] + ties[1] * scale[1]]
      : [];
  if (!(Math.abs(a * e - b * d) > 0 && Number.isFinite(c + f))) {
    throw new InputError({
      reason: 'does not say where its pixels lie; expected a GeoTIFF with an origin and a pixel size',
    });
  }
  const half = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return [a, b, c + half * (a + b), d, e, f + half * (d + e)];
}

async function crsOf(keys: Keys, findEpsg: FindEpsg): Promise<Crs> {
  const code =
    keys.GTModelTypeGeoKey === MODEL_GEOGRAPHIC ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  if (code && code !== USER_DEFINED) return openCrs(code, findEpsg);
  const { proj4, errors, conversionParameters } = (
    (await import('geotiff-geokeys-to-proj4')) as unknown as GeoKeysToProj4
  ).toProj4(keys);
  // A projection without a code always names its geographic system too, which the package takes for a fault.
  if (Object.values({ ...errors, bothGCSAndPCSAreSet: false }).some(Boolean)) {
    throw new InputError({
      reason:
        'has a coordinate system that proj4 cannot handle; reproject it, as with gdalwarp -t_srs EPSG:4326',
    });
  }
  // The package copies the geographic system's order of axes, but a GeoTIFF's x is always the easting.
  const crs = await openCrs(proj4.replace(/\+axis=\w+/, ''), findEpsg);
  const { x: perX, y: perY } = conversionParameters;
  return {
    ...crs,
    toLonLat: (x, y) => crs.toLonLat(x * perX, y * perY),
    fromLonLat(lonDeg, latDeg) {
      const [x, y] = crs.fromLonLat(lonDeg, latDeg);
      return [x / perX, y / perY];
    },
  };
}

/** Where a GeoTIFF's pixels lie. */
export async function georeference(
  image: GeoTIFFImage,
  findEpsg: FindEpsg,
): Promise<Pick<Raster, 'lonLatOf' | 'pixelOf' | 'isGeographic' | 'warnings'>> {
  const keys = image.getGeoKeys();
  if (!keys?.GTModelTypeGeoKey)
    throw new InputError({ reason: 'names no coordinate system; expected a GeoTIFF, not a plain TIFF' });
  const [a, b, c, d, e, f] = await affineOf(image, keys);
  const crs = await crsOf(keys, findEpsg);
  const isGeographic = keys.GTModelTypeGeoKey === MODEL_GEOGRAPHIC;
  const determinant = a * e - b * d;
  return {
    isGeographic,
    lonLatOf: (column, row) => crs.toLonLat(a * column + b * row + c, d * column + e * row + f),
    pixelOf(lonDeg, latDeg) {
      const [wrappedX, y] = crs.fromLonLat(lonDeg, latDeg);
      const x = isGeographic ? unwrapLonDeg(wrappedX, lonDeg) : wrappedX;
      return [(e * (x - c) - b * (y - f)) / determinant, (a * (y - f) - d * (x - c)) / determinant];
    },
    warnings: crs.warnings,
  };
}
