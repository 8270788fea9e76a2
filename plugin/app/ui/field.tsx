import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface Control {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

interface FieldProps {
  label: string;
  hint?: string;
  error?: string;
  /** Takes half a row. */
  half?: boolean;
  children(control: Control): ComponentChildren;
}

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A labelled control, with its error or else its hint beneath it. */
export function Field({ label, hint, error, half, children }: FieldProps): JSX.Element {
  const id = useId();
  const remark = error ?? hint;
  return (
    <div class={half ? 'field half' : 'field'}>
      <label for={id}>{label}</label>
      {children({ id, 'aria-invalid': error !== undefined, 'aria-describedby': remark && `${id}-remark` })}
      {remark && (
        <p id={`${id}-remark`} class={error ? 'error' : 'quiet'} aria-live="polite">
          {sentence(remark)}
        </p>
      )}
    </div>
  );
}

interface SelectProps extends Omit<FieldProps, 'children'> {
  value: string;
  options: [value: string, label: string][];
  onChoose(value: string): void;
}

export function Select({ value, options, onChoose, ...field }: SelectProps): JSX.Element {
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
          {options.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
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

export function FileDrop({
  label,
  hint,
  onFile,
}: {
  label: string;
  hint: string;
  onFile(file: File): void;
}): JSX.Element {
  const choose = (input: HTMLInputElement): void => {
    if (input.files?.[0]) onFile(input.files[0]);
    // So that choosing the same file again, after changing it, counts.
    input.value = '';
  };
  return (
    <label class="drop">
      <strong>{label}</strong>
      <span class="quiet">{hint}</span>
      <input class="unseen" type="file" onChange={(event) => choose(event.currentTarget)} />
    </label>
  );
}
