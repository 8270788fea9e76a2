import { InputError } from '../../base/errors.js';
import { openCrs } from '../../geo/crs/crs.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { decodeText } from '../text/decode.js';
import { checkSize } from '../text/limits.js';
import { parseNumber } from '../text/number.js';
import { lineAt, quote } from '../text/typing.js';
import { type Affine, georeference, HEIGHTS_IN_METRES, isFoot } from './georeference.js';
import { type ByteSource, groundOrVoid, type Raster } from './raster.js';

const HEADER_LINE =
  /\s*(ncols|nrows|[xy]llc(?:orner|enter|entre)|cellsize|d[xy]|nodata(?:_value)?)[^\S\n]+(\S+)/giy;
/** No elevation model is coarser than this in degrees, or finer than this in metres. */
const MAX_CELL_DEG = 0.05;

/** A grid has no thousands separators, so a comma can only be a decimal mark. */
function parseValue(word: string): number | undefined {
  if (/^-?(nan|null|\*)$/i.test(word)) return NaN;
  return parseNumber(word, word.includes(',') ? 'comma' : 'point');
}

function readHeader(text: string): { values: Record<string, number>; end: number } {
  const values: Record<string, number> = {};
  let end = 0;
  for (const { 0: line, 1: name, 2: word, index } of text.matchAll(HEADER_LINE)) {
    end = index + line.length;
    const key = name.toLowerCase().replace('centre', 'center').replace('_value', '');
    const value = parseValue(word);
    if (value === undefined || key in values) {
      const reason = value === undefined ? `expected a number, and found ${quote(word)}` : `repeats ${name}`;
      throw new InputError({ place: `line ${lineAt(text, end)}`, reason });
    }
    values[key] = value;
  }
  return { values, end };
}

function readHeights(text: string, count: number, noData: number | undefined): Float32Array {
  const wrongCount = (found: string): InputError =>
    new InputError({ reason: `holds ${found} heights, and its header promises ${count}` });
  if (count > text.length) throw wrongCount('fewer');
  const heightsM = new Float32Array(count);
  const words = /\S+/g;
  words.lastIndex = readHeader(text).end;
  let at = 0;
  for (let word = words.exec(text); word; word = words.exec(text)) {
    const value = /^-?\d+(\.\d+)?$/.test(word[0]) ? Number(word[0]) : parseValue(word[0]);
    if (value === undefined) {
      const reason = `expected a height, and found ${quote(word[0])}`;
      throw new InputError({ place: `line ${lineAt(text, word.index)}`, reason });
    }
    heightsM[at++] = value === noData ? NaN : groundOrVoid(value);
  }
  if (at !== count) throw wrongCount(String(at));
  return heightsM;
}

/**
 * Esri's ASCII grid, from the text of its start. It names no coordinate system: `crs` is what the
 * scenario says, or else the text of the .prj file beside it.
 */
export function openAsciiGrid(
  head: string,
  source: ByteSource,
  crs: string | number | undefined,
  station: LonLat,
): Raster {
  const { values } = readHeader(head);
  const { ncols: columns, nrows: rows, cellsize, dx = cellsize, dy = cellsize } = values;
  const west = values.xllcenter ?? values.xllcorner + dx / 2;
  const south = values.yllcenter ?? values.yllcorner + dy / 2;
  const isCount = (count: number): boolean => Number.isInteger(count) && count > 0;
  if (!(isCount(columns) && isCount(rows) && dx > 0 && dy > 0 && Number.isFinite(west + south))) {
    throw new InputError({
      reason: 'is an ASCII grid whose header lacks ncols, nrows, xllcorner, yllcorner or a cellsize above 0',
    });
  }
  const north = south + (rows - 1) * dy;
  const isInDegrees =
    Math.max(dx, dy) <= MAX_CELL_DEG && Math.abs(west) <= 360 && south >= -90 && north <= 90;
  if (crs === undefined && !isInDegrees) {
    throw new InputError({
      reason:
        'is an ASCII grid that names no coordinate system. Keep its .prj file beside it, or give airspace.terrainCrs, such as EPSG:25832',
    });
  }
  const system = openCrs(crs ?? 4326);
  const affine: Affine = [dx, 0, west, 0, -dy, north];
  const { warnings, ...placed } = georeference(affine, system, station);
  let heightsM: Float32Array | undefined;
  return {
    ...placed,
    columns,
    rows,
    blockRows: 1,
    async read([left, top, right, bottom]) {
      checkSize(source.sizeBytes);
      heightsM ??= readHeights(
        decodeText(await source.read(0, source.sizeBytes)),
        columns * rows,
        values.nodata,
      );
      const part = new Float32Array((right - left) * (bottom - top));
      for (let row = top; row < bottom; row++)
        part.set(
          heightsM.subarray(row * columns + left, row * columns + right),
          (row - top) * (right - left),
        );
      return part;
    },
    warnings: [
      ...warnings,
      ...(isFoot(system.unitM) ? [HEIGHTS_IN_METRES] : []),
      ...(crs === undefined
        ? [
            'The terrain names no coordinate system, and was read as degrees on WGS 84. airspace.terrainCrs can name another.',
          ]
        : []),
    ],
  };
}
