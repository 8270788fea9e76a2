import { plainPart } from '../cells.js';
import { wordsOf } from '../hemispheres.js';
import type { RegisterColumn } from '../mapping.js';
import { type MappedAngle, partsOf, singlesOut, textOf } from './angles.js';
import type { Survey } from './survey.js';

const PARTS = ['Minutes', 'Seconds'] as const;
type Part = (typeof PARTS)[number];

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

/** Whether most of a column's numbers stand in rows that have room for them. */
function couldFollow(
  survey: Survey,
  before: RegisterColumn[],
  part: Part,
  { index }: RegisterColumn,
): boolean {
  const filled = survey.rowsWith(index);
  const rows = movesAngle(survey, index) ? filled.filter((row) => /[1-9]/.test(row[index])) : filled;
  const open = rows.filter((row) => endsBefore(part, textOf(before, row)));
  return open.length > 0 && open.length >= rows.length / 2;
}

const movesAngle = (survey: Survey, index: number): boolean =>
  survey.rowsWith(index).some((row) => /[1-9]/.test(row[index]));

const fieldOf = ({ name }: MappedAngle, part: Part) => `${name as 'lat' | 'lon'}${part}` as const;

function isNamed(part: Part, { heading }: RegisterColumn, degrees: RegisterColumn): boolean {
  const last = wordsOf(heading).at(-1) ?? '';
  // "Height (m)" and "Min elevation" are no minutes.
  const isOfAngle = wordsOf(heading)
    .slice(0, -1)
    .every((word) => wordsOf(degrees.heading).includes(word));
  const isMarked = MARKS[part].test(heading) && (last === '' || wordsOf(degrees.heading).includes(last));
  return isMarked || (isOfAngle && NAMES[part].test(last));
}

/** The spare columns that could be the next part of an angle, with any that follows it at once in front. */
function candidates(survey: Survey, before: RegisterColumn[], part: Part): RegisterColumn[] {
  const next = before[before.length - 1].index + 1;
  // Degrees and minutes in one cell are a whole angle, unless a number follows at once or is headed as seconds.
  const looksFarther = part === 'Minutes' || before.length > 1;
  return survey
    .spare()
    .filter((column) =>
      column.index === next || isNamed(part, column, before[0])
        ? survey.share(column.index, isPart) >= 0.5
        : looksFarther && survey.share(column.index, isUnderSixty) >= 0.5,
    )
    .filter((column) => couldFollow(survey, before, part, column))
    .sort((a, b) => Number(b.index === next) - Number(a.index === next));
}

/**
 * Takes bare headings such as `Min` by their place. That is safe only where both angles run alike through
 * degrees, minutes and seconds, and no other column could be a further part.
 */
function takeRegularParts(survey: Survey, angles: MappedAngle[]): void {
  const { fields } = survey.mapping;
  const runs = angles.map((angle) => {
    const run = [angle.degrees];
    for (const part of PARTS) {
      const field = fieldOf(angle, part);
      const found = survey.isOpen(field) ? candidates(survey, run, part) : [];
      const column = fields[field] ?? found.find((own) => own.index === angle.degrees.index + run.length);
      if (!column) return { run, others: found };
      const fits = fields[field] || isNamed(part, column, angle.degrees);
      if (!fits || column.index !== angle.degrees.index + run.length) return undefined;
      run.push(column);
    }
    return { run, others: [] };
  });
  const [first, second] = runs;
  if (!first || !second || first.run.length !== second.run.length) return;
  const isInRun = ({ index }: RegisterColumn): boolean =>
    [...first.run, ...second.run].some((column) => column.index === index);
  if (![...first.others, ...second.others].every(isInRun)) return;
  [first, second].forEach(({ run }, at) => {
    for (const [step, column] of run.slice(1).entries()) fields[fieldOf(angles[at], PARTS[step])] = column;
  });
}

/**
 * Finds the minutes and seconds of angles that end in whole numbers. A column is taken where its heading names
 * both the angle and the part, or where the layout is regular. Of any other that could be one, the user is asked.
 */
export function findParts(survey: Survey, angles: MappedAngle[]): void {
  const own = angles.filter(({ name, field }) => name !== 'satellite' && field !== 'position');
  const openParts = (angle: MappedAngle): Part[] =>
    PARTS.filter((part) => survey.isOpen(fieldOf(angle, part)));
  for (const [at, angle] of own.entries()) {
    for (const part of openParts(angle)) {
      const named = candidates(survey, partsOf(survey, angle), part).filter(
        (column) => isNamed(part, column, angle.degrees) && singlesOut(column.heading, angle, own[1 - at]),
      );
      if (named.length === 1) survey.mapping.fields[fieldOf(angle, part)] = named[0];
    }
  }
  takeRegularParts(survey, own);

  const likeliest = own.flatMap((angle) => {
    const before = partsOf(survey, angle);
    return openParts(angle).flatMap((part) => {
      const found = candidates(survey, before, part).filter(({ index }) => index !== before.at(-1)?.index);
      if (!found.some(({ index }) => movesAngle(survey, index))) return [];
      survey.askWhich(fieldOf(angle, part), found, `hold the ${part.toLowerCase()} of the ${angle.label}`);
      if (found[0].index !== before[before.length - 1].index + 1) return [];
      before.push(found[0]);
      return found[0];
    });
  });
  for (const column of likeliest) survey.setAside(column);
}
