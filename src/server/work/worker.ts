import { pathToFileURL } from 'node:url';
import { InputError, type Problem } from '../../base/errors.js';
import { packagePath } from '../../node/package.js';

/** A call to an exported function. Its input and result must survive `structuredClone`. */
export interface Task {
  /** A path in the package, such as `dist/server/zones/tasks.js`. */
  module: string;
  name: string;
  input: unknown;
}

/** An error loses its class on the way between threads, so an input error travels as data. */
export type Outcome = { value: unknown } | { problems: Problem[]; file: string | undefined };

export default async function runTask({ module, name, input }: Task): Promise<Outcome> {
  const exported = await import(pathToFileURL(packagePath(module)).href);
  try {
    return { value: await exported[name](input) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems, file: error.file };
    throw error;
  }
}
