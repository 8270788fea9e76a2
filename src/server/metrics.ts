import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { withDeadline } from './store/unavailable.js';

const PREFIX = 'beamfence_';
/** A label for every zone of a register would swamp Prometheus. */
const LABELLED_ZONES = 20;

/** One server's Prometheus metrics. Each name gets the prefix `beamfence_`. */
export class Metrics {
  readonly registry = new Registry();

  /** @param deadlineMs For reading a gauge, so that a frozen database does not fail the whole scrape. */
  constructor(private readonly deadlineMs: number) {}

  counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: PREFIX + name, help, labelNames, registers: [this.registry] });
  }

  histogram(name: string, help: string, labelNames: string[], buckets: number[]): Histogram {
    return new Histogram({ name: PREFIX + name, help, labelNames, buckets, registers: [this.registry] });
  }

  /**
   * A value that is read at each scrape, or with `label`, one for each value of that label. A gauge that has no
   * value, or cannot be read, is left out: 0 would say that all is well.
   */
  gauge(name: string, help: string, read: () => Reading | Promise<Reading>, label = 'of'): void {
    // A little longer, so that a gauge can itself report that the database has missed its deadline.
    const deadlineMs = 1.2 * this.deadlineMs;
    const gauge: Gauge = new Gauge({
      name: PREFIX + name,
      help,
      // A gauge without a label starts at 0.
      labelNames: [label],
      registers: [this.registry],
      async collect() {
        const reading = await withDeadline(Promise.resolve().then(read), deadlineMs).catch(() => undefined);
        gauge.reset();
        if (typeof reading === 'object') {
          for (const [key, value] of Object.entries(reading)) gauge.set({ [label]: key }, value);
        } else if (Number.isFinite(reading)) gauge.set(Number(reading));
      },
    });
  }

  /** The time left to each of the zones that have least. */
  countdown(name: string, help: string, read: () => Promise<[zoneId: string, seconds: number][]>): void {
    const soonest = async (): Promise<Reading> =>
      Object.fromEntries((await read()).sort((a, b) => a[1] - b[1]).slice(0, LABELLED_ZONES));
    this.gauge(name, `${help} For the ${LABELLED_ZONES} zones with least time.`, soonest, 'zone');
  }
}

type Reading = number | Record<string, number> | undefined;

/** Callers that come while `work` is under way get its result too. */
export function shared<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let underWay: Promise<Result> | undefined;
  return () =>
    (underWay ??= work().finally(() => {
      underWay = undefined;
    }));
}
