import { batch, effect } from '@preact/signals';
import { isRecord } from '../../src/input/text/json.js';
import { closeDraft, draft } from './editor/draft.js';
import {
  camera,
  chosenTimeMs,
  DEFAULT_SWITCHES,
  flightHeightM,
  framing,
  selectedId,
  switches,
  TABS,
  type Tab,
  tab,
  viewpoint,
} from './state.js';

const VIEWPOINTS = ['3d', 'above', 'side'] as const;
const SWITCH_NAMES = [...Object.keys(DEFAULT_SWITCHES), 'rings'];
/** A draft that carries files of its own is too long for a link. */
const LONGEST_DRAFT = 6000;
/** Safari refuses more than 100 changes of the URL in 30 s. */
const SETTLE_MS = 300;

function toHash(): string {
  const defaults: Record<string, boolean> = DEFAULT_SWITCHES;
  const changed = (on: boolean): string =>
    Object.entries(switches.value)
      .filter(([name, value]) => value === on && defaults[name] !== on)
      .map(([name]) => name)
      .join();
  const edits = draft.value && JSON.stringify({ scenario: draft.value.scenario, etag: draft.value.etag });
  const parts = {
    station: selectedId.value,
    tab: tab.value === 'stations' ? undefined : tab.value,
    view: viewpoint.value === '3d' ? undefined : viewpoint.value,
    height: flightHeightM.value?.toString(),
    time: chosenTimeMs.value === undefined ? undefined : new Date(chosenTimeMs.value).toISOString(),
    show: changed(true),
    hide: changed(false),
    camera: camera.value?.join(),
    draft: edits && edits.length <= LONGEST_DRAFT ? edits : undefined,
  };
  const given = Object.entries(parts).filter((part): part is [string, string] => Boolean(part[1]));
  return String(new URLSearchParams(given)).replaceAll('%2C', ',').replaceAll('%3A', ':');
}

function readDraft(text: string | null): typeof draft.value {
  try {
    const { scenario, etag } = JSON.parse(text ?? '');
    return isRecord(scenario)
      ? { scenario, original: scenario, etag: typeof etag === 'string' ? etag : undefined }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Anyone can type a URL, so whatever does not make sense is left at its default. */
function applyHash(): void {
  const given = new URLSearchParams(location.hash.slice(1));
  const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  const named = (key: string, on: boolean): [string, boolean][] =>
    (given.get(key)?.split(',') ?? [])
      .filter((name) => SWITCH_NAMES.includes(name))
      .map((name) => [name, on]);
  const pose = given.get('camera')?.split(',').map(Number.parseFloat);
  const heightM = Number.parseFloat(given.get('height') ?? '');
  batch(() => {
    selectedId.value = given.get('station') ?? undefined;
    tab.value = Object.hasOwn(TABS, given.get('tab') ?? '') ? (given.get('tab') as Tab) : 'stations';
    viewpoint.value = VIEWPOINTS.find((name) => name === given.get('view')) ?? '3d';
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
    closeDraft();
    draft.value = readDraft(given.get('draft'));
    framing.value = {};
  });
  writeHash(toHash(), 'replaceState');
}

function writeHash(hash: string, how: 'pushState' | 'replaceState'): void {
  if (location.hash.slice(1) !== hash)
    history[how](null, '', hash ? `#${hash}` : location.pathname + location.search);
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
