import { InputError } from '../../base/errors.js';
import { type FormatOptions, nameOption } from '../options.js';
import type { FlatShape, OwnFence } from './shapes.js';
import { countingItems, type Storage, VEHICLES } from './vehicles.js';

/** One way to fence a zone. */
export interface Candidate {
  shapes: FlatShape[];
  areaM2: number;
}

/** A limit on the whole file, and how much of it the user's own fence has left. */
export interface Limit {
  name: string;
  storage: Storage;
  free: number;
}

/** The limits asked for. With none asked for, and `byDefault`, those of the usual PX4 and ArduPilot boards. */
export function findLimits(
  { vehicle, maxVertices }: FormatOptions,
  byDefault: boolean,
  own?: OwnFence,
): Limit[] {
  const vehicles = vehicle ? [vehicle] : [];
  if (byDefault && !vehicle && maxVertices === undefined) vehicles.push('px4', 'ardupilot-copter');
  const limits = vehicles.map((name) => ({ name: name as string, storage: VEHICLES[name].storage }));
  if (maxVertices !== undefined) limits.push({ name: 'the budget', storage: countingItems(maxVertices) });
  return limits.map(({ name, storage }) => {
    const taken = own
      ? costOf([...own.keepOut, ...own.others], storage) + own.returnPoints * storage.perReturnPoint
      : 0;
    return { name, storage, free: storage.capacity - taken };
  });
}

const costOf = (shapes: FlatShape[], { perCircle, perPolygon, perVertex }: Storage): number =>
  shapes.reduce(
    (sum, shape) =>
      sum + (shape.type === 'circle' ? perCircle : perPolygon + perVertex * shape.vertices.length),
    0,
  );

/** The most vertices that one of `zoneCount` zones could get, if each of the others took a circle. */
export const maxVerticesOfOne = (limits: Limit[], zoneCount: number): number =>
  Math.min(
    ...limits.map(({ free, storage }) =>
      Math.floor((free - (zoneCount - 1) * storage.perCircle - storage.perPolygon) / storage.perVertex),
    ),
  );

interface Priced extends Candidate {
  /** Under each limit. */
  costs: number[];
  /** The sum of its shares of the limits. */
  price: number;
}

/**
 * Picks one candidate for each zone. Every zone starts with its cheapest, and the room that is left goes, step
 * by step, to the change that saves most area for its price. That walks down the lower convex hull of each
 * zone's curve of area against price, which is optimal but for the last few vertices.
 */
export function shareBudget(candidates: Candidate[][], limits: Limit[], own?: OwnFence): Candidate[] {
  const zones = candidates.map((list) => list.map((candidate) => priced(candidate, limits)));
  const chosen = zones.map((list) => list.toSorted((a, b) => a.price - b.price || a.areaM2 - b.areaM2)[0]);
  const free = limits.map((limit, at) => chosen.reduce((left, { costs }) => left - costs[at], limit.free));
  const short = free.findIndex((left) => left < 0);
  if (short >= 0) throw noRoom(limits[short], limits[short].free - free[short], own);

  const fits = (zone: number, next: Priced): boolean =>
    next.costs.every((cost, at) => cost - chosen[zone].costs[at] <= free[at]);
  const bestStep = (zone: number): { next?: Priced; worth: number } => {
    let best: { next?: Priced; worth: number } = { worth: 0 };
    for (const next of zones[zone]) {
      const worth = (chosen[zone].areaM2 - next.areaM2) / Math.max(next.price - chosen[zone].price, 1e-12);
      if (worth > best.worth && fits(zone, next)) best = { next, worth };
    }
    return best;
  };
  const steps = zones.map((_, zone) => bestStep(zone));
  while (steps.length > 0) {
    const zone = steps.reduce((best, { worth }, at) => (worth > steps[best].worth ? at : best), 0);
    const { next } = steps[zone];
    if (!next) break;
    if (fits(zone, next)) {
      for (const [at, cost] of next.costs.entries()) free[at] -= cost - chosen[zone].costs[at];
      chosen[zone] = next;
    }
    steps[zone] = bestStep(zone);
  }
  return chosen;
}

function priced(candidate: Candidate, limits: Limit[]): Priced {
  const costs = limits.map(({ storage }) => costOf(candidate.shapes, storage));
  const price = limits.reduce((sum, { storage }, at) => sum + costs[at] / storage.capacity, 0);
  return { ...candidate, costs, price };
}

function noRoom({ name, storage, free }: Limit, needed: number, own?: OwnFence): InputError {
  const taken = storage.capacity - free;
  const ownPart = own && taken > 0 ? `, of which the shapes in ${own.fileName} take ${taken}` : '';
  return new InputError({
    place: 'fence size',
    reason:
      `${name} holds ${storage.capacity} ${storage.unit}${storage.capacity === 1 ? '' : 's'}${ownPart}, and the zones need at least ${needed}; ` +
      `export only the zones near the flight, ${ownPart ? 'remove some of those shapes, ' : ''}` +
      `or set ${nameOption('vehicle')} or ${nameOption('maxVertices')}`,
  });
}
