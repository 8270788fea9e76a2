import type { Logger } from 'pino';
import type { Clock } from '../clock.js';
import { LEASE_MS, Lease } from '../store/lease.js';
import type { Database } from '../store/tables.js';

export interface JobSpec {
  name: string;
  /** The pause between the end of one run and the start of the next. The first starts at once. */
  everyMs: number;
  /** Run it only on the replica that holds the lease of this name. */
  exclusive?: boolean;
  /** The signal fires at shutdown, or when the lease is lost. An error is logged, and the job goes on. */
  run(signal: AbortSignal): Promise<void>;
}

/** Background work that repeats, and never overlaps itself. */
export class BackgroundJob {
  private readonly lease: Lease | undefined;
  private cancelTimer: (() => void) | undefined;
  private running: { done: Promise<void>; controller: AbortController } | undefined;
  private woken = false;
  private stopped = false;

  constructor(
    private readonly spec: JobSpec,
    private readonly services: { db: Database; clock: Clock; log: Logger },
  ) {
    this.lease = spec.exclusive ? new Lease(services.db, services.clock, spec.name) : undefined;
    this.schedule(0);
  }

  /** Runs it as soon as it can, without waiting out the pause. */
  wake(): void {
    if (this.running) this.woken = true;
    else this.schedule(0);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.cancelTimer?.();
    this.running?.controller.abort();
    await this.running?.done;
    await this.lease?.release();
  }

  private schedule(delayMs: number): void {
    this.cancelTimer?.();
    if (this.stopped) return;
    this.cancelTimer = this.services.clock.after(delayMs, async () => {
      const controller = new AbortController();
      this.woken = false;
      // `running` must be set before the work starts, which may itself call `wake`.
      this.running = { controller, done: Promise.resolve().then(() => this.runOnce(controller)) };
      await this.running.done;
      this.running = undefined;
      this.schedule(this.woken ? 0 : this.spec.everyMs);
    });
  }

  private async runOnce(controller: AbortController): Promise<void> {
    let stopRenewing: (() => void) | undefined;
    try {
      if (this.lease && !(await this.lease.hold())) return;
      stopRenewing = this.lease && this.keepRenewing(this.lease, controller);
      await this.spec.run(controller.signal);
    } catch (error) {
      if (!this.stopped)
        this.services.log.error({ err: error, job: this.spec.name }, 'a background job failed');
    } finally {
      stopRenewing?.();
    }
  }

  private keepRenewing(lease: Lease, controller: AbortController): () => void {
    let wanted = true;
    const renewLater = (): (() => void) =>
      this.services.clock.after(LEASE_MS / 3, async () => {
        if (!(await lease.hold().catch(() => false))) controller.abort();
        else if (wanted) cancel = renewLater();
      });
    let cancel = renewLater();
    return () => {
      wanted = false;
      cancel();
    };
  }
}
