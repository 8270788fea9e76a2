import { InputError, inFile } from '../../base/errors.js';
import type { Bounds } from '../../geo/bounds.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import { isHgt, openRaster, type TerrainFile, type Tile, toTiles, unpack } from './files.js';
import { hgtCorner, hgtName } from './hgt.js';
import { type Footprint, NotHeightsError, type Raster, UnreadFileError, type Window } from './raster.js';
import type { TerrainRequest } from './request.js';
import { holdsPosition, windowsOf } from './window.js';

/** How the suppliers of elevation models, and GIS programs, name the rasters that they put beside the heights. */
const SIDE_LAYER =
  /(^|[_. -])(num|cnt|count|msk|mask|stk|wbm|edm|flm|hem|qa|hs|hillshade|shade|slope|aspect)(\.\w+)+$/i;
/** A tile in an archive in an archive is as deep as suppliers pack them. */
const MAX_ARCHIVE_DEPTH = 2;
const SAMPLES_ACROSS = 10;

export interface Layers {
  /** Whether any raster of heights reaches into the bounds. */
  isInRange: boolean;
  /** The SRTM tiles that are there, in range or not. */
  hgtTiles: Set<string>;
  /** Files that hold no heights. */
  leftOut: string[];
  /** Files that may hold heights, in a form that is not read. */
  unread: string[];
}

/** Whether most of a window lies within the other rasters. */
function liesOver(raster: Footprint, [left, top, right, bottom]: Window, others: Footprint[]): boolean {
  const along = (from: number, to: number): number[] =>
    Array.from(
      { length: SAMPLES_ACROSS },
      (_, at) => from - 0.5 + ((at + 0.5) / SAMPLES_ACROSS) * (to - from),
    );
  const positions = along(left, right).flatMap((x) => along(top, bottom).map((y) => raster.lonLatOf(x, y)));
  const held = positions.filter((position) => others.some((other) => holdsPosition(other, position)));
  return held.length >= 0.9 * positions.length;
}

/**
 * Calls `take` with each raster of heights that reaches into `bounds`, while its file is open.
 *
 * A raster of bytes, or one that is named as a side layer, may be a mask, a count or a shading. It is left out
 * where it lies over other rasters, and taken for heights only if there are no others at all.
 */
export async function readLayers(
  files: TerrainFile[],
  bounds: Bounds,
  { path: givenPath, lonDeg, latDeg, crs }: TerrainRequest,
  take: (path: string, raster: Raster, windows: Window[]) => Promise<void>,
): Promise<Layers> {
  const station: LonLat = [lonDeg, latDeg];
  const layers: Layers = { isInRange: false, hgtTiles: new Set(), leftOut: [], unread: [] };
  const taken: Footprint[] = [];
  const suspects: { path: string; footprint: Footprint; windows: Window[] }[] = [];
  let hasHeights = false;
  let takesSuspects = false;
  let firstFault: InputError | undefined;

  function isFarTile(tile: Tile): boolean {
    if (!isHgt(tile)) return false;
    const { westDeg, southDeg } = hgtCorner(tile.fileName);
    layers.hgtTiles.add(hgtName(westDeg, southDeg));
    hasHeights = true;
    return (
      Math.abs(unwrapLonDeg(westDeg + 0.5, lonDeg) - lonDeg) > bounds.eastDeg - lonDeg + 0.51 ||
      Math.abs(southDeg + 0.5 - latDeg) > bounds.northDeg - latDeg + 0.51
    );
  }

  async function use({ path, fileName }: Tile, raster: Raster): Promise<void> {
    const windows = windowsOf(raster, bounds);
    const { read: _, ...footprint } = raster;
    if (!takesSuspects && (raster.isOfBytes || SIDE_LAYER.test(fileName))) {
      suspects.push({ path, footprint, windows });
      return;
    }
    hasHeights = true;
    if (windows.length === 0) return;
    if (raster.refusal) throw raster.refusal;
    layers.isInRange = true;
    taken.push(footprint);
    await take(path, raster, windows);
  }

  async function visit(tiles: Tile[], depth: number): Promise<void> {
    for (const tile of tiles) {
      await inFile(tile.path, async () => {
        if (isFarTile(tile)) return;
        try {
          await tile.use(async (source) => {
            const inner = depth <= MAX_ARCHIVE_DEPTH ? await unpack(tile, source) : undefined;
            return inner ? visit(inner, depth + 1) : use(tile, await openRaster(tile, source, station, crs));
          });
        } catch (error) {
          if (!(error instanceof UnreadFileError || error instanceof NotHeightsError)) throw error;
          firstFault ??= new InputError(error.problems, tile.path);
          // A virtual raster only lists other files.
          const isUnread = error instanceof UnreadFileError && !/\.vrt$/i.test(tile.fileName);
          (isUnread ? layers.unread : layers.leftOut).push(tile.fileName);
        }
      });
    }
  }

  await visit(toTiles(files), 1);
  if (!hasHeights && suspects.length > 0) {
    takesSuspects = true;
    suspects.length = 0;
    await visit(toTiles(files), 1);
  }
  if (!hasHeights) {
    throw (
      firstFault ?? new InputError({ reason: 'holds no GeoTIFF, SRTM .hgt tile or ASCII grid' }, givenPath)
    );
  }
  for (const { path, footprint, windows } of suspects.filter((suspect) => suspect.windows.length > 0)) {
    if (!windows.every((window) => liesOver(footprint, window, taken))) {
      const reason =
        'looks like a mask, a count or a shading, but no file of heights covers the same ground. Move it out of the folder; or, if it does hold heights, save it as NAME_dem.tif with gdal_translate -ot Int16';
      throw new InputError({ reason }, path);
    }
    layers.leftOut.push(path.replace(/^.*[\\/]/, ''));
  }
  return layers;
}
