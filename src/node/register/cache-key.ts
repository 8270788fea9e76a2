import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { BuildOptions } from '../../build/options.js';
import { type Template, valueAt } from '../../input/register/template.js';
import { prjPathsOf } from '../../input/terrain/request.js';
import { packagePath } from '../package.js';

/** The layers that a geofence passes through before it is written. */
const CODE_FOLDERS = ['base', 'geo', 'radio', 'zone', 'fence', 'input', 'build', 'node'];
/** Terrain can run to gigabytes, and is known by its place, size and times instead. */
const LARGEST_HASHED_BYTES = 2 ** 24;

const digest = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** The program itself, so that no fence outlives a fix to the code that made it. */
const codeDigest = (): string =>
  digest(
    [packagePath('package.json'), ...CODE_FOLDERS.map((folder) => packagePath(`dist/${folder}`))]
      .map(pathDigest)
      .join(),
  );

function pathDigest(path: string): string {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) {
      return digest(
        readdirSync(path)
          .sort()
          .map((name) => name + pathDigest(join(path, name)))
          .join(),
      );
    }
    const isSmall = stats.isFile() && stats.size <= LARGEST_HASHED_BYTES;
    return digest(isSmall ? readFileSync(path) : [path, stats.size, stats.mtimeMs, stats.ctimeMs].join());
  } catch {
    // The build reports why it cannot be read.
    return 'unreadable';
  }
}

/**
 * Makes the key of a scenario from the program, the options, the scenario and every file that it names. The id and name are
 * left out, so that antennas which a register lists at one position are solved once.
 */
export function keyMaker(folder: string, options: BuildOptions): (scenario: Template) => string {
  const [code, run] = [codeDigest(), randomUUID()];
  // Passes that are counted from now are never those of an earlier run.
  const startsNow = (scenario: Template): boolean =>
    valueAt(scenario, 'antenna.pointing.type') === 'passes' &&
    !(options.from ?? valueAt(scenario, 'antenna.pointing.from'));
  const files = new Map<string, string>();
  const withFiles = (key: string, value: unknown): unknown => {
    if (!/path$/i.test(key) || typeof value !== 'string') return value;
    // An ASCII grid lies where the .prj file beside it says.
    const paths = [value, ...(key === 'terrainPath' ? prjPathsOf(value) : [])];
    if (!files.has(value)) files.set(value, paths.map((path) => pathDigest(resolve(folder, path))).join());
    return [value, files.get(value)];
  };
  return (scenario) =>
    digest(
      JSON.stringify(
        [code, options, startsNow(scenario) && run, { ...scenario, id: undefined, name: undefined }],
        withFiles,
      ),
    );
}
