import { OPTIONS } from '../../../src/formats/options.js';
import { KEY_LABELS } from '../editor/form/form.js';
import { SETTINGS } from '../mission/settings.js';

/** Some text, or the label of the field that sets the key at `path`. */
export interface Phrase {
  text: string;
  path?: string;
}

const withoutUnit = (label: string): string => label.replace(/ \(.*\)$/, '');

const FLAG_LABELS = new Map([
  ...Object.values(OPTIONS).map(({ flag, label }) => [flag, label] as const),
  ...Object.values(SETTINGS).map(({ place, label }) => [`--${place.replaceAll(' ', '-')}`, label] as const),
]);

/** A flag, a key with its whole path, or a bare key, which unlike a word has a capital inside it. */
const RAW = /(--[a-z][a-z-]*[a-z]|\b[a-z]+(?:\.[a-z]\w*(?:\[\d+\])*)+|\b[a-z]+[A-Z]\w*)/;
const INSTANT = /\b(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:\d\d))?(?:\.\d+)?Z/g;

/** The key that a word stands for. A row of a list stands for that key in every row. */
function pathOf(word: string): string | undefined {
  const key = word.replace(/\[\d+\]/g, '');
  return KEY_LABELS.has(key) ? word : [...KEY_LABELS.keys()].find((path) => path.endsWith(`.${key}`));
}

export const labelOf = (path: string): string | undefined => KEY_LABELS.get(path.replace(/\[\d+\]/g, ''));

/** Splits a message at its scenario keys. Flags become the labels of their fields, and leading ids names. */
export function inPlainWords(message: string, nameOf: (id: string) => string = (id) => id): Phrase[] {
  const named = message
    .replace(/^[\w-]+(?:, [\w-]+)*(?=: )/, (ids) => ids.split(', ').map(nameOf).join('; '))
    .replace(INSTANT, '$1 $2$3 UTC');
  return named.split(RAW).map((text, at) => {
    if (at % 2 === 0) return { text };
    const flagLabel = FLAG_LABELS.get(text);
    if (flagLabel) return { text: `“${withoutUnit(flagLabel)}”` };
    const path = pathOf(text);
    return path ? { text: withoutUnit(labelOf(path) ?? text), path } : { text };
  });
}
