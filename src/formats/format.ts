import type { Geofence } from '../fence/geofence.js';
import type { Zone } from '../zone/zone.js';
import type { FormatOptions } from './options.js';

/** A file, as `writeFormat` gives it. */
export interface Written {
  content: string;
  /** What the user must know or do, such as a ceiling that the file cannot carry. */
  warnings: string[];
  /** Where the reading program demands a particular name. */
  fileName?: string;
}

/**
 * The zones that a geofence was built from: one, or one for each time slice. `undefined` when only the
 * prisms are at hand, in which case a format that shows the zone refuses.
 */
export type ZoneSource = (geofence: Geofence) => Promise<Zone[] | undefined>;

export type Writer = (
  geofences: Geofence[],
  options: FormatOptions,
  zonesOf: ZoneSource,
) => Written | Promise<Written>;
