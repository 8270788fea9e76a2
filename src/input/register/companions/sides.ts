import { headingKey } from '../../text/header.js';
import { quote } from '../../text/typing.js';
import {
  alphabetsWith,
  letterOf,
  lettersOfAxis,
  listedSides,
  mentionsNegative,
  possibleSides,
  SIDES_OF,
  sideOf,
  signOf,
  wordsOf,
} from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import { lacksSide, type MappedAngle, partsOf, textOf } from './angles.js';
import type { Survey } from './survey.js';

const OF_HEMISPHERE = /^(h|hem\w*|dir|direction|ref|sign)$/;
const MAX_FLAG_VALUES = 3;
const SIDE_NAMES = { N: 'north', S: 'south', E: 'east', W: 'west' };

const namesSideOf = ({ axis }: MappedAngle, cell: string): boolean =>
  possibleSides(cell).some((side) => SIDES_OF[axis].includes(side));

const couldTurn = ({ axis }: MappedAngle, cell: string): boolean =>
  signOf(cell) === -1 || possibleSides(cell).includes(SIDES_OF[axis][1]);

/** The columns on either side of one, past any others that hold hemispheres. */
function neighboursOf(survey: Survey, { index }: RegisterColumn): [left: number, right: number] {
  const past = (step: number): number => {
    let at = index + step;
    while (survey.holdsSides(at)) at += step;
    return at;
  };
  return [past(-1), past(1)];
}

/** The latitude and longitude stand together, so a column beside either is beside both. */
function isBeside(
  survey: Survey,
  column: RegisterColumn,
  angle: MappedAngle,
  angles: MappedAngle[],
): boolean {
  const together = angles.filter(({ name }) => (name === 'satellite') === (angle.name === 'satellite'));
  const indexes = together.flatMap((other) => partsOf(survey, other)).map(({ index }) => index);
  return neighboursOf(survey, column).some((index) => indexes.includes(index));
}

/** Whether a column's cells could be the hemispheres of an angle. Less is asked of one that stands beside it. */
function looksLikeSides(
  survey: Survey,
  { index, heading }: RegisterColumn,
  angle: MappedAngle,
  isNear: boolean,
): boolean {
  const values = new Set(survey.rowsWith(index).map((row) => row[index]));
  // An empty column under such a heading means that the sides were lost.
  if (values.size === 0) return listedSides(heading, angle.axis) === SIDES_OF[angle.axis].join('');
  // V is west in Swedish, and a polarisation everywhere.
  if (values.has('H') || /\bpol(ari|\b)/i.test(heading)) return false;
  const signs = new Set([...values].map(signOf));
  // A dash also stands for a blank, and -1 for a value that is not known.
  if (!signs.has(undefined)) return signs.size === 2 || isNear;
  const share = survey.share(index, (cell) => namesSideOf(angle, cell));
  const hasBoth = [...values].filter((cell) => namesSideOf(angle, cell)).length > 1;
  const areFlags =
    values.size <= MAX_FLAG_VALUES && [...values].every((cell) => /^(\D{1,12}|-?\d)$/.test(cell));
  return share >= (isNear || hasBoth ? 0.5 : 0.8) || (areFlags && isFlag(heading, angle));
}

/** A heading such as `Is south` or `Hemisphere`, over cells such as `yes` that say nothing themselves. */
const isFlag = (heading: string, angle: MappedAngle): boolean =>
  listedSides(heading, angle.axis) !== undefined ||
  wordsOf(heading).some(
    (word) => /^hemi/.test(headingKey(word)) || (word.length > 3 && couldTurn(angle, word)),
  );

/** Whether leaving a column out could put any row on the wrong side. */
function matters(survey: Survey, { index, heading }: RegisterColumn, angle: MappedAngle): boolean {
  const parts = partsOf(survey, angle);
  const isUnknown = (cell: string): boolean => possibleSides(cell).length === 0 && isFlag(heading, angle);
  return survey
    .rowsWith(index)
    .some(
      (row) =>
        (couldTurn(angle, row[index]) || isUnknown(row[index])) && lacksSide(angle, textOf(parts, row)),
    );
}

/** The angle whose hemisphere a column holds by its place: the number before it, or else the one after. */
function ownerOf(
  survey: Survey,
  column: RegisterColumn,
  angles: MappedAngle[],
): MappedAngle['name'] | undefined {
  const [left, right] = neighboursOf(survey, column);
  const [before, after] = [left, right].map(
    (at) => angles.find((angle) => partsOf(survey, angle).some(({ index }) => index === at))?.name,
  );
  const { latHemisphere, lat } = survey.mapping.fields;
  // Hemispheres follow their numbers, unless the latitude's shows otherwise.
  const leads = latHemisphere && lat && latHemisphere.index < lat.index;
  if (before && after && (before === 'satellite') !== (after === 'satellite')) {
    const isLast = right === column.index + 1 && survey.holdsSides(right + 1);
    return latHemisphere || isLast ? (leads ? after : before) : undefined;
  }
  if (before) return before;
  if (!leads && survey.holdsNumbers(left) && survey.isSpare(left)) return undefined;
  return after ?? (angles.some(({ name }) => name === 'satellite') ? undefined : 'lon');
}

/** Cells alone could be a radio band or a yes and no, so the heading must agree and the place must fit. */
function isSurely(
  survey: Survey,
  column: RegisterColumn,
  angle: MappedAngle,
  angles: MappedAngle[],
): boolean {
  const { index, heading } = column;
  const isNextTo = partsOf(survey, angle).some((part) => Math.abs(part.index - index) === 1);
  const ownWords = wordsOf(heading).filter((word) => !wordsOf(angle.degrees.heading).includes(word));
  const isHeaded = ownWords.length > 0 && ownWords.every((word) => OF_HEMISPHERE.test(headingKey(word)));
  // Signs would suit either axis, so their heading must say which.
  const areSigns = survey.rowsWith(index).every((row) => signOf(row[index]));
  if (areSigns && !listedSides(heading, angle.axis))
    return isHeaded && ownWords.length < wordsOf(heading).length;
  if (!areSigns && survey.share(index, (cell) => namesSideOf(angle, cell)) < 0.5) return false;
  if (!(listedSides(heading, angle.axis) || (isNextTo && isHeaded))) return false;
  if (angle.name === 'lat') return true;
  const owner = ownerOf(survey, column, angles);
  return owner !== undefined && (owner === 'satellite') === (angle.name === 'satellite');
}

/** Gives each angle its column of hemispheres, or asks about any that could be one and would move a row. */
export function findSides(survey: Survey, angles: MappedAngle[]): void {
  const open = (): MappedAngle[] => angles.filter(({ name }) => survey.isOpen(`${name}Hemisphere`));
  const candidates = (angle: MappedAngle): RegisterColumn[] =>
    survey
      .spare()
      .filter((column) => looksLikeSides(survey, column, angle, isBeside(survey, column, angle, angles)));
  for (const angle of open()) {
    const sure = candidates(angle).filter((column) => isSurely(survey, column, angle, angles));
    if (sure.length === 1) survey.mapping.fields[`${angle.name}Hemisphere`] = sure[0];
  }
  for (const angle of open()) {
    const found = candidates(angle);
    if (!found.some((column) => matters(survey, column, angle))) continue;
    const sides = SIDES_OF[angle.axis].map((side) => SIDE_NAMES[side]).join(' or ');
    survey.askWhich(`${angle.name}Hemisphere`, found, `say whether the ${angle.label} is ${sides}`);
  }
}

/** Settles the language of the letters in the columns of hemispheres, from all their cells and headings. */
export function findAlphabet(survey: Survey, angles: MappedAngle[]): void {
  const columns = angles.flatMap((angle) => {
    const column = survey.mapping.fields[`${angle.name}Hemisphere`];
    if (!column) return [];
    const cells = new Set(survey.rowsWith(column.index).map((row) => row[column.index]));
    const letters = [...cells]
      .filter((cell) => namesSideOf(angle, cell))
      .flatMap((cell) => letterOf(cell) ?? []);
    return [{ angle, column, letters }];
  });
  const seen = columns.flatMap(({ column, letters }) => [...letters, ...(column.letters ?? '')]);
  const listed = columns.flatMap(({ angle, column }) => [...(listedSides(column.heading, angle.axis) ?? '')]);
  // A heading in one language may stand over letters of another. It then says nothing of them.
  const alphabets = [[...seen, ...listed], seen].map(alphabetsWith).find((found) => found.length > 0);
  survey.mapping.alphabets = alphabets;
  for (const { angle, column, letters } of columns) {
    const letter = alphabets && letters.find((own) => sideOf(own, angle.axis, alphabets) === undefined);
    if (!letter) continue;
    const answers = new Map(
      alphabets.map((alphabet) => [
        sideOf(letter, angle.axis, [alphabet]),
        lettersOfAxis(alphabet, angle.axis),
      ]),
    );
    survey.ask(
      `What does ${quote(letter)} stand for in the column ${quote(survey.nameOf(column))}?`,
      [...answers].map(([side, pair]) => ({
        when: `for ${SIDE_NAMES[side ?? 'N']}`,
        columns: { [`${angle.name}Hemisphere:${pair}`]: survey.nameOf(column) },
      })),
    );
    return;
  }
}

/** A heading such as `Longitud oeste` may mean that its numbers are west, or only explain their sign. */
export function checkHeadings(survey: Survey, angles: MappedAngle[]): void {
  for (const angle of angles) {
    const { degrees, axis, field, name, label } = angle;
    if (degrees.hemisphere || field === 'position' || survey.mapping.fields[`${name}Hemisphere`]) continue;
    if (!mentionsNegative(degrees.heading, axis)) continue;
    const parts = partsOf(survey, angle);
    if (!survey.rowsWith(degrees.index).some((row) => lacksSide(angle, textOf(parts, row)))) continue;
    const [positive, negative] = SIDES_OF[axis].map((side) => SIDE_NAMES[side]);
    const heading = survey.nameOf(degrees);
    survey.ask(
      `Is a ${label} without a sign ${positive} or ${negative} in the column ${quote(heading)}?`,
      [negative, positive].map((side) => ({
        when: `for ${side}`,
        columns: { [`${field}:${side}`]: heading },
      })),
    );
  }
}
