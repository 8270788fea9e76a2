import { LIMITS, tooMany } from './limits.js';

const LONGEST_QUOTE = 40;

/** Undoes what word processors and web pages do to signs, spaces and digits. The number of lines is kept. */
export function plainTyping(text: string): string {
  if (!/[\u00a0-\uffff]/.test(text)) return text;
  return text
    .replace(/[\u2010-\u2015\u2212\ufe63]/g, '-')
    .replace(/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, ' ')
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

/** A user's text for a message: short, on one line, and unable to steer a terminal. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, ' ')}"`;
}

/** The line, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Refuses more lines than any reader takes, before they are split. */
export function checkLineCount(text: string): void {
  if (lineAt(text, text.length - 1) > LIMITS.rows) throw tooMany('lines', LIMITS.rows);
}

/** The lines that are not blank, in plain typing and without trailing spaces. */
export function splitLines(text: string): { line: number; text: string }[] {
  checkLineCount(text);
  return plainTyping(text)
    .split(/\r\n?|\n/)
    .map((content, index) => ({ line: index + 1, text: content.trimEnd() }))
    .filter((entry) => entry.text !== '');
}
