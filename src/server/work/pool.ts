import { Piscina } from 'piscina';
import { InputError } from '../../base/errors.js';
import { packagePath } from '../../node/package.js';
import { HttpError } from '../http/problem.js';
import type { TaskOutcome, ThreadTask } from './worker.js';

interface PoolLimits {
  threads: number;
  /** How many tasks may wait for a thread. */
  queueLength: number;
  taskSeconds: number;
  taskMegabytes: number;
}

const IDLE_THREAD_MS = 60_000;
/** A task that nobody waits for may run this much longer, since a new thread takes as long to warm up. */
const ABANDONED_MS = 1000;

/** Worker threads with a bounded queue, and limits on the time and memory of each task. */
export class Pool {
  readonly threads: number;
  private readonly piscina: Piscina<ThreadTask, TaskOutcome>;
  /** The queue is kept here, and not in Piscina, so that waiting does not count against the time limit. */
  private readonly waiting: (() => void)[] = [];
  private busy = 0;
  private closed = false;

  constructor(private readonly limits: PoolLimits) {
    this.threads = limits.threads;
    this.piscina = new Piscina({
      filename: packagePath('dist/bin/server-worker.js'),
      minThreads: 0,
      maxThreads: limits.threads,
      idleTimeout: IDLE_THREAD_MS,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: limits.taskMegabytes },
    });
    // A thread that fails between tasks is replaced, and a task that fails is rejected.
    this.piscina.on('error', () => undefined);
  }

  /**
   * Throws the task's own `InputError`, 429 when the queue is full, or 422 when a limit stops the task.
   * A task whose signal fires while it waits is never started, and one that has started is stopped. But a signal
   * with a 503 as its reason announces a shutdown, which lets work in progress finish.
   */
  async run<Result>(task: ThreadTask, signal?: AbortSignal): Promise<Result> {
    await this.takeThread();
    try {
      signal?.throwIfAborted();
      const outcome = await this.runWithinLimits(task, signal);
      if ('problems' in outcome) throw new InputError(outcome.problems, outcome.file);
      return outcome.value as Result;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  /** How many tasks are running or waiting. */
  get load(): number {
    return this.busy + this.waiting.length;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.piscina.destroy();
  }

  private async takeThread(): Promise<void> {
    if (this.busy < this.threads) {
      this.busy++;
    } else if (this.waiting.length < this.limits.queueLength) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    } else {
      const detail = `The server is busy, and its queue of ${this.limits.queueLength} is full. Try again shortly.`;
      throw new HttpError(429, detail, { headers: { 'Retry-After': '2' } });
    }
  }

  private async runWithinLimits(task: ThreadTask, wanted: AbortSignal | undefined): Promise<TaskOutcome> {
    const { taskSeconds, taskMegabytes } = this.limits;
    const advice = 'Ask for fewer layers or vertices, a shorter range or a shorter period.';
    const stop = new AbortController();
    const tooSlow = new HttpError(422, `The work took over the limit of ${taskSeconds} s. ${advice}`);
    const timers = [setTimeout(() => stop.abort(tooSlow), taskSeconds * 1000)];
    const abandon = (): void => {
      if (wanted?.reason?.status !== 503)
        timers.push(setTimeout(() => stop.abort(wanted?.reason), ABANDONED_MS));
    };
    wanted?.addEventListener('abort', abandon);
    try {
      if (!this.closed) return await this.piscina.run(task, { signal: stop.signal });
    } catch (error) {
      stop.signal.throwIfAborted();
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') {
        throw new HttpError(422, `The work needed over the limit of ${taskMegabytes} MB. ${advice}`);
      }
      if (!this.closed) throw error;
    } finally {
      for (const timer of timers) clearTimeout(timer);
      wanted?.removeEventListener('abort', abandon);
    }
    throw new HttpError(503, 'The server is shutting down.');
  }
}
