import { signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Problem } from '../../../src/base/errors.js';
import { parseNumber } from '../../../src/input/text/number.js';
import { Field, Select } from '../ui/field.js';
import { draftValue, edit } from './draft.js';
import { problems } from './preview.js';

/** The keys that have a control on the page, beside which their problems are shown. */
const claimed = signal<string[]>([]);

export function useProblem(...paths: string[]): string | undefined {
  useLayoutEffect(() => {
    claimed.value = [...claimed.value, ...paths];
    return () => {
      claimed.value = claimed.value.filter((path) => !paths.includes(path));
    };
  }, paths);
  return problems.value.find(({ place = '' }) => paths.includes(place))?.reason;
}

export const unclaimedProblems = (): Problem[] =>
  problems.value.filter(({ place = '' }) => !claimed.value.includes(place));

/** Text that is no number goes into the scenario as it is, so that the validator says what is wrong with it. */
const fromText = (text: string): unknown => (text.trim() === '' ? undefined : (parseNumber(text) ?? text));

interface QuantityProps {
  path: string;
  label: string;
  hint?: string;
  placeholder?: string;
  /** The usual values, for a slider. Any other can still be typed. */
  slider?: { min: number; max: number; step: number };
  onSet?(value: unknown): void;
}

export function Quantity({
  path,
  label,
  hint,
  placeholder,
  slider,
  onSet = (value) => edit({ [path]: value }),
}: QuantityProps): JSX.Element {
  const value = draftValue(path);
  const [typed, setTyped] = useState<string>();
  const type = (text: string): void => {
    setTyped(text);
    onSet(fromText(text));
  };
  return (
    <Field label={label} hint={hint} error={useProblem(path)} half={!slider}>
      {(control) => (
        <div class="quantity">
          <input
            {...control}
            type="text"
            autocomplete="off"
            placeholder={placeholder}
            value={typed !== undefined && fromText(typed) === value ? typed : String(value ?? '')}
            onInput={(event) => type(event.currentTarget.value)}
          />
          {slider && (
            <input
              type="range"
              aria-label={`${label}, slider`}
              {...slider}
              value={Number(value ?? slider.min)}
              onInput={(event) => type(event.currentTarget.value)}
            />
          )}
        </div>
      )}
    </Field>
  );
}

interface ChoiceProps {
  path: string;
  label: string;
  options: [value: string, label: string][];
  half?: boolean;
  onChoose?(value: string): void;
}

/** A value that the page cannot edit, such as a pattern from a file, is offered for as long as it is kept. */
export function Choice({
  path,
  options,
  onChoose = (value) => edit({ [path]: value }),
  ...field
}: ChoiceProps): JSX.Element {
  const given = draftValue(path);
  const value = typeof given === 'string' ? given : '';
  const kept: typeof options = options.some(([name]) => name === value)
    ? []
    : [[value, `As in the scenario${value && ` (${value})`}`]];
  return (
    <Select
      {...field}
      value={value}
      options={[...kept, ...options]}
      error={useProblem(path)}
      onChoose={onChoose}
    />
  );
}

export function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <fieldset class="part">
      <legend>{title}</legend>
      <div class="fields">{children}</div>
    </fieldset>
  );
}
