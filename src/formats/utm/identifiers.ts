import { v5 } from 'uuid';

const NAMESPACE = '0d6b9a0e-6f0c-4b53-9a41-5c1f3e7b2d68';
export const IDENTIFIER_LENGTH = 7;

/** Digits and capitals that depend on `key` alone. Published codes rest on this, so it must never change. */
export function codeOf(key: string, length: number): string {
  const digest = BigInt(`0x${v5(key, NAMESPACE).replaceAll('-', '')}`);
  return digest.toString(36).toUpperCase().padStart(length, '0').slice(-length);
}

/**
 * A distinct identifier for each key, none of them among `reserved`. Where two keys share a code, the one
 * that sorts later takes another, so the order of the input does not matter.
 */
export function assignIdentifiers(keys: string[], reserved: Iterable<string>): Map<string, string> {
  const taken = new Set(reserved);
  const identifiers = new Map<string, string>();
  for (const key of keys.toSorted()) {
    let identifier = codeOf(key, IDENTIFIER_LENGTH);
    for (let turn = 1; taken.has(identifier); turn++)
      identifier = codeOf(`${key}#${turn}`, IDENTIFIER_LENGTH);
    taken.add(identifier);
    identifiers.set(key, identifier);
  }
  return identifiers;
}
