import { Counter, Gauge, Histogram, Registry } from 'prom-client';

const PREFIX = 'beamfence_';

/** One server's Prometheus metrics. Each name gets the prefix `beamfence_`. */
export class Metrics {
  readonly registry = new Registry();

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
    const gauge: Gauge = new Gauge({
      name: PREFIX + name,
      help,
      // A gauge without a label starts at 0.
      labelNames: [label],
      registers: [this.registry],
      async collect() {
        const reading = await Promise.resolve()
          .then(read)
          .catch(() => undefined);
        gauge.reset();
        if (typeof reading === 'object') {
          for (const [key, value] of Object.entries(reading)) gauge.set({ [label]: key }, value);
        } else if (Number.isFinite(reading)) gauge.set(Number(reading));
      },
    });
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
