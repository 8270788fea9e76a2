import { open, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../base/errors.js';
import type { FindEpsg } from '../geo/crs.js';
import type { TerrainRead } from '../input/resources.js';
import { assembleTerrain, type TerrainFile } from '../input/terrain/read.js';
import type { TerrainRequest } from '../input/terrain/request.js';
import { atPath } from './input-file.js';
import { ensureWorkerData } from './worker-data.js';

ensureWorkerData();

/** Names that start with a dot are the side files that macOS leaves. */
const TILE = /^[^.].*\.(hgt|tiff?|gtiff?)$/i;

function terrainFile(path: string, shownPath: string): TerrainFile {
  return {
    path: shownPath,
    fileName: basename(shownPath),
    async use(work) {
      const file = await atPath(shownPath, () => open(path));
      try {
        const sizeBytes = (await file.stat()).size;
        const read = async (offset: number, length: number): Promise<Uint8Array> => {
          const buffer = new Uint8Array(Math.max(0, Math.min(length, sizeBytes - offset)));
          return buffer.length === 0
            ? buffer
            : buffer.subarray(0, (await file.read(buffer, 0, buffer.length, offset)).bytesRead);
        };
        return await work({ sizeBytes, read });
      } finally {
        await file.close();
      }
    },
  };
}

/** The terrain in a file or a folder of tiles. Messages name it as `shownPath`. */
export async function readTerrain(
  path: string,
  shownPath: string,
  request: TerrainRequest,
  findEpsg: FindEpsg,
): Promise<TerrainRead> {
  const files = await atPath(shownPath, async () => {
    if (!(await stat(path)).isDirectory()) return [terrainFile(path, shownPath)];
    const names = (await readdir(path)).filter((name) => TILE.test(name)).sort();
    if (names.length === 0)
      throw new InputError({ reason: 'holds no .tif or .hgt file; unpack any archives in it' });
    return names.map((name) => terrainFile(join(path, name), join(shownPath, name)));
  });
  return assembleTerrain(files, request, findEpsg);
}
