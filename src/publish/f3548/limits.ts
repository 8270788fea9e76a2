import { MS_PER_HOUR } from '../../base/units.js';

// The limits of ASTM F3548-21 on one constraint, from the constants in InterUSS's uas_standards.
export const MAX_VERTICES = 1000;
export const MAX_AREA_M2 = 10_000e6;
export const MAX_DURATION_MS = 24 * MS_PER_HOUR;
export const MAX_HORIZON_MS = 56 * 24 * MS_PER_HOUR;
export const MAX_ALTITUDE_M = 100_000;
export const NOTIFY_TIMEOUT_MS = 5000;

/** A new constraint takes effect no sooner than 10 minutes on. One more covers the request and clock error. */
export const LEAD_MS = 11 * 60_000;

/** The InterUSS DSS refuses a larger polygon. */
export const MAX_POLYGON_AREA_M2 = 2500e6;
