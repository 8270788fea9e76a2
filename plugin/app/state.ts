import { batch, computed, effect, signal } from '@preact/signals';
import type { Geofence } from '../../src/fence/geofence.js';
import type { Drawing } from '../../src/formats/drawing/types.js';
import type { LonLat } from '../../src/geo/ellipsoid.js';
import { Catalog, type Station, type Switches, type Viewpoint } from '../cesium/index.js';
import { reasonOf } from './api.js';
import { tellingTimeMs } from './charts/schedule.js';

export const TABS = ['fly', 'mission', 'stations', 'fleet', 'import'] as const;
export type Tab = (typeof TABS)[number];
export const STATION_PAGES = { overview: 'Overview', download: 'Download', history: 'History' };

/** The id under which unsaved edits are drawn. No stored zone can have it. */
export const PREVIEW_ID = '(preview)';

/** The plugin's switches, and the app's own layer. */
export type MapSwitches = Switches & { ceilings: boolean };
export const DEFAULT_SWITCHES: Omit<MapSwitches, 'rings'> = {
  prisms: true,
  ceilings: false,
  zone: true,
  dome: false,
  station: true,
  boresight: true,
  others: false,
  relief: true,
  hiddenGround: false,
};

export const catalog = new Catalog();
/** `undefined` until the server has answered. */
export const stations = signal<Station[]>();
export const tab = signal<Tab>('fly');
export const selectedId = signal<string>();
export const stationPage = signal<keyof typeof STATION_PAGES>('overview');
export const chosenViewpoint = signal<Viewpoint>();
/** A pilot starts with a map, and an operator with the fence in the round. */
export const viewpoint = computed(
  (): Viewpoint =>
    chosenViewpoint.value ?? (tab.value === 'stations' && stationPage.value !== 'history' ? '3d' : 'above'),
);
export const switches = signal<Partial<MapSwitches>>(DEFAULT_SWITCHES);
export const flightHeightM = signal<number>();
/** The time that the user chose, if any. */
export const chosenTimeMs = signal<number>();
/** Longitude, latitude, height, heading and pitch, once the user has moved the camera. */
export const camera = signal<number[]>();
/** Each new object asks the camera to show some ground with room round it, or else the selection. */
export const framing = signal<{ ground?: LonLat[]; roomM?: number }>({});
export const notice = signal<string>();
/** The server has stopped answering, so the stations may be out of date. */
export const isOutOfTouch = signal(false);
export const hasGlobe = signal(false);
/** On a narrow screen, whether the panel is pulled up over the map. */
export const sheetRaised = signal(false);

const roomy = matchMedia('(min-width: 1000px) and (min-height: 640px) and (min-aspect-ratio: 1)');
/** Whether there is room for charts under the map. Otherwise they are in the panel. */
export const hasDock = signal(roomy.matches);
roomy.addEventListener('change', () => {
  hasDock.value = roomy.matches;
});

export const stationName = (id: string): string => catalog.station(id)?.name ?? id;

const previewEntry = signal<Station>();
const shownEntry = computed(
  () =>
    (tab.value === 'stations' && previewEntry.value) ||
    stations.value?.find(({ id }) => id === selectedId.value),
);
export const shownId = computed(() => shownEntry.value?.id);

/** The flight height counts only while its slider is on the page. */
export const shownHeightM = computed(() =>
  tab.value === 'stations' && shownId.value !== undefined && stationPage.value !== 'history'
    ? flightHeightM.value
    : undefined,
);

/** The fence on show: that of the unsaved edits, or else the selected station's. Its drawing comes later, or fails to. */
export const shown = signal<{ entry: Station; geofence: Geofence; drawing?: Drawing; undrawn?: boolean }>();
const shownGeofence = computed(() => shown.value?.geofence);
export const nowMs = signal(Date.now());
setInterval(() => {
  nowMs.value = Date.now();
}, 5000);
/** The time on show. Live vehicles are always shown now, and an edit at a time when it has a fence. */
export const timeMs = computed(() => {
  if (tab.value === 'fleet') return nowMs.value;
  const previewed = shownId.value === PREVIEW_ID ? shownGeofence.value : undefined;
  return chosenTimeMs.value ?? tellingTimeMs(previewed, nowMs.value);
});

export function reframe(subject: typeof framing.value = {}): void {
  batch(() => {
    camera.value = undefined;
    framing.value = subject;
  });
}

export function goTo(next: Tab): void {
  batch(() => {
    if (next === 'stations' && tab.value !== next && selectedId.value !== undefined) reframe();
    tab.value = next;
    sheetRaised.value = false;
  });
}

export function select(id: string | undefined): void {
  batch(() => {
    selectedId.value = id;
    stationPage.value = 'overview';
    chosenTimeMs.value = undefined;
    sheetRaised.value = false;
    reframe();
  });
}

export function report(error: unknown): void {
  notice.value = reasonOf(error);
}

const RETRY_MS = 3000;
const UNREACHABLE = 'The server cannot be reached, so the fences shown may be out of date.';

export async function loadStations(): Promise<void> {
  try {
    await catalog.load({ server: new URL('.', location.href) });
    stations.value ??= [];
    if (notice.value === UNREACHABLE) notice.value = undefined;
  } catch {
    notice.value = UNREACHABLE;
    setTimeout(loadStations, RETRY_MS);
  }
}

const byName = new Intl.Collator(undefined, { numeric: true });

catalog.on('change', (ids) => {
  batch(() => {
    previewEntry.value = catalog.station(PREVIEW_ID);
    if (ids.every((id) => id === PREVIEW_ID)) return;
    stations.value = catalog.stations
      .filter(({ id }) => id !== PREVIEW_ID)
      .sort((a, b) => byName.compare(a.name, b.name));
  });
});

catalog.on('connection', (error) => {
  isOutOfTouch.value = error !== undefined;
  notice.value = error && UNREACHABLE;
});

const wantsDrawing = computed(() => tab.value === 'stations');

effect(() => {
  const entry = shownEntry.value;
  if (entry?.id !== shown.peek()?.entry.id) shown.value = undefined;
  if (entry === undefined) return;
  const current = (): boolean => shownEntry.peek() === entry;
  // A server solves the zone again to draw it, and only the stations' own pages show that.
  const drawn = wantsDrawing.value;
  const load = async (): Promise<void> => {
    const geofence = await catalog.geofence(entry.id);
    if (!current()) return;
    if (shown.peek()?.geofence !== geofence) shown.value = { entry, geofence };
    const drawing = drawn ? await catalog.drawing(entry.id) : undefined;
    if (current() && drawn) shown.value = { entry, geofence, drawing };
  };
  load().catch((error) => {
    if (!current()) return;
    if (shown.value?.entry === entry) shown.value = { ...shown.value, undrawn: true };
    report(error);
  });
});
