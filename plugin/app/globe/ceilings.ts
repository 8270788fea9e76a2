import { effect, signal } from '@preact/signals';
import type { FeatureCollection, MultiPolygon, Polygon } from 'geojson';
import { boxAt, gapM, widen } from '../../../src/fence/index/boxes.js';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import { fetchJson } from '../../cesium/source.js';
import { bboxOf } from '../api.js';
import { report, stations, switches } from '../state.js';
import { groundInSight } from './readings.js';

/** The map's steps that matter to a small drone, with their colours. Where more is allowed, it is not tinted. */
export const CEILING_STEPS: [heightAglM: number, colour: string][] = [
  [0, '#a8320a'],
  [30, '#d95f0e'],
  [60, '#ee8f1e'],
  [90, '#f7bb4a'],
  [120, '#fbe08a'],
];
export const UNTINTED_FROM_M = 150;
/** The key is as translucent as the map, or each step there would look like the one above it. */
export const CEILING_ALPHA = 0.72;

export const ceilingColour = (heightAglM: number): string | undefined =>
  heightAglM < UNTINTED_FROM_M ? CEILING_STEPS.findLast(([fromM]) => fromM <= heightAglM)?.[1] : undefined;

/** The ceiling map of all the ground in sight. `undefined` while it is off, on its way, or too wide to ask for. */
export const ceilings = signal<{ polygons: LonLat[][][]; maxHeightAglM: number }[]>();
export const isLoadingCeilings = signal(false);

const MAX_RADIUS_M = 150_000;
const MIN_RADIUS_M = 20_000;

export function followCeilings(): void {
  const covered = signal<{ centre: LonLat; radiusM: number }>();
  effect(() => {
    const [sight, before] = [groundInSight.value, covered.peek()];
    if (!switches.value.ceilings || sight === undefined || sight.radiusM > MAX_RADIUS_M)
      covered.value = undefined;
    else if (!before || gapM(boxAt(before.centre), boxAt(sight.centre)) + sight.radiusM > before.radiusM)
      covered.value = { centre: sight.centre, radiusM: Math.max(MIN_RADIUS_M, 2 * sight.radiusM) };
  });
  effect(() => {
    const [circle, all] = [covered.value, stations.value];
    ceilings.value = undefined;
    isLoadingCeilings.value = circle !== undefined;
    if (circle === undefined || all === undefined) return undefined;
    const stale = new AbortController();
    const path = `api/export?format=ceilings&bbox=${bboxOf(widen(boxAt(circle.centre), circle.radiusM))}`;
    fetchJson<FeatureCollection<Polygon | MultiPolygon, { maxHeightAglM: number }>>(path, {
      signal: stale.signal,
    })
      .then(({ features }) => {
        ceilings.value = features.map(({ geometry, properties: { maxHeightAglM } }) => ({
          polygons: (geometry.type === 'Polygon'
            ? [geometry.coordinates]
            : geometry.coordinates) as LonLat[][][],
          maxHeightAglM,
        }));
      })
      .catch((error) => stale.signal.aborted || report(error))
      .finally(() => {
        if (!stale.signal.aborted) isLoadingCeilings.value = false;
      });
    return () => stale.abort();
  });
}
