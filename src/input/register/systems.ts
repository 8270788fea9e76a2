import { InputError } from '../../base/errors.js';
import type { Crs, FindEpsg } from '../../geo/crs.js';

export type OpenSystem = (name: string) => Promise<Crs>;

/** Opens each coordinate system once, however many rows name it. */
export function systemOpener(findEpsg: FindEpsg): OpenSystem {
  const opened = new Map<string, Promise<Crs>>();
  return (name) => {
    const crs = opened.get(name) ?? open(name, findEpsg);
    opened.set(name, crs);
    return crs;
  };
}

async function open(name: string, findEpsg: FindEpsg): Promise<Crs> {
  const { openCrs } = await import('../../geo/crs.js');
  try {
    return await openCrs(name, findEpsg);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ reason }) => ({ place: 'crs', reason })));
  }
}
