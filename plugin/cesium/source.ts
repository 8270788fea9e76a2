import type { Geofence } from '../../src/fence/geofence.js';

/** What is known of a station before its fence is loaded. */
export interface Station
  extends Pick<Geofence, 'id' | 'name' | 'station' | 'reachM' | 'topAboveStationM' | 'period'> {
  /** How far from the antenna the airspace was assessed. */
  rangeM: number;
  /** The server's tag for this revision. */
  etag?: string;
  /** Why the server could not extend the pass schedule. */
  extensionError?: string;
}

/** GeoJSON from `beamfence build` or from a server's `/api/export`. */
export interface FileSource {
  /** A URL, or the parsed object. */
  geoJson: string | URL | object;
  /** The same stations in the `drawing` format, for their smooth zones. */
  drawing?: string | URL | object;
  /** How often to ask the URL for changes. By default it is read once. */
  pollSeconds?: number;
}

/** Where a layer's stations come from. */
export type Source =
  /** A Beamfence server, whose changes are followed. */
  { server: string | URL; pollSeconds?: number } | FileSource | { geofences: Geofence[] };

/** The server said no. The message is its own explanation, where it gave one. */
export class RequestError extends Error {
  override readonly name = 'RequestError';
  constructor(
    message: string,
    readonly status: number,
    readonly problems: { place?: string; reason: string }[] = [],
  ) {
    super(message);
  }
}

export async function fetchOk(url: string | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (response.ok) return response;
  const problem = await response.json().catch(() => undefined);
  const message = problem?.detail ?? `${url} answered ${response.status} ${response.statusText}`;
  throw new RequestError(message, response.status, problem?.problems);
}

export const fetchJson = async <T>(url: string | URL, init?: RequestInit): Promise<T> =>
  (await fetchOk(url, init)).json();
