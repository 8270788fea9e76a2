import { InputError, type Problem } from '../../base/errors.js';

const MODULES = {
  zones: () => import('../zones/tasks.js'),
  elements: () => import('../elements/tasks.js'),
  export: () => import('../export/tasks.js'),
  registers: () => import('../registers/tasks.js'),
};

/** A call to an exported function. Its input and result must survive `structuredClone`. */
export interface ThreadTask {
  module: keyof typeof MODULES;
  name: string;
  input: unknown;
}

/** An error loses its class on the way between threads, so an input error travels as data. */
export type TaskOutcome = { value: unknown } | { problems: Problem[]; file: string | undefined };

export default async function runTask({ module, name, input }: ThreadTask): Promise<TaskOutcome> {
  const exported = (await MODULES[module]()) as unknown as Record<string, (input: unknown) => unknown>;
  try {
    return { value: await exported[name](input) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems, file: error.file };
    throw error;
  }
}
