import { signal } from '@preact/signals';
import type { PickedPrism } from '../../cesium/index.js';

/** The prism that the user clicked. */
export const picked = signal<PickedPrism>();
/** At the station on show, or else at the middle of the map. */
export const metresPerPixel = signal<number>();
export const headingDeg = signal(0);
/** `bundled` is Cesium's own imagery, and `failed` is that in place of tiles that did not come. */
export const baseMap = signal<'tiles' | 'bundled' | 'failed'>('tiles');
