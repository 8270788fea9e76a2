import { alpha5ToNumber, json2satrec } from 'satellite.js';
import { InputError } from '../../base/errors.js';
import type { Orbit } from '../../geo/orbit.js';

/** Mean elements, under their keywords in a CCSDS Orbit Mean-Elements Message, and each one's valid range. */
export const ELEMENT_RANGES = {
  NORAD_CAT_ID: [0, 999_999_999],
  MEAN_MOTION: [0.01, 20],
  ECCENTRICITY: [0, 0.9999],
  INCLINATION: [0, 180],
  RA_OF_ASC_NODE: [0, 360],
  ARG_OF_PERICENTER: [0, 360],
  MEAN_ANOMALY: [0, 360],
  BSTAR: [-100, 100],
} as const;

export type Elements = Record<keyof typeof ELEMENT_RANGES, number> & { name: string; epochMs: number };

/** A set that cannot be used. It refuses a scenario only if that names its satellite. */
export interface DamagedSet {
  name: string;
  /** NaN if it cannot be read. */
  catalogueNumber: number;
  fault: InputError;
}

export type ElementSet = Orbit | DamagedSet;

export const isOrbit = (set: ElementSet): set is Orbit => !('fault' in set);

/** From digits, or from Alpha-5, in which a letter stands for the ten-thousands from 10 on. NaN for other text. */
export function parseCatalogueNumber(text: string): number {
  const plain = text.trim().toUpperCase();
  if (/^[A-HJ-NP-Z]\d{4}$/.test(plain)) return alpha5ToNumber(plain);
  return /^\d+$/.test(plain) ? Number(plain) : NaN;
}

/** What `read` gives, or the fault that it finds in the set of that name and number. */
export function orDamaged(name: string, number: string, read: () => Orbit): ElementSet {
  try {
    return read();
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { name, catalogueNumber: parseCatalogueNumber(number), fault };
  }
}

export function orbitOf({ name, epochMs, ...elements }: Elements, place: string): Orbit {
  for (const [key, [low, high]] of Object.entries(ELEMENT_RANGES)) {
    const value = elements[key as keyof typeof elements];
    if (!(value >= low && value <= high))
      throw new InputError({ place, reason: `expected ${key} from ${low} to ${high}, got ${value}` });
  }
  if (!(epochMs > Date.UTC(1957, 0) && epochMs < Date.UTC(2200, 0)))
    throw new InputError({ place, reason: 'expected an epoch since 1957' });
  // SGP4 has no use for the derivatives of the mean motion, nor for the names.
  const unused = {
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
    ELEMENT_SET_NO: 0,
    OBJECT_NAME: '',
    OBJECT_ID: '',
  };
  const record = json2satrec({ ...elements, ...unused, EPOCH: new Date(Math.round(epochMs)).toISOString() });
  return {
    name: name || `satellite ${elements.NORAD_CAT_ID}`,
    catalogueNumber: elements.NORAD_CAT_ID,
    record,
  };
}
