import { InputError } from '../../../src/base/errors.js';
import { hemisphereOf, readAngleDeg } from '../../../src/input/text/angle.js';

const SEPARATORS = [/\s*[;/]\s*|,\s+/, /(?<=[\d\s"'°″′][NSEW])[\s,]+/i, /\s(?=[NSEW]\s?\d)/i, /,/, /\s+/];

/** Coordinates as maps and licences write them. The latitude is first, unless hemisphere letters say otherwise. */
export function readPosition(text: string): { latDeg: number; lonDeg: number } {
  const bare = text.trim().replace(/^[([@]\s*|\s*[)\]]$/g, '');
  const halves = SEPARATORS.map((separator) => bare.split(separator)).find(
    (parts) => parts.length === 2 && parts.every((part) => /\d/.test(part)),
  );
  if (halves === undefined)
    throw new InputError({ reason: 'expected a latitude and a longitude, such as 50.33, 8.47' });
  const [lat, lon] = /[EW]/.test(hemisphereOf(halves[0]) ?? '') ? halves.toReversed() : halves;
  return {
    latDeg: readAngleDeg(lat, 'latitude', { axis: 'latitude' }),
    lonDeg: readAngleDeg(lon, 'longitude', { axis: 'longitude' }),
  };
}
