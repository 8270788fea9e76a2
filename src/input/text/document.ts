import { InputError, inFile } from '../../base/errors.js';
import type { ParsedDocument } from './key-lines.js';
import { checkSize, LIMITS } from './limits.js';

/** The value of a JSON or YAML file that a person wrote. */
export const parseDocument = async (text: string, fileName: string): Promise<unknown> =>
  (await parseWithLines(text, fileName)).value;

/** Runs `work`, and adds the file and the line to every problem that it reports at a key of this document. */
export async function withLines<T>(text: string, fileName: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) || (error.file ?? fileName) !== fileName) throw error;
    const { lines } = await parseWithLines(text, fileName);
    const problems = error.problems.map(({ place, reason }) => {
      const line = place === undefined ? undefined : lines.find(place);
      return { place: line === undefined ? place : `line ${line}: ${place}`, reason };
    });
    throw new InputError(problems, fileName);
  }
}

function parseWithLines(text: string, fileName: string): Promise<ParsedDocument> {
  return inFile(fileName, async () => {
    checkSize(text.length, LIMITS.documentBytes);
    if (text.trim() === '') throw new InputError({ reason: 'is empty' });
    const isJson = /json[c5]?$/i.test(fileName) || (!/\.ya?ml$/i.test(fileName) && /^\s*\{\s*"/.test(text));
    return isJson
      ? (await import('./json-document.js')).parseJsonDocument(text)
      : (await import('./yaml-document.js')).parseYamlDocument(text);
  });
}
