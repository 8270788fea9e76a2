import { computed, effect, signal } from '@preact/signals';
import { InputError, type Problem } from '../../../src/base/errors.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { type Template, valueAt, withOverrides } from '../../../src/input/register/template.js';
import { catalog, DRAFT_ID, selectedId } from '../state.js';
import { Background } from '../work/background.js';
import { draft } from './draft.js';

/** What is wrong with the draft. While there is anything, the map keeps the last fence that was right. */
export const problems = signal<Problem[]>([]);
export const solving = signal(false);

const LEVEL_PREVIEW =
  'This preview takes the ground as level. The server will use the terrain when you save.';

const background = new Background();
const scenario = computed(() => draft.value?.scenario);

/** Terrain stays on the server. */
function withoutTerrain(full: Template): Template {
  const stored = catalog.station(selectedId.peek() ?? '')?.station;
  const ground = stored
    ? { 'station.groundM': stored.groundEllipsoidM, 'station.groundReference': 'WGS84' }
    : { 'station.groundReference': 'unknown' };
  return withOverrides(full, {
    'airspace.terrainPath': undefined,
    'airspace.terrainReference': undefined,
    'airspace.terrainGapM': undefined,
    ...(valueAt(full, 'station.groundM') === undefined && ground),
  });
}

async function preview(full: Template, signal: AbortSignal): Promise<void> {
  const hasTerrain = valueAt(full, 'airspace.terrainPath') !== undefined;
  const solved = await background.run('solve', hasTerrain ? withoutTerrain(full) : full, signal);
  const geofence: Geofence = {
    ...solved,
    id: DRAFT_ID,
    warnings: [...(hasTerrain ? [LEVEL_PREVIEW] : []), ...solved.warnings],
  };
  const drawing = background.run('draw', undefined, signal).catch((error) => {
    if (!signal.aborted) throw error;
    return undefined;
  });
  catalog.put(geofence, drawing);
  problems.value = [];
  await drawing;
}

/** Keeps the draft's fence in the catalog, and so on the map. */
export function previewDrafts(): void {
  effect(() => {
    if (scenario.value === undefined) {
      catalog.remove(DRAFT_ID);
      problems.value = [];
      return undefined;
    }
    const stale = new AbortController();
    solving.value = true;
    preview(scenario.value, stale.signal)
      .catch((error) => {
        if (!stale.signal.aborted)
          problems.value = error instanceof InputError ? error.problems : [{ reason: error.message }];
      })
      .finally(() => {
        if (!stale.signal.aborted) solving.value = false;
      });
    return () => stale.abort();
  });
}
