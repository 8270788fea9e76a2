import { checkForDecay, eciToEcf, gstime, type SatRec, sgp4 } from 'satellite.js';
import { InputError } from '../base/errors.js';
import { MS_PER_DAY } from '../base/units.js';
import type { Vector } from './ellipsoid.js';

const UNIX_EPOCH_JULIAN_DAY = 2_440_587.5;
/** Nothing stays in orbit this low. */
const LOWEST_ORBIT_KM = 6378 + 80;

/** A satellite's mean elements, ready for SGP4. */
export interface Orbit {
  name: string;
  catalogueNumber: number;
  record: SatRec;
}

export const epochMs = ({ record }: Orbit): number =>
  (record.jdsatepoch - UNIX_EPOCH_JULIAN_DAY) * MS_PER_DAY;

/** Where a satellite is at a time, in Earth-fixed metres. UT1 is taken as UTC, and polar motion is left out. */
export function positionEcefM(orbit: Orbit, timeMs: number): Vector {
  const position = sgp4(orbit.record, (timeMs - epochMs(orbit)) / 60_000)?.position;
  if (
    !position ||
    checkForDecay(orbit.record) ||
    !(Math.hypot(position.x, position.y, position.z) > LOWEST_ORBIT_KM)
  ) {
    throw new InputError({
      reason: `${orbit.name} has decayed by ${new Date(timeMs).toISOString()}, going by its elements. Expected current elements of a satellite in orbit`,
    });
  }
  const { x, y, z } = eciToEcf(position, gstime(timeMs / MS_PER_DAY + UNIX_EPOCH_JULIAN_DAY));
  return [1000 * x, 1000 * y, 1000 * z];
}
