// Getting terrain to the server: the user's own files, or the tiles that the server may download.
import { computed, effect, signal } from '@preact/signals';
import type { DownloadEvent } from '../../../src/server/terrain/index.js';
import { fetchSignedIn, linesOf, reasonOf } from '../api.js';
import { edit, edits, read } from './edits.js';
import { solveAgain } from './preview.js';
import { groundAt } from './site-controls.js';

const PATH = 'airspace.terrainPath';
/** They describe one file, and would be wrong for the next. */
const NO_FILE_FACTS = { 'airspace.terrainReference': undefined, 'airspace.terrainCrs': undefined };

/** It outlasts its field, so that other pages can be filled in meanwhile. */
export const transfer = signal<{
  running?: { step: string; share?: number; stop: AbortController };
  failure?: string;
  /** Whom the downloaded tiles must be credited to. */
  attribution?: string;
}>({});

const opened = computed(() => edits.value?.original);
// Terrain that came late would go into another station's scenario.
effect(() => {
  opened.value;
  transfer.peek().running?.stop.abort();
  transfer.value = {};
});

interface Arrival {
  terrainPath: string;
  attribution?: string;
  changes?: Record<string, unknown>;
}

/** `bring` gives nothing if the user would not sign in. */
async function receive(
  step: string,
  bring: (stop: AbortController) => Promise<Arrival | undefined>,
): Promise<void> {
  const stop = new AbortController();
  transfer.value = { running: { step, stop } };
  try {
    const arrival = await bring(stop);
    transfer.value = { attribution: arrival?.attribution };
    if (arrival === undefined) return;
    const isSamePath = arrival.terrainPath === read(PATH);
    edit({ [PATH]: arrival.terrainPath, ...arrival.changes, ...groundAt(read('station.groundM'), true) });
    // The folder may now hold tiles that the last solve lacked.
    if (isSamePath) solveAgain();
  } catch (error) {
    transfer.value = { failure: stop.signal.aborted ? undefined : reasonOf(error) };
  }
}

/** Several tiles go as one archive, since a scenario names one upload. */
async function asOneFile(files: File[]): Promise<File> {
  if (files.length === 1) return files[0];
  const { zipSync } = await import('fflate');
  const entries = await Promise.all(
    files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]),
  );
  return new File(
    [zipSync(Object.fromEntries(entries), { level: 0 }) as BlobPart],
    `${files.length}-tiles.zip`,
  );
}

export const uploadTerrain = (files: File[]): Promise<void> =>
  receive('Sending', async ({ signal }) => {
    const body = await asOneFile(files);
    const path = `api/terrain?${new URLSearchParams({ name: body.name.slice(-100) })}`;
    const headers = { 'Content-Type': 'application/octet-stream' };
    return (await fetchSignedIn(path, { method: 'POST', headers, body, signal }))?.json();
  });

export const downloadTerrain = (): Promise<void> =>
  receive('Downloading', async (stop) => {
    const json = { station: read('station'), airspace: { rangeM: read('airspace.rangeM') } };
    const response = await fetchSignedIn('api/terrain/download', {
      method: 'POST',
      json,
      signal: stop.signal,
    });
    if (response === undefined) return undefined;
    for await (const line of linesOf(response)) {
      const event: DownloadEvent = JSON.parse(line);
      if (event.type === 'failure') throw new Error(event.reason);
      if (event.type === 'end') return { ...event, changes: NO_FILE_FACTS };
      transfer.value = { running: { step: 'Downloading', share: event.done / event.total, stop } };
    }
    throw new Error('The download was cut short. Ask again to go on from there.');
  });

export function removeTerrain(): void {
  transfer.value = {};
  edit({
    [PATH]: undefined,
    ...NO_FILE_FACTS,
    'airspace.terrainGapM': undefined,
    ...groundAt(read('station.groundM'), false),
  });
}
