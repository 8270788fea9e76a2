import { InputError } from '../base/errors.js';
import type { Feature } from './context.js';

/** The parts of the server, in the order in which they start. */
const FEATURES: Record<string, () => Promise<{ feature: Feature }>> = {
  zones: () => import('./zones/index.js'),
  elements: () => import('./elements/index.js'),
  terrain: () => import('./terrain/index.js'),
  export: () => import('./export/index.js'),
  ogc: () => import('./ogc/index.js'),
  fleet: () => import('./fleet/index.js'),
  utm: () => import('./utm/index.js'),
  registers: () => import('./registers/index.js'),
  app: () => import('./app/index.js'),
};

export async function loadFeatures(names = Object.keys(FEATURES)): Promise<Map<string, Feature>> {
  const known = Object.keys(FEATURES);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError({ place: 'features', reason: `found "${unknown}"; expected ${known.join(', ')}` });
  }
  const chosen = known.filter((name) => names.includes(name));
  return new Map(
    await Promise.all(chosen.map(async (name) => [name, (await FEATURES[name]()).feature] as const)),
  );
}
