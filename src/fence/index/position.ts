import { clamp } from '../../base/units.js';
import type { Position } from './types.js';

/** Stand-ins for infinity, which cannot be interpolated. */
export const FARTHEST_HEIGHT_M = 1e7;
export const FARTHEST_TIME_MS = 8.64e15;

/** The heights and times that a vehicle may have. All are finite; without a time, the times are NaN. */
export interface Envelope {
  lowM: number;
  highM: number;
  earliestMs: number;
  latestMs: number;
}

export function isValid({ lonDeg, latDeg, heightM, highestM, timeMs, latestMs }: Position): boolean {
  const isRange = (low: number, high: number | undefined): boolean =>
    Number.isFinite(low) && high === undefined
      ? true
      : typeof low === 'number' && low <= (high ?? Number.NaN);
  return (
    Number.isFinite(lonDeg) &&
    Number.isFinite(latDeg) &&
    Math.abs(lonDeg) <= 180 &&
    Math.abs(latDeg) <= 90 &&
    isRange(heightM, highestM) &&
    (timeMs === undefined || isRange(timeMs, latestMs))
  );
}

export function envelopeOf({ heightM, highestM, timeMs = Number.NaN, latestMs }: Position): Envelope {
  return {
    lowM: clamp(heightM, -FARTHEST_HEIGHT_M, FARTHEST_HEIGHT_M),
    highM: clamp(highestM ?? heightM, -FARTHEST_HEIGHT_M, FARTHEST_HEIGHT_M),
    earliestMs: clamp(timeMs, -FARTHEST_TIME_MS, FARTHEST_TIME_MS),
    latestMs: Number.isNaN(timeMs) ? timeMs : clamp(latestMs ?? timeMs, -FARTHEST_TIME_MS, FARTHEST_TIME_MS),
  };
}
