import { InputError } from '../base/errors.js';

/** What `checkMission` needs to know, and a mission's file does not say. */
export interface CheckOptions {
  /** Elevation of the take-off point. It overrides the file's. */
  homeAmslM?: number;
  /** When the mission starts, in Unix time. Without it, every time-limited fence counts as in force. */
  startMs?: number;
  /** The vehicle's speed on legs for which the mission commands none. */
  speedMps?: number;
  /** The present, in Unix time, at which a mission without a start is judged. By default, the system's clock. */
  nowMs?: number;
  /** Whether to search for what would clear a mission that enters. By default, for up to 1,000 legs. */
  suggest?: boolean;
}

export function refuseBadOptions({
  homeAmslM = 0,
  startMs = 0,
  speedMps = 1,
  nowMs = 0,
}: CheckOptions): void {
  const refuse = (place: string, expected: string, found: number): never => {
    throw new InputError({ place, reason: `expected ${expected}, and found ${found}` });
  };
  if (!(homeAmslM >= -500 && homeAmslM <= 9000)) refuse('home elevation', 'from -500 to 9000 m', homeAmslM);
  if (Number.isNaN(new Date(startMs).getTime())) refuse('start', 'a time', startMs);
  if (Number.isNaN(new Date(nowMs).getTime())) refuse('now', 'a time', nowMs);
  if (!(speedMps > 0 && speedMps < Infinity)) refuse('speed', 'more than 0 m/s', speedMps);
}
