import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import type { StorableGeofence } from './solved.js';
import { DamagedZone } from './store.js';

const SCENARIO_NAME = /^[^.].*\.(ya?ml|json)$/i;

/** Nothing is stored until every file has been solved, so a bad one changes nothing. */
async function solveAll({ solver, pools }: ServerContext, paths: string[]): Promise<StorableGeofence[]> {
  const solveOne = (path: string): Promise<StorableGeofence> =>
    solver.solveFile(path).catch((error) => {
      if (!(error instanceof HttpError && error.status === 422)) throw error;
      throw new InputError({ reason: `${error.message} Or raise it with --limit.` }, path);
    });
  const solved: StorableGeofence[] = [];
  const { threads } = pools.operator;
  for (let first = 0; first < paths.length; first += threads) {
    solved.push(...(await Promise.all(paths.slice(first, first + threads).map(solveOne))));
  }
  const pathsById = new Map<string, string>();
  for (const [index, { summary }] of solved.entries()) {
    const other = pathsById.get(summary.id);
    if (other !== undefined) {
      throw new InputError(
        { place: 'id', reason: `"${summary.id}" is also the id of ${other}` },
        paths[index],
      );
    }
    pathsById.set(summary.id, paths[index]);
  }
  return solved;
}

/** Stores scenario files. One that gives what is already stored makes no new revision. */
export async function loadFiles(context: ServerContext, paths: string[]): Promise<void> {
  const changed: StorableGeofence[] = [];
  for (const solved of await solveAll(context, [...new Set(paths)])) {
    const stored = await context.zones.read(solved.summary.id).catch((error) => {
      if (!(error instanceof DamagedZone)) throw error;
    });
    const parts = ['scenario', 'geojson', 'folder'] as const;
    if (parts.some((part) => !stored || stored[part] !== solved[part])) changed.push(solved);
  }
  await context.zones.putMany(changed, 'file');
}

/** Another replica stored something first. */
class NotNew extends Error {}

/** Stores a folder's scenarios, but only in a database that has never held a zone. */
export async function seedOnce(context: ServerContext, folder: string): Promise<void> {
  if ((await context.zones.head()).revision > 0) return;
  const names = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
    throw new InputError({ reason: `expected a folder of scenarios (${error.code})` }, folder);
  });
  const paths = names.filter((name) => SCENARIO_NAME.test(name)).map((name) => join(folder, name));
  if (paths.length === 0) throw new InputError({ reason: 'it holds no .yaml or .json scenario' }, folder);
  context.log.info({ folder, scenarios: paths.length }, 'seeding a new database');
  let expected = 0;
  await context.zones
    .putMany(await solveAll(context, paths.sort()), 'file', (_current, revision) => {
      if (revision !== ++expected) throw new NotNew();
    })
    .catch((error) => {
      if (!(error instanceof NotNew)) throw error;
    });
}
