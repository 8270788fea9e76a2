import { batch, effect, signal } from '@preact/signals';
import type { Column } from '../../../src/fence/index/types.js';
import { fetchJson } from '../../cesium/source.js';
import { reasonOf } from '../api.js';
import { chosenTimeMs, reframe, selectedId, sheetRaised, stations } from '../state.js';

export interface Spot {
  lonDeg: number;
  latDeg: number;
  /** How far off it may be, when it is the device's own position. */
  accuracyM?: number;
}

/** The point on the ground that the pilot asks about. */
export const spot = signal<Spot>();
/** The server's answer for the spot. Neither a column nor a failure: it is on its way. */
export const answer = signal<{ column?: Column; failure?: string }>({});

const AROUND_M = 1500;
/** An answer is asked for again this often, so that one from a server that has gone does not stay up. */
const REFRESH_MS = 15_000;
const MIN_REFRESH_MS = 1000;
const DEADLINE_MS = 20_000;

/** Asks about a point that may be off the map, and brings the map there. */
export function visit(point: Spot): void {
  batch(() => {
    spot.value = point;
    selectedId.value = undefined;
    sheetRaised.value = false;
    reframe({ ground: [[point.lonDeg, point.latDeg]], roomM: AROUND_M });
  });
}

const LOCATING_FAILURES: Record<number, string> = {
  1: 'This page may not use your position. Allow it in the browser, or tap the map.',
  2: 'Your device does not know where it is. Tap the map, or type coordinates.',
  3: 'Your device took too long to find its position. Try again, or tap the map.',
};

export function locateDevice(): Promise<void> {
  return new Promise((resolve, reject) => {
    navigator.geolocation.getCurrentPosition(
      ({ coords }) =>
        resolve(visit({ lonDeg: coords.longitude, latDeg: coords.latitude, accuracyM: coords.accuracy })),
      ({ code }) => reject(new Error(LOCATING_FAILURES[code])),
      { enableHighAccuracy: true, timeout: DEADLINE_MS },
    );
  });
}

/** Keeps the answer true to the spot, the time and the server's fences. */
export function followSpot(): void {
  effect(() => {
    const [point, atMs] = [spot.value, chosenTimeMs.value];
    // Read so that any change to a station asks again.
    stations.value;
    answer.value = {};
    if (point === undefined) return undefined;
    const time = atMs === undefined ? 'now' : new Date(atMs).toISOString();
    const query = new URLSearchParams({
      latDeg: point.latDeg.toFixed(7),
      lonDeg: point.lonDeg.toFixed(7),
      time,
    });
    const stale = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const ask = async (): Promise<void> => {
      const signal = AbortSignal.any([stale.signal, AbortSignal.timeout(DEADLINE_MS)]);
      const latest: typeof answer.value = await fetchJson<Column>(`api/column?${query}`, { signal }).then(
        (column) => ({ column }),
        (error) => ({ failure: signal.aborted ? 'The server did not answer in time.' : reasonOf(error) }),
      );
      if (stale.signal.aborted) return;
      answer.value = latest;
      const { nextChange, time: answered } = latest.column ?? {};
      const lastsMs =
        nextChange && answered && !atMs ? Date.parse(nextChange) - Date.parse(answered) : Infinity;
      timer = setTimeout(ask, Math.max(MIN_REFRESH_MS, Math.min(REFRESH_MS, lastsMs)));
    };
    ask();
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  });
}
