import { InputError } from '../../base/errors.js';
import { LIMITS, tooDeep, tooMany } from './limits.js';
import { quote } from './typing.js';

type KeyPath = readonly (string | number)[];

/** The line of every key and list item of a document. Recording them also enforces what both syntaxes share. */
export class KeyLines {
  readonly #lines = new Map<string, number>();

  add(path: KeyPath, line: number): void {
    if (path.length > LIMITS.nesting) throw tooDeep(line);
    if (this.#lines.size >= LIMITS.documentValues) throw tooMany('values', LIMITS.documentValues, line);
    if (String(path.at(-1)).length > LIMITS.keyLength)
      throw tooMany('characters in a key', LIMITS.keyLength, line);
    const key = path.join('\0');
    const earlier = this.#lines.get(key);
    if (earlier !== undefined) {
      throw new InputError({
        place: `line ${line}`,
        reason: `the key ${quote(String(path.at(-1)))} was already given on line ${earlier}`,
      });
    }
    this.#lines.set(key, line);
  }

  /** The line of a path such as `drones.density.sectors[1].perKm3`, or of its nearest parent. */
  find(place: string): number | undefined {
    const path = place.split(/[.[\]]+/).filter(Boolean);
    for (; path.length > 0; path.pop()) {
      const line = this.#lines.get(path.join('\0'));
      if (line !== undefined) return line;
    }
    return undefined;
  }
}

export interface ParsedDocument {
  value: unknown;
  lines: KeyLines;
}
