import { computed, signal } from '@preact/signals';
import type { LonLat } from '../../../src/geo/ellipsoid.js';
import { COLOURS } from '../../cesium/index.js';

export const CHANGE_COLOURS = { added: COLOURS.conflict, removed: COLOURS.clear, kept: COLOURS.fence };
export const TRAFFIC_COLOUR = '#3d4a9e';

/** At the middle of the map. */
export const metresPerPixel = signal<number>();
export const headingDeg = signal(0);
/** A circle round the ground that the map shows, unless that is much of the globe. */
export const groundInSight = signal<{ centre: LonLat; radiusM: number }>();
const CLOSE_UP_RADIUS_M = 30_000;
/** Near enough for a fence to be more than a speck beside its marker. */
export const isCloseUp = computed(() => (groundInSight.value?.radiusM ?? Infinity) < CLOSE_UP_RADIUS_M);
/** The globe's terrain, which changes with the relief of the station that is drawn. */
export const groundVersion = signal<object>();
/** `bundled` is Cesium's own imagery, and `failed` is that in place of tiles that did not come. */
export const baseMap = signal<'tiles' | 'bundled' | 'failed'>('tiles');
