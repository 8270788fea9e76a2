import type { Geofence } from '../../src/fence/geofence.js';

/** What is known of a station before its fence is loaded. */
export interface Station extends Pick<Geofence, 'id' | 'name' | 'station' | 'reachM' | 'topAboveStationM'> {
  /** How far from the antenna the airspace was assessed. */
  rangeM: number;
  /** The server's tag for this revision. */
  etag?: string;
  /** Why the server could not extend the pass schedule. */
  extensionError?: string;
}

export type Source =
  /** A Beamfence server, whose changes are followed. */
  | { server: string | URL; pollSeconds?: number }
  /** GeoJSON from `beamfence build`, and perhaps its `drawing` format: each a URL or the parsed object. */
  | { geoJson: string | URL | object; drawing?: string | URL | object }
  | { geofences: Geofence[] };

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
