import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes 3″ SRTM tiles, each given as [west, south], with whole metres from `heightAt(lon, lat)`. */
export function writeHgt(folder, heightAt, tiles, size = 1201) {
  return tiles.map(([west, south]) => {
    const bytes = Buffer.alloc(2 * size * size);
    for (let at = 0; at < size * size; at++) {
      bytes.writeInt16BE(
        Math.round(heightAt(west + (at % size) / (size - 1), south + 1 - Math.floor(at / size) / (size - 1))),
        2 * at,
      );
    }
    const name = `${south < 0 ? 'S' : 'N'}${String(Math.abs(south)).padStart(2, '0')}${west < 0 ? 'W' : 'E'}${String(Math.abs(west)).padStart(3, '0')}.hgt`;
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  });
}

/** Has GDAL write `heightAt(x, y)` at the centres of a grid in `crs`, with more arguments for gdal_translate. */
export function writeWithGdal(
  path,
  heightAt,
  { crs = 'EPSG:4326', west, north, step, columns, rows = columns },
  args = [],
) {
  const heights = Float32Array.from({ length: columns * rows }, (_, at) =>
    heightAt(west + ((at % columns) + 0.5) * step, north - (Math.floor(at / columns) + 0.5) * step),
  );
  writeFileSync(`${path}.bil`, heights);
  const header = {
    NROWS: rows,
    NCOLS: columns,
    NBITS: 32,
    PIXELTYPE: 'FLOAT',
    BYTEORDER: 'I',
    ULXMAP: west + step / 2,
    ULYMAP: north - step / 2,
    XDIM: step,
    YDIM: step,
  };
  writeFileSync(
    `${path}.hdr`,
    Object.entries(header)
      .map((entry) => `${entry.join(' ')}\n`)
      .join(''),
  );
  execFileSync('gdal_translate', ['-q', '-a_srs', crs, ...args, `${path}.bil`, path]);
  return path;
}
