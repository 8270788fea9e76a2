import { constants, getPriority, setPriority } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { InputError, type Problem } from '../../base/errors.js';

// Requests go before solves. Only Linux gives each thread a priority of its own.
if (process.platform === 'linux' && !isMainThread)
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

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
