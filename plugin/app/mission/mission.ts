import { batch, computed, effect, signal } from '@preact/signals';
import { InputError, type Problem } from '../../../src/base/errors.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { boxAt, gapM } from '../../../src/fence/index/boxes.js';
import { OPTIONS, parseOptions } from '../../../src/formats/options.js';
import { findFormat } from '../../../src/formats/table.js';
import type { Bounds } from '../../../src/geo/bounds.js';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import { checkSize } from '../../../src/input/text/limits.js';
import { readNumber } from '../../../src/input/text/number.js';
import type { MissionCheck } from '../../../src/mission/result.js';
import type { Station } from '../../cesium/index.js';
import { USUAL_HEIGHT_AGL_M } from '../../cesium/measures.js';
import { fetchJson } from '../../cesium/source.js';
import { bboxOf, reasonOf } from '../api.js';
import { catalog, chosenTimeMs, goTo, isOutOfTouch, reframe, selectedId, stations } from '../state.js';
import type { Writer } from '../ui/download.js';
import { Background } from '../work/background.js';
import type { CheckedRoute, MissionSource } from '../work/tasks.js';
import { readSettings, type SettingTexts } from './settings.js';

/** While there is a file, it is the route. Otherwise the points on the map are. */
export const missionFile = signal<File>();
export const routePoints = signal<LonLat[]>([]);
export const routeHeightText = signal(String(USUAL_HEIGHT_AGL_M));
export const settingTexts = signal<SettingTexts>({});
export const hasRoute = computed(() => missionFile.value !== undefined || routePoints.value.length > 0);

/** Neither a check nor problems: it is still being worked out, and the profile is the one before. */
export const outcome = signal<Partial<CheckedRoute> & { extent?: Bounds; problems?: Problem[] }>({});

/** A planner's fence holds every station whose fence comes this near the route. */
export const FENCED_WITHIN_M = 10_000;
const FETCHED_AT_ONCE = 8;
const AROUND_ROUTE_M = 300;

const background = new Background();

export function openMission(file: File): void {
  batch(() => {
    goTo('mission');
    // Another flight has another take-off point and time, and may be far from the station on show.
    if (file.name !== missionFile.value?.name) settingTexts.value = {};
    selectedId.value = undefined;
    routePoints.value = [];
    missionFile.value = file;
  });
}

export function clearRoute(): void {
  batch(() => {
    if (missionFile.value) settingTexts.value = {};
    missionFile.value = undefined;
    routePoints.value = [];
  });
}

export function setSetting(key: keyof SettingTexts, text: string): void {
  batch(() => {
    settingTexts.value = { ...settingTexts.value, [key]: text };
    // The map shows the fences as they are when the flight starts.
    if (key === 'startMs') chosenTimeMs.value = Date.parse(text) || undefined;
  });
}

export function showLegs(legs: MissionCheck['legs']): void {
  const ground = legs.flatMap(({ path }) => path.map(({ lonDeg, latDeg }): LonLat => [lonDeg, latDeg]));
  if (ground.length > 0) reframe({ ground, roomM: AROUND_ROUTE_M });
}

const gapToM = (box: Bounds, { station }: Station): number =>
  gapM(box, boxAt([station.lonDeg, station.latDeg]));

async function fetchGeofences(ids: string[], signal: AbortSignal): Promise<Geofence[]> {
  const geofences: Geofence[] = [];
  for (let first = 0; first < ids.length && !signal.aborted; first += FETCHED_AT_ONCE) {
    geofences.push(
      ...(await Promise.all(ids.slice(first, first + FETCHED_AT_ONCE).map((id) => catalog.geofence(id)))),
    );
  }
  return geofences;
}

/** The server says which stations bear on the route. If none does, the nearest shows that there are stations. */
async function idsNear(extent: Bounds | undefined, signal: AbortSignal): Promise<string[]> {
  const ids = extent
    ? (await fetchJson<{ zoneIds: string[] }>(`api/nearby?bbox=${bboxOf(extent)}`, { signal })).zoneIds
    : [];
  if (!ids.every((id) => catalog.station(id))) await catalog.refresh();
  const all = stations.peek() ?? [];
  if (ids.length > 0 || all.length === 0) return ids;
  return [
    all.reduce((best, next) => (extent && gapToM(extent, next) < gapToM(extent, best) ? next : best)).id,
  ];
}

async function check(
  source: () => MissionSource,
  texts: SettingTexts,
  signal: AbortSignal,
): Promise<typeof outcome.value> {
  const settings = readSettings(texts);
  const { mission, extent } = await background.run('read', { source: source(), settings }, signal);
  const geofences = await fetchGeofences(await idsNear(extent, signal), signal);
  return { extent, ...(await background.run('check', { mission, geofences, options: settings }, signal)) };
}

/** Checks the route again whenever it, its settings or the server's stations change. */
export function checkMissions(): void {
  let framed: File | undefined;
  effect(() => {
    const [file, points, heightText] = [missionFile.value, routePoints.value, routeHeightText.value];
    // Losing the server counts as a change, so that a verdict does not outlive the fences behind it.
    const [texts, all] = [settingTexts.value, stations.value, isOutOfTouch.value] as const;
    outcome.value = hasRoute.value ? { profile: outcome.peek().profile } : {};
    if (!hasRoute.value || all === undefined) return undefined;
    const source = (): MissionSource => {
      checkSize(file?.size ?? 0);
      return file ?? { points, heightAglM: readNumber(heightText, 'height') };
    };
    const stale = new AbortController();
    check(source, texts, stale.signal).then(
      (result) => {
        outcome.value = result;
        if (file && framed !== file) showLegs(result.check?.legs ?? []);
        framed = file;
      },
      (error) => {
        if (!stale.signal.aborted)
          outcome.value = {
            problems: error instanceof InputError ? error.problems : [{ reason: reasonOf(error) }],
          };
      },
    );
    return () => stale.abort();
  });
}

export const fencedStations = computed((): Station[] => {
  const { extent } = outcome.value;
  const isNear = (entry: Station): boolean =>
    extent !== undefined && entry.reachM > 0 && gapToM(extent, entry) <= entry.reachM + FENCED_WITHIN_M;
  return stations.value?.filter(isNear) ?? [];
});

/** Writes one flat fence for all the stations near the route. */
export const writeRouteFence: Writer = async (name, { [OPTIONS.merge.query]: own, ...values }) => {
  const { signal } = new AbortController();
  const [format, ids] = [findFormat(name), fencedStations.value.map(({ id }) => id)];
  if (ids.length === 0) throw new Error('The route has not been checked, or no fence is near it.');
  const options = parseOptions(values, format, 'query');
  if (own instanceof File) options.merge = { name: own.name, bytes: new Uint8Array(await own.arrayBuffer()) };
  const written = await background.run(
    'write',
    { format: name, geofences: await fetchGeofences(ids, signal), options },
    signal,
  );
  return {
    ...written,
    fileName: written.fileName ?? `${ids.length === 1 ? ids[0] : 'fences'}${format.extension}`,
  };
};
