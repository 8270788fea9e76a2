import type { Overrides } from '../../../../src/input/register/template.js';

/** Reads a key of the scenario that is being edited. */
export type Read = (path: string) => unknown;

/** One way to fill in a part of a scenario: its title, and what choosing it sets. */
export type Way = [title: string, changes: Overrides | ((read: Read) => Overrides)];

export interface Slider {
  min: number;
  max: number;
  step: number;
}

type Control =
  | {
      control: 'number';
      /** The usual values. Any other can still be typed. */
      slider?: Slider;
      /** It may be `auto`, and is this again when it no longer is. */
      orAuto?: number;
      /** Emptied, it stays as text that is refused, so that a limit is never dropped unnoticed. */
      kept?: boolean;
    }
  | { control: 'text' | 'time' | 'span' | 'file' }
  | { control: 'choice'; titles: Record<string, string> }
  /** A choice that sets several keys, which are all `keys`. Choosing one again brings back what was there. */
  | { control: 'way'; ways: Record<string, Way>; keys: string[]; current(read: Read): string }
  /** The paths of `row` are within one row. */
  | { control: 'list'; noun: string; row: Entry[]; newRow: object }
  | { control: 'name' | 'position' | 'ground' | 'terrain' | 'elements' | 'satellites' | 'outline' };

/** One field of the editor. */
export type Entry = Control & {
  path: string;
  /** With its unit in brackets at the end. Messages call the key by this too. */
  label: string;
  hint?: string;
  placeholder?: string;
  half?: boolean;
  /** Other keys that it sets or stands for. */
  also?: string[];
  when?(read: Read): boolean;
};

type Extra = Partial<Pick<Entry, 'hint' | 'placeholder' | 'half' | 'also' | 'when'>>;
type NumberExtra = Extra & Omit<Extract<Control, { control: 'number' }>, 'control'>;

export const number = (path: string, label: string, extra: NumberExtra = {}): Entry => ({
  control: 'number',
  path,
  label,
  half: !extra.slider,
  ...extra,
});

export const slider = (min: number, max: number, step = 1): { slider: Slider } => ({
  slider: { min, max, step },
});

export const plain = (
  control: Exclude<Control['control'], 'number' | 'choice' | 'way' | 'list'>,
  path: string,
  label: string,
  extra: Extra = {},
): Entry => ({ control, path, label, ...extra });

/** The title of `''` is that of leaving the key out. */
export const choice = (
  path: string,
  label: string,
  titles: Record<string, string>,
  extra: Extra = {},
): Entry => ({ control: 'choice', path, label, titles, ...extra });

/** A choice among the kinds of a part that has a `type`. Each starts with some keys of its own. */
export function kinds(
  path: string,
  label: string,
  starts: Record<string, [title: string, start?: object | ((read: Read) => object)]>,
  extra: Extra = {},
): Entry {
  const ways = Object.entries(starts).map(([type, [title, start]]): [string, Way] => [
    type,
    [
      title,
      (read) => ({
        [path]: type ? { type, ...(typeof start === 'function' ? start(read) : start) } : undefined,
      }),
    ],
  ]);
  return {
    control: 'way',
    path,
    label,
    ways: Object.fromEntries(ways),
    keys: [path],
    current: (read) => String(read(`${path}.type`) ?? ''),
    also: [`${path}.type`],
    ...extra,
  };
}

/** The entries, shown only while a condition holds. */
export const when = (holds: (read: Read) => boolean, ...entries: Entry[]): Entry[] =>
  entries.map((entry) => ({ ...entry, when: (read) => holds(read) && (entry.when?.(read) ?? true) }));

export const typeIs =
  (path: string, ...types: string[]) =>
  (read: Read): boolean =>
    types.includes(String(read(`${path}.type`)));

export const has =
  (path: string) =>
  (read: Read): boolean =>
    read(path) !== undefined;
