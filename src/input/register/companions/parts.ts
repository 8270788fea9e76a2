import { plainPart } from '../cells.js';
import { wordsOf } from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import { type MappedAngle, partsOf, textOf } from './angles.js';
import type { Survey } from './survey.js';

type Part = 'Minutes' | 'Seconds';

const NAMES: Record<Part, RegExp> = {
  Minutes: /^(m|mn|min\p{L}{0,5}|мин\p{L}*|分)$/iu,
  Seconds: /^(s|se[ckg]\p{L}{0,6}|сек\p{L}*|秒)$/iu,
};
const MARKS: Record<Part, RegExp> = { Minutes: /(?<!['\p{L}])['′’](?!['\p{L}])/u, Seconds: /["″”]|''/ };

/** A number without a sign, with any marks, seconds or hemisphere after it. */
const PART = /^(\d+)([.,]\d+)?([ :'"′″’”-]+\d+([.,]\d+)?)?[ '"′″’”]*\p{L}{0,3}$/u;
const isPart = (cell: string): boolean => PART.test(plainPart(cell));
const isUnderSixty = (cell: string): boolean => Number(PART.exec(plainPart(cell))?.[1]) <= 60;

/** Whether an angle ends in whole degrees, or in whole minutes, so that this part could follow. */
const endsBefore = (part: Part, text: string): boolean =>
  !/\d[.,]\d|\d{4}/.test(text) && text.match(/\d+/g)?.length === (part === 'Minutes' ? 1 : 2);

/** Whether a column has numbers that would move the angle, in rows that have room for them. */
function couldFollow(
  survey: Survey,
  before: RegisterColumn[],
  part: Part,
  { index }: RegisterColumn,
): boolean {
  const rows = survey.rowsWith(index).filter((row) => /[1-9]/.test(row[index]));
  const open = rows.filter((row) => endsBefore(part, textOf(before, row)));
  return open.length > 0 && open.length >= rows.length / 2;
}

function isNamed(part: Part, { heading }: RegisterColumn, degrees: RegisterColumn): boolean {
  const last = wordsOf(heading).at(-1) ?? '';
  // "Height (m)" and "Min elevation" are no minutes.
  const isOfAngle = wordsOf(heading)
    .slice(0, -1)
    .every((word) => wordsOf(degrees.heading).includes(word));
  const isMarked = MARKS[part].test(heading) && (last === '' || wordsOf(degrees.heading).includes(last));
  return isMarked || (isOfAngle && NAMES[part].test(last));
}

/**
 * Finds the minutes and seconds of angles that end in whole numbers. A column that follows at once and whose
 * heading agrees is taken. Of any other that could be the part, the user is asked.
 */
export function findParts(survey: Survey, angles: MappedAngle[]): void {
  const own = angles.filter(({ name, field }) => name !== 'satellite' && field !== 'position');
  const soFar = new Map(own.map((angle) => [angle, partsOf(survey, angle)]));
  // Neighbours go first, so that the minutes of the longitude are never offered for the latitude.
  for (const isBeside of [true, false]) {
    for (const part of ['Minutes', 'Seconds'] as const) {
      for (const [angle, before] of soFar) {
        const field = `${angle.name as 'lat' | 'lon'}${part}` as const;
        if (!survey.isOpen(field)) continue;
        const next = before[before.length - 1].index + 1;
        // Degrees and minutes in one cell are a whole angle, unless a number follows at once.
        const looksFarther = !isBeside && (part === 'Minutes' || before.length > 1);
        const found = survey
          .spare()
          .filter(({ index }) =>
            isBeside
              ? index === next && survey.share(index, isPart) >= 0.5
              : looksFarther && survey.share(index, isUnderSixty) >= 0.5,
          )
          .filter((column) => couldFollow(survey, before, part, column));
        if (found.length === 0) continue;
        const isSure =
          isBeside &&
          before.length === partsOf(survey, angle).length &&
          isNamed(part, found[0], angle.degrees);
        if (isBeside) before.push(found[0]);
        if (isBeside) survey.setAside(found[0]);
        if (isSure) survey.mapping.fields[field] = found[0];
        else survey.askWhich(field, found, `hold the ${part.toLowerCase()} of the ${angle.label}`);
      }
    }
  }
}
