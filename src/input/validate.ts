import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError, type Problem } from '../base/errors.js';

type Issue = z.core.$ZodRawIssue;

const MAX_PROBLEMS = 20;
const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  object: 'keys and values',
  record: 'keys and values',
  array: 'a list',
  tuple: 'a list',
};

function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  return value === null ? 'nothing' : typeof value === 'object' ? 'keys and values' : String(value);
}

/** The known word that a user most likely meant. A key that only lacks its unit counts as very close. */
export function nearest(word: string, known: string[]): string {
  const typed = word.slice(0, 100).toLowerCase();
  const farness = (candidate: string): number => {
    const other = candidate.toLowerCase();
    const stem = Math.min(3, typed.length);
    const edits = distance(typed, other) / Math.max(typed.length, other.length);
    return edits - (other.includes(typed) || typed.startsWith(other.slice(0, stem)) ? 0.4 : 0);
  };
  return known.reduce((best, candidate) => (farness(candidate) < farness(best) ? candidate : best));
}

function oneOf(value: unknown, options: unknown[]): string {
  const listed = options.length === 1 ? String(options[0]) : `one of ${options.join(', ')}`;
  return value === undefined ? `is missing; expected ${listed}` : `expected ${listed}, got ${show(value)}`;
}

/** Says what was expected and what was found, for every rule that has no message of its own. */
function describe(issue: Issue): string | undefined {
  const got = `got ${show(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type': {
      const expected = `expected ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
      return issue.input === undefined ? `is missing; ${expected}` : `${expected}, ${got}`;
    }
    case 'too_small':
    case 'too_big': {
      const unit = issue.origin === 'string' ? ' characters' : issue.origin === 'array' ? ' items' : '';
      const bound =
        issue.code === 'too_small'
          ? `${issue.inclusive === false ? 'more than' : 'at least'} ${issue.minimum}`
          : `${issue.inclusive === false ? 'less than' : 'at most'} ${issue.maximum}`;
      return `expected ${bound}${unit}, ${got}`;
    }
    case 'invalid_value':
      return oneOf(issue.input, issue.values);
    case 'invalid_union': {
      if (!(issue.inst instanceof z.ZodDiscriminatedUnion)) return undefined;
      const key = issue.inst.def.discriminator;
      return oneOf((issue.input as Record<string, unknown>)[key], [
        ...(issue.inst._zod.propValues[key] ?? []),
      ]);
    }
    case 'unrecognized_keys':
      // One line for each key, which `validate` takes apart again.
      return issue.keys
        .slice(0, MAX_PROBLEMS)
        .map(
          (key) =>
            `is not a known key; did you mean ${nearest(key, Object.keys((issue.inst as z.ZodObject).shape))}?`,
        )
        .join('\n');
    default:
      return undefined;
  }
}

function placeOf(path: PropertyKey[]): string | undefined {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 100)}`));
  return steps.join('').replace(/^\./, '') || undefined;
}

/** A value that fits a schema, or an `InputError` with each key at fault, its value and what was expected. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value, { error: describe });
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, MAX_PROBLEMS)
    .flatMap((issue): Problem[] =>
      issue.code === 'unrecognized_keys'
        ? issue.message
            .split('\n')
            .map((reason, index) => ({ place: placeOf([...issue.path, issue.keys[index]]), reason }))
        : [{ place: placeOf(issue.path), reason: issue.message }],
    );
  throw new InputError(problems.slice(0, MAX_PROBLEMS));
}
