import { InputError } from '../base/errors.js';
import type { Budget } from './budget.js';
import { coverFences } from './cover/cover.js';
import { coarseWedges } from './cover/footprint.js';
import type { Coverable } from './cover/wedge.js';
import type { Prism } from './geofence.js';
import { leastFence } from './layer-count.js';

/** The prisms that are published for a zone. A cover keeps the promise of either method. */
export function fenceZone(zone: Coverable, budget: Budget, groundKnown = true): Prism[] {
  const least = leastFence(coverFences(coarseWedges(zone), budget, groundKnown), budget);
  if (least) return least.prisms;
  throw new InputError({
    place: 'fence.maxVertices',
    reason: `${budget.maxVertices} is too few to hold this zone. Expected at least 3, or 8 for a zone across 180°, and more close to a pole.`,
  });
}
