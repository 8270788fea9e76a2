import { effect, signal } from '@preact/signals';
import type { Status } from '../../../src/fence/index/types.js';
import type { VehicleEvent } from '../../../src/server/fleet/events.js';
import type { Place } from '../../cesium/index.js';
import { fetchWithToken, isRefusal, linesOf, token } from '../api.js';
import { reframe, tab } from '../state.js';

export interface Vehicle extends Required<Place> {
  vehicleId: string;
  time: string;
  status: Status;
  inside: string[];
  /** It has stopped reporting. */
  lost?: boolean;
}

/** The server lists those inside a zone first. */
const MAX_VEHICLES = 200;
const MAX_EVENTS = 50;
const POLL_MS = 1000;
const EVENT_TYPES: VehicleEvent['type'][] = ['enter', 'exit', 'cross', 'approach', 'unassessed', 'lost'];

export const fleet = signal<{ total: number; vehicles: Vehicle[] }>();
/** The newest first. */
export const events = signal<(VehicleEvent & { id: number })[]>([]);
export const fleetFailure = signal<{ reason: string; refused: boolean }>();

const AROUND_VEHICLE_M = 1500;

export const showVehicles = (vehicles: Vehicle[]): void =>
  reframe({ ground: vehicles.map(({ lonDeg, latDeg }) => [lonDeg, latDeg]), roomM: AROUND_VEHICLE_M });

async function pollVehicles(signal: AbortSignal): Promise<void> {
  const latest = await (await fetchWithToken(`api/vehicles?limit=${MAX_VEHICLES}`, { signal })).json();
  if (!fleet.peek()?.vehicles.length && latest.vehicles.length > 0) showVehicles(latest.vehicles);
  // Otherwise a fleet at rest would have the globe drawn again every second.
  if (JSON.stringify(latest) !== JSON.stringify(fleet.peek())) fleet.value = latest;
  fleetFailure.value = undefined;
}

/** `EventSource` cannot send a token, so the stream is read by hand. */
async function readEvents(cursor: { id?: number }, signal: AbortSignal): Promise<void> {
  const query = new URLSearchParams({
    types: EVENT_TYPES.join(),
    ...(cursor.id !== undefined && { after: String(cursor.id) }),
  });
  let id = 0;
  for await (const line of linesOf(await fetchWithToken(`api/events?${query}`, { signal }))) {
    if (line.startsWith('id: ')) id = Number(line.slice(4));
    if (line.startsWith('data: ')) {
      const event = JSON.parse(line.slice(6));
      if (event.type !== 'gap') events.value = [{ ...event, id }, ...events.peek()].slice(0, MAX_EVENTS);
    }
    if (line !== '') continue;
    // The first stream only tells where the log ends, so that the second can start a little before.
    const first = cursor.id === undefined;
    cursor.id = first ? Math.max(0, id - MAX_EVENTS) : id;
    if (first) return;
  }
}

async function repeat(step: () => Promise<void>, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      await step();
    } catch (error) {
      if (signal.aborted) return;
      const refused = isRefusal(error);
      // Positions that are no longer kept up must not pass for live ones.
      fleet.value = undefined;
      fleetFailure.value = {
        refused,
        reason: refused ? error.message : 'The fleet cannot be followed just now. Trying again…',
      };
      if (refused) return;
    }
    await new Promise((wake) => setTimeout(wake, POLL_MS));
  }
}

/** Follows vehicles and their events while they are on show. */
export function followFleet(): void {
  const cursor = {};
  effect(() => {
    if (tab.value !== 'fleet' || token.value === '') return undefined;
    const leaving = new AbortController();
    repeat(() => pollVehicles(leaving.signal), leaving.signal);
    repeat(() => readEvents(cursor, leaving.signal), leaving.signal);
    return () => {
      leaving.abort();
      fleet.value = undefined;
      fleetFailure.value = undefined;
    };
  });
}
