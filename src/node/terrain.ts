import { existsSync } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { TerrainRead } from '../input/resources.js';
import { isOfTerrain, type TerrainFile } from '../input/terrain/files.js';
import { assembleTerrain } from '../input/terrain/read.js';
import { prjPathsOf, type TerrainRequest } from '../input/terrain/request.js';
import { atPath } from './input-file.js';
import { ensureWorkerData } from './worker-data.js';

ensureWorkerData();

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
): Promise<TerrainRead> {
  const files = await atPath(shownPath, async () => {
    if ((await stat(path)).isDirectory()) {
      const entries = await readdir(path, { withFileTypes: true });
      const names = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
      return names
        .filter(isOfTerrain)
        .sort()
        .map((name) => terrainFile(join(path, name), join(shownPath, name)));
    }
    const shownPrjs = prjPathsOf(shownPath);
    const prjs = prjPathsOf(path).flatMap((prj, index) =>
      existsSync(prj) ? terrainFile(prj, shownPrjs[index]) : [],
    );
    return [terrainFile(path, shownPath), ...prjs];
  });
  return assembleTerrain(files, request);
}
