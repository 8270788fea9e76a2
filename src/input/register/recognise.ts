import { headingKey } from '../text/header.js';
import { FIELD_NAMES, FIELDS, type FieldName, isScenarioKey } from './fields.js';
import { type Qualifiers, readQualifiers } from './qualifiers.js';

const LONGEST_HEADING = 80;

/** Each usual heading, as patterns for every way in which it could end. */
const PATTERNS = FIELD_NAMES.flatMap((field) =>
  FIELDS[field].headings.map((heading, rank) => ({
    field,
    rank,
    start: new RegExp(`^(?:${heading})`),
    // A lookbehind finds the shorter readings too, such as `lat` + `dms` beside `latd` + `ms`.
    whole: new RegExp(`(?<=^(?:${heading}))`, 'g'),
  })),
);

export interface Recognition {
  field: FieldName;
  /** Lower is better. */
  rank: number;
  qualifiers: Qualifiers;
}

/** Every field that a heading's key could stand for. */
export function recognise(key: string): Recognition[] {
  if (key.length > LONGEST_HEADING) return [];
  return PATTERNS.flatMap(({ field, rank, start, whole }) => {
    if (!start.test(key)) return [];
    const qualifiers = [...key.matchAll(whole)]
      .map(({ index }) => readQualifiers(key.slice(index), FIELDS[field].quantity))
      .findLast((found) => found !== undefined);
    return qualifiers ? [{ field, rank, qualifiers }] : [];
  });
}

/** The field that a user means by `lat`, `latitude`, `station.latDeg` or `ground:ft`. */
export function findField(name: string): FieldName | undefined {
  if (isScenarioKey(name)) return undefined;
  const key = headingKey(name.split(':')[0].replace(/^station\./, ''));
  return FIELD_NAMES.find((field) => field.toLowerCase() === key) ?? recognise(key)[0]?.field;
}
