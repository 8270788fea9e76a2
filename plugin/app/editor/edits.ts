import { batch, signal } from '@preact/signals';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import type { Overrides, Template } from '../../../src/input/register/template.js';
import { fetchPrivate, zonePath } from '../api.js';
import { goTo, select, stationPage } from '../state.js';
import { overheadLonDeg } from './form/dish.js';
import { fieldFor, type Page } from './form/form.js';
import { readPath, withChanges } from './paths.js';
import { PRESETS, USUAL_SETTINGS } from './presets.js';

/** A scenario that is being edited. It may hold anything, since it is only checked when it is solved. */
export interface Edits {
  scenario: Template;
  /** What is lost by closing the editor is the difference from this. */
  original: Template;
  /** The revision that is being changed. A new station has none. */
  etag?: string;
}

export const edits = signal<Edits>();
export const page = signal<Page>('Site');
/** What taps on the map set: the station's position, or the corners of the outline at a path. */
export const picking = signal<'position' | { outline: string }>();
/** Each new object asks for the field with this path to be shown and focused. */
export const revealed = signal<{ path: string }>();

export const read = (path: string): unknown => readPath(edits.value?.scenario, path);

export function edit(changes: Overrides): void {
  if (edits.value) edits.value = { ...edits.value, scenario: withChanges(edits.value.scenario, changes) };
}

export function openEditor(opened: Edits): void {
  batch(() => {
    goTo('stations');
    edits.value = opened;
    stationPage.value = 'overview';
    page.value = 'Site';
    picking.value = undefined;
  });
}

export function startNewStation(): void {
  const scenario = {
    version: 1,
    id: 'new-station',
    name: 'New station',
    station: { groundReference: 'unknown', antennaHeightM: 10 },
    ...Object.values(PRESETS)[0].radio,
    ...USUAL_SETTINGS,
  };
  batch(() => {
    openEditor({ scenario, original: scenario });
    picking.value = 'position';
  });
}

export function reveal(path: string): void {
  const field = fieldFor(path, read);
  if (field === undefined) return;
  batch(() => {
    page.value = field.page;
    picking.value = undefined;
    revealed.value = { path: field.path };
  });
}

/** Opens a stored station, at the field of a key if one is given. */
export async function startEditing(id: string, path?: string): Promise<void> {
  const response = await fetchPrivate(zonePath(id, '/scenario'));
  if (response === undefined) return;
  const scenario = await response.json();
  openEditor({ scenario, original: scenario, etag: response.headers.get('ETag') ?? '*' });
  if (path) reveal(path);
}

export function closeEditor(showId?: string): void {
  batch(() => {
    edits.value = undefined;
    picking.value = undefined;
    if (showId !== undefined) select(showId);
  });
}

/** Whether nothing would be lost by closing the editor, or the user does not mind. */
export const mayDiscard = (): boolean =>
  edits.value?.scenario === edits.value?.original || confirm('Discard your changes?');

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
  const follows = edits.value?.etag === undefined && read('id') === slugOf(read('name'));
  edit({ name, ...(follows && { id: slugOf(name) }) });
}

const SATELLITE = 'antenna.pointing.longitudeDeg';
const rounded = (deg: number): number => Number(deg.toFixed(7));

/** A new station's satellite moves with it, until the user chooses one. */
export function moveStation({ latDeg, lonDeg }: { latDeg: number; lonDeg: number }): void {
  const follows = edits.value?.etag === undefined && read(SATELLITE) === overheadLonDeg(read);
  batch(() => {
    edit({ 'station.latDeg': rounded(latDeg), 'station.lonDeg': rounded(lonDeg) });
    if (follows) edit({ [SATELLITE]: overheadLonDeg(read) });
    picking.value = undefined;
  });
}

/** The corners of an outline that was drawn here. One that came from elsewhere may be any GeoJSON, and has none. */
export function cornersAt(path: string): LonLat[] {
  const ring = read(`${path}.type`) === 'Polygon' && read(`${path}.coordinates[0]`);
  return Array.isArray(ring) ? ring.slice(0, -1) : [];
}

export function setCorners(path: string, corners: LonLat[]): void {
  const ring = [...corners, ...corners.slice(0, 1)].map((corner) => corner.map(rounded));
  edit({
    [path]: corners.length > 0 ? { type: 'Polygon', coordinates: [ring] } : undefined,
    [path.replace(/geometry$/, 'path')]: undefined,
  });
}

export function applyPreset(name: string): void {
  const satelliteDeg = read(SATELLITE) ?? overheadLonDeg(read);
  batch(() => {
    edit({ ...PRESETS[name].radio, zone: undefined });
    if (read(SATELLITE) !== undefined) edit({ [SATELLITE]: satelliteDeg });
  });
}
