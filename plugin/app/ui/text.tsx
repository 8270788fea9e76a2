import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

export const formatPlace = ({ latDeg, lonDeg }: { latDeg: number; lonDeg: number }, digits = 4): string =>
  `${Math.abs(latDeg).toFixed(digits)}° ${latDeg < 0 ? 'S' : 'N'}, ${Math.abs(lonDeg).toFixed(digits)}° ${lonDeg < 0 ? 'W' : 'E'}`;

export const formatTime = (time: number | string): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

export function Remarks({
  label,
  look,
  remarks,
}: {
  label: string;
  look: 'plain' | 'warn' | 'bad';
  remarks: string[];
}): JSX.Element | null {
  if (remarks.length === 0) return null;
  return (
    <div class={`note ${look}`}>
      <h3>{label}</h3>
      <ul aria-label={label}>
        {[...new Set(remarks)].map((remark) => (
          <li key={remark}>{remark}</li>
        ))}
      </ul>
    </div>
  );
}

export const Warnings = ({ warnings }: { warnings: string[] }): JSX.Element => (
  <Remarks label="Warnings" look="warn" remarks={warnings} />
);

export function Failure({ children }: { children: string | undefined }): JSX.Element | null {
  return children ? (
    <p class="note bad" role="alert">
      {children}
    </p>
  ) : null;
}

/** A panel's heading. It takes the focus when the control that opened the panel has gone with the last one. */
export function Title({ children }: { children: ComponentChildren }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current?.closest('main')?.scrollTo(0, 0);
    if (document.activeElement === document.body && navigator.userActivation?.hasBeenActive) {
      heading.current?.focus({ preventScroll: true });
    }
  }, []);
  return (
    <h2 ref={heading} tabIndex={-1}>
      {children}
    </h2>
  );
}
