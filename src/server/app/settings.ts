import { InputError } from '../../base/errors.js';

/** The app's base map. */
export interface Tiles {
  /** With `{z}`, `{x}` and `{y}` in it. */
  url: string;
  attribution: string;
  attributionUrl?: string;
}

/** What the page needs to know of the server that it came from. */
export interface AppSettings {
  tiles: Tiles | null;
}

const OPEN_STREET_MAP: Tiles = {
  url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  attribution: '© OpenStreetMap contributors',
  attributionUrl: 'https://www.openstreetmap.org/copyright',
};

/** A host that a content security policy can name. */
const TEMPLATE_ORIGIN = /^https?:\/\/[a-z0-9.-]+(:\d{1,5})?(?=\/)/i;

export const originOf = (tiles: Tiles): string => TEMPLATE_ORIGIN.exec(tiles.url)?.[0] ?? '';

/** `null` means the imagery that comes with Cesium. */
export function resolveTiles({
  offline,
  tileUrl,
  tileAttribution,
}: Record<string, string | undefined>): Tiles | null {
  if (offline !== undefined && !/^(0|false|no|off|)$/i.test(offline)) return null;
  if (!tileUrl) return OPEN_STREET_MAP;
  if (
    !TEMPLATE_ORIGIN.test(tileUrl) ||
    ![/\{z\}/, /\{x\}/, /\{(y|reverseY)\}/].every((part) => part.test(tileUrl))
  ) {
    throw new InputError({
      place: '--tile-url',
      reason: 'expected a URL with a fixed host, such as https://tiles.example.org/{z}/{x}/{y}.png',
    });
  }
  return { url: tileUrl, attribution: tileAttribution ?? `Tiles from ${new URL(tileUrl).host}` };
}
