import { MS_PER_DAY } from '../../base/units.js';
import type { TimeSpan } from '../../geo/passes.js';
import type { Geofence, Validity } from '../geofence.js';
import { inferElementAges } from './older-geofence.js';
import { FARTHEST_TIME_MS, type FlightEnvelope } from './position.js';

type Timed = Pick<Geofence, 'period' | 'elements' | 'slices' | 'warnings'>;

const ALWAYS: TimeSpan = { fromMs: -FARTHEST_TIME_MS, toMs: FARTHEST_TIME_MS };

export function windowOf({ validFrom, validTo }: Validity = {}): TimeSpan {
  if (validFrom === undefined && validTo === undefined) return ALWAYS;
  const fromMs = validFrom === undefined ? ALWAYS.fromMs : Date.parse(validFrom);
  const toMs = validTo === undefined ? ALWAYS.toMs : Date.parse(validTo);
  if (!(fromMs <= toMs)) throw new RangeError(`Expected a span of time, got ${validFrom} to ${validTo}.`);
  return { fromMs, toMs };
}

/** It ends before it starts if the epochs are too far apart for any time to suit them all. */
function freshWindowOf(geofence: Timed): TimeSpan {
  const ages = geofence.elements ?? inferElementAges(geofence.warnings);
  if (!ages) return ALWAYS;
  const fromMs = Date.parse(ages.latestEpoch) - ages.maxAgeDays * MS_PER_DAY;
  const toMs = Date.parse(ages.earliestEpoch) + ages.maxAgeDays * MS_PER_DAY;
  if (Number.isNaN(fromMs + toMs))
    throw new RangeError(`Expected two epochs and an age, got ${JSON.stringify(ages)}.`);
  return { fromMs, toMs };
}

/** The time that one station's fence speaks for. */
export class AssessedTime {
  readonly period: TimeSpan;
  /** When every set of orbital elements is near enough to its epoch. */
  readonly fresh: TimeSpan;
  /** When the dish may be receiving: in a slice, or at a time that was not assessed. */
  readonly receiving: TimeSpan[];
  /** Whether any time is unassessed. */
  readonly isLimited: boolean;

  constructor(geofence: Timed) {
    const period = windowOf(geofence.period);
    const fresh = freshWindowOf(geofence);
    this.period = period;
    this.fresh = fresh;
    this.isLimited = period !== ALWAYS || fresh !== ALWAYS;
    this.receiving = geofence.slices
      ? [
          { fromMs: ALWAYS.fromMs, toMs: Math.max(period.fromMs, fresh.fromMs) - 1 },
          ...geofence.slices.map((slice) => windowOf(slice)),
          { fromMs: Math.min(period.toMs, fresh.toMs) + 1, toMs: ALWAYS.toMs },
        ]
      : [ALWAYS];
  }

  /** A flight without a time is taken to be flown at once, or as soon as the period starts. */
  impliedMs(nowMs: number = Date.now()): number {
    return Math.max(nowMs, this.period.fromMs);
  }

  /** Why a flight without a time would not be assessed, if that is so. */
  causeNow(nowMs?: number): 'outside-period' | 'stale-elements' | undefined {
    return this.causeDuring({ earliestMs: Number.NaN, latestMs: Number.NaN }, nowMs);
  }

  /** Why some of a vehicle's times were not assessed, if that is so. */
  causeDuring(
    { earliestMs, latestMs }: Pick<FlightEnvelope, 'earliestMs' | 'latestMs'>,
    nowMs?: number,
  ): 'outside-period' | 'stale-elements' | undefined {
    if (!this.isLimited) return undefined;
    const fromMs = Number.isNaN(earliestMs) ? this.impliedMs(nowMs) : earliestMs;
    const toMs = Number.isNaN(earliestMs) ? fromMs : latestMs;
    if (fromMs < this.period.fromMs || toMs > this.period.toMs) return 'outside-period';
    return fromMs < this.fresh.fromMs || toMs > this.fresh.toMs ? 'stale-elements' : undefined;
  }
}
