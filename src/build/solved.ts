import type { ElementAges, Slice, Validity } from '../fence/geofence.js';
import type { Pointing } from '../radio/pointing.js';
import type { Zone } from '../zone/zone.js';

/** A station's zones, each with the time for which it holds, before any is fenced. */
export interface SolvedParts {
  parts: { zone: Zone; validity?: Validity; tracks?: Slice['tracks'] }[];
  period?: Validity;
  elements?: ElementAges;
  /** For a dish whose pointing does not depend on the time. */
  pointing?: Pointing;
  warnings: string[];
}
