import type { Geofence } from '../fence/geofence.js';

/** That the geofence says nothing of other times, if it has a period. */
export function describePeriod({ id, period }: Geofence): string[] {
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
