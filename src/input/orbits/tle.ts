import { InputError } from '../../base/errors.js';
import { MS_PER_DAY } from '../../base/units.js';
import type { Orbit } from '../../geo/orbit.js';
import { quote, splitLines } from '../text/typing.js';
import { type ElementSet, orbitOf, orDamaged, parseCatalogueNumber } from './elements.js';

const LINE_LENGTH = 69;

interface Line {
  text: string;
  place: string;
}

const isElementLine = ({ text }: Line, number: string): boolean =>
  text.startsWith(`${number} `) && text.length > 30;

function checkLine({ text, place }: Line): void {
  if (text.length !== LINE_LENGTH) {
    throw new InputError({
      place,
      reason: `expected ${LINE_LENGTH} characters, got ${text.length}. Fields are known by their columns, so spaces must be kept`,
    });
  }
  const sum = [...text.slice(0, -1)].reduce(
    (total, character) => total + (character === '-' ? 1 : Number(character) || 0),
    0,
  );
  if (String(sum % 10) !== text.at(-1))
    throw new InputError({
      place,
      reason: `the checksum is ${quote(text.slice(-1))}, but the line adds up to ${sum % 10}; it was changed or damaged`,
    });
}

/** The number in columns `from` to `to`, counted from 1, after `spell` has put in what the format implies. */
function field(
  { text, place }: Line,
  from: number,
  to: number,
  spell = (digits: string): string => digits,
): number {
  const digits = text.slice(from - 1, to);
  const spelt = spell(digits).trim();
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d)?$/.test(spelt)) return Number(spelt);
  throw new InputError({
    place,
    reason: `expected a number in columns ${from} to ${to}, got ${quote(digits)}`,
  });
}

const catalogueNumber = (line: Line): number =>
  field(line, 3, 7, (digits) => String(parseCatalogueNumber(digits)));

function readSet(name: string, first: Line, second: Line): Orbit {
  checkLine(first);
  checkLine(second);
  if (catalogueNumber(first) !== catalogueNumber(second))
    throw new InputError({ place: second.place, reason: 'is of another satellite than the line before it' });
  if (!/[ 02]/.test(first.text[62]))
    throw new InputError({
      place: first.place,
      reason: `has ephemeris type ${quote(first.text[62])}; expected elements for SGP4`,
    });
  const year = field(first, 19, 20);
  return orbitOf(
    {
      name,
      epochMs: Date.UTC(year + (year < 57 ? 2000 : 1900), 0) + (field(first, 21, 32) - 1) * MS_PER_DAY,
      NORAD_CAT_ID: catalogueNumber(first),
      BSTAR: field(
        first,
        54,
        61,
        (digits) =>
          `${digits[0].trim()}.${digits.slice(1, 6).replaceAll(' ', '0')}e${digits.slice(6).trim() || 0}`,
      ),
      INCLINATION: field(second, 9, 16),
      RA_OF_ASC_NODE: field(second, 18, 25),
      ECCENTRICITY: field(second, 27, 33, (digits) => `.${digits.replaceAll(' ', '0')}`),
      ARG_OF_PERICENTER: field(second, 35, 42),
      MEAN_ANOMALY: field(second, 44, 51),
      MEAN_MOTION: field(second, 53, 63),
    },
    first.place,
  );
}

function readFrom(name: string, line: Line, next: Line | undefined): Orbit {
  if (isElementLine(line, '1') && next && isElementLine(next, '2')) return readSet(name, line, next);
  throw new InputError({
    place: line.place,
    reason: isElementLine(line, '1')
      ? 'the second line of this element set is missing or cut short'
      : 'is the second line of an element set whose first is missing',
  });
}

/** Two-line element sets, each with or without a name on the line before it. Other text is passed over. */
export function readTle(text: string): ElementSet[] {
  const lines = splitLines(text).map((line) => ({ text: line.text.trim(), place: `line ${line.line}` }));
  const sets: ElementSet[] = [];
  for (let at = 0, name = ''; at < lines.length; at++) {
    const [line, next] = [lines[at], lines.at(at + 1)];
    if (!isElementLine(line, '1') && !isElementLine(line, '2')) {
      name = line.text.replace(/^0 /, '').slice(0, 100);
      continue;
    }
    sets.push(orDamaged(name, line.text.slice(2, 7), () => readFrom(name, line, next)));
    name = '';
    if (isElementLine(line, '1') && next && isElementLine(next, '2')) at++;
  }
  return sets;
}
