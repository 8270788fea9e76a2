import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { InputError, type Problem } from '../../../src/base/errors.js';
import { readCollection } from '../../../src/input/geofence-collection.js';
import type { Template } from '../../../src/input/register/template.js';
import { publicationSchema } from '../../../src/input/scenario/publication.js';
import { validate } from '../../../src/input/validate.js';
import { RequestError } from '../../cesium/source.js';
import { fetchSignedIn, reasonOf } from '../api.js';
import { catalog, PREVIEW_ID } from '../state.js';
import { Background } from '../work/background.js';
import { edits, picking } from './edits.js';
import { carriedText, fileKeysOf, tidied } from './files.js';
import { readPath, withChanges } from './paths.js';

/** Set while a solve is under way. */
export const solving = signal<{ step: string; startedMs: number; cancel(): void }>();
/** The solve was cancelled, so the map does not show the edits. */
export const cancelled = signal(false);
/** What the server found wrong in a save. The next edit clears it. */
export const refusedProblems = signal<Problem[]>([]);

const solveProblems = signal<Problem[]>([]);
const attempt = signal({});
const background = new Background();

/** A solve on the server takes one of its threads, so it waits for a pause in the typing. */
const TYPING_MS = 400;
const ANY_NAME = { name: 'This station', 'station.country': undefined, publication: undefined };

export const problemsIn = (error: unknown): Problem[] =>
  (error instanceof InputError || error instanceof RequestError) && error.problems.length > 0
    ? error.problems
    : [{ reason: reasonOf(error) }];

const publicationProblems = computed((): Problem[] => {
  try {
    validate(publicationSchema, edits.value?.scenario.publication ?? {});
    return [];
  } catch (error) {
    return problemsIn(error).map(({ place, reason }) => ({
      place: place ? `publication.${place}` : 'publication',
      reason,
    }));
  }
});

/** What is wrong with the edits. While there is anything, the map keeps the last fence that was right. */
export const problems = computed(() => [
  ...solveProblems.value,
  ...publicationProblems.value,
  ...refusedProblems.value,
]);

/** All that shapes the fence, as text, so that typing a name or an authority starts no solve. */
const question = computed(() => {
  const { scenario, etag } = edits.value ?? {};
  // A stored station keeps its id, by which the server finds the terrain that it was loaded with.
  return (
    scenario &&
    JSON.stringify(withChanges(tidied(scenario), { ...ANY_NAME, ...(!etag && { id: 'preview' }) }))
  );
});
const isDrawing = computed(() => typeof picking.value === 'object');

export function solveAgain(): void {
  attempt.value = {};
}

/** Terrain, and elements that the server has fetched, are only there. */
const needsServer = (scenario: Template): boolean =>
  readPath(scenario, 'airspace.terrainPath') !== undefined ||
  readPath(scenario, 'antenna.pointing.tlePath') === 'fetched';

function refuseMissingFiles(scenario: Template): void {
  const missing = fileKeysOf(scenario)
    .filter((key) => carriedText(scenario, key) === undefined && readPath(scenario, key) !== 'fetched')
    .map((place) => ({
      place,
      reason: 'the scenario names this file, and does not hold it. Choose it here',
    }));
  if (missing.length > 0) throw new InputError(missing);
}

async function previewOnServer(scenario: Template, signal: AbortSignal): Promise<void> {
  await new Promise((wake) => setTimeout(wake, TYPING_MS));
  signal.throwIfAborted();
  const response = await fetchSignedIn('api/preview', { method: 'POST', json: scenario, signal });
  if (response === undefined) return solving.peek()?.cancel();
  const { geojson, drawing } = await response.json();
  signal.throwIfAborted();
  catalog.put({ ...readCollection(geojson)[0], id: PREVIEW_ID }, drawing.drawings[0]);
}

/** The fence goes on the map at once. Its smooth zone and its saving follow. */
async function previewHere(scenario: Template, signal: AbortSignal): Promise<void> {
  const geofence = await background.run('solve', scenario, signal);
  const drawing = background.run('draw', undefined, signal).catch((error) => {
    if (!signal.aborted) throw error;
    return undefined;
  });
  batch(() => {
    catalog.put({ ...geofence, id: PREVIEW_ID }, drawing);
    solveProblems.value = [];
    solving.value &&= { ...solving.value, step: 'Comparing with a dome' };
  });
  await drawing;
}

function startSolve(scenario: Template): () => void {
  const stale = new AbortController();
  const onServer = needsServer(scenario);
  const end = (found: Problem[]): void =>
    batch(() => {
      if (stale.signal.aborted) return;
      solveProblems.value = found;
      solving.value = undefined;
    });
  const cancel = (): void =>
    batch(() => {
      end([]);
      stale.abort();
      cancelled.value = true;
    });
  solving.value = { step: onServer ? 'Solving on the server' : 'Solving', startedMs: Date.now(), cancel };
  const solve = async (): Promise<void> => {
    refuseMissingFiles(scenario);
    await (onServer ? previewOnServer : previewHere)(scenario, stale.signal);
  };
  solve().then(
    () => end([]),
    (error) => end(problemsIn(error)),
  );
  return () => stale.abort();
}

/** Keeps the fence of the edits in the catalog, and so on the map. */
export function previewEdits(): void {
  edits.subscribe(() => {
    refusedProblems.value = [];
  });
  effect(() => {
    // Read so that asking again counts as a change.
    attempt.value;
    const text = question.value;
    cancelled.value = false;
    solving.value = undefined;
    if (text === undefined) catalog.remove(PREVIEW_ID);
    // An outline that is half drawn is neither wrong nor worth a solve.
    if (text !== undefined && !isDrawing.value) return untracked(() => startSolve(JSON.parse(text)));
    solveProblems.value = [];
    return undefined;
  });
}
