import { InputError } from '../../base/errors.js';
import { isRecord } from '../text/json.js';
import { quote } from '../text/typing.js';

export function refuseValue(value: unknown, place: string, expected: string): never {
  const text = typeof value === 'string' ? `the text ${quote(value)}` : String(value ?? 'nothing');
  const found = Array.isArray(value) ? `a list of ${value.length}` : isRecord(value) ? 'an object' : text;
  throw new InputError({ place, reason: `expected ${expected}, and found ${found}` });
}

export const asRecord = (value: unknown, place: string): Record<string, unknown> =>
  isRecord(value) ? value : refuseValue(value, place, 'an object');

export const asList = (value: unknown, place: string): unknown[] =>
  Array.isArray(value) ? value : refuseValue(value, place, 'a list');

export const asNumber = (value: unknown, place: string): number =>
  typeof value === 'number' && Number.isFinite(value) ? value : refuseValue(value, place, 'a number');

/** A list of numbers, in which null stands for NaN. */
export const asNumbers = (value: unknown, place: string): number[] =>
  asList(value, place).map((part, index) =>
    part === null ? Number.NaN : asNumber(part, `${place}[${index}]`),
  );
