import { InputError } from '../../base/errors.js';
import { parseNumber } from './number.js';
import { plainTyping, quote } from './typing.js';

export type Axis = 'latitude' | 'longitude';

const LONGEST_ANGLE = 64;
const AXES = {
  latitude: { letters: 'NS', limitDeg: 90 },
  longitude: { letters: 'EW', limitDeg: 180 },
};
const HEMISPHERE = '(north|south|east|west|[nsew])';
const LEADING_HEMISPHERE = new RegExp(`^${HEMISPHERE}(?![a-z])\\s*`, 'i');
const TRAILING_HEMISPHERE = new RegExp(`\\s*(?<![a-z])${HEMISPHERE}\\.?$`, 'i');
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  `^${PART}(?: ?[°d:-] ?| )${PART}(?:(?: ?['m:-] ?| )${PART}(?: ?")?| ?['m])?$`,
  'i',
);

/**
 * Degrees from `-75.47`, `75.47° W`, `W75°28.2'`, `75 28 12 W`, `75-28-12W` or `0752812W`.
 * With an `axis`, the range and the hemisphere letter must suit it.
 */
export function readAngleDeg(text: string, place: string, { axis }: { axis?: Axis } = {}): number {
  const refuse = (reason: string): never => {
    throw new InputError({ place, reason: `${quote(text.trim())} ${reason}` });
  };
  if (text.trim() === '')
    throw new InputError({ place, reason: `expected ${describe(axis)}, and found nothing` });
  if (text.length > LONGEST_ANGLE) refuse(`is not ${describe(axis)}`);

  const { letter, sign, body } = takeApart(plainMarks(text));
  if (letter && axis && !AXES[axis].letters.includes(letter)) {
    refuse(`is not a ${axis}; are latitude and longitude swapped?`);
  }
  const southOrWest = letter === 'S' || letter === 'W';
  if (letter && sign && southOrWest !== (sign === '-')) refuse('has a sign that contradicts its hemisphere');

  const parts = splitParts(body, letter);
  if (!parts) return refuse(`is not ${describe(axis)}`);
  const [degrees, minutes = 0, seconds = 0] = parts;
  if (!parts.slice(0, -1).every(Number.isInteger)) refuse('has decimals before its last part');
  // Exactly 60 seconds is what rounding leaves in real registers, and can mean only one thing.
  if (minutes >= 60 || seconds > 60) refuse('has 60 or more minutes or seconds');

  const sizeDeg = degrees + minutes / 60 + seconds / 3600;
  if (axis && sizeDeg > AXES[axis].limitDeg) {
    const swapped = axis === 'latitude' && sizeDeg <= 180 ? '; are latitude and longitude swapped?' : '';
    refuse(`is beyond the ±${AXES[axis].limitDeg}° of a ${axis}${swapped}`);
  }
  return southOrWest || sign === '-' ? 0 - sizeDeg : sizeDeg;
}

/** The hemisphere letter that an angle carries, in capitals. */
export const hemisphereOf = (text: string): string | undefined =>
  takeApart(plainMarks(text.slice(0, LONGEST_ANGLE))).letter;

const describe = (axis: Axis | undefined): string => (axis ? `a ${axis}` : 'an angle');

/** `Â°` is a UTF-8 degree sign that was once opened as Windows-1252. */
const plainMarks = (text: string): string =>
  plainTyping(text)
    .replace(/Â?[°º˚⁰∘]|deg(rees?|\.)?/gi, '°')
    .replace(/[′’‘´`ʹ]|min(utes?|\.)?/gi, "'")
    .replace(/[″”“ʺ]|''|sec(onds?|\.)?/gi, '"')
    .replace(/(m ?[\d.,]+) ?s/, '$1"')
    .replace(/\s+/g, ' ')
    .trim();

function takeApart(plain: string): { letter?: string; sign?: string; body: string } {
  const hemisphere = LEADING_HEMISPHERE.exec(plain) ?? TRAILING_HEMISPHERE.exec(plain);
  const signed = hemisphere
    ? plain.slice(0, hemisphere.index) + plain.slice(hemisphere.index + hemisphere[0].length)
    : plain;
  const sign = /^[-+]/.exec(signed)?.[0];
  return { letter: hemisphere?.[1][0].toUpperCase(), sign, body: signed.slice(sign ? 1 : 0).trim() };
}

function splitParts(body: string, letter: string | undefined): number[] | undefined {
  const toNumber = (part: string): number => Number(part.replace(',', '.'));
  // The packed form of aeronautical notices: DDMM[SS] north or south, DDDMM[SS] east or west.
  const packed =
    letter &&
    (/[NS]/.test(letter) ? /^(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)?$/ : /^(\d{3})(\d\d)(\d\d(?:[.,]\d+)?)?$/).exec(
      body,
    );
  const match = packed || SEXAGESIMAL.exec(body);
  if (match) return match.slice(1).filter(Boolean).map(toNumber);

  const decimal = body.replace(/ ?°$/, '');
  if (/^[-+]/.test(decimal)) return undefined;
  // No angle runs to thousands of degrees, so a lone mark is the decimal one.
  const degrees = parseNumber(decimal, decimal.includes(',') ? 'comma' : 'point');
  return degrees === undefined ? undefined : [degrees];
}
