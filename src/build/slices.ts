import { InputError } from '../base/errors.js';
import { MS_PER_DAY } from '../base/units.js';
import type { Validity } from '../fence/geofence.js';
import type { TimeSpan } from '../geo/passes.js';

const LONGEST_PERIOD_DAYS = 31;

/** RFC 3339, in whole seconds where it can be. */
export const instantOf = (timeMs: number): string => new Date(timeMs).toISOString().replace('.000Z', 'Z');

export const validityOf = ({ fromMs, toMs }: TimeSpan): Required<Validity> => ({
  validFrom: instantOf(fromMs),
  validTo: instantOf(toMs),
});

/** The time to assess: what was asked for, by default a day from now, within the time that it is published for. */
export function choosePeriod(asked: { from?: string; to?: string }, published: Validity = {}): TimeSpan {
  const [earliestMs, latestMs] = [
    published.validFrom ? Date.parse(published.validFrom) : -Infinity,
    published.validTo ? Date.parse(published.validTo) : Infinity,
  ];
  const fromMs = asked.from
    ? Date.parse(asked.from)
    : Math.max(earliestMs, Math.floor(Date.now() / 60_000) * 60_000);
  const toMs = asked.to ? Date.parse(asked.to) : fromMs + MS_PER_DAY;
  const span = `${instantOf(fromMs)} to ${instantOf(toMs)}`;
  if (toMs <= fromMs)
    throw new InputError({ reason: `expected a period that ends after it starts, got ${span}` });
  if (toMs - fromMs > LONGEST_PERIOD_DAYS * MS_PER_DAY) {
    throw new InputError({
      reason: `expected a period of at most ${LONGEST_PERIOD_DAYS} days, since orbits cannot be predicted for longer, got ${span}`,
    });
  }
  const period = { fromMs: Math.max(fromMs, earliestMs), toMs: Math.min(toMs, latestMs) };
  if (period.fromMs < period.toMs) return period;
  throw new InputError({ place: 'publication', reason: `is not valid at any time from ${span}` });
}

/** A pass in equal parts of whole seconds, none longer than `maxSeconds`. */
export function slicePass({ fromMs, toMs }: TimeSpan, maxSeconds = Infinity): TimeSpan[] {
  const parts = Math.max(1, Math.ceil((toMs - fromMs) / 1000 / maxSeconds));
  const cutMs = (part: number): number =>
    part === parts ? toMs : fromMs + 1000 * Math.ceil(((toMs - fromMs) * part) / parts / 1000);
  return Array.from({ length: parts }, (_, part) => ({ fromMs: cutMs(part), toMs: cutMs(part + 1) }));
}
