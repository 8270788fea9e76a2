import { InputError, inFile } from '../../base/errors.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { decodeText, startsWithBytes } from '../text/decode.js';
import { checkSize } from '../text/limits.js';
import { gunzip, isGzip, isZip, openZip } from '../text/zip.js';
import { openHgt } from './hgt.js';
import { type ByteSource, type Raster, UnreadFileError } from './raster.js';

export interface TerrainFile {
  /** For messages. */
  path: string;
  fileName: string;
  /** Runs `work` while the file is open. */
  use<T>(work: (source: ByteSource) => Promise<T>): Promise<T>;
}

/** A file that may hold heights, with the .prj file of the same name. */
export interface Tile extends TerrainFile {
  prj?: TerrainFile;
}

const HEAD_BYTES = 2048;
const READ = 'hgt|tiff?|gtiff?|asc';
/** Formats of terrain that are named to the user, with the way to convert them. */
const NOT_READ = 'img|vrt|xyz|nc|bil|flt|dem|dt[012]|adf|grd|jp2|gpkg|la[sz]|tar|tgz|7z|rar';
const OF_TERRAIN = new RegExp(`^[^.].*\\.((${READ}|${NOT_READ}|prj)(\\.gz)?|zip)$`, 'i');

const OTHER_FORMATS: [name: string, start: RegExp][] = [
  ['an ERDAS Imagine file', /^EHFA_HEADER_TAG/],
  ['a GDAL virtual raster (VRT)', /<VRTDataset/],
  ['a NetCDF or HDF file', /^(CDF|.HDF)/s],
  ['a GeoPackage', /^SQLite format 3/],
  ['a JPEG 2000 image', /^.{4}jP {2}/s],
  ['a PNG image', /^.PNG/s],
  ['a DTED tile', /^UHL1/],
  ['a point cloud', /^LASF/],
  ['a GRASS or Surfer grid', /^\s*(north:|proj:|DSAA|DSBB|DSRB)/i],
  ['an archive of a kind other than zip or gzip', /^(7z.{2}'|Rar!|.{257}ustar)/s],
  ['a list of XYZ points', /^(.*\n)?([ \t]*[-+\d.e]+([ \t,;]+[-+\d.e]+){2}\s*\n){2}/i],
];

/** Whether a file in a folder or an archive is looked at. Names that start with a dot are macOS's side files. */
export const isOfTerrain = (fileName: string): boolean => OF_TERRAIN.test(fileName);

export const isPrj = (fileName: string): boolean => /\.prj$/i.test(fileName);

export const isHgt = ({ fileName }: TerrainFile): boolean => /\.hgt(\.gz|\.zip)?$/i.test(fileName);

const stemOf = ({ path }: TerrainFile): string => path.toLowerCase().replace(/(\.\w+)?(\.gz)?$/, '');

/** Pairs each file with its .prj. */
export function toTiles(files: TerrainFile[]): Tile[] {
  const prjs = new Map(files.filter(({ fileName }) => isPrj(fileName)).map((file) => [stemOf(file), file]));
  return files
    .filter(({ fileName }) => !isPrj(fileName))
    .map((file) => ({ ...file, prj: prjs.get(stemOf(file)) }));
}

const inMemory = (bytes: Uint8Array): ByteSource => ({
  sizeBytes: bytes.length,
  read: async (offset, length) => bytes.subarray(offset, offset + length),
});

function whole(source: ByteSource): Promise<Uint8Array> {
  checkSize(source.sizeBytes);
  return source.read(0, source.sizeBytes);
}

/** What a zip archive or a gzip file holds, unpacked in memory when it is used. `undefined` for any other file. */
export async function unpack(tile: Tile, source: ByteSource): Promise<Tile[] | undefined> {
  const head = await source.read(0, 4);
  if (isGzip(head)) {
    const fileName = tile.fileName.replace(/\.gz$/i, '');
    return [{ ...tile, fileName, use: async (work) => work(inMemory(await gunzip(await whole(source)))) }];
  }
  if (!isZip(head)) return undefined;
  const archive = openZip(await whole(source));
  const entries = archive.names.toSorted().map(
    (name): TerrainFile => ({
      path: `${tile.path}/${name}`,
      fileName: name.slice(name.lastIndexOf('/') + 1),
      use: async (work) => work(inMemory(archive.read(name))),
    }),
  );
  return toTiles(entries.filter(({ fileName }) => isOfTerrain(fileName)));
}

/** Tells the format from the content, except for SRTM tiles, which have no header. */
export async function openRaster(
  tile: Tile,
  source: ByteSource,
  station: LonLat,
  crs: string | number | undefined,
): Promise<Raster> {
  if (isHgt(tile)) return openHgt(tile.fileName, source);
  const bytes = await source.read(0, HEAD_BYTES);
  // Without the zeros and the byte-order mark, UTF-16 reads as the same letters.
  const raw = String.fromCharCode(...bytes);
  const head = raw
    .replaceAll('\0', '')
    .replace(/^[^ -~]+/, '')
    .replace(/\r\n?/g, '\n');
  if (/^\s*(ncols|nrows|[xy]llc\w+|cellsize)\s/i.test(head)) {
    const { prj } = tile;
    const own =
      crs === undefined &&
      prj &&
      (await inFile(prj.path, () => prj.use(async (text) => decodeText(await whole(text)))));
    return (await import('./ascii-grid.js')).openAsciiGrid(head, source, own || crs, station);
  }
  const isTiff = startsWithBytes(bytes, [0x49, 0x49]) || startsWithBytes(bytes, [0x4d, 0x4d]);
  const other = OTHER_FORMATS.find(([, start]) => start.test(raw) || start.test(head))?.[0];
  if (isTiff || (!other && /tiff?$/i.test(tile.fileName)))
    return (await import('./geotiff.js')).openGeoTiff(source, station);
  if (!other && /\.asc$/i.test(tile.fileName))
    throw new InputError({ reason: 'does not start as an ASCII grid does, with ncols and nrows' });
  throw new UnreadFileError({
    reason: `is ${other ? `${other}, which is` : 'in a format that is'} not read. Expected a GeoTIFF, an SRTM .hgt tile or an ASCII grid: ${/archive/.test(other ?? '') ? 'unpack it' : 'convert it, as with gdal_translate FILE terrain.tif'}`,
  });
}
