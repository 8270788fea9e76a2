import { parseNumber } from './number.js';

/** Stands for any run of spaces and tabs. */
export const BLANKS = ' ';

const SAMPLE_CHARACTERS = 2 ** 17;
const SAMPLE_LINES = 500;
/** The comma comes last, since it is also a decimal mark and a part of names. */
const DELIMITERS = ['\t', ';', '|', ','];

/** What separates the cells of most lines. */
export function findDelimiter(text: string): string {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(/(?<=^|[\t;|,] ?)"(?:[^"]|""){0,2000}"(?= ?[\t;|,]|$)/gm, 'text')
    .split('\n', SAMPLE_LINES)
    .filter((line) => /[\p{L}\d]/u.test(line) && !/^\s*(#|%|!|\/\/)/.test(line));
  const counts = DELIMITERS.map((mark) => lines.filter((line) => line.trim().includes(mark)).length);
  const most = Math.max(...counts);
  const delimiter = DELIMITERS[counts.findIndex((count) => count >= 0.6 * most)];

  // Numbers aligned in columns, with or without decimal commas, or tabs mixed with spaces.
  const aligned = lines.filter((line) => {
    const words = line.trim().split(/\s+/);
    const spaced = delimiter !== '\t' || words.length > line.trim().split('\t').filter(Boolean).length;
    return (
      spaced &&
      words.length > 1 &&
      words.every((word) => parseNumber(word, 'comma') !== undefined || parseNumber(word) !== undefined)
    );
  });
  const isAligned =
    delimiter === '\t' && most > 0 ? aligned.length > 0.9 * most : aligned.length >= 0.6 * most;
  return isAligned ? BLANKS : delimiter;
}
