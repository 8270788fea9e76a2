import type { Overrides, Template } from '../../../src/input/register/template.js';
import { isRecord } from '../../../src/input/text/json.js';

/** Paths are written as messages write them, such as `drones.density.areas[0].perKm3`. */
const stepsOf = (path: string): string[] => path.split(/[.[\]]+/).filter(Boolean);

const child = (parent: unknown, step: string): unknown =>
  typeof parent === 'object' && parent !== null && Object.hasOwn(parent, step)
    ? Reflect.get(parent, step)
    : undefined;

export const readPath = (root: unknown, path: string): unknown => stepsOf(path).reduce(child, root);

/** `undefined` removes a key, and then any part of the scenario that it leaves empty. */
function withValue(parent: unknown, [step, ...rest]: string[], value: unknown): unknown {
  if (step === undefined) return value;
  const inner = withValue(child(parent, step), rest, value);
  if (Array.isArray(parent)) return parent.with(Number(step), inner ?? {});
  const copy: Template = { ...(isRecord(parent) && parent), [step]: inner };
  if (inner === undefined) delete copy[step];
  return Object.keys(copy).length > 0 ? copy : undefined;
}

export const withChanges = (scenario: Template, changes: Overrides): Template =>
  Object.entries(changes).reduce(
    (result, [path, value]) => (withValue(result, stepsOf(path), value) ?? {}) as Template,
    scenario,
  );

export const isWithin = (path: string, outer: string): boolean =>
  path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

/** How many steps two paths share, from the start. */
export function sharedSteps(a: string, b: string): number {
  const [first, second] = [stepsOf(a), stepsOf(b)];
  const differs = first.findIndex((step, at) => step !== second[at]);
  return differs < 0 ? first.length : differs;
}
