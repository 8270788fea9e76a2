import { InputError } from '../../base/errors.js';
import { isRecord } from '../text/json.js';

/** A scenario that may lack whatever the rows give. */
export type Template = Record<string, unknown>;

/** Values by key path, such as `station.latDeg`. `undefined` removes the key. */
export type Overrides = Record<string, unknown>;

/** What is true only of the template's own station. */
const OF_ONE_PLACE = ['latDeg', 'lonDeg', 'crs', 'x', 'y', 'groundM', 'groundReference'].map(
  (key) => `station.${key}`,
);

export function toTemplate(document: unknown): Template {
  if (!isRecord(document))
    throw new InputError({ reason: 'expected a scenario, with keys such as antenna and receiver' });
  const removed = [...OF_ONE_PLACE, 'publication.identifier'];
  return withOverrides(document, Object.fromEntries(removed.map((key) => [key, undefined])));
}

export const valueAt = (root: unknown, path: string): unknown =>
  path
    .split('.')
    .reduce((value, key) => (isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);

/** Copies only the objects along each path, so that thousands of rows share the rest. */
export const withOverrides = (template: Template, overrides: Overrides): Template =>
  Object.entries(overrides).reduce(
    (result, [path, value]) => withValue(result, path.split('.'), value),
    template,
  );

function withValue(parent: Template, [key, ...rest]: string[], value: unknown): Template {
  const child = Object.hasOwn(parent, key) ? parent[key] : undefined;
  if (rest.length > 0) {
    if (value === undefined && !isRecord(child)) return parent;
    return { ...parent, [key]: withValue(isRecord(child) ? child : {}, rest, value) };
  }
  const copy = { ...parent, [key]: value };
  if (value === undefined) delete copy[key];
  return copy;
}
