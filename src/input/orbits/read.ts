import { InputError } from '../../base/errors.js';
import { decodeText } from '../text/decode.js';
import { type ElementSet, isOrbit } from './elements.js';
import { readTle } from './tle.js';

const OTHER_FORMATS: [name: string, mark: RegExp][] = [
  ['a CCSDS ephemeris (OEM)', /CCSDS_OEM_VERS/],
  ['a CCSDS state vector (OPM)', /CCSDS_OPM_VERS/],
  ['an SP3 ephemeris', /^#[a-d][PV] ?\d{4} /],
  ['an STK ephemeris', /^\s*stk\.v\./i],
  ['a RINEX file', /RINEX VERSION/],
  ['a YUMA almanac', /almanac for PRN/i],
  ["AMSAT's verbose format", /^Epoch time:/im],
  ['a web page', /^\s*<(!doctype html|html)/i],
];
/** A bulletin may speak of mean motion in its key to the columns. */
const TLE_PAIR = /^[ \t]*1 [ \dA-Z]\d{4}.{55,80}[\r\n]\s{0,20}2 /m;

/** The element sets in a file of TLEs or OMMs. It is refused only if none of them is sound. */
export async function readOrbits(bytes: Uint8Array): Promise<ElementSet[]> {
  const text = decodeText(bytes);
  const isTle = TLE_PAIR.test(text);
  const other = isTle ? undefined : OTHER_FORMATS.find(([, mark]) => mark.test(text))?.[0];
  const isOmm = !isTle && /MEAN[_ ]MOTION/i.test(text);
  const sets = other ? [] : isOmm ? (await import('./omm.js')).readOmm(text) : readTle(text);
  if (sets.some(isOrbit)) return sets;
  // A key to the columns has no number, and its fault would hide that of the real set.
  const damaged = sets.find(({ catalogueNumber }) => catalogueNumber >= 0) ?? sets.at(0);
  if (damaged && !isOrbit(damaged)) throw damaged.fault;
  throw new InputError({
    reason: `${other ? `is ${other}, which is not read` : 'holds no orbital elements'}; expected TLE, or OMM as JSON, XML, KVN or CSV`,
  });
}
