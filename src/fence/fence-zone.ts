import { InputError } from '../base/errors.js';
import type { Demands, Shape, Zone } from '../zone/zone.js';
import type { Budget } from './budget.js';
import { coverFences } from './cover/cover.js';
import { coarseWedges } from './cover/footprint.js';
import type { FittedFence } from './cover/prisms.js';
import type { DirectTask } from './direct/checked-fence.js';
import { leastWithCylinder } from './direct/cylinder.js';
import { directFences } from './direct/direct.js';
import type { Prism } from './geofence.js';
import { leastFence } from './layer-count.js';

/** The least of the direct fences, the covers and the cylinders. Each of them keeps the promise of `direct`. */
function leastDirect(
  zone: Zone,
  demands: Demands,
  totals: Shape,
  budget: Budget,
  groundKnown: boolean,
): FittedFence | undefined {
  const coarse = coarseWedges(zone);
  const required = coarseWedges({ airspace: zone.airspace, shape: demands.required });
  const task: DirectTask = { required, excess: (closedAt) => demands.excess(closedAt), budget, groundKnown };
  const direct = leastFence(
    directFences(task, coarse, { totals, exponent: demands.exponent, zoneM3: zone.volumeM3 }),
    budget,
  );
  const least = leastFence(coverFences(coarse, budget, groundKnown), budget, direct);
  return least && leastWithCylinder(task, least);
}

/**
 * The prisms that are published for a zone. Where the limit on one drone alone decides, the zone is all required, and
 * the two methods are the same. With `groundKnown` false, both pairs of heights are heights above the ground.
 */
export function fenceZone(zone: Zone, budget: Budget, groundKnown = true): Prism[] {
  const { demands } = zone;
  const least =
    budget.method === 'direct' && demands?.totals
      ? leastDirect(zone, demands, demands.totals, budget, groundKnown)
      : leastFence(coverFences(coarseWedges(zone), budget, groundKnown), budget);
  if (least) return least.prisms;
  throw new InputError({
    place: 'fence.maxVertices',
    reason: `${budget.maxVertices} is too few to hold this zone. Expected at least 3, or 8 for a zone across 180°, and more close to a pole.`,
  });
}
