import { hemisphereOf } from '../../text/angle.js';
import { quote } from '../../text/typing.js';
import { couldReverseSigns, mentionsNegative, SIDE_NAMES, SIDES_OF } from '../hemispheres.js';
import { couldBePacked } from '../qualifiers.js';
import { isUnsigned, lacksSide, type MappedAngle, partsOf, textOf } from './angles.js';
import type { Survey } from './survey.js';

/** A letter after a degree sign, in brackets or at the end, as in `Boylam (°B)`, other than those of the usual reading. */
const OTHER_LETTER = /(?:[°º] ?|[([](?=.[)\]])| (?=.$))(?![NEDXYφϕλº])\p{L}(?!\p{L})/iu;
const OF_AXIS = {
  latitude: /\blat(itud|s?\b)|breite|coord|degrees|°/i,
  longitude: /\blon(gitud|g?s?\b)|länge|coord|degrees|°/i,
};
/** A digit of a decimal is under 6 by chance 0.6, and this many are so less than once in 1,000 files. */
const PACKED_DIGITS = 14;

/** `Longitud oeste`, as a heading or in a remark, may mean that the numbers are west, or only explain their sign. */
export function checkSigns(survey: Survey, angles: MappedAngle[]): void {
  const remarks = survey.remarks();
  for (const angle of angles) {
    const { degrees, axis, field, name, label } = angle;
    if (degrees.hemisphere || field === 'position' || survey.mapping.fields[`${name}Hemisphere`]) continue;
    // A title of several cells is an upper row of the header.
    const upper = survey.header.titles.at(-1)?.cells ?? [];
    const above = upper.length > 1 && upper.slice(1).some(Boolean) ? (upper[degrees.index] ?? '') : '';
    const texts = [degrees.heading, above, ...remarks.filter((remark) => OF_AXIS[axis].test(remark))];
    const parts = partsOf(survey, angle);
    const someRow = (test: (text: string) => boolean): boolean =>
      survey.rowsWith(degrees.index).some((row) => test(textOf(parts, row)));
    const isInDoubt =
      (texts.some((text) => couldReverseSigns(text, axis)) &&
        someRow((text) => /\d/.test(text) && !hemisphereOf(text))) ||
      (texts.some((text) => mentionsNegative(text, axis)) && someRow((text) => lacksSide(angle, text))) ||
      (OTHER_LETTER.test(degrees.heading) && isUnsigned(survey, angle));
    if (!isInDoubt) continue;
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

/** Surveyors write 50° 19′ 50″ as 50.1950. One cell cannot show that, but a list in which no part reaches 60 does. */
export function checkPacked(survey: Survey, angles: MappedAngle[]): void {
  const own = angles.filter(({ name, field }) => name !== 'satellite' && field !== 'position');
  if (own.some(({ degrees }) => degrees.isSexagesimal !== undefined || degrees.unit)) return;
  const decimals = own.flatMap(({ degrees: { index } }) =>
    survey
      .rowsWith(index)
      .flatMap((row) => /^\D{0,2}?(\d+[.,]\d*[1-9]\d*)\D{0,3}$/.exec(row[index])?.[1] ?? []),
  );
  if (!decimals.every(couldBePacked)) return;
  // Neighbouring stations share their first digits, which then count once. Seconds need four decimals.
  const digits = new Set(
    decimals.flatMap((text) =>
      [/^\d+[.,]\d/, /^\d+[.,]\d\d(?=\d\d)/].flatMap((start) => start.exec(text) ?? []),
    ),
  );
  if (digits.size < PACKED_DIGITS) return;
  const names = own.map(({ degrees }) => survey.nameOf(degrees));
  survey.ask(
    `Are the columns ${names.map(quote).join(' and ')} in decimal degrees? No decimals reach 60, as if 50.1950 stood for 50° 19′ 50″. If it does, part degrees, minutes and seconds with spaces.`,
    [
      {
        when: 'if they are decimal',
        columns: Object.fromEntries(own.map(({ field }, at) => [`${field}:decimal`, names[at]])),
      },
    ],
  );
}
