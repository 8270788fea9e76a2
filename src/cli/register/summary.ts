import type { Register } from '../../input/register/register.js';
import type { RegisterStation } from '../../input/register/stations.js';
import { csvLine } from '../../input/text/csv-line.js';
import type { Finished, Outcome } from '../../node/register/worker.js';

type Built = Omit<Finished, 'result'>;

const HEADINGS = [
  'row',
  'status',
  'id',
  'name',
  'latDeg',
  'lonDeg',
  'ground',
  'reachM',
  'fenceVolumeM3',
  'remarks',
];

/** What became of each row of a register. */
export class Summary {
  private readonly built = new Map<RegisterStation, Built>();
  private readonly failed = new Map<RegisterStation, string>();

  constructor(private readonly register: Register) {}

  add(station: RegisterStation, outcome: Outcome): void {
    if ('failure' in outcome) this.failed.set(station, outcome.failure.reason);
    else {
      // The fences themselves would fill the memory.
      const { result: _, ...facts } = outcome;
      this.built.set(station, facts);
    }
  }

  get failedCount(): number {
    return this.register.failures.length + this.failed.size;
  }

  countBuilt(matches: (built: Built) => boolean = () => true): number {
    return [...this.built.values()].filter(matches).length;
  }

  /** One line a row, in the register's order. The byte-order mark tells Excel that it is UTF-8. */
  toCsv(): string {
    const { stations, failures } = this.register;
    const unread = failures.map(({ place, reason }) => [
      place,
      'failed',
      ...HEADINGS.slice(2, -1).fill(''),
      reason,
    ]);
    const { compare } = new Intl.Collator('en', { numeric: true });
    const rows = [...unread, ...stations.map((station) => this.cellsOf(station))];
    rows.sort(([a], [b]) => compare(String(a), String(b)));
    return `\ufeff${[HEADINGS, ...rows].map((cells) => `${csvLine(cells)}\r\n`).join('')}`;
  }

  private cellsOf(station: RegisterStation): (string | number)[] {
    const { place, id, name, latDeg, lonDeg, warnings } = station;
    const [built, reason] = [this.built.get(station), this.failed.get(station)];
    const status = built ? 'built' : reason ? 'failed' : 'read';
    const sizes = built
      ? [built.groundKnown ? 'known' : 'unknown', Math.ceil(built.reachM), Math.ceil(built.fenceVolumeM3)]
      : ['', '', ''];
    const remarks = reason ?? [...warnings, ...(built?.warnings ?? [])].join(' ');
    return [place, status, id, name, +latDeg.toFixed(7), +lonDeg.toFixed(7), ...sizes, remarks];
  }
}
