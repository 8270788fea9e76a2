import { InputError, inFile } from '../../../src/base/errors.js';
import type { Overrides, Template } from '../../../src/input/register/template.js';
import { decodeText } from '../../../src/input/text/decode.js';
import { parseDocument } from '../../../src/input/text/document.js';
import { isRecord } from '../../../src/input/text/json.js';
import { checkSize } from '../../../src/input/text/limits.js';
import { saveFile } from '../api.js';
import { catalog, select } from '../state.js';
import { mayDiscard, openEditor } from './edits.js';
import { readPath } from './paths.js';

export const baseName = (path: string): string => path.replace(/.*[\\/]/, '');

export const textOf = (file: File): Promise<string> =>
  inFile(file.name, async () => {
    checkSize(file.size);
    return decodeText(new Uint8Array(await file.arrayBuffer()));
  });

/** The keys at which a scenario names a file of text. */
export function fileKeysOf(scenario: Template | undefined): string[] {
  const areas = readPath(scenario, 'drones.density.areas');
  const ofAreas = Array.isArray(areas) ? areas.map((_, at) => `drones.density.areas[${at}].path`) : [];
  return ['antenna.pattern.path', 'antenna.pointing.tlePath', 'zone.path', ...ofAreas].filter(
    (key) => typeof readPath(scenario, key) === 'string',
  );
}

/** The text that a scenario carries for the file that it names at a key. */
export function carriedText(scenario: Template | undefined, key: string): string | undefined {
  const [files, name] = [scenario?.files, String(readPath(scenario, key))];
  return isRecord(files) && Object.hasOwn(files, name) ? String(files[name]) : undefined;
}

/** The changes that make a scenario carry a file, and name it at a key. */
export function carrying(
  scenario: Template | undefined,
  key: string,
  fileName: string,
  text: string,
): Overrides {
  const others = fileKeysOf(scenario).filter((other) => other !== key);
  // A file of the same name may already serve another key.
  const name = others.some((other) => readPath(scenario, other) === fileName)
    ? `${key}/${fileName}`
    : fileName;
  return { [key]: name, files: { ...(scenario?.files as object), [name]: text } };
}

/** Without the files that no key names any longer. */
export function tidied({ files, ...scenario }: Template): Template {
  const names = fileKeysOf(scenario).map((key) => readPath(scenario, key));
  const kept = Object.entries(isRecord(files) ? files : {}).filter(([name]) => names.includes(name));
  return kept.length > 0 ? { ...scenario, files: Object.fromEntries(kept) } : scenario;
}

/** Opens a scenario. The other files chosen with it are taken for those that it names. */
export async function openScenario(chosen: File[]): Promise<void> {
  const main =
    chosen.find(({ name }) => /\.ya?ml$/i.test(name)) ??
    chosen.find(({ name }) => /\.json[c5]?$/i.test(name)) ??
    chosen[0];
  const document = await parseDocument(await textOf(main), main.name);
  if (!isRecord(document) || !isRecord(document.station))
    throw new InputError(
      { reason: 'is not a scenario; expected keys such as station and antenna' },
      main.name,
    );
  const files: Record<string, unknown> = isRecord(document.files) ? { ...document.files } : {};
  for (const key of fileKeysOf(document)) {
    const name = String(readPath(document, key));
    const file = chosen.find((other) => other.name === baseName(name));
    if (file) files[name] = await textOf(file);
  }
  if (!mayDiscard()) return;
  const scenario = tidied({ ...document, files });
  // With the id of a stored station, it is an edit of that station.
  const stored = catalog.station(String(scenario.id));
  select(stored?.id);
  openEditor({ scenario, original: { ...scenario, name: stored?.name }, etag: stored?.etag });
}

export async function downloadScenario(scenario: Template): Promise<void> {
  const text = (await import('./yaml.js')).toYaml(tidied(scenario));
  saveFile(`${scenario.id}.yaml`, new Blob([text], { type: 'application/yaml' }));
}
