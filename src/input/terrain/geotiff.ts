import { GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { InputError } from '../../base/errors.js';
import { Crs } from '../../geo/crs/crs.js';
import { findLengthUnitM, findVerticalUnitM } from '../../geo/crs/epsg.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { type Affine, georeference, HEIGHTS_IN_METRES, isFoot } from './georeference.js';
import { defineByKeys, type GeoKeys } from './geotiff-keys.js';
import {
  type ByteSource,
  groundOrVoid,
  NotHeightsError,
  type Raster,
  UnreadFileError,
  type Window,
} from './raster.js';

/** Vertical systems by EPSG code: EGM96 and EGM2008 heights, and the WGS 84 ellipsoid under two codes. */
const REFERENCES: Record<number, Raster['reference']> = {
  5773: 'AMSL',
  3855: 'AMSL',
  4979: 'WGS84',
  5030: 'WGS84',
};
const EGM2008 = 3855;
const US_SURVEY_FOOT_M = 1200 / 3937;
const PIXEL_IS_POINT = 2;
const MASK_BIT = 4;
const MAX_IMAGES = 64;
/** A block is decoded whole, so a damaged header must not be able to ask for gigabytes. */
const MAX_BLOCK_PIXELS = 2 ** 27;

/** The library's own errors mean that the file is at fault. */
async function decoding<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      reason: `is damaged, cut short or not a GeoTIFF (${String((error as Error)?.message ?? error).slice(0, 100)})`,
    });
  }
}

async function openImage(source: ByteSource): Promise<GeoTIFFImage> {
  // The library's file source pads a short read with zeros, which would pass for ground at sea level.
  const fetchSlice = async ({ offset, length }: { offset: number; length: number }) => {
    const data = new Uint8Array(await source.read(offset, length)).buffer;
    return { data, offset, length: data.byteLength };
  };
  const tiff = await GeoTIFF.fromSource({
    fileSize: source.sizeBytes,
    fetchSlice,
    fetch: (slices) => Promise.all(slices.map(async (slice) => (await fetchSlice(slice)).data)),
    close: async () => undefined,
  });
  const image = await tiff.getImage(0);
  if (image.getSamplesPerPixel() !== 1)
    throw new NotHeightsError({
      reason: `has ${image.getSamplesPerPixel()} bands; expected one band of heights`,
    });
  if (!(image.getTileWidth() * image.getTileHeight() <= MAX_BLOCK_PIXELS)) {
    throw new InputError({
      reason:
        'is stored in blocks that are too large to read; rewrite it, as with gdal_translate -co TILED=YES',
    });
  }
  for (
    let index = 1, directory = image.fileDirectory;
    directory.nextIFDByteOffset > 0 && index < MAX_IMAGES;
    index++
  ) {
    directory = (await tiff.getImage(index)).fileDirectory;
    if (Number(directory.getValue('NewSubfileType')) & MASK_BIT) {
      throw new InputError({
        reason: 'marks its voids with a mask; give them a no-data value, as with gdalwarp -dstnodata -32768',
      });
    }
  }
  return image;
}

function metresIn(unit: string): number {
  if (/^(m|met(er|re)s?)$/i.test(unit)) return 1;
  if (/^(ft|f(oo|ee)t)$/i.test(unit)) return 0.3048;
  if (/^US.*f(oo|ee)?t$|^ftUS$/i.test(unit)) return US_SURVEY_FOOT_M;
  throw new InputError({
    reason: `has heights in ${JSON.stringify(unit.slice(0, 40))}; expected metres or feet`,
  });
}

/** A stored value times `scale`, plus `offset`, is a height in units of `unitM`, if the file names one. */
async function scaling(
  image: GeoTIFFImage,
  keys: GeoKeys,
): Promise<{ scale: number; offset: number; unitM?: number }> {
  const { SCALE = 1, OFFSET = 0, UNITTYPE = '' } = (await image.getGDALMetadata(0)) ?? {};
  const { VerticalUnitsGeoKey: code, VerticalCSTypeGeoKey } = keys;
  // GDAL writes no unit of its own where the vertical system's code implies one.
  const impliedM = VerticalCSTypeGeoKey ? findVerticalUnitM(VerticalCSTypeGeoKey) : undefined;
  const name = String(UNITTYPE).trim();
  const ownM = name ? metresIn(name) : code ? (findLengthUnitM(code) ?? metresIn(`unit ${code}`)) : undefined;
  const unitM = ownM === undefined ? impliedM : ownM * Math.sign(impliedM ?? 1);
  return { scale: Number(SCALE), offset: Number(OFFSET), unitM };
}

async function affineOf(image: GeoTIFFImage, keys: GeoKeys): Promise<Affine> {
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
    throw new UnreadFileError({
      reason: 'does not say where its pixels lie; expected a GeoTIFF with an origin and a pixel size',
    });
  }
  const half = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return [a, b, c + half * (a + b), d, e, f + half * (d + e)];
}

/** A block that was never written reads as 0. */
async function voidSparseBlocks(
  image: GeoTIFFImage,
  [left, top, right, bottom]: Window,
  heightsM: Float32Array,
): Promise<void> {
  const [width, height] = [image.getTileWidth(), image.getTileHeight()];
  const across = Math.ceil(image.getWidth() / width);
  for (let y = Math.floor(top / height); y * height < bottom; y++) {
    for (let x = Math.floor(left / width); x * width < right; x++) {
      if (
        Number(
          await image.fileDirectory.loadValueIndexed(
            image.isTiled ? 'TileByteCounts' : 'StripByteCounts',
            y * across + x,
          ),
        ) > 0
      )
        continue;
      for (let row = Math.max(top, y * height); row < Math.min(bottom, (y + 1) * height); row++) {
        const start = (row - top) * (right - left) - left;
        heightsM.fill(NaN, start + Math.max(left, x * width), start + Math.min(right, (x + 1) * width));
      }
    }
  }
}

export const openGeoTiff = (source: ByteSource, station: LonLat): Promise<Raster> =>
  decoding(async () => {
    const image = await openImage(source);
    const keys = image.getGeoKeys();
    if (!keys?.GTModelTypeGeoKey)
      throw new UnreadFileError({
        reason: 'names no coordinate system; expected a GeoTIFF, not a plain TIFF',
      });
    const system = new Crs(defineByKeys(keys));
    const { warnings, ...placed } = georeference(await affineOf(image, keys), system, station);
    const { scale, offset, unitM } = await scaling(image, keys);
    const [scaleM, offsetM] = [scale * (unitM ?? 1), offset * (unitM ?? 1)];
    if (unitM === undefined && isFoot(system.unitM)) warnings.push(HEIGHTS_IN_METRES);
    const verticalCode = keys.VerticalCSTypeGeoKey;
    if (verticalCode === EGM2008)
      warnings.push(
        "The terrain's heights are above EGM2008, and were read as above EGM96. In mountains the two can differ by metres; airspace.reliefM can allow for that.",
      );
    const noData = Math.fround(image.getGDALNoData() ?? NaN);
    return {
      ...placed,
      isOfBytes: image.getBitsPerSample(0) <= 8 && scale === 1 && offset === 0,
      columns: image.getWidth(),
      rows: image.getHeight(),
      blockRows: image.getTileHeight(),
      reference: REFERENCES[verticalCode],
      read: (window) =>
        decoding(async () => {
          const [values] = await image.readRasters({ window });
          const heightsM = new Float32Array(values.length);
          for (let at = 0; at < values.length; at++) {
            heightsM[at] =
              Math.fround(values[at]) === noData ? NaN : groundOrVoid(values[at] * scaleM + offsetM);
          }
          await voidSparseBlocks(image, window, heightsM);
          return heightsM;
        }),
      warnings,
    };
  });
