import { InputError, type Problem } from '../../../src/base/errors.js';
import type { TASKS } from './tasks.js';

type Tasks = typeof TASKS;

export interface Question {
  name: keyof Tasks;
  input: unknown;
}

export type Answer = { value: unknown } | { problems: Problem[]; file?: string } | { failure: string };

/** Starting a worker costs about this long, so a task that is no longer wanted gets that long to end. */
const PATIENCE_MS = 700;

/** A web worker that runs one task at a time, and spends little on those that are no longer wanted. */
export class Background {
  #worker: Worker | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    signal: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const turn = this.#turn.then(() => (signal.aborted ? undefined : this.#ask({ name, input }, signal)));
    this.#turn = turn.catch(() => undefined);
    const answer = (await turn) as Answer;
    signal.throwIfAborted();
    if ('value' in answer) return answer.value as Awaited<ReturnType<Tasks[Name]>>;
    throw 'problems' in answer ? new InputError(answer.problems, answer.file) : new Error(answer.failure);
  }

  #ask(question: Question, signal: AbortSignal): Promise<Answer> {
    this.#worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const worker = this.#worker;
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const finish = (answer: Answer): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', loseInterest);
        resolve(answer);
      };
      const stop = (): void => {
        worker.terminate();
        this.#worker = undefined;
        finish({ failure: 'The calculation stopped. Reload the page if this happens again.' });
      };
      const loseInterest = (): void => {
        timer = setTimeout(stop, PATIENCE_MS);
      };
      signal.addEventListener('abort', loseInterest);
      worker.onmessage = ({ data }: MessageEvent<Answer>) => finish(data);
      worker.onerror = stop;
      worker.postMessage(question);
    });
  }
}
