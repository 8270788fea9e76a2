import { MS_PER_HOUR } from '../../base/units.js';
import type { Validity } from '../../fence/geofence.js';

/** Late telemetry is still checked against the fence that was in force. */
const BEHIND_MS = MS_PER_HOUR;
const AHEAD_MS = 36 * MS_PER_HOUR;
/** Tomorrow's flights can always be checked, and a failing extension is seen a day before it matters. */
const MIN_AHEAD_MS = 24 * MS_PER_HOUR;

/**
 * The period that the server computes passes for. It is in whole hours, so that a restart gives the same, and
 * as near the present as the time for which the zone is published allows.
 */
export function rollingPeriod(
  nowMs: number,
  { validFrom, validTo }: Validity = {},
): { from: string; to: string; extendAtMs?: number } {
  const firstMs = validFrom ? Date.parse(validFrom) : -Infinity;
  const lastMs = validTo ? Date.parse(validTo) : Infinity;
  const hourMs = Math.floor(Math.min(Math.max(nowMs, firstMs), lastMs) / MS_PER_HOUR) * MS_PER_HOUR;
  const toMs = hourMs + AHEAD_MS;
  return {
    from: new Date(hourMs - BEHIND_MS).toISOString(),
    to: new Date(toMs).toISOString(),
    extendAtMs: toMs < lastMs ? toMs - MIN_AHEAD_MS : undefined,
  };
}
