import { plainTyping } from '../text/typing.js';

/** A cell as a word that `--column` can carry. Accents stay, since Š and S are different sides. */
export const wordOf = (cell: string): string =>
  plainTyping(cell)
    .normalize()
    .replace(/[\s.:=°]/g, '');

export const wordKey = (cell: string): string => wordOf(cell).toUpperCase();

/** A cell, or what the user has said that it stands for. */
export const meaningOf = (cell: string, meanings: Map<string, string> | undefined): string =>
  (meanings?.size ? meanings.get(wordKey(cell)) : undefined) ?? cell;
