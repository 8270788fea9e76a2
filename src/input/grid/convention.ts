import { InputError, type Problem } from '../../base/errors.js';

export const CONVENTION_VALUES = {
  theta: ['elevation', 'from-zenith'],
  phi: ['clockwise-from-north', 'counterclockwise-from-east', 'counterclockwise-from-north'],
  angleUnit: ['deg', 'rad'],
  rangeUnit: ['m', 'km', 'ft'],
} as const;

/** How a grid's numbers are meant. None of it has a default. */
export type Convention = {
  -readonly [Key in keyof typeof CONVENTION_VALUES]: (typeof CONVENTION_VALUES)[Key][number];
};

/** One statement of a part of the convention. */
export interface Declaration {
  key: keyof Convention;
  value: unknown;
  /** Where it was made. */
  place: string;
}

export const CONVENTION_KEYS = Object.keys(CONVENTION_VALUES) as (keyof Convention)[];

/** The convention that the file and the scenario declare between them. They must not disagree. */
export function agreeConvention(declarations: Declaration[], headerPlace: string | undefined): Convention {
  const problems: Problem[] = [];
  const entries = CONVENTION_KEYS.map((key) => {
    const known: readonly unknown[] = CONVENTION_VALUES[key];
    const made = declarations.filter((declaration) => declaration.key === key);
    const unknown = made.find(({ value }) => !known.includes(value));
    const contrary = made.find(({ value }) => value !== made[0].value);
    if (made.length === 0) {
      problems.push({
        place: headerPlace,
        reason: `does not declare ${key}; set zone.${key} in the scenario to ${known.join(' or ')}`,
      });
    } else if (unknown) {
      problems.push({ place: unknown.place, reason: `expected ${key} to be ${known.join(' or ')}` });
    } else if (contrary) {
      problems.push({
        place: made[0].place,
        reason: `declares ${key} as ${made[0].value}, but ${contrary.place} says ${contrary.value}`,
      });
    }
    return [key, made[0]?.value];
  });
  if (problems.length > 0) throw new InputError(problems);
  return Object.fromEntries(entries);
}
