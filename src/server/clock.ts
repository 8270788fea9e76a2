/** The time that revisions, leases and background jobs go by. */
export interface Clock {
  /** Milliseconds since 1970, UTC. */
  nowMs(): number;
  /** Runs `work` once after a delay, unless the function that it returns is called first. */
  after(delayMs: number, work: () => Promise<void>): () => void;
}

export const systemClock: Clock = {
  nowMs: () => Date.now(),
  after(delayMs, work) {
    const timer = setTimeout(work, delayMs).unref();
    return () => clearTimeout(timer);
  },
};
