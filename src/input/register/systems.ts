import { InputError } from '../../base/errors.js';
import type { Crs } from '../../geo/crs/crs.js';

export type OpenSystem = (name: string) => Promise<Crs>;

/** Opens each coordinate system once, however many rows name it. */
export function systemOpener(): OpenSystem {
  const opened = new Map<string, Promise<Crs>>();
  return (name) => {
    const crs = opened.get(name) ?? open(name);
    opened.set(name, crs);
    return crs;
  };
}

async function open(name: string): Promise<Crs> {
  const { openCrs } = await import('../../geo/crs/crs.js');
  try {
    return openCrs(name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ reason }) => ({ place: 'crs', reason })));
  }
}
