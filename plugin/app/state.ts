import { batch, computed, effect, signal } from '@preact/signals';
import type { Geofence } from '../../src/fence/geofence.js';
import type { Drawing } from '../../src/formats/drawing/types.js';
import { Catalog, type Flight, type Station, type Switches } from '../cesium/index.js';
import { tellingTimeMs } from './dock/schedule.js';

export const TABS = { stations: 'Stations', mission: 'Mission', fleet: 'Fleet', import: 'Import' };
export type Tab = keyof typeof TABS;

/** The id under which unsaved edits are drawn. No stored zone can have it. */
export const DRAFT_ID = '(draft)';
export const DEFAULT_SWITCHES: Omit<Switches, 'rings'> = {
  prisms: true,
  zone: true,
  dome: false,
  station: true,
  boresight: true,
  others: false,
};

export const catalog = new Catalog();
/** `undefined` until the server has answered. */
export const stations = signal<Station[]>();
export const tab = signal<Tab>('stations');
export const selectedId = signal<string>();
export const viewpoint = signal<NonNullable<Flight['viewpoint']>>('3d');
export const switches = signal<Partial<Switches>>(DEFAULT_SWITCHES);
export const flightHeightM = signal<number>();
/** The time that the user chose, if any. */
export const chosenTimeMs = signal<number>();
/** Longitude, latitude, height, heading and pitch, once the user has moved the camera. */
export const camera = signal<number[]>();
/** Each new object asks for the camera to frame the selection again. */
export const framing = signal<object>({});
export const notice = signal<string>();
export const hasGlobe = signal(false);

const draftEntry = signal<Station>();
const shownEntry = computed(
  () => draftEntry.value ?? stations.value?.find(({ id }) => id === selectedId.value),
);
export const shownId = computed(() => shownEntry.value?.id);

/** The fence on show: the draft's, or else the selected station's. Its drawing comes later, or fails to. */
export const shown = signal<{ entry: Station; geofence: Geofence; drawing?: Drawing; undrawn?: boolean }>();
const shownGeofence = computed(() => shown.value?.geofence);
const nowMs = signal(Date.now());
setInterval(() => {
  nowMs.value = Date.now();
}, 5000);
/** The time on show. Live vehicles are always shown with the fences that are in force now. */
export const timeMs = computed(() =>
  tab.value === 'fleet'
    ? nowMs.value
    : (chosenTimeMs.value ?? tellingTimeMs(shownGeofence.value, nowMs.value)),
);

export function reframe(): void {
  camera.value = undefined;
  framing.value = {};
}

export function select(id: string | undefined): void {
  batch(() => {
    selectedId.value = id;
    chosenTimeMs.value = undefined;
    reframe();
  });
}

export function report(error: unknown): void {
  notice.value = error instanceof Error ? error.message : String(error);
}

const RETRY_MS = 3000;
const UNREACHABLE = 'The server cannot be reached, so the zones shown may be out of date.';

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
    draftEntry.value = catalog.station(DRAFT_ID);
    if (ids.every((id) => id === DRAFT_ID)) return;
    stations.value = catalog.stations
      .filter(({ id }) => id !== DRAFT_ID)
      .sort((a, b) => byName.compare(a.name, b.name));
  });
});

catalog.on('connection', (error) => {
  notice.value = error && UNREACHABLE;
});

effect(() => {
  const entry = shownEntry.value;
  if (entry?.id !== shown.peek()?.entry.id) shown.value = undefined;
  if (entry === undefined) return;
  const current = (): boolean => shownEntry.peek() === entry;
  const load = async (): Promise<void> => {
    const geofence = await catalog.geofence(entry.id);
    if (!current()) return;
    shown.value = { entry, geofence };
    const drawing = await catalog.drawing(entry.id);
    if (current()) shown.value = { entry, geofence, drawing };
  };
  load().catch((error) => {
    if (!current()) return;
    if (shown.value?.entry === entry) shown.value = { ...shown.value, undrawn: true };
    report(error);
  });
});
