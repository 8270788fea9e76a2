import type { Row } from './table.js';

/** How far down a header is looked for. */
const MAX_TITLE_ROWS = 100;

/** A heading without its case, accents, spaces and punctuation: `Gain (dBi)` gives `gaindbi`. */
export const headingKey = (heading: string): string =>
  heading
    .replace(/[º˚]/g, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Splits rows at the first that `isHeader` accepts. Repeats of it, left by joining files, are dropped. */
export function findHeader(
  rows: Row[],
  isHeader: (keys: string[]) => boolean,
): { header: Row; keys: string[]; titles: Row[]; body: Row[] } | undefined {
  const index = rows.slice(0, MAX_TITLE_ROWS).findIndex((row) => isHeader(row.cells.map(headingKey)));
  if (index < 0) return undefined;
  const keys = rows[index].cells.map(headingKey);
  const isRepeat = ({ cells }: Row): boolean =>
    cells.length === keys.length && cells.every((cell, column) => headingKey(cell) === keys[column]);
  return {
    header: rows[index],
    keys,
    titles: rows.slice(0, index),
    body: rows.slice(index + 1).filter((row) => !isRepeat(row)),
  };
}
