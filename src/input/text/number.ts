import { InputError } from '../../base/errors.js';
import { plainTyping, quote } from './typing.js';

/** What a file's numbers show of its decimal mark. It settles only `1,234` and `1.234`: the rest speak for themselves. */
export type DecimalMark = 'point' | 'comma' | 'both' | 'unknown';

const LONGEST_NUMBER = 64;
const WITH_POINT = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;
/** Either a decimal with three places or a whole number of thousands. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([-+]?[1-9]\d{0,2}([,.' ’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

/** The finite number that `text` spells, or `undefined` if it spells none or could spell two. */
export function parseNumber(text: string, decimalMark: DecimalMark = 'unknown'): number | undefined {
  const plain = plainTyping(text).trim();
  if (plain.length > LONGEST_NUMBER) return undefined;
  const value = AMBIGUOUS.test(plain) ? settle(plain, decimalMark) : spelledValue(plain);
  return Number.isFinite(value) ? value : undefined;
}

/** As `parseNumber`, but says what is wrong. */
export function readNumber(text: string, place: string, decimalMark: DecimalMark = 'unknown'): number {
  const value = parseNumber(text, decimalMark);
  if (value !== undefined) return value;
  const plain = plainTyping(text).trim();
  const reason = AMBIGUOUS.test(plain)
    ? `${quote(plain)} could be ${plain.replace(',', '.')} or ${plain.replace(/[.,]/, '')}; ` +
      'save the file with one decimal mark and no thousands separators'
    : `expected a number, and found ${plain === '' ? 'nothing' : quote(plain)}`;
  throw new InputError({ place, reason });
}

/** The decimal mark that a file's unambiguous numbers use. */
export function findDecimalMark(texts: Iterable<string>): DecimalMark {
  let point = false;
  let comma = false;
  for (const text of texts) {
    const news = (!point && text.includes('.')) || (!comma && text.includes(','));
    if (!news) continue;
    const plain = plainTyping(text).trim();
    if (AMBIGUOUS.test(plain) || parseNumber(plain) === undefined) continue;
    const mark = /[.,](?=\d+(e[-+]?\d+)?$)/i.exec(plain)?.[0];
    if (mark === undefined || plain.indexOf(mark) !== plain.lastIndexOf(mark)) continue;
    if (mark === '.') point = true;
    else comma = true;
  }
  if (point) return comma ? 'both' : 'point';
  return comma ? 'comma' : 'unknown';
}

function settle(plain: string, decimalMark: DecimalMark): number {
  // A point among decimal commas is as often a pasted decimal as a thousands separator.
  if (plain.includes('.')) return decimalMark === 'point' || decimalMark === 'unknown' ? Number(plain) : NaN;
  if (decimalMark === 'point') return Number(plain.replace(',', ''));
  return decimalMark === 'comma' ? Number(plain.replace(',', '.')) : NaN;
}

function spelledValue(plain: string): number {
  if (WITH_POINT.test(plain)) return Number(plain);
  if (WITH_COMMA.test(plain)) return Number(plain.replace(',', '.'));
  const grouped = GROUPED.exec(plain);
  return grouped ? Number(`${grouped[1].replaceAll(grouped[2], '')}.${grouped[3] ?? 0}`) : NaN;
}
