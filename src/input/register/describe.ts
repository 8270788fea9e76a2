import { headingKey } from '../text/header.js';
import { quote } from '../text/typing.js';
import { FIELD_NAMES, FIELDS, UNIT_FIELDS } from './fields.js';
import { columnsOf, type Mapping, type RegisterColumn } from './mapping.js';
import { USUAL_UNITS } from './qualifiers.js';

export interface MappingEntry {
  /** A field or a scenario key, as `--column` takes it. */
  field: string;
  label: string;
  heading: string;
  /** The unit and datum in which the column is read, with `assumed` where nothing states them. */
  reading: string;
}

/** Headings that could mean several things, or whose values would matter if they were used. */
const AMBIGUOUS: [pattern: RegExp, advice: string][] = [
  [
    /elev|height|altitude|^alt|^z$|a?msl|hohe/,
    'it could be the height of the ground, of the antenna, or an angle. Map it as ground, antennaHeight or elevation if it is one of them',
  ],
  [/^(lat|lon|lng)|latitude|longitude/, 'the position comes from other columns'],
  [
    /diam|gain|azimuth|freq|bandwidth/,
    'its heading or unit is not a usual one, or another column gives the value',
  ],
];

/** The mapping as it is shown to the user, who alone can tell whether it is right. */
export function describeMapping(
  mapping: Mapping,
  headings: string[],
): { mapping: MappingEntry[]; unused: string[]; notes: string[] } {
  const fields = FIELD_NAMES.flatMap((field) => {
    const column = mapping.fields[field];
    if (!column) return [];
    const { label, quantity } = FIELDS[field];
    const unitField = UNIT_FIELDS[field];
    const assumed = (value: string | undefined): string | undefined => value && `${value} assumed`;
    const reference =
      field === 'ground' && !mapping.fields.groundReference && (column.reference ?? assumed('AMSL'));
    const reading = [
      column.unit?.name ??
        (unitField && mapping.fields[unitField] ? undefined : assumed(USUAL_UNITS[quantity])),
      reference,
      column.hemisphere,
      column.datum,
    ];
    return [{ field, label, heading: column.heading, reading: reading.filter(Boolean).join(', ') }];
  });
  const keys = Object.entries(mapping.keys).map(([field, { heading }]: [string, RegisterColumn]) => ({
    field,
    label: field,
    heading,
    reading: '',
  }));

  const used = new Set(columnsOf(mapping).map(({ index }) => index));
  const unused = headings.filter(
    (heading, index) => heading !== '' && !used.has(index) && !/^(geometry z|feature id)$/.test(heading),
  );
  const notes = unused.flatMap((heading) => {
    const advice = AMBIGUOUS.find(([pattern]) => pattern.test(headingKey(heading)))?.[1];
    return advice ? [`The column ${quote(heading)} is not used: ${advice}.`] : [];
  });
  return { mapping: [...fields, ...keys], unused, notes };
}
