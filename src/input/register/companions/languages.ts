import {
  alphabetsWith,
  letterOf,
  listedSides,
  possibleSides,
  SIDE_NAMES,
  SIDES_OF,
  sideOf,
  signOf,
  wordsOf,
} from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import { readUnitCell } from '../qualifiers.js';
import { wordKey } from '../words.js';
import { isUnsigned, type MappedAngle, namesSideOf, partsOf } from './angles.js';
import type { Survey } from './survey.js';

/** In characters: an abbreviation such as `Ny` or `ПдШ`, and a word in full. */
const SHORT = 3;
const LONG = 16;
const QUADRANT = /^[NS]\W{0,3}[EWO]$/i;

const isEnglish = (letter: string): boolean => 'NSEW'.includes(letter);
/** A bare 1 may be a plus, or the yes of `Is south`. */
const isSign = (cell: string): boolean => signOf(cell) !== undefined && cell !== '1';
/** Whether a cell means the same in every language that has it. */
const isPlain = (cell: string): boolean =>
  isSign(cell) || (!letterOf(cell) && possibleSides(cell).length > 0);
const isFamiliar = (cell: string): boolean => isPlain(cell) || isEnglish(letterOf(cell) ?? '?');

/** A capital M is also west in Basque. */
const isUnit = (cell: string): boolean =>
  cell !== 'M' &&
  (['coordinate', 'length', 'gain', 'frequency'] as const).some((quantity) => readUnitCell(cell, quantity));

const sideColumns = (
  survey: Survey,
  angles: MappedAngle[],
): { angle: MappedAngle; column: RegisterColumn }[] =>
  angles.flatMap((angle) => {
    const column = survey.mapping.fields[`${angle.name}Hemisphere`];
    return column ? [{ angle, column }] : [];
  });

/** The columns just before and just after an angle. */
export function endsOf(survey: Survey, angle: MappedAngle): number[] {
  const indexes = partsOf(survey, angle).map(({ index }) => index);
  return [Math.min(...indexes) - 1, Math.max(...indexes) + 1];
}

/**
 * The spare columns that could hold an angle's hemispheres in a language that is not listed: one or two short
 * words beside it. Words in full count where the latitude and longitude each have theirs on the same side.
 */
export function findUnknownSides(
  survey: Survey,
  angle: MappedAngle,
  angles: MappedAngle[],
): RegisterColumn[] {
  // Once one column is not in English, an N or E in another may not be either: N is south in Vietnamese.
  const isForeign = sideColumns(survey, angles).some(
    ({ column }) => !survey.words(column.index).every(isFamiliar),
  );
  const holdsQuadrants = ({ index }: RegisterColumn): boolean =>
    survey.words(index).length > 0 && survey.words(index).every((word) => QUADRANT.test(word));
  const labels = survey
    .spare()
    .filter((column) => survey.holdsLabels(column.index, LONG) || holdsQuadrants(column))
    .filter(({ index }) => !survey.words(index).every((word) => isPlain(word) || isUnit(word)))
    // A column of quadrants serves both angles.
    .concat(
      sideColumns(survey, angles)
        .map(({ column }) => column)
        .filter(holdsQuadrants),
    );
  const isStrange = ({ index }: RegisterColumn): boolean =>
    isForeign || !survey.words(index).every(isFamiliar);
  if (!labels.some(isStrange) || !isUnsigned(survey, angle)) return [];

  const together = angles.filter((other) => (other.name === 'satellite') === (angle.name === 'satellite'));
  const ends = together.filter((other) => isUnsigned(survey, other)).map((other) => endsOf(survey, other));
  // Both columns may stand at one end, as in `Lat, Lon, N/S, E/W`.
  const couldBeSides = (index: number): boolean =>
    survey.holdsLabels(index, SHORT) &&
    (survey.isSpare(index) || sideColumns(survey, angles).some(({ column }) => column.index === index));
  const near = ends.flatMap(([before, after]) => [
    before,
    after,
    ...(couldBeSides(before) ? [before - 1] : []),
    ...(couldBeSides(after) ? [after + 1] : []),
  ]);
  const isPaired = (index: number): boolean =>
    ends.length === 2 &&
    [0, 1].some(
      (side) =>
        ends.some((own) => own[side] === index) &&
        ends.every(
          (own) => survey.holdsLabels(own[side], LONG) && labels.some((label) => label.index === own[side]),
        ),
    );
  const listsItsCells = ({ index, heading }: RegisterColumn): boolean => {
    const listed = wordsOf(heading).map(wordKey);
    return (
      listed.length === 2 &&
      heading.includes('/') &&
      survey.words(index).every((word) => listed.includes(wordKey(word)))
    );
  };
  const isBeside = ({ index }: RegisterColumn): number => Number(endsOf(survey, angle).includes(index));
  const found = labels
    .filter(
      (column) =>
        (near.includes(column.index) && (isForeign || survey.holdsLabels(column.index, SHORT))) ||
        isPaired(column.index) ||
        (holdsQuadrants(column) &&
          (survey.words(column.index).length > 1 || !survey.isSpare(column.index))) ||
        listsItsCells(column),
    )
    .sort((a, b) => isBeside(b) - isBeside(a));
  return found.some(isStrange) ? found : [];
}

/** Settles the language of the columns of hemispheres from all their cells and headings, or asks what each word means. */
export function findAlphabet(survey: Survey, angles: MappedAngle[]): void {
  const columns = sideColumns(survey, angles).map(({ angle, column }) => {
    const cells = [...new Set(survey.rowsWith(column.index).map((row) => row[column.index]))];
    const words = survey.words(column.index);
    const isKnown = (word: string): boolean =>
      possibleSides(word).length > 0 || isSign(word) || (word === '1' && words.some(isSign));
    return {
      angle,
      words,
      letters: cells.filter((cell) => namesSideOf(angle, cell)).flatMap((cell) => letterOf(cell) ?? []),
      listed: listedSides(column.heading, angle.axis) ?? '',
      isKnown: words.every(isKnown),
      hasOwn: words.some((word) => namesSideOf(angle, word)),
    };
  });
  const seen = columns.flatMap(({ letters }) => letters);
  const all = [...seen, ...columns.flatMap(({ listed }) => [...listed])];
  // A heading in one language may stand over letters of another. It then says nothing of them.
  const alphabets = [all, seen].map(alphabetsWith).find((found) => found.length > 0);
  survey.mapping.alphabets = alphabets;

  // An odd cell among known ones is a slip, which fails only its row, if another column bears the language out.
  const areSlips = columns.every((own) => own.isKnown || own.hasOwn) && columns.some((own) => own.isKnown);
  // One letter does not show a language: L is east in Portuguese and west in Finnish.
  const isSettled = alphabets && areSlips && (new Set(all).size > 1 || all.every(isEnglish));
  for (const { angle, words, letters, listed } of columns) {
    // German lists mix O with E, and Spanish ones mix it with W, so only a heading can explain it.
    const isOpen = (letter: string): boolean =>
      sideOf(letter, angle.axis, alphabets) === undefined || (letter === 'O' && !listed.includes('O'));
    const unclear =
      isSettled || words.length === 0
        ? [...new Set(letters)].filter(isOpen)
        : words.filter((word) => !isPlain(word));
    const sides = SIDES_OF[angle.axis].map((side) => SIDE_NAMES[side]);
    for (const word of unclear) survey.askMeaning(`${angle.name}Hemisphere`, word, sides);
  }
}
