import { InputError } from '../base/errors.js';

export interface CheckOptions {
  /** Elevation of the take-off point. It overrides the file's. */
  homeAmslM?: number;
  /** When the mission starts, in Unix time. Without it, every time-limited fence counts as in force. */
  startMs?: number;
  /** The vehicle's speed on legs for which the mission commands none. */
  speedMps?: number;
}

export function refuseBadOptions({ homeAmslM = 0, startMs = 0, speedMps = 1 }: CheckOptions): void {
  const refuse = (place: string, expected: string, found: number): never => {
    throw new InputError({ place, reason: `expected ${expected}, and found ${found}` });
  };
  if (!(homeAmslM >= -500 && homeAmslM <= 9000)) refuse('home elevation', 'from -500 to 9000 m', homeAmslM);
  if (Number.isNaN(new Date(startMs).getTime())) refuse('start', 'a time', startMs);
  if (!(speedMps > 0 && speedMps < Infinity)) refuse('speed', 'more than 0 m/s', speedMps);
}
