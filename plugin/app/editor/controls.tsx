import { computed } from '@preact/signals';
import type { InputHTMLAttributes, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { parseNumber } from '../../../src/input/text/number.js';
import { Field, type FieldProps, type Option, Select, Text, Time } from '../ui/field.js';
import { edit, edits, read } from './edits.js';
import type { Entry } from './form/entry.js';
import { fieldFor } from './form/form.js';
import { readPath } from './paths.js';
import { problems } from './preview.js';

export type Props<Control extends Entry['control'] = Entry['control']> = {
  entry: Entry & { control: Control };
};

/** Each problem with the field that mends it, if there is one. */
export const placedProblems = computed(() =>
  problems.value.map((problem) => ({
    ...problem,
    field: problem.place ? fieldFor(problem.place, read) : undefined,
  })),
);

export function fieldProps({ path, label, hint, half }: Entry): Omit<FieldProps, 'children'> {
  const error = placedProblems.value.find(({ field }) => field?.exact && field.path === path)?.reason;
  return { path, label, hint, half, error };
}

/** Text that is no number goes into the scenario as it is, so that the validator says what is wrong with it. */
const fromText = (text: string): unknown => (text.trim() === '' ? undefined : (parseNumber(text) ?? text));

type NumberInputProps = Omit<InputHTMLAttributes<HTMLInputElement>, 'value' | 'type' | 'role' | 'list'> & {
  value: unknown;
  onSet(value: unknown): void;
};

/** It keeps what was typed, such as `7,50`, for as long as that means the value. */
export function NumberInput({ value, onSet, ...attributes }: NumberInputProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      {...attributes}
      type="text"
      autocomplete="off"
      value={typed !== undefined && fromText(typed) === value ? typed : String(value ?? '')}
      onInput={({ currentTarget: { value: text } }) => {
        setTyped(text);
        onSet(fromText(text));
      }}
    />
  );
}

export function NumberControl({ entry }: Props<'number'>): JSX.Element {
  const { path, label, placeholder, slider, orAuto, kept } = entry;
  const value = read(path);
  const set = (given: unknown): void => edit({ [path]: given ?? (kept ? '' : undefined) });
  return (
    <Field {...fieldProps(entry)}>
      {(control) => (
        <div class={slider ? 'joined sliding' : 'joined'}>
          <NumberInput {...control} placeholder={placeholder} value={value} onSet={set} />
          {slider && (
            <input
              type="range"
              aria-label={`${label}, slider`}
              {...slider}
              value={Number(value ?? slider.min)}
              onInput={(event) => set(event.currentTarget.valueAsNumber)}
            />
          )}
          {orAuto !== undefined && (
            <button
              type="button"
              aria-label={`Automatic: ${label}`}
              aria-pressed={value === 'auto'}
              onClick={() => set(value === 'auto' ? orAuto : 'auto')}
            >
              Automatic
            </button>
          )}
        </div>
      )}
    </Field>
  );
}

export function SpanControl({ entry }: Props): JSX.Element {
  const given = read(entry.path);
  const ends = [0, 1].map((end) => (Array.isArray(given) && given[end] !== '' ? given[end] : undefined));
  const set = (end: number) => (value: unknown) => {
    const next = ends.with(end, value);
    edit({
      [entry.path]: next.some((part) => part !== undefined) ? next.map((part) => part ?? '') : undefined,
    });
  };
  return (
    <Field {...fieldProps(entry)}>
      {(control) => (
        <div class="joined">
          <NumberInput {...control} placeholder="from" value={ends[0]} onSet={set(0)} />
          to
          <NumberInput aria-label={`${entry.label}, to`} placeholder="to" value={ends[1]} onSet={set(1)} />
        </div>
      )}
    </Field>
  );
}

export const TextControl = ({ entry }: Props): JSX.Element => (
  <Text
    {...fieldProps(entry)}
    placeholder={entry.placeholder}
    value={String(read(entry.path) ?? '')}
    onType={(text) => edit({ [entry.path]: text || undefined })}
  />
);

export const TimeControl = ({ entry }: Props): JSX.Element => (
  <Time
    {...fieldProps(entry)}
    timeMs={Date.parse(String(read(entry.path)))}
    onSet={(timeMs) =>
      edit({ [entry.path]: timeMs === undefined ? undefined : new Date(timeMs).toISOString() })
    }
  />
);

/** Values that a scenario may state, and that mean the same as leaving their key out. */
const DEFAULT_CHOICES = ['cover', 'authorization-required'];

/** A value that the form does not know is offered for as long as it is kept. */
const withGiven = (options: Option[], value: string): Option[] =>
  options.some(([name]) => name === value) ? options : [[value, value || 'Choose one'], ...options];

export function ChoiceControl({ entry }: Props<'choice'>): JSX.Element {
  const given = String(read(entry.path) ?? '');
  const value = DEFAULT_CHOICES.includes(given) ? '' : given;
  return (
    <Select
      {...fieldProps(entry)}
      value={value}
      options={withGiven(Object.entries(entry.titles), value)}
      onChoose={(chosen) => edit({ [entry.path]: chosen || undefined })}
    />
  );
}

export function WayControl({ entry }: Props<'way'>): JSX.Element {
  const { ways, keys, current } = entry;
  const choose = (name: string): void => {
    const readOriginal = (path: string): unknown => readPath(edits.value?.original, path);
    const isBack = edits.value?.etag !== undefined && name === current(readOriginal);
    const [, changes] = ways[name];
    edit({
      ...Object.fromEntries(keys.map((key) => [key, isBack ? readOriginal(key) : undefined])),
      ...(!isBack && (typeof changes === 'function' ? changes(read) : changes)),
    });
  };
  const options = Object.entries(ways).map(([name, [title]]): Option => [name, title]);
  return (
    <Select
      {...fieldProps(entry)}
      value={current(read)}
      options={withGiven(options, current(read))}
      onChoose={choose}
    />
  );
}
