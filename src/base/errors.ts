/** One thing wrong with an input. */
export interface Problem {
  /** A key path such as `station.latDeg`, a flag, or `line 12`. Absent when the whole input is at fault. */
  place?: string;
  /** What was found and what was expected. */
  reason: string;
}

/**
 * The user's input is at fault, so the message is all they need: no stack trace, exit code 2, HTTP 4xx.
 * Any other error is a fault of the program or its surroundings.
 * @example
 * try {
 *   parseScenario(input);
 * } catch (error) {
 *   if (!(error instanceof InputError)) throw error;
 *   for (const { place, reason } of error.problems) console.error(place, reason);
 * }
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  readonly problems: Problem[];
  readonly file: string | undefined;

  constructor(problems: Problem | Problem[], file?: string) {
    const list = [problems].flat();
    super(list.map(({ place, reason }) => [file, place, reason].filter(Boolean).join(': ')).join('\n'));
    this.problems = list;
    this.file = file;
  }
}

/** Runs `work`, and names `file` in any input error that does not yet name one. */
export async function inFile<T>(file: string | undefined, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError && error.file === undefined) throw new InputError(error.problems, file);
    throw error;
  }
}
