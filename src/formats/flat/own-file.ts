import { InputError, inFile } from '../../base/errors.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { decodeText } from '../../input/text/decode.js';
import { isRecord } from '../../input/text/json.js';
import { checkSize, LIMITS } from '../../input/text/limits.js';
import type { UserFile } from '../options.js';

/** Reads the file given to `--merge`, and names it in any error. */
export function readOwnFile<T>(file: UserFile, parse: (text: string, fileName: string) => T): Promise<T> {
  return inFile(file.name, () => {
    checkSize(file.bytes.length, LIMITS.documentBytes);
    return parse(decodeText(file.bytes), file.name);
  });
}

export function expectRecord(value: unknown, place: string): Record<string, unknown> {
  if (isRecord(value)) return value;
  throw new InputError({ place, reason: 'expected an object' });
}

export function expectList(value: unknown, place: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new InputError({ place, reason: 'expected a list' });
}

export function expectRadiusM(value: unknown, place: string): number {
  if (typeof value === 'number' && value >= 0 && Number.isFinite(value)) return value;
  throw new InputError({ place, reason: 'expected a radius in metres' });
}

export function expectPosition(value: unknown, place: string, order: 'lat, lon' | 'lon, lat'): LonLat {
  const [first, second] = Array.isArray(value) ? value : [];
  const [lonDeg, latDeg] = order === 'lon, lat' ? [first, second] : [second, first];
  const numeric = typeof lonDeg === 'number' && typeof latDeg === 'number';
  if (numeric && Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90) return [lonDeg, latDeg];
  throw new InputError({ place, reason: `expected a position in degrees, in the order ${order}` });
}

/** Planners write 0 for an elevation that they do not know. */
export const knownElevationM = (value: unknown): number | undefined =>
  typeof value === 'number' && Number.isFinite(value) && value !== 0 ? value : undefined;
