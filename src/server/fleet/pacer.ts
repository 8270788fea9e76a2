import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MS = 10;

/** Lets other requests in during a long computation on the main thread. */
export class Pacer {
  #turnStartMs = performance.now();
  #spentMs = 0;

  /** Time spent in finished turns. */
  get spentMs(): number {
    return this.#spentMs;
  }

  get due(): boolean {
    return performance.now() - this.#turnStartMs > TURN_MS;
  }

  async pause(): Promise<void> {
    this.#spentMs += performance.now() - this.#turnStartMs;
    await nextTurn();
    this.#turnStartMs = performance.now();
  }
}
