import type { Axis } from '../text/angle.js';
import { headingKey } from '../text/header.js';
import { plainTyping } from '../text/typing.js';

export type Side = 'N' | 'S' | 'E' | 'W';

const SIDES: Side[] = ['N', 'S', 'E', 'W'];
export const SIDES_OF: Record<Axis, [positive: Side, negative: Side]> = {
  latitude: ['N', 'S'],
  longitude: ['E', 'W'],
};

export const SIDE_NAMES = { N: 'north', S: 'south', E: 'east', W: 'west' };

/** The letters of north, south, east and west. O is east in German and west in French, and S is north in Czech. */
// biome-ignore format: one list
const ALPHABETS = ['NSEW', 'NSEO', 'NSOW', 'NSLO', 'NZOW', 'NSÖV', 'NSØV', 'SJVZ', 'СЮВЗ'];

/** Patterns over `headingKey`. */
// biome-ignore format: one line a side
const WORDS: Record<Side, RegExp> = {
  N: /^(north(ern)?|nord(en|lich\w*)?|norte|noord|norr|sever|połnoc|kuzey|pohjoinen|utara|север\p{L}*|сш|北[纬緯]?|nb)$/u,
  S: /^(south(ern)?|sue?d(en|lich\w*)?|sur|sul|zuid|syd|soder|sør|jih|południe|guney|etela|selatan|ю[гж]\p{L}*|юш|南[纬緯]?|zb)$/u,
  E: /^(east(ern)?|l?este?|ost(en|er|lich\w*)?|oost|øst|vychod|wschod|dogu|ita|timur|восто\p{L}*|вд|[东東][经經経]?|ol)$/u,
  W: /^(west(ern|en|lich\w*)?|ouest|oeste|o?vest|vast(er)?|zapad|zachod|batı|lansi|barat|запад\p{L}*|зд|西[经經経]?|wl)$/u,
};
const LONGEST_WORD = 16;

const sideOfWord = (word: string): Side | undefined =>
  word.length > LONGEST_WORD ? undefined : SIDES.find((side) => WORDS[side].test(headingKey(word)));

/** The one letter of a cell such as `s` or `W.`, in capitals. A Chinese character is a whole word. */
export const letterOf = (cell: string): string | undefined =>
  /^[°º]? ?((?!\p{sc=Han})\p{L})\.?$/u.exec(plainTyping(cell).normalize())?.[1].toUpperCase();

/** 1 or -1, for a cell that holds only the sign of an angle. */
export const signOf = (cell: string): number | undefined =>
  /^(\+1?|1)$/.test(plainTyping(cell)) ? 1 : /^-1?$/.test(plainTyping(cell)) ? -1 : undefined;

/** Every side that a cell could name. A letter of English is taken as English, or else as any language's. */
export function possibleSides(cell: string): Side[] {
  const letter = letterOf(cell);
  if (letter === undefined) return /\d/.test(cell) ? [] : [sideOfWord(cell) ?? []].flat();
  const alphabets = ALPHABETS[0].includes(letter) ? [ALPHABETS[0]] : ALPHABETS;
  return SIDES.filter((_, index) => alphabets.some((alphabet) => alphabet[index] === letter));
}

/** The alphabets that hold all of some letters. */
export function alphabetsWith(letters: string[]): string[] {
  const found = ALPHABETS.filter((alphabet) => letters.every((letter) => alphabet.includes(letter)));
  return found.includes(ALPHABETS[0]) ? [ALPHABETS[0]] : found;
}

/** The side that a cell names, if all of `alphabets` agree on it. */
export function sideOf(cell: string, axis: Axis, alphabets = [ALPHABETS[0]]): Side | undefined {
  const [sign, letter] = [signOf(cell), letterOf(cell)];
  if (sign) return SIDES_OF[axis][sign > 0 ? 0 : 1];
  if (letter === undefined) return sideOfWord(cell);
  const sides = new Set(alphabets.map((alphabet) => SIDES[alphabet.indexOf(letter)]));
  return sides.size === 1 ? [...sides][0] : undefined;
}

/** The two letters of an axis in an alphabet, such as `EO`. */
const lettersOfAxis = (alphabet: string, axis: Axis): string =>
  axis === 'latitude' ? alphabet.slice(0, 2) : alphabet.slice(2);

/** The words and lone letters of a heading, with those of `LatDir` parted. */
export const wordsOf = (heading: string): string[] =>
  heading
    .slice(0, 200)
    .normalize()
    .replace(/['’]s\b/, '')
    .replace(/(\p{Ll})(?=\p{Lu})/gu, '$1 ')
    .match(/\p{L}+/gu) ?? [];

/** The letters by which a heading lists both sides of an axis in order, as `N or S`, `EW` and `Est/Ouest` do. */
export function listedSides(heading: string, axis: Axis): string | undefined {
  const pairs = ALPHABETS.map((alphabet) => lettersOfAxis(alphabet, axis));
  const words = wordsOf(heading).map((word) => word.toUpperCase());
  const initials = words.filter((word) => possibleSides(word).length > 0).map((word) => [...word][0]);
  // "N o S" holds an O that is no side. "S/N" is also yes and no in Spanish, so only longitudes may be turned.
  const spelt = [...words, initials.join(''), `${initials[0]}${initials.at(-1)}`];
  return pairs.find(
    (pair) => spelt.includes(pair) || (axis === 'longitude' && spelt.includes(pair[1] + pair[0])),
  );
}

const namesSide = (text: string, side: Side): boolean =>
  wordsOf(text).some((word) => !/^[^NSEWO]$/i.test(word) && possibleSides(word).includes(side));

/** Whether a heading could count the south or west as positive, as `Lon (+W)` and `Lon, east negative` do. */
export const couldReverseSigns = (heading: string, axis: Axis): boolean =>
  (/\+|\bpos(itiv|itif|\b)/i.test(heading) && namesSide(heading, SIDES_OF[axis][1])) ||
  (/n[eé]g|minus|[([/, ][-−]\p{L}|[-−] ?[)\]]/iu.test(heading) && namesSide(heading, SIDES_OF[axis][0]));

/** Whether a heading speaks of the south or the west, other than in a plain list of both sides. */
export const mentionsNegative = (heading: string, axis: Axis): boolean =>
  couldReverseSigns(heading, axis) || (!listedSides(heading, axis) && namesSide(heading, SIDES_OF[axis][1]));
