import { batch, effect, signal } from '@preact/signals';
import { InputError, type Problem } from '../../../src/base/errors.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { boxAt, enclose, gapM } from '../../../src/fence/index/boxes.js';
import { checkSize } from '../../../src/input/text/limits.js';
import type { Mission } from '../../../src/mission/mission.js';
import type { MissionCheck } from '../../../src/mission/result.js';
import type { Station } from '../../cesium/index.js';
import { catalog, stations, tab } from '../state.js';
import { Background } from '../work/background.js';
import { readSettings, type SettingTexts } from './settings.js';

export const missionFile = signal<File>();
export const settingTexts = signal<SettingTexts>({});
/** Neither a check nor problems: it is still being worked out. */
export const outcome = signal<{ check?: MissionCheck; problems?: Problem[] }>({});
/** Each new object asks for the camera to show a leg, or else the whole route. */
export const routeFraming = signal<{ leg?: number }>();

/** Zones this much beyond their range are fetched too, so that the least clearance is that of a near miss. */
const NEARBY_M = 10_000;
const FETCHED_AT_ONCE = 8;

const background = new Background();

export function openMission(file: File): void {
  batch(() => {
    tab.value = 'mission';
    // Another flight has another take-off point and time.
    if (file.name !== missionFile.value?.name) settingTexts.value = {};
    missionFile.value = file;
  });
}

/** Every station whose airspace the aircraft can reach, also where the autopilot may stray from the plan. */
function stationsNear({ legs, home }: Mission, all: Station[]): Station[] {
  const strays = legs.flatMap((leg) => leg.strays);
  const places = [...legs, ...strays].flatMap(({ points }) => points.map(({ place }) => place));
  if (home) places.push(home);
  if (places.length === 0) return [];
  const box = enclose(places.map(boxAt));
  const sidewaysM = strays.reduce((mostM, stray) => Math.max(mostM, ...stray.sidewaysM), 0);
  return all.filter(
    ({ station, rangeM, reachM }) =>
      gapM(box, boxAt([station.lonDeg, station.latDeg])) <= Math.max(rangeM, reachM) + sidewaysM + NEARBY_M,
  );
}

async function check(
  file: File,
  texts: SettingTexts,
  all: Station[],
  signal: AbortSignal,
): Promise<MissionCheck> {
  const settings = readSettings(texts);
  checkSize(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const mission = await background.run('read', { bytes, fileName: file.name, settings }, signal);
  const near = stationsNear(mission, all);
  const geofences: Geofence[] = [];
  while (near.length > 0 && !signal.aborted) {
    geofences.push(
      ...(await Promise.all(near.splice(0, FETCHED_AT_ONCE).map(({ id }) => catalog.geofence(id)))),
    );
  }
  return background.run('check', { mission, geofences, options: settings }, signal);
}

/** Checks the mission again whenever it, its settings or the server's zones change. */
export function checkMissions(): void {
  let framed: File | undefined;
  effect(() => {
    const [file, texts, all] = [missionFile.value, settingTexts.value, stations.value];
    outcome.value = {};
    if (file === undefined || all === undefined) return undefined;
    const stale = new AbortController();
    check(file, texts, all, stale.signal).then(
      (result) => {
        outcome.value = { check: result };
        if (framed !== file) routeFraming.value = {};
        framed = file;
      },
      (error) => {
        if (!stale.signal.aborted)
          outcome.value = {
            problems: error instanceof InputError ? error.problems : [{ reason: error.message }],
          };
      },
    );
    return () => stale.abort();
  });
}
