const HOUR_MS = 3_600_000;

/** Late telemetry is still checked against the fence that was in force. */
const BEHIND_MS = HOUR_MS;
const AHEAD_MS = 36 * HOUR_MS;
/** Tomorrow's flights can always be checked, and a failing extension is seen a day before it matters. */
const LEAST_AHEAD_MS = 24 * HOUR_MS;

/** The period that the server computes passes for. It is in whole hours, so that a restart gives the same. */
export function rollingPeriod(nowMs: number): { from: string; to: string; extendAtMs: number } {
  const hourMs = Math.floor(nowMs / HOUR_MS) * HOUR_MS;
  return {
    from: new Date(hourMs - BEHIND_MS).toISOString(),
    to: new Date(hourMs + AHEAD_MS).toISOString(),
    extendAtMs: hourMs + AHEAD_MS - LEAST_AHEAD_MS,
  };
}
