import { realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../base/errors.js';
import { NO_RESOURCES, type Resources } from '../input/resources.js';
import { readInputFile } from './input-file.js';

export { readInputFile };

/** A scenario saved on Windows has backslashes. */
const within = (folder: string, path: string): string =>
  isAbsolute(path) ? path : join(folder, path.replaceAll('\\', '/'));

/** For a scenario in `folder` on this machine, whose paths are relative to it. */
export const diskResources = (folder: string): Resources => ({
  readFile: (path) => readInputFile(within(folder, path)),
  async readTerrain(request) {
    const path = within(folder, request.path);
    return (await import('./terrain.js')).readTerrain(path, path, request);
  },
});

const leaves = (folder: string, path: string): boolean => {
  const way = relative(folder, path);
  return way.split(sep)[0] === '..' || isAbsolute(way);
};

/** For a scenario that came over HTTP. It can name no file, except terrain in the operator's folder. */
export const serverResources = (terrainFolder?: string): Resources => ({
  ...NO_RESOURCES,
  async readTerrain(request) {
    const place = 'airspace.terrainPath';
    if (terrainFolder === undefined)
      throw new InputError({ place, reason: 'this server has no terrain folder' });
    const root = await realpath(terrainFolder);
    const named = within(root, request.path);
    const path =
      isAbsolute(request.path) || leaves(root, named)
        ? undefined
        : await realpath(named).catch(() => undefined);
    // One answer for both causes, so that it tells nothing of what lies outside the folder.
    if (path === undefined || leaves(root, path)) {
      throw new InputError({
        place,
        reason: `${JSON.stringify(request.path.slice(0, 200))} is not in this server's terrain folder`,
      });
    }
    return (await import('./terrain.js')).readTerrain(path, request.path, request);
  },
});
