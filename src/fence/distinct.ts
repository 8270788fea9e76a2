import { InputError } from '../base/errors.js';

/** Prisms name their zone by its id, so two zones with one id could not be told apart again. */
export function refuseRepeatedIds(zones: { id: string }[]): void {
  const seen = new Set<string>();
  for (const { id } of zones) {
    if (seen.has(id))
      throw new InputError({
        place: 'id',
        reason: `two zones are both called ${JSON.stringify(id)}; expected an id for each`,
      });
    seen.add(id);
  }
}
