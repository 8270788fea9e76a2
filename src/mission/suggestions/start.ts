import { describeWindow } from '../schedule.js';
import { greatestWhere } from './bisect.js';
import type { StartSuggestion } from './types.js';

const MINUTE_MS = 60_000;
/** A window that is longer than this is given as this long. */
const MAX_WINDOW_MINUTES = 120;
/** About five passes, in slices of a minute. */
export const MAX_STARTS_TRIED = 60;

/** A fence holds at the instant that it ends, so the first start after it is on the next minute. */
export const minuteAfter = (timeMs: number): number => MINUTE_MS * (Math.floor(timeMs / MINUTE_MS) + 1);

/** Widens a start that is clear into a window. `isClear` tries every start up to that much later. */
export function startSuggestion(startMs: number, isClear: (lateMs: number) => boolean): StartSuggestion {
  const minutes = greatestWhere(0, MAX_WINDOW_MINUTES, (late) => isClear(late * MINUTE_MS));
  const { earliest, latest } = describeWindow([startMs, startMs + minutes * MINUTE_MS]);
  const [start, latestStart] = [earliest as string, latest as string];
  const text = minutes > 0 ? `Start between ${start} and ${latestStart}.` : `Start at ${start}.`;
  return { kind: 'start', text, start, latestStart };
}
