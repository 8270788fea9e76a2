import type { Zone } from '../zone/zone.js';
import type { Budget } from './budget.js';
import { coverZone } from './cover/cover.js';
import type { Prism } from './geofence.js';

/** The prisms that are published for a zone. A cover keeps the promise of either method. */
export function fenceZone(zone: Zone, budget: Budget, groundKnown = true): Prism[] {
  return coverZone(zone, budget, groundKnown);
}
