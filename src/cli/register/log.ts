import bars from 'cli-progress';
import { formatCount } from '../../base/quantities.js';
import { oneLine } from '../../formats/text.js';
import type { Register } from '../../input/register/register.js';
import type { Failure } from '../../input/register/stations.js';
import { quote } from '../../input/text/typing.js';

/** A register can repeat one message thousands of times. */
const ERRORS_IN_FULL = 20;
const WARNED_ROWS_NAMED = 10;
const LOG_INTERVAL_MS = 10_000;

/** Messages that differ only in their numbers and quotations, in the order of their rows. */
type Kinds = Map<string, Failure[]>;

/** What a register's build tells its user, on standard error. */
export class RegisterLog {
  private readonly errors: Kinds = new Map();
  private readonly warnings: Kinds = new Map();
  private bar: bars.SingleBar | undefined;

  constructor(private readonly file: string) {}

  /** The mapping, and then what is wrong or doubtful in the rows. */
  showReading({ mapping, unused, notes, stations, failures }: Register): void {
    const width = Math.max(...mapping.map(({ field }) => field.length));
    const rows = formatCount(stations.length + failures.length, 'row');
    this.say(`${this.file}: ${rows}. Columns used (correct them with --column FIELD=HEADING):`);
    for (const { field, heading, reading } of mapping) {
      this.say(`  ${field.padEnd(width)} = ${quote(heading)}${reading && ` (${reading})`}`);
    }
    if (unused.length > 0) this.say(`  not used: ${unused.map(quote).join(', ')}`);
    for (const note of notes) this.say(`note: ${note}`);
    for (const failure of failures) this.fail(failure);
    for (const { place, warnings } of stations) this.warn(place, warnings);
    this.finish();
  }

  fail(failure: Failure): void {
    if (addToKind(this.errors, failure) <= ERRORS_IN_FULL) this.sayOfRow('error', failure);
  }

  /** Warnings wait for `finish`, which shows each kind once. */
  warn(place: string, reasons: string[]): void {
    for (const reason of reasons) addToKind(this.warnings, { place, reason });
  }

  startProgress(total: number): void {
    this.bar = new bars.SingleBar({
      format: (options, progress, payload) => {
        const left = progress.value > 0 ? ', {eta_formatted} left' : '';
        return bars.Format.Formatter(
          { ...options, format: `[{bar}] {value}/{total} stations${left}` },
          progress,
          payload,
        );
      },
      // A log file gets a line every few seconds in place of the bar.
      noTTYOutput: true,
      notTTYSchedule: LOG_INTERVAL_MS,
      clearOnComplete: true,
      etaBuffer: 200,
      linewrap: true,
      forceRedraw: true,
    });
    this.bar.start(total, 0);
  }

  advance(): void {
    this.bar?.increment();
  }

  /** Ends the bar, and sums up what was not shown. Every bad row is named. */
  finish(): void {
    this.bar?.stop();
    this.bar = undefined;
    for (const kind of this.warnings.values()) this.sayOfRow('warning', sumUp(kind, WARNED_ROWS_NAMED));
    for (const kind of this.errors.values()) {
      if (kind.length > ERRORS_IN_FULL) this.sayOfRow('error', sumUp(kind.slice(ERRORS_IN_FULL), Infinity));
    }
    this.errors.clear();
    this.warnings.clear();
  }

  say(line: string): void {
    const overBar = this.bar && process.stderr.isTTY ? '\r\x1b[K' : '';
    process.stderr.write(`${overBar}${line}\n`);
  }

  private sayOfRow(level: string, { place, reason }: Failure): void {
    this.say(`${level}: ${this.file}: ${place}: ${oneLine(reason)}`);
  }
}

/** Returns how many of its kind there now are. */
function addToKind(kinds: Kinds, message: Failure): number {
  const key = message.reason.replace(/"[^"]*"|[\d.,]+( k?m\b)?/g, '');
  const kind = kinds.get(key) ?? [];
  kinds.set(key, kind);
  return kind.push(message);
}

function sumUp([first, ...rest]: Failure[], named: number): Failure {
  if (rest.length === 0) return first;
  const places = rest.slice(0, named).map(({ place }) => place);
  const more = rest.length > named ? ` and ${formatCount(rest.length - named, 'more row')}` : '';
  return { ...first, reason: `${first.reason} (Likewise ${places.join(', ')}${more}.)` };
}
