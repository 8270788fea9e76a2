import { headingKey } from '../../text/header.js';
import { listedSides, possibleSides, SIDE_NAMES, SIDES_OF, signOf, wordsOf } from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import {
  isUnsigned,
  lacksSide,
  type MappedAngle,
  namesSideOf,
  partsOf,
  singlesOut,
  textOf,
} from './angles.js';
import { endsOf, findUnknownSides } from './languages.js';
import type { Survey } from './survey.js';

const OF_HEMISPHERE = /^(h|hem\w*|dir|direction|ref|sign)$/;
const MAX_FLAG_VALUES = 3;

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
  if (values.has('H') || (/\bpol(ari|\b)/i.test(heading) && !values.has('W') && !values.has('S')))
    return false;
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

const needsSides = (survey: Survey, angle: MappedAngle): boolean =>
  survey.isOpen(`${angle.name}Hemisphere`) && isUnsigned(survey, angle);

/**
 * One `E/W` could serve the station or the satellite. Place tells if each has its own, on the same side; or if it
 * follows the satellite in a sheet with no other hemispheres, whose station then goes by its signs.
 */
function isSettledByPlace(
  survey: Survey,
  column: RegisterColumn,
  angle: MappedAngle,
  rival: MappedAngle,
): boolean {
  const holdsOwn = (index: number): boolean =>
    survey.isSpare(index) && survey.share(index, (cell) => namesSideOf(angle, cell)) >= 0.5;
  const [own, others] = [endsOf(survey, angle), endsOf(survey, rival)];
  const isAlone = survey.header.headings.every(
    (_, index) => index === column.index || !survey.holdsSides(index),
  );
  if (angle.name === 'satellite' && isAlone && !survey.mapping.fields.latHemisphere)
    return column.index === own[1] && !others.includes(column.index);
  const alike = own.filter((index, side) => holdsOwn(index) && holdsOwn(others[side]));
  return alike.length === 1 && alike[0] === column.index;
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
  const rival = angles.find((other) => other !== angle && other.axis === 'longitude');
  if (rival && singlesOut(heading, rival, angle)) return false;
  if (rival && singlesOut(heading, angle, rival)) return true;
  if (rival && needsSides(survey, rival)) return isSettledByPlace(survey, column, angle, rival);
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
  // All are judged before any is taken, so that the first longitude gains nothing by its turn.
  const sure = open().map((angle) => ({
    angle,
    columns: candidates(angle).filter((column) => isSurely(survey, column, angle, angles)),
  }));
  for (const { angle, columns } of sure) {
    const claims = sure.flatMap((other) => other.columns).filter(({ index }) => index === columns[0]?.index);
    if (columns.length === 1 && claims.length === 1)
      survey.mapping.fields[`${angle.name}Hemisphere`] = columns[0];
  }
  for (const angle of open()) {
    const [found, unknown] = [candidates(angle), findUnknownSides(survey, angle, angles)];
    if (unknown.length === 0 && !found.some((column) => matters(survey, column, angle))) continue;
    const sides = SIDES_OF[angle.axis].map((side) => SIDE_NAMES[side]).join(' or ');
    survey.askWhich(
      `${angle.name}Hemisphere`,
      [...found, ...unknown],
      `say whether the ${angle.label} is ${sides}`,
    );
  }
}
