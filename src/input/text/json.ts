import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../../base/errors.js';
import { LIMITS, tooDeep } from './limits.js';
import { lineAt, plainTyping, quote } from './typing.js';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Strict JSON, as programs write it. */
export function parseJson(text: string): unknown {
  checkNesting(text);
  try {
    return JSON.parse(text);
  } catch {
    // The engine's own message has no line, and differs between browsers.
    const onError = (code: ParseErrorCode, offset: number, length: number): never => {
      throw syntaxError(text, code, offset, length);
    };
    visit(text, { onError }, { disallowComments: true });
    throw new InputError({ reason: 'is not valid JSON' });
  }
}

export function syntaxError(text: string, code: ParseErrorCode, offset: number, length: number): InputError {
  const found = text.slice(offset, offset + Math.max(1, Math.min(length, 80)));
  const cause = findCause(text.slice(Math.max(0, offset - 80), offset), found, printParseErrorCode(code));
  return new InputError({ place: `line ${lineAt(text, offset)}`, reason: `is not valid JSON: ${cause}` });
}

function findCause(before: string, found: string, code: string): string {
  if (found === '') return before.trim() === '' ? 'it is empty' : 'it ends too early, so it may be cut short';
  if (/^[“”„‘’']/.test(found)) return `${quote(found)} needs straight double quotes`;
  if (plainTyping(found[0]) === '-' && found[0] !== '-') {
    return `${quote(found)} has a typographic minus sign; type a plain hyphen`;
  }
  if (plainTyping(found[0]).trim() === '') return 'it has a no-break or invisible space; type a plain one';
  if (/\d,$/.test(before) && /^\d/.test(found))
    return 'a number has a comma in it; use a decimal point and no thousands separator';
  if (/,\s*$/.test(before) && /^[}\]]/.test(found)) return `there is a comma before ${quote(found)}`;
  return `${code.replace(/\B[A-Z]/g, ' $&').toLowerCase()} at ${quote(found)}`;
}

/** Deep nesting would overflow the stack of whatever walks the value. */
function checkNesting(text: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > LIMITS.nesting)
      throw tooDeep(lineAt(text, at));
  }
}
