import { SingleBar } from 'cli-progress';
import type { Register } from '../../input/register/register.js';
import type { Failure } from '../../input/register/stations.js';
import { quote } from '../../input/text/typing.js';

/** How often one kind of message is shown in full. A register can repeat it thousands of times. */
const SHOWN = { error: 20, warning: 3 };
const LOG_INTERVAL_MS = 10_000;

type Level = keyof typeof SHOWN;

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

/** What a register's build tells its user, on standard error. */
export class RegisterLog {
  private readonly kinds = new Map<string, { level: Level; reason: string; places: string[] }>();
  private bar: SingleBar | undefined;

  constructor(private readonly file: string) {}

  showMapping({ mapping, unused, notes, stations, failures }: Register): void {
    const width = Math.max(...mapping.map(({ field }) => field.length));
    this.say(
      `${this.file}: ${count(stations.length + failures.length, 'row')}. Columns used (correct them with --column FIELD=HEADING):`,
    );
    for (const { field, heading, reading } of mapping)
      this.say(`  ${field.padEnd(width)} = ${quote(heading)}${reading && ` (${reading})`}`);
    if (unused.length > 0) this.say(`  not used: ${unused.map(quote).join(', ')}`);
    for (const note of notes) this.say(`note: ${note}`);
  }

  report(level: Level, { place, reason }: Failure): void {
    const key = level + reason.replace(/"[^"]*"|[\d.,]+/g, '');
    const kind = this.kinds.get(key) ?? { level, reason, places: [] };
    this.kinds.set(key, kind);
    if (kind.places.push(place) <= SHOWN[level]) this.say(`${level}: ${this.file}: ${place}: ${reason}`);
  }

  startProgress(total: number): void {
    const format = '[{bar}] {value}/{total} stations, {eta_formatted} left';
    // A log file gets a line every few seconds in place of the bar.
    const options = {
      format,
      noTTYOutput: true,
      notTTYSchedule: LOG_INTERVAL_MS,
      clearOnComplete: true,
      etaBuffer: 200,
      linewrap: true,
      forceRedraw: true,
    };
    this.bar = new SingleBar(options);
    this.bar.start(total, 0);
  }

  advance(): void {
    this.bar?.increment();
  }

  /** Ends the bar, and sums up what was not shown. Every bad row is named. */
  finish(): void {
    this.bar?.stop();
    this.bar = undefined;
    for (const { level, reason, places } of this.kinds.values()) {
      const rest = places.slice(SHOWN[level]);
      const where = level === 'error' ? ` (${rest.join(', ')})` : '';
      if (rest.length > 0)
        this.say(`${level}: ${this.file}: ${count(rest.length, 'more row')} like this: ${reason}${where}`);
    }
    this.kinds.clear();
  }

  say(line: string): void {
    const overBar = this.bar && process.stderr.isTTY ? '\r\x1b[K' : '';
    process.stderr.write(`${overBar}${line}\n`);
  }
}
