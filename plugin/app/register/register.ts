import { batch, effect, signal } from '@preact/signals';
import type { z } from 'zod';
import { inFile } from '../../../src/base/errors.js';
import { decodeText } from '../../../src/input/text/decode.js';
import { checkSize } from '../../../src/input/text/limits.js';
import type { ImportEvent, previewSchema } from '../../../src/server/registers/schemas.js';
import { fetchSignedIn, linesOf, needsApproval } from '../api.js';
import { PRESETS, USUAL_SETTINGS } from '../editor/presets.js';
import { catalog } from '../state.js';

export type Preview = z.infer<typeof previewSchema>;

export interface Choices {
  file?: File;
  /** `preset:` and a name, `zone:` and an id, or the user's own scenario. */
  template: string | File;
  columns: Record<string, string>;
  crs: string;
  sheet: string;
}

export interface Progress {
  state: 'running' | 'done' | 'stopped';
  total: number;
  stored: number;
  failures: { place: string; reason: string }[];
  stop(): void;
}

export const choices = signal<Choices>({
  template: `preset:${Object.keys(PRESETS)[0]}`,
  columns: {},
  crs: '',
  sheet: '',
});
/** While `busy`, the preview is that of the choices before. */
export const reading = signal<{ preview?: Preview; failure?: string; busy?: boolean }>({});
export const progress = signal<Progress>();

const TYPING_MS = 300;

export function choose(changes: Partial<Choices>): void {
  choices.value = { ...choices.value, ...changes };
}

export function openRegister(file: File): void {
  if (progress.value?.state === 'running') return;
  batch(() => {
    reading.value = {};
    choose({ file, columns: {}, crs: '', sheet: '' });
  });
}

function base64Of(file: File): Promise<string> {
  checkSize(file.size);
  const reader = new FileReader();
  reader.readAsDataURL(file);
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(String(reader.result).replace(/^data:.*;base64,|^data:$/, ''));
    reader.onerror = () =>
      reject(new Error(`${file.name} cannot be read. If it has changed, choose it again.`));
  });
}

/** A preset knows no satellite, so unless the rows name one the fence must allow for any pointing. */
function presetTemplate(name: string): object {
  const { antenna, ...radio } = PRESETS[name].radio;
  return {
    version: 1,
    station: { antennaHeightM: 10 },
    antenna: { ...antenna, pointing: { type: 'tracking', minElevationDeg: 5 } },
    ...radio,
    ...USUAL_SETTINGS,
  };
}

async function templateOf(template: Choices['template']): Promise<object> {
  if (template instanceof File) {
    const bytes = new Uint8Array(await template.arrayBuffer());
    return { template: await inFile(template.name, () => decodeText(bytes)) };
  }
  const [kind, name] = template.split(':');
  return kind === 'zone' ? { templateZone: name } : { template: presetTemplate(name) };
}

async function send(
  path: string,
  { file, template, columns, crs, sheet }: Choices,
  signal: AbortSignal,
  more: object = {},
): Promise<Response> {
  const content = file && (await base64Of(file));
  const json = {
    fileName: file?.name,
    content,
    ...(await templateOf(template)),
    columns,
    crs: crs.trim() || undefined,
    sheet: sheet.trim() || undefined,
    ...more,
  };
  const response = await fetchSignedIn(path, { method: 'POST', json, signal });
  if (response === undefined)
    throw new Error('Importing needs you to sign in. Choose the file again to do so.');
  return response;
}

/** Shows how the register would be read, whenever a choice changes. */
export function previewRegisters(): void {
  effect(() => {
    const chosen = choices.value;
    if (chosen.file === undefined) return undefined;
    const stale = new AbortController();
    progress.value = undefined;
    reading.value = { preview: reading.peek().preview, busy: true };
    const timer = setTimeout(async () => {
      try {
        reading.value = { preview: await (await send('api/registers/preview', chosen, stale.signal)).json() };
      } catch (error) {
        if (!stale.signal.aborted)
          reading.value = { preview: reading.peek().preview, failure: (error as Error).message };
      }
    }, TYPING_MS);
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  });
}

export async function importRegister(): Promise<void> {
  const stopping = new AbortController();
  const run: Progress = {
    state: 'running',
    total: reading.value.preview?.rows ?? 0,
    stored: 0,
    failures: [],
    stop: () => stopping.abort(),
  };
  progress.value = { ...run };
  try {
    const response = await send('api/registers', choices.value, stopping.signal, {
      draft: needsApproval.value,
    });
    for await (const line of linesOf(response)) {
      const event: ImportEvent = JSON.parse(line);
      if (event.type === 'station') run.stored++;
      if (event.type === 'failure') run.failures.push(event);
      if (event.type === 'end') run.state = 'done';
      progress.value = { ...run };
    }
  } catch (error) {
    if (!stopping.signal.aborted) reading.value = { ...reading.value, failure: (error as Error).message };
  }
  await catalog.refresh();
  progress.value = { ...run, state: run.state === 'done' ? 'done' : 'stopped' };
}
