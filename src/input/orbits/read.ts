import { InputError } from '../../base/errors.js';
import type { Orbit } from '../../geo/orbit.js';
import { decodeText } from '../text/decode.js';
import { readTle } from './tle.js';

/** The element sets in a file of TLEs or OMMs. */
export async function readOrbits(bytes: Uint8Array): Promise<Orbit[]> {
  const text = decodeText(bytes);
  const orbits = /MEAN[_ ]MOTION/i.test(text) ? (await import('./omm.js')).readOmm(text) : readTle(text);
  if (orbits.length > 0) return orbits;
  throw new InputError({
    reason: 'holds no orbital elements; expected TLE, or OMM as JSON, XML, KVN or CSV',
  });
}
