import { batch, signal } from '@preact/signals';
import {
  type Overrides,
  type Template,
  valueAt,
  withOverrides,
} from '../../../src/input/register/template.js';
import { fetchOk } from '../../cesium/source.js';
import { zonePath } from '../api.js';
import { catalog, select } from '../state.js';
import { PRESETS } from './presets.js';

/** A scenario that is being edited. It may hold anything, since it is only checked when it is solved. */
export interface Draft {
  scenario: Template;
  original: Template;
  /** The revision that is being changed. A new station has none. */
  etag?: string;
}

export const draft = signal<Draft>();
/** The next click on the map puts the station there. */
export const placing = signal(false);

export function startNewStation(): void {
  const scenario = {
    version: 1,
    id: 'new-station',
    name: 'New station',
    station: { groundReference: 'unknown', antennaHeightM: 10 },
    ...Object.values(PRESETS)[0].radio,
    airspace: { rangeM: 30_000, ceilingAglM: 3000 },
  };
  batch(() => {
    draft.value = { scenario, original: scenario };
    placing.value = true;
  });
}

export async function startEditing(id: string): Promise<void> {
  const response = await fetchOk(zonePath(id, '/scenario'));
  const stored = await response.json();
  // The page has no table of coordinate systems, but the server has already converted the position.
  const { latDeg, lonDeg } = catalog.station(id)?.station ?? {};
  const inDegrees = {
    'station.crs': undefined,
    'station.x': undefined,
    'station.y': undefined,
    'station.latDeg': latDeg,
    'station.lonDeg': lonDeg,
  };
  const scenario = stored.station?.crs === undefined ? stored : withOverrides(stored, inDegrees);
  draft.value = { scenario, original: scenario, etag: response.headers.get('ETag') ?? '*' };
}

export function closeDraft(showId?: string): void {
  batch(() => {
    draft.value = undefined;
    placing.value = false;
    if (showId !== undefined) select(showId);
  });
}

export const draftValue = (path: string): unknown => valueAt(draft.value?.scenario, path);

export function edit(changes: Overrides): void {
  if (draft.value) draft.value = { ...draft.value, scenario: withOverrides(draft.value.scenario, changes) };
}

const slugOf = (name: unknown): string =>
  String(name ?? '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.slice(0, 8)
    .join('-') ?? 'station';

/** A new station's id follows its name, until the user gives one. */
export function rename(name: string): void {
  const follows = draft.value?.etag === undefined && draftValue('id') === slugOf(draftValue('name'));
  edit({ name, ...(follows && { id: slugOf(name) }) });
}

/** A satellite on the station's own meridian, which is the one that stands highest. */
export const overheadLonDeg = (): number => Math.round(Number(draftValue('station.lonDeg') ?? 0));

const SATELLITE = 'antenna.pointing.longitudeDeg';

/** A new station's satellite moves with it, until the user chooses one. */
export function moveStation(place: { latDeg: number; lonDeg: number }): void {
  const follows = draft.value?.etag === undefined && draftValue(SATELLITE) === overheadLonDeg();
  batch(() => {
    edit({
      'station.latDeg': Number(place.latDeg.toFixed(7)),
      'station.lonDeg': Number(place.lonDeg.toFixed(7)),
    });
    if (follows) edit({ [SATELLITE]: overheadLonDeg() });
    placing.value = false;
  });
}

export function applyPreset(name: string): void {
  const satelliteDeg = draftValue(SATELLITE) ?? overheadLonDeg();
  batch(() => {
    edit({ ...PRESETS[name].radio, zone: undefined });
    if (draftValue(SATELLITE) !== undefined) edit({ [SATELLITE]: satelliteDeg });
  });
}
