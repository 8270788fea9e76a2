import { clamp } from '../../base/units.js';
import type { Position } from './types.js';

/** Stand-ins for infinity, which cannot be interpolated. */
export const FARTHEST_HEIGHT_M = 1e7;
export const FARTHEST_TIME_MS = 8.64e15;

/** The heights and times that a vehicle may have. All are finite; without a time, the times are NaN. */
export interface FlightEnvelope {
  lowM: number;
  highM: number;
  earliestMs: number;
  latestMs: number;
}

/** A position as the point engine takes it. */
export interface PointQuery extends FlightEnvelope {
  lonDeg: number;
  latDeg: number;
}

export const newPointQuery = (): PointQuery => ({
  lonDeg: Number.NaN,
  latDeg: Number.NaN,
  lowM: Number.NaN,
  highM: Number.NaN,
  earliestMs: Number.NaN,
  latestMs: Number.NaN,
});

const isRange = (low: number, high: number | undefined): boolean =>
  high === undefined ? Number.isFinite(low) : typeof low === 'number' && high !== null && low <= high;

export function isValid({ lonDeg, latDeg, heightM, highestM, timeMs, latestMs }: Position): boolean {
  return (
    Number.isFinite(lonDeg) &&
    Number.isFinite(latDeg) &&
    Math.abs(lonDeg) <= 180 &&
    Math.abs(latDeg) <= 90 &&
    isRange(heightM, highestM) &&
    (timeMs === undefined || isRange(timeMs, latestMs))
  );
}

/** @param query Is overwritten and returned. */
export function queryOf(position: Position, query = newPointQuery()): PointQuery {
  const { heightM, highestM = heightM, timeMs, latestMs } = position;
  query.lonDeg = position.lonDeg;
  query.latDeg = position.latDeg;
  query.lowM = clamp(heightM, -FARTHEST_HEIGHT_M, FARTHEST_HEIGHT_M);
  query.highM = clamp(highestM, -FARTHEST_HEIGHT_M, FARTHEST_HEIGHT_M);
  query.earliestMs = timeMs === undefined ? Number.NaN : clamp(timeMs, -FARTHEST_TIME_MS, FARTHEST_TIME_MS);
  query.latestMs =
    timeMs === undefined ? Number.NaN : clamp(latestMs ?? timeMs, -FARTHEST_TIME_MS, FARTHEST_TIME_MS);
  return query;
}

/** Puts a query at another point, and keeps its time. @returns Whether that point is valid. */
export function moveQuery(query: PointQuery, lonDeg: number, latDeg: number, heightM: number): boolean {
  query.lonDeg = lonDeg;
  query.latDeg = latDeg;
  query.lowM = clamp(heightM, -FARTHEST_HEIGHT_M, FARTHEST_HEIGHT_M);
  query.highM = query.lowM;
  return Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90 && Number.isFinite(heightM);
}
