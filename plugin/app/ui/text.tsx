import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { stationName } from '../state.js';
import { Icon } from './icon.js';
import { inPlainWords } from './plain-words.js';

interface Wording {
  /** Leads to the field of a scenario's key. Without it, fields are only named. */
  onField?(path: string): void;
}

/** A message of the library, with its keys, flags and ids in the words of this page. */
export function Prose({ children, onField }: Wording & { children: string }): JSX.Element {
  return (
    <>
      {inPlainWords(children, stationName).map(({ text, path }) =>
        path && onField ? (
          <button type="button" class="link" onClick={() => onField(path)}>
            {text}
          </button>
        ) : path ? (
          `“${text}”`
        ) : (
          text
        ),
      )}
    </>
  );
}

interface RemarksProps extends Wording {
  label: string;
  look: 'plain' | 'warn' | 'bad';
  remarks: string[];
  /** Shows only the label and a count until it is opened. */
  folded?: boolean;
}

export function Remarks({ label, look, remarks, folded, onField }: RemarksProps): JSX.Element | null {
  const distinct = [...new Set(remarks)];
  if (distinct.length === 0) return null;
  return (
    <details class={`note remarks ${look}`} open={!folded}>
      <summary>
        {look !== 'plain' && <Icon name="warning" />}
        {label}
        {(folded || distinct.length > 1) && <span class="count">{distinct.length}</span>}
      </summary>
      <ul aria-label={label}>
        {distinct.map((remark) => (
          <li key={remark}>
            <Prose onField={onField}>{remark}</Prose>
          </li>
        ))}
      </ul>
    </details>
  );
}

export function Failure({
  children,
  onField,
}: Wording & { children: string | undefined }): JSX.Element | null {
  return children ? (
    <p class="note bad" role="alert">
      <Prose onField={onField}>{children}</Prose>
    </p>
  ) : null;
}

/** A panel's heading. It takes the focus when the control that opened the panel has gone with the last one. */
export function Title({ children, unseen }: { children: ComponentChildren; unseen?: boolean }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current?.closest('.panel')?.scrollTo(0, 0);
    if (document.activeElement === document.body && navigator.userActivation?.hasBeenActive) {
      heading.current?.focus({ preventScroll: true });
    }
  }, []);
  return (
    <h2 ref={heading} tabIndex={-1} class={unseen ? 'unseen' : undefined}>
      {children}
    </h2>
  );
}

export type Look = 'clear' | 'inside' | 'unassessed';

/** A verdict in a few large words. Each has a sign of its own, so none rests on colour alone. */
export function Verdict({
  look,
  title,
  children,
}: {
  look: Look;
  title: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`verdict ${look}`}>
      <i>
        <Icon name={look} />
      </i>
      <h3>{title}</h3>
      <p>{children}</p>
    </div>
  );
}

/** Names and values. One without a value is left out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): JSX.Element {
  return (
    <dl class="facts">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
