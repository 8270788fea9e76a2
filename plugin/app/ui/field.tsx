import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { sentence, toLocalInput } from './format.js';
import { Icon } from './icon.js';
import { Prose } from './text.js';

interface Control {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

export interface FieldProps {
  label: string;
  hint?: string;
  error?: string;
  /** Takes half a row. */
  half?: boolean;
  /** The key that it sets, by which a warning finds it. */
  path?: string;
  children(control: Control): ComponentChildren;
}

/** A labelled control, with its error or else its hint beneath it. */
export function Field({ label, hint, error, half, path, children }: FieldProps): JSX.Element {
  const id = useId();
  const remark = error ?? hint;
  return (
    <div class={half ? 'field half' : 'field'} data-path={path}>
      <label for={id}>{label}</label>
      {children({ id, 'aria-invalid': error !== undefined, 'aria-describedby': remark && `${id}-remark` })}
      {remark && (
        <p id={`${id}-remark`} class={error ? 'error' : 'quiet'} aria-live="polite">
          <Prose>{/^[a-z]+[A-Z.]/.test(remark) ? remark : sentence(remark)}</Prose>
        </p>
      )}
    </div>
  );
}

export type Option = [value: string, label: string, group?: string];

interface SelectProps extends Omit<FieldProps, 'children'> {
  value: string;
  options: Option[];
  onChoose(value: string): void;
}

export function Select({ value, options, onChoose, ...field }: SelectProps): JSX.Element {
  const within = (group: string | undefined): JSX.Element[] =>
    options
      .filter((option) => option[2] === group)
      .map(([option, label]) => (
        <option key={option} value={option}>
          {label}
        </option>
      ));
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
          {[...new Set(options.map(([, , group]) => group))].map((group) =>
            group ? <optgroup label={group}>{within(group)}</optgroup> : within(group),
          )}
        </select>
      )}
    </Field>
  );
}

interface TimeProps extends Omit<FieldProps, 'children'> {
  timeMs: number | undefined;
  onSet(timeMs: number | undefined): void;
}

/** A date and time in the device's time zone. */
export function Time({ timeMs, onSet, ...field }: TimeProps): JSX.Element {
  return (
    <Field {...field}>
      {(control) => (
        <input
          {...control}
          type="datetime-local"
          class={toLocalInput(timeMs) ? undefined : 'unset'}
          step="any"
          max="9999-12-31T23:59"
          value={toLocalInput(timeMs)}
          onChange={({ currentTarget: { value } }) => onSet(value ? new Date(value).getTime() : undefined)}
        />
      )}
    </Field>
  );
}

interface SegmentsProps<Name extends string> {
  label: string;
  class?: string;
  titles: Record<Name, ComponentChildren>;
  value: Name;
  onChoose(name: Name): void;
}

/** A row of buttons, of which one is down. */
export function Segments<Name extends string>({
  label,
  titles,
  value,
  onChoose,
  class: look = '',
}: SegmentsProps<Name>): JSX.Element {
  return (
    <fieldset class={`segments ${look}`} aria-label={label}>
      {(Object.keys(titles) as Name[]).map((name) => (
        <button key={name} type="button" aria-pressed={name === value} onClick={() => onChoose(name)}>
          {titles[name]}
        </button>
      ))}
    </fieldset>
  );
}

interface TextProps extends Omit<FieldProps, 'children'> {
  value: string;
  placeholder?: string;
  onType(text: string): void;
}

/** Numbers are typed here too: a number input hides what was typed, and takes no decimal comma. */
export function Text({ value, placeholder, onType, ...field }: TextProps): JSX.Element {
  return (
    <Field {...field}>
      {(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          spellcheck={false}
          value={value}
          placeholder={placeholder}
          onInput={(event) => onType(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function Check({
  on,
  onSwitch,
  children,
}: {
  on: boolean;
  onSwitch(on: boolean): void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={on} onChange={(event) => onSwitch(event.currentTarget.checked)} />
      {children}
    </label>
  );
}

interface FilePickerProps {
  /** `drop` is a large target, and `button` a small one. */
  look: 'drop' | 'button';
  control?: Control;
  multiple?: boolean;
  onFiles(files: File[]): void;
  children: ComponentChildren;
}

export function FilePicker({ look, control, multiple, onFiles, children }: FilePickerProps): JSX.Element {
  const choose = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    // So that choosing the same file again, after changing it, counts.
    input.value = '';
  };
  // A field brings its own label, and an input may have only one.
  const Wrapper = control ? 'span' : 'label';
  return (
    <Wrapper class={`picker ${look}`}>
      <Icon name="open" />
      <span>{children}</span>
      <input {...control} type="file" multiple={multiple} onChange={(event) => choose(event.currentTarget)} />
    </Wrapper>
  );
}
