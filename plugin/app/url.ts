import { batch, effect } from '@preact/signals';
import type { LonLat } from '../../src/geo/ellipsoid.js';
import { isRecord } from '../../src/input/text/json.js';
import { redeemCode } from './api.js';
import { closeEditor, edits } from './editor/edits.js';
import { spot } from './fly/column.js';
import { missionFile, routeHeightText, routePoints } from './mission/mission.js';
import {
  camera,
  chosenTimeMs,
  chosenViewpoint,
  DEFAULT_SWITCHES,
  flightHeightM,
  framing,
  report,
  STATION_PAGES,
  selectedId,
  sheetRaised,
  stationPage,
  switches,
  TABS,
  type Tab,
  tab,
} from './state.js';

const VIEWPOINTS = ['3d', 'above', 'side'] as const;
const SWITCH_NAMES = [...Object.keys(DEFAULT_SWITCHES), 'rings'];
/** A scenario that carries files of its own is too long for a link. */
const MAX_EDITS_LENGTH = 6000;
/** Safari refuses more than 100 changes of the URL in 30 s. */
const SETTLE_MS = 300;

const AROUND_SPOT_M = 1500;

/** A link to a station leads to its page, and any other to the pilot's question. */
const usualTab = (stationId: string | undefined, editing: boolean): Tab =>
  stationId !== undefined || editing ? 'stations' : 'fly';

const writePoints = (points: LonLat[]): string =>
  points.flatMap(([lonDeg, latDeg]) => [latDeg, lonDeg].map((deg) => Number(deg.toFixed(6)))).join();

function readPoints(text: string | null): LonLat[] {
  const numbers = text?.split(',').map(Number.parseFloat) ?? [];
  const points = numbers.flatMap((latDeg, at): LonLat[] => (at % 2 === 0 ? [[numbers[at + 1], latDeg]] : []));
  return points.every(([lonDeg, latDeg]) => Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90) ? points : [];
}

function toHash(): string {
  const defaults: Record<string, boolean> = DEFAULT_SWITCHES;
  const changed = (on: boolean): string =>
    Object.entries(switches.value)
      .filter(([name, value]) => value === on && defaults[name] !== on)
      .map(([name]) => name)
      .join();
  const unsaved = edits.value && JSON.stringify({ scenario: edits.value.scenario, etag: edits.value.etag });
  const asked = spot.value;
  const route = missionFile.value ? '' : writePoints(routePoints.value);
  const parts = {
    station: selectedId.value,
    tab: tab.value === usualTab(selectedId.value, Boolean(unsaved)) ? undefined : tab.value,
    page: stationPage.value === 'overview' ? undefined : stationPage.value,
    // Where the device is stays out of links, and out of the history.
    at: asked && asked.accuracyM === undefined ? writePoints([[asked.lonDeg, asked.latDeg]]) : undefined,
    route,
    agl: route && routeHeightText.value,
    view: chosenViewpoint.value,
    height: flightHeightM.value?.toString(),
    time: chosenTimeMs.value === undefined ? undefined : new Date(chosenTimeMs.value).toISOString(),
    show: changed(true),
    hide: changed(false),
    camera: camera.value?.join(),
    draft: unsaved && unsaved.length <= MAX_EDITS_LENGTH ? unsaved : undefined,
  };
  const given = Object.entries(parts).filter((part): part is [string, string] => Boolean(part[1]));
  return String(new URLSearchParams(given)).replaceAll('%2C', ',').replaceAll('%3A', ':');
}

function readEdits(text: string | null): typeof edits.value {
  try {
    const { scenario, etag } = JSON.parse(text ?? '');
    return isRecord(scenario)
      ? { scenario, original: scenario, etag: typeof etag === 'string' ? etag : undefined }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The address as it was last read or written. */
let knownHash = '';

/** Anyone can type a URL, so whatever does not make sense is left at its default. */
function applyHash(): void {
  knownHash = location.hash;
  const given = new URLSearchParams(location.hash.slice(1));
  const code = given.get('signin');
  if (code !== null) {
    // The code leaves the address and the history before anything else is done.
    writeHash('', 'replaceState');
    redeemCode(code).catch(report);
  }
  const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  const named = (key: string, on: boolean): [string, boolean][] =>
    (given.get(key)?.split(',') ?? [])
      .filter((name) => SWITCH_NAMES.includes(name))
      .map((name) => [name, on]);
  const pose = given.get('camera')?.split(',').map(Number.parseFloat);
  const heightM = Number.parseFloat(given.get('height') ?? '');
  const [[at], route] = ['at', 'route'].map((key) => readPoints(given.get(key)));
  const unsaved = readEdits(given.get('draft'));
  batch(() => {
    selectedId.value = given.get('station') ?? undefined;
    tab.value =
      TABS.find((name) => name === given.get('tab')) ?? usualTab(selectedId.value, Boolean(unsaved));
    const pages = Object.keys(STATION_PAGES) as (keyof typeof STATION_PAGES)[];
    stationPage.value = pages.find((name) => name === given.get('page')) ?? 'overview';
    spot.value = at && { lonDeg: at[0], latDeg: at[1] };
    routePoints.value = route;
    if (route.length > 0) missionFile.value = undefined;
    routeHeightText.value = given.get('agl') ?? routeHeightText.value;
    chosenViewpoint.value = VIEWPOINTS.find((name) => name === given.get('view'));
    flightHeightM.value = heightM >= 0 && heightM < 1e6 ? heightM : undefined;
    chosenTimeMs.value = finite(Date.parse(given.get('time') ?? ''));
    switches.value = {
      ...DEFAULT_SWITCHES,
      ...Object.fromEntries([...named('show', true), ...named('hide', false)]),
    };
    const sound =
      pose?.length === 5 &&
      pose.every((part) => Math.abs(part) < 1e9) &&
      Math.abs(pose[1]) <= 90 &&
      pose[2] > -1000;
    camera.value = sound ? pose : undefined;
    sheetRaised.value = false;
    closeEditor();
    edits.value = unsaved;
    const ground = tab.value === 'mission' ? route : at && selectedId.value === undefined ? [at] : [];
    framing.value = ground.length > 0 ? { ground, roomM: AROUND_SPOT_M / ground.length } : {};
  });
  writeHash(toHash(), 'replaceState');
}

function writeHash(hash: string, how: 'pushState' | 'replaceState'): void {
  // A link or the Back button changes the address before the page hears of it, and must not be undone.
  if (location.hash !== knownHash || location.hash.slice(1) === hash) return;
  history[how](null, '', hash ? `#${hash}` : location.pathname + location.search);
  knownHash = location.hash;
}

/** Keeps the view in the URL. Going to another station is a step in the history; nothing else is. */
export function followUrl(): void {
  applyHash();
  addEventListener('hashchange', applyHash);
  effect(() => {
    const hash = toHash();
    const moved =
      (new URLSearchParams(location.hash.slice(1)).get('station') ?? undefined) !== selectedId.peek();
    if (moved) return writeHash(hash, 'pushState');
    const timer = setTimeout(() => writeHash(hash, 'replaceState'), SETTLE_MS);
    return () => clearTimeout(timer);
  });
}
