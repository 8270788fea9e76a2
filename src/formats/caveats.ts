import type { Geofence } from '../fence/geofence.js';
import { AssessedTime } from '../fence/index/assessed-time.js';

/** That the orbital elements are too old for some of the geofence's period, if they are. */
export function describeStaleElements(geofence: Geofence): string[] {
  const { period, fresh } = new AssessedTime(geofence);
  if (fresh.fromMs <= period.fromMs && period.toMs <= fresh.toMs) return [];
  const [fromMs, toMs] = [Math.max(period.fromMs, fresh.fromMs), Math.min(period.toMs, fresh.toMs)];
  const when =
    fromMs < toMs
      ? `only from ${new Date(fromMs).toISOString()} until ${new Date(toMs).toISOString()}`
      : 'at no time';
  return [
    `${geofence.id}: its orbital elements are too old, so this fence holds ${when}. Build it again from current ones.`,
  ];
}

/** That the geofence says nothing of other times, if it has a period. */
export function describePeriod(geofence: Geofence): string[] {
  const { id, period } = geofence;
  const stale = describeStaleElements(geofence);
  if (stale.length > 0) return stale;
  const from = period?.validFrom ? ` from ${period.validFrom}` : '';
  const to = period?.validTo ? ` until ${period.validTo}` : '';
  return from || to ? [`${id}: this fence holds only${from}${to}; other times were not assessed.`] : [];
}

/** What a format that has no time does to a geofence. */
export function describeTimeless(geofence: Geofence): string[] {
  const { id, slices, prisms } = geofence;
  const timed = prisms.some((prism) => prism.validFrom ?? prism.validTo);
  const effect = slices ? 'is the union of all its time slices' : 'stays in force until you remove it';
  return [
    ...(timed ? [`${id}: this format has no time, so the fence ${effect}.`] : []),
    ...describePeriod(geofence),
  ];
}
